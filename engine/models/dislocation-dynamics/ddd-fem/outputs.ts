import type { LayerOutput } from '../../../declaration/layers';
import {
  TENSOR_COMPONENTS,
  type Outputs,
  type Quantity,
  type TableOutput,
} from '../../../declaration/outputs';
import { BODY_LAYER, FORCE_FIELD, lineLayerOutput, type BurgersFamilies } from '../ddd-core/line-layers';

const column = (name: string, label: string, unit = ''): Quantity => ({ name, label, unit });
const position = ['x', 'y', 'z'].map((axis) => column(`${axis}_nm`, axis, 'nm'));
const stresses = TENSOR_COMPONENTS.map((part) => column(`stress_${part}_MPa`, `σ${part}`, 'MPa'));

const forces: TableOutput = {
  name: 'forces',
  label: 'Force along the lines',
  columns: [
    column('line', 'Line'),
    column('region', 'Slipped region'),
    column('arc_length_nm', 'Distance along the line', 'nm'),
    column('angle_deg', 'Polar angle about the loop’s centre', '°'),
    ...position,
    column('force_N_per_m', 'Outward force', 'N/m'),
    column('force_over_b_MPa', 'Outward force over b', 'MPa'),
  ],
  plots: [{ title: 'Outward force', x: 'arc_length_nm', y: ['force_N_per_m'], by: 'line' }],
};

const profiles: TableOutput = {
  name: 'profiles',
  label: 'Stress profiles',
  columns: [
    column('profile', 'Profile'),
    column('distance_nm', 'Distance', 'nm'),
    ...position,
    ...stresses,
    column('von_mises_MPa', 'Von Mises stress', 'MPa'),
  ],
  plots: [{ title: 'Stress profiles', x: 'distance_nm', y: stresses.map(({ name }) => name), by: 'profile' }],
};

export const linesOutput = (families?: BurgersFamilies): LayerOutput =>
  lineLayerOutput(families, [
    { ...column('outward_force', 'Outward force', 'N/m'), kind: 'scalar' },
    FORCE_FIELD,
  ]);

const isosurface: LayerOutput = {
  name: 'isosurface',
  label: 'Von Mises isosurface',
  shape: 'quad',
  hidden: true,
  fields: [],
};

export interface Wanted {
  map: boolean;
  profiles: boolean;
  families?: BurgersFamilies;
}

export function outputsOf(wanted: Wanted): Outputs {
  return {
    scalars: [
      column('mean_force', 'Mean outward force', 'N/m'),
      column('largest_force', 'Largest force', 'N/m'),
      column('slipped_area', 'Slipped area', 'nm²'),
    ],
    series: [],
    tables: [forces, ...(wanted.profiles ? [profiles] : [])],
    fields: wanted.map
      ? [
          { ...column('von_mises', 'Von Mises stress', 'MPa'), kind: 'scalar' },
          { ...column('stress', 'Stress', 'MPa'), kind: 'tensor' },
        ]
      : [],
    layers: [BODY_LAYER, ...(wanted.map ? [isosurface] : []), linesOutput(wanted.families)],
  };
}

export const outputs = outputsOf({ map: true, profiles: true });
