import { z } from 'zod';
import { elasticitySchema } from '../../../crystal/material';
import {
  bounded,
  choice,
  describe,
  file,
  flag,
  group,
  integer,
  list,
  pair,
  quantity,
  triple,
  variants,
  type FieldInfo,
} from '../../../declaration/fields';
import { TENSOR_COMPONENTS } from '../../../declaration/outputs';
import { eulerSchema } from '../../../microstructure/generator-schema';
import { MAX_SEED } from '../../../numerics/random';
import { solver } from './solver-schema';

export const COPPER = { symmetry: 'cubic', c11: 168_400, c12: 121_400, c44: 75_400 } as const;

/** The paper's precipitate: ten times copper's constants. */
export const STIFF = { symmetry: 'cubic', c11: 1_684_000, c12: 1_214_000, c44: 754_000 } as const;

const length = bounded({ min: 0.01, max: 1e6 });
const coordinate = bounded({ min: -1e6, max: 1e6 });
const index = bounded({ min: -1e6, max: 1e6 });
const place = (label: string): ReturnType<typeof triple> => triple({ label, unit: 'nm' }, coordinate);

function inPlane(info: FieldInfo, entry: z.ZodNumber): z.ZodTuple<[z.ZodNumber, z.ZodNumber], null> {
  return pair({ ...info, unit: 'nm', components: ['u', 'v'] }, entry);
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
        periodic: choice(
          {
            label: 'Periodic faces',
            help: 'The others are free. The layered theory always has periodic sides.',
          },
          { none: 'None', sides: 'The sides: x and y', all: 'All' },
        ).default('none'),
      },
    ),
    group(
      { label: 'Pillar' },
      {
        shape: z.literal('pillar'),
        diameter: describe(length, { label: 'Diameter', unit: 'nm' }).default(40),
        height: describe(length, { label: 'Height', unit: 'nm', help: 'Along z.' }).default(80),
      },
    ),
  ],
);

const outline = variants({ label: 'Outline' }, 'shape', [
  group(
    { label: 'Ellipse' },
    { shape: z.literal('ellipse'), size: inPlane({ label: 'Semi-axes' }, length).default([10, 10]) },
  ),
  group(
    { label: 'Rectangle' },
    { shape: z.literal('rectangle'), size: inPlane({ label: 'Sides' }, length).default([20, 20]) },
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
        inPlane({ label: 'Corner' }, coordinate).default([0, 0]),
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
  group(
    { label: 'ParaDiS data file' },
    {
      kind: z.literal('file'),
      path: file({
        label: 'File',
        extensions: ['data'],
        help: 'Flat loops, and flat lines from surface to surface. Its lengths are in b, and its box is centred on the body.',
      }),
    },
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
    passable: flag({
      label: 'Lines pass its lower interface',
      help: 'They keep their plane and Burgers vector, as in a coherent film.',
    }).default(false),
  },
);

const grains = group(
  { label: 'Grains', help: 'Voronoi grains of the crystal, whose boundaries stop all lines.' },
  {
    count: integer({ label: 'Number', min: 1, max: 200 }).default(1),
    firstCentre: triple(
      {
        label: 'Seed of the first grain',
        unit: 'nm',
        help: 'That grain has the crystal’s orientation. The others are random.',
      },
      coordinate,
    ).default([0, 0, 0]),
    seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
  },
);

const ellipsoid = {
  centre: place('Centre').default([0, 0, 15]),
  semiAxes: triple({ label: 'Semi-axes', unit: 'nm' }, length).default([4, 4, 4]),
};

const inclusion = variants({ label: 'Inclusion' }, 'kind', [
  group({ label: 'Void' }, { kind: z.literal('void'), ...ellipsoid }),
  group(
    { label: 'Precipitate', help: 'Lines cannot enter it.' },
    {
      kind: z.literal('precipitate'),
      ...ellipsoid,
      elasticity: elasticitySchema.prefault(STIFF),
      orientation: eulerSchema,
    },
  ),
]);

const stress = bounded({ min: -1e6, max: 1e6 });
const loading = variants({ label: 'Loading', wizardStep: 'loading' }, 'kind', [
  group(
    { label: 'Stress' },
    {
      kind: z.literal('stress'),
      stress: describe(z.tuple([stress, stress, stress, stress, stress, stress]), {
        label: 'Applied stress',
        unit: 'MPa',
        help: 'It acts as tractions on the outer faces, and is the mean stress across periodic ones.',
        components: TENSOR_COMPONENTS,
      }).default([0, 0, 0, 0, 0, 0]),
    },
  ),
  group(
    { label: 'Grips' },
    {
      kind: z.literal('grips'),
      strain: quantity({
        label: 'Axial strain',
        help: 'The bottom is clamped, and the top is held at this strain along z. Compression is negative.',
        min: -0.2,
        max: 0.2,
      }).default(-0.071),
    },
  ),
]);

const material = group(
  { label: 'Material', wizardStep: 'material' },
  {
    ...lattice,
    layers: list(
      { label: 'Layers', help: 'From the top face down. The crystal above fills what is left below them.' },
      coating,
      { min: 0, max: 200 },
    ).default([]),
    grains: grains.prefault({}),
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
    }).default(41),
    isosurface: quantity({
      label: 'Von Mises stress of the isosurface',
      unit: 'MPa',
      help: 'It is drawn through the map.',
      above: 0,
      max: 1e7,
    }).default(500),
    every: integer({ label: 'Steps between stored frames', min: 1, max: 10_000 }).default(1),
  },
);

export const schema = z.strictObject({
  body: body.prefault({ shape: 'box' }),
  dislocations: dislocations.prefault({}),
  inclusions: list({ label: 'Inclusions', wizardStep: 'geometry' }, inclusion, { min: 0, max: 50 }).default(
    [],
  ),
  material: material.prefault({}),
  loading: loading.prefault({ kind: 'stress' }),
  solver: solver.prefault({
    method: 'elements',
  }),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
export type LoopParameters = z.output<typeof loop>;
export type LoopInput = z.input<typeof loop>;
