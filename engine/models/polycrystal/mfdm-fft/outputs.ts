import {
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Outputs,
  type Quantity,
  type TableOutput,
} from '../../../declaration/outputs';
import { formatNumber } from '../../../format';
import {
  CORE_FIELDS,
  ITERATION_SCALARS,
  RESIDUAL_SERIES,
  stressStrainSeries,
  TIME,
} from '../fft-core/outputs';
import { VARIANTS, type Parameters, type Variant } from './schema';

/** What tells one specimen's results from another's. */
export interface Tag {
  variant: Variant;
  value: number;
}

const DISLOCATION_FIELDS: FieldOutput[] = [
  { name: 'gnd_density', label: 'GND density', unit: '1/m²', kind: 'scalar' },
  { name: 'back_stress', label: 'Back stress, symmetric part', unit: 'MPa', kind: 'tensor' },
  { name: 'strength', label: 'Shear strength', unit: 'MPa', kind: 'scalar' },
  ...[1, 2, 3].map((i) => ({
    name: `nye_row_${i}`,
    label: `Nye tensor over b, row ${i}`,
    unit: '1/m²',
    kind: 'vector' as const,
  })),
];

/** One quantity of one specimen. A sweep's values are numbered from 1 in names. */
export function tagged(tags: Tag[], index: number, { name, label, unit }: Quantity, csv = false): Quantity {
  const { variant, value } = tags[index];
  const swept =
    value > 0
      ? [`_${[...new Set(tags.map((tag) => tag.value))].indexOf(value) + 1}`, ` at ${formatNumber(value)}`]
      : ['', ''];
  const suffix = csv && unit === 'MPa' ? '_MPa' : '';
  return {
    name: `${name}_${variant}${swept[0]}${suffix}`,
    label: `${label}, ${VARIANTS[variant].label.toLowerCase()}${swept[1]}`,
    unit,
  };
}

export const PEAK_STRESS: Quantity = { name: 'peak_stress', label: 'Forward stress', unit: 'MPa' };
export const BAUSCHINGER: Quantity = { name: 'bauschinger_stress', label: 'Bauschinger stress', unit: 'MPa' };
export const MEAN_INCREMENT: Quantity = { name: 'mean_increment', label: 'Mean increment', unit: 's' };

function profiles(tags: Tag[], c: string): TableOutput {
  const quantities: Quantity[] = [
    { name: 'stress', label: `Stress ${c}`, unit: 'MPa' },
    { name: 'plastic_distortion', label: `Plastic distortion ${c}`, unit: '' },
    { name: 'back_stress', label: `Back stress ${c}`, unit: 'MPa' },
    { name: 'nye_11', label: 'α11/b', unit: '1/m²' },
  ];
  const columnsOf = (quantity: Quantity): Quantity[] =>
    tags.map((_, index) => tagged(tags, index, quantity, true));
  return {
    name: 'profiles',
    label: 'Profiles along the longest edge',
    columns: [
      { name: 'position', label: 'Position over the period', unit: '' },
      ...quantities.flatMap(columnsOf),
    ],
    plots: quantities.map((quantity) => ({
      title: quantity.label,
      x: 'position',
      y: columnsOf(quantity).map(({ name }) => name),
    })),
  };
}

function sweepTable(tags: Tag[], over: Parameters['sweep']['over']): TableOutput {
  const variants = [...new Set(tags.map(({ variant }) => variant))].map((variant) => ({ variant, value: 0 }));
  const columns = variants.map((_, index) => tagged(variants, index, PEAK_STRESS, true));
  const value =
    over === 'cell-size'
      ? { name: 'value', label: 'Cell size', unit: 'µm' }
      : { name: 'value', label: 'Defect length', unit: '' };
  const plot = {
    title: 'Size effect',
    x: 'value',
    y: columns.map(({ name }) => name),
    logX: over === 'cell-size',
  };
  return { name: 'sweep', label: 'Sweep', columns: [value, ...columns], plots: [plot] };
}

const ALL_VARIANTS = Object.keys(VARIANTS).map((variant) => ({ variant: variant as Variant, value: 0 }));

export function declareOutputs(
  component = 0,
  tags: Tag[] = ALL_VARIANTS,
  over: Parameters['sweep']['over'] = 'cell-size',
): Outputs {
  const c = TENSOR_COMPONENTS[component];
  const each = (quantity: Quantity, csv = false): Quantity[] =>
    tags.map((_, index) => tagged(tags, index, quantity, csv));
  const stresses = each({ name: 'stress', label: `Stress ${c}`, unit: 'MPa' }, true);
  const y = stresses.map(({ name }) => name);
  const fields = CORE_FIELDS.filter(({ name }) => name !== 'lattice_rotation');
  return {
    scalars: [...each(PEAK_STRESS), ...each(BAUSCHINGER), ...each(MEAN_INCREMENT), ...ITERATION_SCALARS],
    series: [
      {
        name: 'variants',
        label: 'Models compared',
        columns: [TIME, { name: 'strain', label: `Strain ${c}`, unit: '' }, ...stresses],
        plots: [{ title: 'Stress against strain', x: 'strain', y, fromOrigin: true }],
      },
      RESIDUAL_SERIES,
      stressStrainSeries(component),
    ],
    tables: [...(over === 'nothing' ? [] : [sweepTable(tags, over)]), profiles(tags, c)],
    fields: [...DISLOCATION_FIELDS, ...fields],
  };
}
