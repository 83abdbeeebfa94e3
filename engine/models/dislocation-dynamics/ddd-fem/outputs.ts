import type { LayerField, LayerOutput } from '../../../declaration/layers';
import {
  named,
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Outputs,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import { BODY_LAYER, FORCE_FIELD, lineLayerOutput, type BurgersFamilies } from '../ddd-core/line-layers';
import { NETWORK_FILE } from '../ddd-core/paradis-network';
import type { Setup } from './setup';

const position = ['x', 'y', 'z'].map((axis) => named(`${axis}_nm`, axis, 'nm'));
const stresses = TENSOR_COMPONENTS.map((part) => named(`stress_${part}_MPa`, `σ${part}`, 'MPa'));

const shared = [
  named('slipped_area', 'Slipped area', 'nm²'),
  named('mean_force', 'Mean outward force', 'N/m'),
  named('largest_force', 'Largest force', 'N/m'),
];

const ofElements = [
  named('mobile_length', 'Mobile line', 'nm'),
  named('pinned_length', 'Pinned line', 'nm'),
  named('area_rate', 'Growth of the slipped area', 'nm²/ps'),
  named('step_height', 'Largest surface step', 'nm'),
  named('orowan_loops', 'Orowan loops'),
  named('unknowns', 'Unknowns'),
  named('web_share', 'Share of the mobile line in a spider web'),
  named('iterations', 'Conjugate-gradient iterations'),
  named('rejected_meshes', 'Meshes that failed validation'),
];

/** The scalars of finite elements, each of which is also a column of `history`. */
export const HISTORY = [named('time', 'Time', 'ps'), ...shared, ...ofElements];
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
    named('line', 'Line'),
    named('region', 'Slipped region'),
    named('arc_length_nm', 'Distance along the line', 'nm'),
    named('angle_deg', 'Polar angle about the loop’s centre', '°'),
    ...position,
    named('force_N_per_m', 'Outward force', 'N/m'),
    named('force_over_b_MPa', 'Outward force over b', 'MPa'),
  ],
  plots: [{ title: 'Outward force', x: 'arc_length_nm', y: ['force_N_per_m'], by: 'line' }],
};

const profiles: TableOutput = {
  name: 'profiles',
  label: 'Stress profiles',
  columns: [
    named('profile', 'Profile'),
    named('distance_nm', 'Distance', 'nm'),
    ...position,
    ...stresses,
    named('von_mises_MPa', 'Von Mises stress', 'MPa'),
  ],
  plots: [{ title: 'Stress profiles', x: 'distance_nm', y: stresses.map(({ name }) => name), by: 'profile' }],
};

const regions: TableOutput = {
  name: 'regions',
  label: 'Slipped regions',
  columns: [
    named('region', 'Region'),
    named('slipped_area_nm2', 'Slipped area', 'nm²'),
    named('mobile_length_nm', 'Mobile line', 'nm'),
    named('pinned_length_nm', 'Pinned line', 'nm'),
    named('annihilated_length_nm', 'Edge shared with another plane', 'nm'),
    named('surface_step_length_nm', 'Step on the outer surface', 'nm'),
    named('void_step_length_nm', 'Step on voids', 'nm'),
    named('step_height_nm', 'Height of its steps', 'nm'),
    named('orowan_loops', 'Orowan loops'),
  ],
  plots: [],
};

const vonMises: FieldOutput = { ...named('von_mises', 'Von Mises stress', 'MPa'), kind: 'scalar' };
const stress: FieldOutput = { ...named('stress', 'Stress', 'MPa'), kind: 'tensor' };
const material: FieldOutput = { ...named('material', 'Grain, layer or precipitate'), kind: 'label' };
const onPoints = (field: FieldOutput): LayerField => ({ ...field, on: 'points' });

export const linesOutput = (families?: BurgersFamilies): LayerOutput =>
  lineLayerOutput(families, [
    { ...named('outward_force', 'Outward force', 'N/m'), kind: 'scalar' },
    FORCE_FIELD,
  ]);

export const INCLUSIONS: LayerOutput = {
  name: 'inclusions',
  label: 'Inclusions',
  shape: 'quad',
  fields: [{ ...named('kind', 'Inclusion'), kind: 'label', names: ['Void', 'Precipitate'] }],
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
      onPoints({ ...named('displacement', 'Displacement', 'nm'), kind: 'vector' }),
    ],
  },
  {
    name: 'slipped',
    label: 'Slipped area',
    shape: 'triangle',
    hidden: true,
    colourBy: 'slip',
    fields: [onPoints({ ...named('slip', 'Slip', 'nm'), kind: 'scalar' }), onPoints(vonMises)],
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
