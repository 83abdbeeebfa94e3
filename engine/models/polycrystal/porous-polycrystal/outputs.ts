import { vonMises } from '../../../crystal/tensor';
import {
  named,
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Outputs,
  type Quantity,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import {
  CORE_FIELDS,
  ITERATION_SCALARS,
  RESIDUAL_SERIES,
  stressStrainSeries,
  TIME,
} from '../fft-core/outputs';
import { GaugeLaw, meanStress } from './gauge-law';
import { STRESS_DIRECTIONS } from './members';
import type { Parameters } from './schema';

const stress = (name: string, label: string): Quantity => ({ name, label, unit: 'MPa' });
const column = (name: string, label: string): Quantity => stress(`${name}_MPa`, label);

const DENSITY_FIELDS: FieldOutput[] = [
  { name: 'dislocation_density', label: 'Dislocation density × b², all systems', unit: '', kind: 'scalar' },
  { name: 'loop_density', label: 'Frank loop density × b², all planes', unit: '', kind: 'scalar' },
];

const SWELLING: TableOutput = {
  name: 'swelling',
  label: 'Analytical law against swelling',
  columns: [
    named('swelling', 'Swelling'),
    named('porosity', 'Porosity'),
    column('youngs_modulus', "Young's modulus"),
    column('bulk_modulus', 'Bulk modulus'),
    column('tensile_strength', 'Steady tensile stress'),
  ],
  plots: [
    { title: 'Strength against swelling', x: 'swelling', y: ['tensile_strength_MPa'] },
    { title: 'Moduli against swelling', x: 'swelling', y: ['youngs_modulus_MPa', 'bulk_modulus_MPa'] },
  ],
};

export function swellingRows(constants: Parameters['analytical']): number[][] {
  const porosities = Array.from({ length: 17 }, (_, index) => index / 100).filter(
    (porosity) => constants.q * porosity < 1,
  );
  return porosities.map((porosity) => {
    const law = new GaugeLaw(constants, porosity);
    const strength = law.steadyLevel([0, 0, 1, 0, 0, 0], constants.tableRate);
    return [porosity / (1 - porosity), porosity, law.youngsModulus, law.bulkModulus, strength];
  });
}

const LOCI: TableOutput = {
  name: 'strength-loci',
  label: 'Analytical strength loci',
  columns: [
    named('family', 'Locus (1 axisymmetric, 2 with shear)'),
    named('ratio', 'Stress ratio'),
    column('mean_stress', 'Mean stress'),
    column('equivalent_stress', 'Equivalent stress'),
  ],
  plots: [{ title: 'Strength loci', x: 'mean_stress_MPa', y: ['equivalent_stress_MPa'], by: 'family' }],
};

/** A dense solid does not flow under pure pressure, so that point is then left out. */
export function locusRows(law: GaugeLaw, tableRate: number): number[][] {
  const rows = Object.values(STRESS_DIRECTIONS).flatMap((directionOf, family) =>
    Array.from({ length: 41 }, (_, index) => {
      const ratio = family === 0 ? 1 - (1 - index / 40) ** 2 : Math.sqrt(3) * (1 - index / 40) ** 2;
      const direction = [...directionOf(ratio)];
      const level = law.steadyLevel(direction, 3 * tableRate);
      return [family + 1, ratio, level * meanStress(direction), level * vonMises(direction)];
    }),
  );
  return rows.filter((row) => row.every(Number.isFinite));
}

/** What each model gives for one cell, in this order. */
export const RESULTS: Quantity[] = [
  stress('youngs_modulus', "Young's modulus along z"),
  stress('bulk_modulus', 'Bulk modulus'),
  stress('peak_stress', 'Peak stress'),
  stress('mean_stress', 'Final mean stress'),
  stress('equivalent_stress', 'Final equivalent stress'),
];

const analytical = ({ name, label, unit }: Quantity): Quantity => ({
  name: `analytical_${name}`,
  label: `${label}, analytical`,
  unit,
});
const inCsv = (quantity: Quantity): Quantity => ({ ...quantity, name: `${quantity.name}_MPa` });

export const ANALYTICAL_RESULTS = RESULTS.map(analytical);

function memberTable(): TableOutput {
  const both = (name: string): string[] => [`${name}_MPa`, `analytical_${name}_MPa`];
  const fitted = [column('fitted_peak_stress', 'Peak stress, fitted law')];
  return {
    name: 'members',
    label: 'Full-field runs',
    columns: [named('porosity', 'Porosity'), ...[...RESULTS, ...ANALYTICAL_RESULTS].map(inCsv), ...fitted],
    plots: [
      { title: 'Peak stress', x: 'porosity', y: [...both('peak_stress'), ...fitted.map(({ name }) => name)] },
      { title: "Young's modulus", x: 'porosity', y: both('youngs_modulus') },
    ],
  };
}

function comparison(component: number, several: boolean): SeriesOutput {
  const c = TENSOR_COMPONENTS[component];
  const y = ['stress_MPa', 'analytical_stress_MPa'];
  return {
    name: 'comparison',
    label: 'Both models',
    columns: [
      named('porosity', 'Porosity'),
      TIME,
      named('strain', `Strain ${c}`),
      column('stress', `Stress ${c}, full field`),
      named('analytical_strain', `Strain ${c}, analytical`),
      column('analytical_stress', `Stress ${c}, analytical`),
    ],
    plots: [
      {
        title: 'Stress against the full-field strain',
        x: 'strain',
        y,
        fromOrigin: true,
        ...(several && { by: 'porosity' }),
      },
      { title: 'Stress against time', x: TIME.name, y, fromOrigin: true, ...(several && { by: 'porosity' }) },
    ],
  };
}

/** Without a method, everything that any method gives. */
export function declareOutputs(component = 0, method?: Parameters['method']['type']): Outputs {
  const porosity = named('porosity', 'Porosity');
  if (method === 'analytical')
    return {
      scalars: [porosity, ...ANALYTICAL_RESULTS],
      series: [stressStrainSeries(component)],
      tables: [SWELLING, LOCI],
      fields: [],
    };
  const several = method !== 'full-field';
  const paired = RESULTS.flatMap((result) => [result, analytical(result)]);
  return {
    scalars: [
      ...(several ? [stress('fitted_tau0', 'Fitted τ₀'), named('fitted_q', 'Fitted q')] : []),
      porosity,
      ...paired,
      ...ITERATION_SCALARS,
    ],
    series: [
      comparison(component, several),
      RESIDUAL_SERIES,
      ...(several && method ? [] : [stressStrainSeries(component)]),
    ],
    tables: [...(several ? [memberTable()] : []), SWELLING, LOCI],
    fields: [...CORE_FIELDS, ...DENSITY_FIELDS],
  };
}
