import { z } from 'zod';
import { bounded, choice, group, integer, quantity, triple, variants } from '../../../declaration/fields';
import { MAX_SEED } from '../../../numerics/random';

const length = (label: string, symbol: string): z.ZodNumber =>
  quantity({ label, symbol, unit: 'nm', min: 1, max: 1e6 });
const element = choice(
  { label: 'Bricks', help: 'Linear bricks converge slowly.' },
  { quadratic: '20 nodes', linear: '8 nodes' },
).default('quadratic');
const monopoles = integer({
  label: 'Monopoles in a loop',
  symbol: 'M',
  min: 6,
  max: 3000,
});

const geometry = variants({ label: 'Specimen', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Wire with loop sources' },
    {
      kind: z.literal('wire'),
      diameter: length('Diameter', 'D').default(150),
      aspect: quantity({ label: 'Length over diameter', symbol: 'L/D', min: 1, max: 20 }).default(3.5),
      orientation: triple(
        {
          label: 'Orientation',
          unit: '°',
          components: ['φ₁', 'Φ', 'φ₂'],
          help: 'Bunge’s angles. The wire lies along z, so zeros give a [001] wire.',
        },
        bounded({ min: -360, max: 360 }),
      ).default([0, 0, 0]),
      sources: group(
        { label: 'Sources' },
        {
          density: quantity({
            label: 'Source density',
            symbol: 'ρ₀',
            unit: '1/m²',
            min: 0,
            max: 1e17,
            help: 'The length of one loop from every source, per volume. Any density above 0 gives at least one.',
          }).default(6e13),
          radius: quantity({
            label: 'Loop radius over diameter',
            symbol: 'r₀/D',
            min: 0.01,
            max: 0.2,
          }).default(0.1),
          monopoles: monopoles.default(10),
          strength: quantity({
            label: 'Nucleation stress over self-stress',
            symbol: 'α',
            min: 1,
            max: 10,
            help: 'Below 1.5, parts of a new loop collapse.',
          }).default(1.5),
          criterion: choice(
            {
              label: 'A source feels',
              help: 'Without the loops’ own stress, a pile-up does not hold back the source behind it.',
            },
            { total: 'The whole stress', image: 'Only the applied and image stress, as in the paper’s (15)' },
          ).default('total'),
          clearance: quantity({
            label: 'Mean distance of its last loop before a source fires again',
            unit: 'r₀',
            min: 1.1,
            max: 10,
            provenance: 'project choice',
            advanced: true,
          }).default(2),
          placement: choice(
            { label: 'Placement', provenance: 'project choice' },
            { shell: '2r₀ below the surface', volume: 'Anywhere deeper than 2r₀' },
          ).default('shell'),
          seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
        },
      ).prefault({}),
      mesh: group(
        { label: 'Mesh', help: 'An O-grid. The paper’s has 4, 3 and 26, which makes 1664 bricks.' },
        {
          element,
          core: integer({ label: 'Bricks along a quarter of the circle', min: 2, max: 16 }).default(4),
          rings: integer({ label: 'Rings about the core', min: 1, max: 16 }).default(3),
          layers: integer({ label: 'Layers', min: 2, max: 200 }).default(26),
        },
      ).prefault({}),
    },
  ),
  group(
    { label: 'One loop in a free cube' },
    {
      kind: z.literal('cube'),
      side: length('Edge of the cube', 'l').default(3614.73),
      radius: length('Loop radius', 'r').default(1445.892),
      monopoles: monopoles.default(30),
      mesh: group(
        { label: 'Mesh' },
        { element, divisions: integer({ label: 'Bricks along an edge', min: 2, max: 40 }).default(6) },
      ).prefault({}),
    },
  ),
  group(
    { label: 'One loop in an infinite solid' },
    {
      kind: z.literal('infinite'),
      radius: length('Loop radius', 'r').default(38.34),
      monopoles: monopoles.default(160),
    },
  ),
]);

const trueWidth = quantity({
  label: 'Width of the true core',
  symbol: 'ε',
  unit: 'b',
  min: 0.1,
  max: 100,
}).default(2);

