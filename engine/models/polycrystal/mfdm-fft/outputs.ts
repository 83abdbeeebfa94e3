import {
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Outputs,
  type Quantity,
  type TableOutput,
} from '../../../declaration/outputs';
import {
  CORE_FIELDS,
  ITERATION_SCALARS,
  RESIDUAL_SERIES,
  stressStrainSeries,
  TIME,
} from '../fft-core/outputs';
import { VARIANTS, type Variant } from './schema';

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

/** One quantity of one variant. */
export function tagged(variant: Variant, { name, label, unit }: Quantity, csv = false): Quantity {
  return {
    name: `${name}_${variant}${csv && unit === 'MPa' ? '_MPa' : ''}`,
    label: `${label}, ${VARIANTS[variant].label.toLowerCase()}`,
    unit,
  };
}

export const PEAK_STRESS: Quantity = { name: 'peak_stress', label: 'Forward stress', unit: 'MPa' };
export const BAUSCHINGER: Quantity = { name: 'bauschinger_stress', label: 'Bauschinger stress', unit: 'MPa' };
export const MEAN_INCREMENT: Quantity = { name: 'mean_increment', label: 'Mean increment', unit: 's' };

function profiles(variants: Variant[], c: string): TableOutput {
  const quantities: Quantity[] = [
    { name: 'stress', label: `Stress ${c}`, unit: 'MPa' },
    { name: 'plastic_distortion', label: `Plastic distortion ${c}`, unit: '' },
    { name: 'back_stress', label: `Back stress ${c}`, unit: 'MPa' },
    { name: 'nye_11', label: 'α11/b', unit: '1/m²' },
  ];
  const columnsOf = (quantity: Quantity): Quantity[] =>
    variants.map((variant) => tagged(variant, quantity, true));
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

export function declareOutputs(component = 0, variants = Object.keys(VARIANTS) as Variant[]): Outputs {
  const c = TENSOR_COMPONENTS[component];
  const each = (quantity: Quantity, csv = false): Quantity[] =>
    variants.map((variant) => tagged(variant, quantity, csv));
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
    tables: [profiles(variants, c)],
    fields: [...DISLOCATION_FIELDS, ...fields],
  };
}
