import {
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Outputs,
  type Quantity,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import { grainColumns } from '../fft-core/grain-table';
import {
  CORE_FIELDS,
  ITERATION_SCALARS,
  RESIDUAL_SERIES,
  stressStrainSeries,
  tensorColumns,
  TIME,
} from '../fft-core/outputs';
import { TENSILE_SCALARS } from '../fft-core/tensile-test';
import { FATIGUE_FIELDS } from './fatigue';

export const GRAIN_FIELDS = CORE_FIELDS.filter(({ name }) =>
  ['von_mises_stress', 'cumulative_plastic_strain'].includes(name),
);

export const DRIFT_FIELD: FieldOutput = {
  name: 'particle_drift',
  label: 'Drift from the grid',
  unit: 'voxels',
  kind: 'vector',
};

const LOCATE: TableOutput['locate'] = ['voxel_i', 'voxel_j', 'voxel_k'];

/** The mean, then the maximum, of each indicator. */
export const FATIGUE_SCALARS: Quantity[] = FATIGUE_FIELDS.flatMap(({ name, label }) => [
  { name: `mean_${name}`, label: `${label}, mean`, unit: '' },
  { name: `max_${name}`, label: `${label}, max`, unit: '' },
]);

const LOOP_SERIES: SeriesOutput = {
  name: 'fatigue-cycles',
  label: 'Fatigue indicators by cycle',
  columns: [{ name: 'cycle', label: 'Cycle', unit: '' }, ...FATIGUE_SCALARS],
  plots: [
    {
      title: 'Fatemi–Socie indicator by cycle',
      x: 'cycle',
      y: ['mean_fip_fatemi_socie', 'max_fip_fatemi_socie'],
    },
  ],
};

const FATIGUE_TABLES: TableOutput[] = [
  {
    name: 'hot-spots',
    label: 'Fatigue hot spots',
    columns: grainColumns(FATIGUE_FIELDS),
    plots: [],
    locate: LOCATE,
    locateIn: FATIGUE_FIELDS[0].name,
  },
  {
    name: 'fatigue-distribution',
    label: 'Distribution over grains',
    columns: [{ name: 'probability', label: 'Share of grains below', unit: '' }, ...FATIGUE_SCALARS],
    plots: FATIGUE_FIELDS.map(({ name, label }) => ({
      title: `${label} over grains`,
      x: 'probability',
      y: [`mean_${name}`, `max_${name}`],
    })),
  },
];

const STIFFNESS_TABLE: TableOutput = {
  name: 'effective-stiffness',
  label: 'Effective stiffness (Voigt notation)',
  columns: [
    { name: 'row', label: 'Row i', unit: '' },
    ...[1, 2, 3, 4, 5, 6].map((j) => ({ name: `c_i${j}_MPa`, label: `Ci${j}`, unit: 'MPa' })),
  ],
  plots: [],
};

/** The outputs, with curves drawn for the given tensor component. */
export function declareOutputs(
  component = 0,
  { fatigue, stiffness, particles } = { fatigue: true, stiffness: true, particles: true },
): Outputs {
  const c = TENSOR_COMPONENTS[component];
  return {
    scalars: [
      ...TENSILE_SCALARS,
      { name: 'von_mises_stress', label: 'Von Mises value of the mean stress', unit: 'MPa' },
      { name: 'equivalent_strain', label: 'Equivalent mean strain', unit: '' },
      { name: 'equivalent_plastic_strain', label: 'Equivalent mean plastic strain', unit: '' },
      ...(fatigue ? FATIGUE_SCALARS : []),
      ...ITERATION_SCALARS,
    ],
    series: [
      stressStrainSeries(component),
      RESIDUAL_SERIES,
      {
        name: 'plastic-flow',
        label: 'Plastic flow',
        columns: [
          TIME,
          { name: 'von_mises_stress_MPa', label: 'Von Mises stress', unit: 'MPa' },
          { name: 'equivalent_strain', label: 'Equivalent strain', unit: '' },
          { name: 'equivalent_plastic_strain', label: 'Equivalent plastic strain', unit: '' },
          ...tensorColumns('plastic_strain', 'Plastic strain'),
          ...tensorColumns('stress', 'Stress', 'MPa'),
        ],
        plots: [
          {
            title: 'Von Mises stress against equivalent strain',
            x: 'equivalent_strain',
            y: ['von_mises_stress_MPa'],
            fromOrigin: true,
          },
          {
            title: 'Stress against plastic strain',
            x: `plastic_strain_${c}`,
            y: [`stress_${c}_MPa`],
            fromOrigin: true,
          },
        ],
      },
      ...(fatigue ? [LOOP_SERIES] : []),
    ],
    tables: [
      ...(fatigue ? FATIGUE_TABLES : []),
      ...(stiffness ? [STIFFNESS_TABLE] : []),
      {
        name: 'grains',
        label: 'Grains',
        columns: grainColumns(GRAIN_FIELDS),
        plots: [],
        locate: LOCATE,
        locateIn: GRAIN_FIELDS[0].name,
      },
    ],
    fields: [...CORE_FIELDS, ...(fatigue ? FATIGUE_FIELDS : []), ...(particles ? [DRIFT_FIELD] : [])],
  };
}
