import { z } from 'zod';
import {
  bounded,
  choice,
  describe,
  flag,
  group,
  integer,
  list,
  quantity,
  variants,
} from '../../../declaration/fields';
import {
  defectFields,
  DRAG,
  glideFields,
  material,
  MAX_SPEED,
  output,
  placedIn,
  position,
} from '../dd2d-core/schema';

const side = (label: string): z.ZodNumber => quantity({ label, unit: 'µm', min: 0.05, max: 1000 });

function edgeLoad(label: string, help: string): z.ZodDefault<z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>> {
  const share = bounded({ min: -1000, max: 1000 });
  return describe(z.tuple([share, share]), {
    label,
    help,
    components: ['start', 'end'],
  }).default([0, 0]);
}

const corner = group(
  { label: 'Corner' },
  {
    position: position({ label: 'Position' }).default([0, 0]),
    normal: edgeLoad(
      'Normal traction',
      'On the edge to the next corner, in multiples of the load stress. Tension is positive.',
    ),
    shear: edgeLoad(
      'Shear traction',
      'On the edge to the next corner, in multiples of the load stress. It is positive towards that corner.',
    ),
  },
);

const specimen = variants({ label: 'Specimen', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Bar', help: 'A rectangle about the origin, loaded on its two ends.' },
    {
      kind: z.literal('bar'),
      width: side('Width, along x').default(4),
      length: side('Length, along y').default(12),
      load: choice({ label: 'Load' }, { tension: 'Tension', bending: 'Bending' }).default('tension'),
    },
  ),
  group(
    {
      label: 'Polygon',
      help: 'Any outline without holes, with a traction that varies linearly along each edge.',
    },
    {
      kind: z.literal('polygon'),
      balance: flag({
        label: 'Balance the tractions',
        help: 'Removes any net force and moment by the least change to the loaded edges. Otherwise they are refused.',
      }).default(false),
      corners: list({ label: 'Outline', sketch: { shape: 'polygon', position: 'position' } }, corner, {
        min: 3,
        max: 200,
      }).prefault([
        { position: [-1, -1.5], normal: [0.5, 0.5] },
        { position: [1, -1.5] },
        { position: [0.5, 1.5], normal: [1, 1] },
        { position: [-0.5, 1.5] },
      ]),
    },
  ),
]).prefault({ kind: 'bar' });

const defects = group(
  { label: 'Sources and obstacles', wizardStep: 'material' },
  {
    ...defectFields,
    planeSpacing: defectFields.planeSpacing.default(100),
    sourceDensity: defectFields.sourceDensity.default(16.83),
    nucleationTime: defectFields.nucleationTime.default(10),
    obstacleDensity: defectFields.obstacleDensity.default(0),
  },
).prefault({});

const loading = group(
  { label: 'Loading', wizardStep: 'loading' },
  {
    stress: quantity({
      label: 'Final load stress',
      help: 'The traction on the ends in tension, its peak in bending, or the factor of a polygon’s tractions.',
      symbol: 'σ₀',
      unit: 'MPa',
      min: -1e5,
      max: 1e5,
    }).default(100),
    rate: quantity({ label: 'Stress rate over Young’s modulus', unit: '1/s', min: 1e-3, max: 1e9 }).default(
      500,
    ),
    hold: quantity({ label: 'Time at the final load', unit: 'ns', min: 0, max: 1e9 }).default(0),
  },
).prefault({});

const glide = group(
  { label: 'Glide', wizardStep: 'solver' },
  {
    drag: quantity(DRAG).default(1e-4),
    maxSpeed: quantity(MAX_SPEED).default(20),
    timeStep: glideFields.timeStep.default(0.5),
    captureDistance: glideFields.captureDistance,
    subSteps: flag({
      label: 'Resolve pile-ups within a step',
      help: 'Otherwise each step is one explicit Euler step, as in the paper. Use it with obstacles.',
    }).default(false),
  },
).prefault({});

const tolerance = (label: string, min: number, max: number): z.ZodNumber =>
  quantity({ label, min, max, advanced: true });

const solver = group(
  { label: 'Boundary integral', wizardStep: 'solver' },
  {
    divisions: integer({
      label: 'Panels across the specimen',
      help: 'Before any refinement.',
      min: 4,
      max: 20_000,
      advanced: true,
    }).default(8),
    adaptive: flag({ label: 'Refine panels at every step', advanced: true }).default(true),
    refinementTolerance: quantity({
      label: 'Tolerance of the refinement',
      min: 1e-8,
      max: 0.1,
      advanced: true,
      provenance: 'project choice',
    }).default(1e-4),
    tolerance: tolerance('Tolerance of GMRES', 1e-13, 1e-3).default(1e-7),
    precondition: flag({ label: 'Precondition with the base mesh', advanced: true }).default(true),
    sums: choice(
      { label: 'Sums', advanced: true },
      { multipole: 'Fast multipole method', direct: 'Every pair' },
    ).default('multipole'),
    sumTolerance: tolerance('Tolerance of the multipole sums', 1e-15, 1e-3).default(1e-8),
  },
).prefault({});

const task = variants({ label: 'Task', wizardStep: 'solver' }, 'kind', [
  group({ label: 'Load the specimen' }, { kind: z.literal('loading') }),
  group(
    {
      label: 'Convergence with the panels',
      help: 'Solves for the placed dislocations at the final load, halving all panels each time.',
    },
    { kind: z.literal('convergence'), levels: integer({ label: 'Meshes', min: 2, max: 12 }).default(5) },
  ),
  group(
    {
      label: 'Cost of the sums',
      help: 'Times the sums over random dislocations and over as many boundary points, doubling their number.',
    },
    {
      kind: z.literal('timing'),
      first: integer({ label: 'First number', min: 1000, max: 1e6 }).default(1000),
      levels: integer({ label: 'Sizes', min: 2, max: 11 }).default(4),
    },
  ),
]).prefault({ kind: 'loading' });

const placed = placedIn({ box: ['specimen.width', 'specimen.length'], centred: true }, [0, 0]);

export const schema = z.strictObject({
  specimen,
  material,
  defects,
  placed,
  loading,
  task,
  glide,
  solver,
  output,
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
export type Specimen = Parameters['specimen'];
