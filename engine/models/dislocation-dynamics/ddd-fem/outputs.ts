import type { LayerField, LayerOutput } from '../../../declaration/layers';
import {
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Outputs,
  type Quantity,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import { BODY_LAYER, FORCE_FIELD, lineLayerOutput, type BurgersFamilies } from '../ddd-core/line-layers';
import { NETWORK_FILE } from '../ddd-core/paradis-network';
import type { Setup } from './setup';

const column = (name: string, label: string, unit = ''): Quantity => ({ name, label, unit });
const position = ['x', 'y', 'z'].map((axis) => column(`${axis}_nm`, axis, 'nm'));
const stresses = TENSOR_COMPONENTS.map((part) => column(`stress_${part}_MPa`, `σ${part}`, 'MPa'));

const shared = [
  column('slipped_area', 'Slipped area', 'nm²'),
  column('mean_force', 'Mean outward force', 'N/m'),
  column('largest_force', 'Largest force', 'N/m'),
];

const ofElements = [
  column('mobile_length', 'Mobile line', 'nm'),
  column('pinned_length', 'Pinned line', 'nm'),
  column('area_rate', 'Growth of the slipped area', 'nm²/ps'),
  column('step_height', 'Largest surface step', 'nm'),
  column('orowan_loops', 'Orowan loops'),
  column('unknowns', 'Unknowns'),
  column('web_share', 'Share of the mobile line in a spider web'),
  column('iterations', 'Conjugate-gradient iterations'),
  column('rejected_meshes', 'Meshes that failed validation'),
];

/** The scalars of finite elements, each of which is also a column of `history`. */
export const HISTORY = [column('time', 'Time', 'ps'), ...shared, ...ofElements];
const SUFFIXES: Record<string, string> = {
  '': '',
  ps: '_ps',
  nm: '_nm',
  'nm²': '_nm2',
  'N/m': '_N_per_m',
  'nm²/ps': '_nm2_per_ps',
};

const history: SeriesOutput = {
  name: 'history',
  label: 'History',
  columns: HISTORY.map((quantity) => ({ ...quantity, name: quantity.name + SUFFIXES[quantity.unit] })),
  plots: [
    { title: 'Slipped area', x: 'time_ps', y: ['slipped_area_nm2'] },
    { title: 'Line length', x: 'time_ps', y: ['mobile_length_nm', 'pinned_length_nm'] },
  ],
};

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

const regions: TableOutput = {
  name: 'regions',
  label: 'Slipped regions',
  columns: [
    column('region', 'Region'),
    column('slipped_area_nm2', 'Slipped area', 'nm²'),
    column('mobile_length_nm', 'Mobile line', 'nm'),
    column('pinned_length_nm', 'Pinned line', 'nm'),
    column('annihilated_length_nm', 'Edge shared with another plane', 'nm'),
    column('surface_step_length_nm', 'Step on the outer surface', 'nm'),
    column('void_step_length_nm', 'Step on voids', 'nm'),
    column('step_height_nm', 'Height of its steps', 'nm'),
    column('orowan_loops', 'Orowan loops'),
  ],
  plots: [],
};

const vonMises: FieldOutput = { ...column('von_mises', 'Von Mises stress', 'MPa'), kind: 'scalar' };
const stress: FieldOutput = { ...column('stress', 'Stress', 'MPa'), kind: 'tensor' };
const material: FieldOutput = { ...column('material', 'Grain, layer or precipitate'), kind: 'label' };
const onPoints = (field: FieldOutput): LayerField => ({ ...field, on: 'points' });

export const linesOutput = (families?: BurgersFamilies): LayerOutput =>
  lineLayerOutput(families, [
    { ...column('outward_force', 'Outward force', 'N/m'), kind: 'scalar' },
    FORCE_FIELD,
  ]);

export const INCLUSIONS: LayerOutput = {
  name: 'inclusions',
  label: 'Inclusions',
  shape: 'quad',
  colourBy: 'kind',
  fields: [{ ...column('kind', 'Inclusion'), kind: 'label', names: ['Void', 'Precipitate'] }],
};
const isosurface: LayerOutput = {
  name: 'isosurface',
  label: 'Von Mises isosurface',
  shape: 'quad',
  hidden: true,
  fields: [],
};
const grainEdges: LayerOutput = {
  name: 'grain_edges',
  label: 'Edges of the grains',
  shape: 'line',
  fields: [],
};
const ofMesh: LayerOutput[] = [
  {
    name: 'surface',
    label: 'Surface, with its steps',
    shape: 'triangle',
    hidden: true,
    colourBy: 'material',
    displacement: 'displacement',
    fields: [
      material,
      onPoints(vonMises),
      onPoints({ ...column('displacement', 'Displacement', 'nm'), kind: 'vector' }),
    ],
  },
  {
    name: 'slipped',
    label: 'Slipped area',
    shape: 'triangle',
    hidden: true,
    colourBy: 'slip',
    fields: [onPoints({ ...column('slip', 'Slip', 'nm'), kind: 'scalar' }), onPoints(vonMises)],
  },
  { name: 'mesh', label: 'Mesh of the cuts', shape: 'line', hidden: true, fields: [] },
];

/** Of a set-up; without one, all that there can be. */
export function outputsOf(setup?: Setup): Outputs {
  const when = <T>(test: (setup: Setup) => boolean, ...items: T[]): T[] =>
    !setup || test(setup) ? items : [];
  const elements = ({ parameters }: Setup): boolean => parameters.solver.method === 'elements';
  const mapped = ({ parameters }: Setup): boolean => parameters.output.cells > 0;
  const moving =
    !setup || (setup.parameters.solver.method === 'elements' && setup.parameters.solver.steps > 0);
  return {
    scalars: !setup || elements(setup) ? HISTORY : shared,
    series: moving ? [history] : [],
    tables: [
      forces,
      ...when(({ parameters }) => parameters.output.profiles.length > 0, profiles),
      ...when(elements, regions),
    ],
    fields: when(mapped, vonMises, stress, ...when(elements, material)),
    layers: [
      BODY_LAYER,
      ...when(({ body }) => body.grains.length > 0, grainEdges),
      ...when(({ body }) => body.inclusions.length > 0, INCLUSIONS),
      ...when(elements, ...ofMesh),
      ...when(mapped, isosurface),
      linesOutput(setup?.families),
    ],
    files: [NETWORK_FILE],
  };
}

export const outputs = outputsOf();