const material = group(
  { label: 'Material', wizardStep: 'material', help: 'Isotropic. The defaults are the paper’s copper.' },
  {
    shearModulus: quantity({ label: 'Shear modulus', symbol: 'G', unit: 'MPa', min: 100, max: 1e6 }).default(
      48_000,
    ),
    poissonRatio: quantity({ label: 'Poisson’s ratio', symbol: 'ν', min: 0, max: 0.47 }).default(0.34),
    burgersLength: quantity({ label: 'Burgers vector', symbol: 'b', unit: 'nm', min: 0.05, max: 5 }).default(
      0.2556,
    ),
    drag: quantity({ label: 'Drag coefficient', symbol: 'B', unit: 'Pa·s', min: 1e-8, max: 1e3 }).default(
      1e-5,
    ),
    core: variants(
      {
        label: 'Core',
        help: 'A loop of few monopoles needs a wider core than the true one to have its true strength.',
      },
      'kind',
      [
        group(
          {
            label: 'Calibrated at one radius, and scaled with the loop (the paper’s rule)',
            help: 'A source’s strength is then proportional to 1/r₀.',
          },
          {
            kind: z.literal('scaled'),
            width: trueWidth,
            referenceRadius: length('Radius of the calibration', 'r').default(15),
          },
        ),
        group(
          { label: 'Calibrated at the loop’s own radius' },
          { kind: z.literal('calibrated'), width: trueWidth },
        ),
        group(
          { label: 'Given' },
          {
            kind: z.literal('given'),
            width: quantity({ label: 'Width', symbol: 'ε', unit: 'b', min: 0.1, max: 1e5 }).default(2),
          },
        ),
      ],
    ).prefault({ kind: 'scaled' }),
  },
);

const loading = variants({ label: 'Load', wizardStep: 'loading' }, 'kind', [
  group(
    { label: 'Torsion, of a wire' },
    {
      kind: z.literal('torsion'),
      twistRate: quantity({ label: 'Twist rate of the top face', unit: '°/ns', min: 1e-6, max: 1e3 }).default(
        5.6,
      ),
      plasticStrain: quantity({
        label: 'Plastic surface strain to reach',
        symbol: 'γᵖ',
        unit: '%',
        min: 1e-4,
        max: 10,
      }).default(0.2),
      maxStrain: quantity({
        label: 'Total surface strain at which to give up',
        symbol: 'γ',
        unit: '%',
        min: 1e-3,
        max: 50,
      }).default(15),
    },
  ),
  group(
    { label: 'Shear, of one loop' },
    {
      kind: z.literal('shear'),
      stress: quantity({ label: 'Resolved shear stress', symbol: 'τ', min: -1e5, max: 1e5 }).default(1.5),
      unit: choice(
        { label: 'In units of' },
        { 'self-stress': 'The loop’s mean self-stress (α)', MPa: 'MPa' },
      ).default('self-stress'),
      duration: quantity({
        label: 'Duration',
        unit: 'ps',
        min: 0,
        max: 1e12,
        help: 'With 0, only the forces on the first loop are found.',
      }).default(10),
    },
  ),
]);

const solver = group(
  { label: 'Solver', wizardStep: 'solver' },
  {
    timeStep: quantity({
      label: 'Time step',
      symbol: 'Δt',
      unit: 'ps',
      min: 1e-6,
      max: 1e9,
      help: 'It is shortened where stability needs that, or where a monopole would move about as far as it is from its neighbour.',
    }).default(0.3),
    imageInterval: integer({
      label: 'Steps between solves of the image field',
      min: 1,
      max: 1000,
      help: 'It is solved sooner once a monopole has moved a third of a quadratic brick. The paper has 1.',
    }).default(1),
    reseating: choice(
      {
        label: 'Laying out monopoles anew',
        provenance: 'project choice',
        help: 'When they no longer describe one line, or its ends have left the surface. Without it, a loop falls apart soon after it meets the surface.',
      },
      {
        keep: 'Never more than a loop was born with',
        split: 'As many as keep their spacing',
        never: 'Never, as in the paper',
      },
    ).default('keep'),
    selfForce: choice(
      { label: 'A loop’s own force', advanced: true },
      { energy: 'From its energy', stress: 'From its stress alone (13): too weak for coarse loops' },
    ).default('energy'),
  },
);

const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    records: integer({
      label: 'Increments',
      min: 1,
      max: 10_000,
      help: 'Of plastic strain in a wire, and else of time.',
    }).default(100),
    fieldFrames: integer({ label: 'Stored frames', min: 1, max: 1000 }).default(10),
    gridPoints: integer({ label: 'Points across the stress field', min: 2, max: 128 }).default(24),
  },
);

export const schema = z.strictObject({
  geometry: geometry.prefault({ kind: 'wire' }),
  material: material.prefault({}),
  loading: loading.prefault({ kind: 'torsion' }),
  solver: solver.prefault({}),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Wire = Extract<Parameters['geometry'], { kind: 'wire' }>;
export type Torsion = Extract<Parameters['loading'], { kind: 'torsion' }>;
