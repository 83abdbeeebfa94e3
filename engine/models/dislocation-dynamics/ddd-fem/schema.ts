import { z } from 'zod';
import { elasticitySchema } from '../../../crystal/material';
import {
  bounded,
  choice,
  describe,
  flag,
  group,
  integer,
  list,
  quantity,
  triple,
  variants,
  type FieldInfo,
} from '../../../declaration/fields';
import { eulerSchema } from '../../../microstructure/generator-schema';

export const COPPER = { symmetry: 'cubic', c11: 168_400, c12: 121_400, c44: 75_400 } as const;

const length = bounded({ min: 0.01, max: 1e6 });
const coordinate = bounded({ min: -1e6, max: 1e6 });
const index = bounded({ min: -1e6, max: 1e6 });
const place = (label: string): ReturnType<typeof triple> => triple({ label, unit: 'nm' }, coordinate);

function pair(info: FieldInfo, entry: z.ZodNumber): z.ZodTuple<[z.ZodNumber, z.ZodNumber], null> {
  return describe(z.tuple([entry, entry]), { ...info, unit: 'nm', components: ['u', 'v'] });
}

const body = variants(
  { label: 'Body', wizardStep: 'geometry', help: 'It is centred on the origin.' },
  'shape',
  [
    group(
      { label: 'Box' },
      {
        shape: z.literal('box'),
        size: triple({ label: 'Sides', unit: 'nm' }, length).default([80, 80, 80]),
      },
    ),
  ],
);

const outline = variants({ label: 'Outline' }, 'shape', [
  group(
    { label: 'Ellipse' },
    { shape: z.literal('ellipse'), size: pair({ label: 'Semi-axes' }, length).default([10, 10]) },
  ),
  group(
    { label: 'Rectangle' },
    { shape: z.literal('rectangle'), size: pair({ label: 'Sides' }, length).default([20, 20]) },
  ),
  group(
    { label: 'Polygon' },
    {
      shape: z.literal('polygon'),
      corners: list(
        {
          label: 'Corners',
          help: 'From the centre, in either sense. Edges must not cross.',
          sketch: { shape: 'polygon' },
        },
        pair({ label: 'Corner' }, coordinate).default([0, 0]),
        { min: 3, max: 500 },
      ).default([
        [-10, -10],
        [10, -10],
        [0, 10],
      ]),
    },
  ),
]);

const loop = group(
  { label: 'Loop' },
  {
    centre: place('Centre').default([0, 0, 0]),
    normal: triple({ label: 'Normal of its plane' }, index).default([0, 0, 1]),
    burgers: triple(
      {
        label: 'Direction of the Burgers vector',
        help: 'The side that the normal points to has slipped this way. Out of the plane, the loop is prismatic.',
      },
      index,
    ).default([1, 0, 0]),
    axes: choice(
      {
        label: 'Axes of both directions',
        help: 'The crystal’s are the Cartesian axes of the lattice at the centre.',
      },
      { sample: 'Sample', crystal: 'Crystal' },
    ).default('sample'),
    outline: outline.prefault({ shape: 'ellipse' }),
    angle: quantity({
      label: 'Turn of the outline',
      unit: '°',
      help: 'At 0 its u axis is x projected on the plane, or y if the normal is x. v is the normal × u.',
      min: -360,
      max: 360,
    }).default(0),
  },
);

const source = variants({ label: 'Source' }, 'kind', [
  group(
    { label: 'Loops' },
    { kind: z.literal('loops'), loops: list({ label: 'Loops' }, loop, { max: 50 }).prefault([{}]) },
  ),
]);

const dislocations = group(
  { label: 'Dislocations', wizardStep: 'geometry' },
  {
    burgersLength: quantity({ label: 'Burgers vector', symbol: 'b', unit: 'nm', min: 0.01, max: 10 }).default(
      0.25,
    ),
    coreWidth: quantity({
      label: 'Core width',
      symbol: 'r₀',
      unit: 'nm',
      help: 'Of a Gaussian in the theory, and of a ramp in finite elements. At equal widths the ramp’s force is about 10 % larger.',
      min: 0.001,
      max: 1e4,
    }).default(1.25),
    source: source.prefault({ kind: 'loops' }),
  },
);

const lattice = { elasticity: elasticitySchema.prefault(COPPER), orientation: eulerSchema };

const coating = group(
  { label: 'Layer' },
  {
    thickness: describe(length, { label: 'Thickness', unit: 'nm' }).default(5),
    ...lattice,
  },
);

const material = group(
  { label: 'Material', wizardStep: 'material' },
  {
    ...lattice,
    layers: list(
      { label: 'Layers', help: 'From the top face down. The crystal above fills what is left below them.' },
      coating,
      { min: 0, max: 200 },
    ).default([]),
  },
);

const theory = group(
  { label: 'Layered theory' },
  {
    method: z.literal('theory'),
    forces: flag({ label: 'Compute the force on the lines' }).default(true),
    harmonics: integer({
      label: 'Most harmonics along a side',
      help: 'The series takes as many as each height needs. Heights that need more than this are left out.',
      min: 8,
      max: 4096,
      advanced: true,
    }).default(1024),
    polygons: choice(
      { label: 'Transform of polygons', advanced: true },
      { edges: 'Exact sum over the edges', cubature: 'Green–Gauss cubature' },
    ).default('edges'),
  },
);

const probe = group(
  { label: 'Profile' },
  {
    from: place('From').default([-20, 0, 2.5]),
    to: place('To').default([20, 0, 2.5]),
    points: integer({ label: 'Points', min: 1, max: 2000 }).default(81),
  },
);

const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    profiles: list({ label: 'Stress profiles' }, probe, { min: 0, max: 20 }).default([]),
    cells: integer({
      label: 'Cells of the stress map along a side',
      help: '0 leaves the map out.',
      min: 0,
      max: 160,
    }).default(47),
    isosurface: quantity({
      label: 'Von Mises stress of the isosurface',
      unit: 'MPa',
      help: 'It is drawn through the map.',
      above: 0,
      max: 1e7,
    }).default(500),
  },
);

export const schema = z.strictObject({
  body: body.prefault({ shape: 'box' }),
  dislocations: dislocations.prefault({}),
  material: material.prefault({}),
  solver: variants({ label: 'Solver', wizardStep: 'solver' }, 'method', [theory]).prefault({
    method: 'theory',
  }),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
export type LoopParameters = z.output<typeof loop>;
export type LoopInput = z.input<typeof loop>;
export type TheorySettings = z.output<typeof theory>;
