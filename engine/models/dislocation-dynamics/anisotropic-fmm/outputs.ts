import {
  named,
  namesOf,
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Outputs,
  type Quantity,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import { FORCE_FIELD, lineLayerOutput, type BurgersFamilies } from '../ddd-core/line-layers';
import { NETWORK_FILE } from '../ddd-core/paradis-network';
import type { Parameters } from './schema';

const stresses = (prefix: string, suffix = ''): Quantity[] =>
  TENSOR_COMPONENTS.map((ij) => named(`${prefix}_${ij}_MPa`, `σ${ij}${suffix}`, 'MPa'));
const POSITION = [...'xyz'].map((axis) => named(`${axis}_nm`, axis, 'nm'));
const ORDER = named('order', 'Order p');

const NETWORK_SCALARS = [
  named('mean_mises', 'Mean von Mises stress', 'MPa'),
  named('rms_force', 'R.m.s. force per length', 'N/m'),
  named('max_force', 'Greatest force per length', 'N/m'),
  named('far_field_error', 'Sampled error of the far field', '%'),
  named('stress_error', 'Sampled error of the whole stress', '%'),
  named('segments', 'Segments'),
  named('density', 'Dislocation density', '1/m²'),
  ORDER,
  named('gap', 'Gap g', 'cells'),
  named('leaves', 'Leaves along each edge'),
  named('isotropic_force_difference', 'R.m.s. difference of the isotropic forces', '%'),
  named('isotropic_stress_difference', 'R.m.s. difference of the isotropic stress', '%'),
  named('cpu_seconds', 'Processor time, without the isotropic run', 's'),
];

function profile(isotropic: boolean): SeriesOutput {
  const [own, other] = [stresses('stress'), stresses('isotropic', ', isotropic')];
  const x = 'distance_nm';
  return {
    name: 'profile',
    label: 'Stress along a line',
    columns: [named(x, 'Distance', 'nm'), ...POSITION, ...own, ...(isotropic ? other : [])],
    plots: [
      ...(isotropic
        ? [{ title: 'Shear stress σ13, and its isotropic value', x, y: [own[4].name, other[4].name] }]
        : []),
      { title: 'Shear stresses', x, y: namesOf(own.slice(3)) },
      { title: 'Normal stresses', x, y: namesOf(own.slice(0, 3)) },
    ],
  };
}

const TRIALS: TableOutput = {
  name: 'trials',
  label: 'Trees that were tried',
  columns: [
    ORDER,
    named('gap', 'Gap g'),
    named('leaves', 'Leaves along each edge'),
    named('far_field_error', 'Error of the far field', '%'),
  ],
  plots: [],
};
const FORCE_TABLES: TableOutput[] = [
  {
    name: 'nodes',
    label: 'Forces on the nodes',
    columns: [...POSITION, ...[...'xyz'].map((axis) => named(`force_${axis}_nN`, `F${axis}`, 'nN'))],
    plots: [],
  },
  {
    name: 'segments',
    label: 'Forces on the segments, at their middles',
    columns: [...POSITION, ...[...'xyz'].map((axis) => named(`force_${axis}_N_per_m`, `f${axis}`, 'N/m'))],
    plots: [],
  },
];
const POINTS: TableOutput = {
  name: 'points',
  label: 'Stress at the given points',
  columns: [...POSITION, ...stresses('stress')],
  plots: [],
};
const STRESS: FieldOutput = { ...named('stress', 'Stress', 'MPa'), kind: 'tensor', singular: true };
const ISOTROPIC_STRESS: FieldOutput = {
  ...named('isotropic_stress', 'Stress with isotropic moduli', 'MPa'),
  kind: 'tensor',
  singular: true,
};
const ISOTROPIC_FORCE = {
  ...FORCE_FIELD,
  name: 'isotropic_force',
  label: 'Force per length with isotropic moduli',
};

export function networkOutputs(
  { forces, isotropic, points }: Pick<Parameters['output'], 'forces' | 'isotropic'> & { points: unknown[] },
  automatic: boolean,
  families?: BurgersFamilies,
): Outputs {
  return {
    scalars: NETWORK_SCALARS,
    series: [profile(isotropic)],
    tables: [
      ...(automatic ? [TRIALS] : []),
      ...(forces ? FORCE_TABLES : []),
      ...(points.length > 0 ? [POINTS] : []),
    ],
    fields: isotropic ? [STRESS, ISOTROPIC_STRESS] : [STRESS],
    layers: [
      lineLayerOutput(families, !forces ? [] : isotropic ? [FORCE_FIELD, ISOTROPIC_FORCE] : [FORCE_FIELD]),
    ],
    files: [NETWORK_FILE],
  };
}

const PAIR_ERRORS = [
  named('axis_error', 'Greatest error on the axis (RE)', '%'),
  named('jump', 'Jump to the next cell', '%'),
  named('corner_error', 'Error in the worst corner', '%'),
];

export const PAIR_OUTPUTS: Outputs = {
  scalars: [...PAIR_ERRORS, named('sufficient_order', 'Lowest order with RE and jump below 5%')],
  series: [
    {
      name: 'orders',
      label: 'Error against order',
      columns: [ORDER, ...PAIR_ERRORS],
      plots: [{ title: 'Error against order', x: 'order', y: namesOf(PAIR_ERRORS), logY: true }],
    },
  ],
  tables: [
    {
      name: 'axis',
      label: 'Stress through two field cells, at the last order',
      columns: [
        named('s', 'Distance from the first cell’s centre', 'd'),
        ...stresses('stress', ', multipoles'),
        ...stresses('direct', ', direct'),
      ],
      plots: [{ title: 'σ12 through two field cells', x: 's', y: ['stress_12_MPa', 'direct_12_MPa'] }],
    },
  ],
  fields: [{ ...named('error', 'Error in the field cell', '%'), kind: 'scalar' }],
};

const all = networkOutputs({ forces: true, isotropic: true, points: [0] }, true);

export const outputs: Outputs = {
  ...all,
  scalars: [...all.scalars, ...PAIR_OUTPUTS.scalars],
  series: [...all.series, ...PAIR_OUTPUTS.series],
  tables: [...all.tables, ...PAIR_OUTPUTS.tables],
  fields: [...all.fields, ...PAIR_OUTPUTS.fields],
};
