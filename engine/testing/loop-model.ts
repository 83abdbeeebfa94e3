/** A small model with every kind of layer, a sketch and a preview: circular loops that grow at a steady speed. */
import { z } from 'zod';
import { choice, describe, flag, group, integer, list, quantity } from '../declaration/fields';
import { boxDomain, type LayerData, type LayerField, type LayerOutput } from '../declaration/layers';
import type { Model } from '../declaration/model';
import type { Domain, FieldOutput, Outputs } from '../declaration/outputs';

const pair = (label: string): z.ZodTuple<[z.ZodNumber, z.ZodNumber], null> =>
  describe(z.tuple([z.number(), z.number()]), { label, unit: 'µm', components: ['x', 'y'] });

const inBox = { box: 'side', centred: true };
const loop = group(
  { label: 'Loop', sketch: { shape: 'disc', angle: 'angle', ...inBox } },
  {
    centre: pair('Centre').default([0, 0]),
    radius: quantity({ label: 'Radius', unit: 'µm', above: 0, max: 1000 }).default(1),
    angle: quantity({ label: 'Burgers vector', unit: '°', min: -180, max: 180 }).default(0),
  },
);
const schema = z.strictObject({
  body: group(
    { label: 'Body', wizardStep: 'geometry' },
    {
      side: quantity({ label: 'Side', unit: 'µm', above: 0 }).default(16),
      space: choice({ label: 'Space' }, { plane: 'Plane', solid: 'Solid' }).default('plane'),
      grid: flag({ label: 'Sample the distance on a grid' }).default(true),
      loops: list({ label: 'Loops' }, loop, { min: 0, max: 20 }).prefault([
        { centre: [-3, 2] },
        { centre: [3, 3], angle: 60 },
      ]),
      fence: list(
        { label: 'Fence', sketch: { shape: 'polygon', ...inBox } },
        pair('Corner').default([0, 0]),
        { min: 3, max: 50 },
      ).default([
        [-7, -2],
        [-3, -2],
        [-5, -6],
      ]),
    },
  ).prefault({}),
  steps: integer({ label: 'Steps', min: 1, max: 1e6, wizardStep: 'solver' }).default(8),
});
type Body = z.output<typeof schema>['body'];

const CELLS = 32;
const SPEED = 0.25;
const distance: FieldOutput = { name: 'distance', label: 'Distance to a loop', unit: 'µm', kind: 'scalar' };
const vector = (name: string, label: string): LayerField => ({ name, label, unit: 'µm', kind: 'vector' });
const growth = {
  name: 'growth',
  label: 'Growth',
  columns: [
    { name: 'time_s', label: 'Time', unit: 's' },
    { name: 'advance', label: 'Advance', unit: 'µm' },
  ],
  plots: [{ title: 'Growth', x: 'time_s', y: ['advance'] }],
};

function layersOf({ space }: Body): LayerOutput[] {
  const number: LayerField = {
    name: 'loop',
    label: 'Loop',
    unit: '',
    kind: 'label',
    names: ['First', 'Second'],
  };
  const stress: LayerField = { name: 'stress', label: 'Stress', unit: 'MPa', kind: 'tensor' };
  return [
    {
      name: 'pad',
      label: 'Pad',
      shape: space === 'solid' ? 'hexahedron' : 'quad',
      fields: [stress, { ...vector('shift', 'Shift'), on: 'points' }],
      colourBy: 'stress',
      displacement: 'shift',
    },
    { name: 'loops', label: 'Loops', shape: 'line', fields: [number], colourBy: 'loop' },
    {
      name: 'centres',
      label: 'Centres',
      shape: 'point',
      glyph: 'dislocation',
      direction: 'burgers',
      fields: [vector('burgers', 'Burgers vector')],
    },
    { name: 'fence', label: 'Fence', shape: 'point', glyph: 'atom', radius: 0.4, fields: [] },
  ];
}

/** Two cells side by side, sheared along x. */
function pad({ space }: Body, advance: number): LayerData {
  const levels = space === 'solid' ? [0, 1] : [0];
  const points = levels.flatMap((z) => [-6, -4].flatMap((y) => [1, 3, 5].map((x) => [x, y, 2 * z])));
  return {
    points: Float32Array.from(points.flat()),
    cells: Int32Array.from(
      [0, 1].flatMap((x) => levels.flatMap((z) => [0, 1, 4, 3].map((corner) => corner + x + 6 * z))),
    ),
    fields: {
      stress: Float32Array.from(
        [1, 2].flatMap((cell) => [11, 22, 33, 23, 13, 12].map((part) => part * cell * advance)),
      ),
      shift: Float32Array.from(points.flatMap(([, y]) => [0.1 * advance * (y + 6), 0, 0])),
    },
  };
}

function layerAt(body: Body, advance: number, name: string): LayerData {
  const { loops, fence } = body;
  if (name === 'pad') return pad(body, advance);
  if (name === 'fence') return { points: Float32Array.from(fence.flatMap((corner) => [...corner, 0])) };
  if (name === 'centres') {
    const burgers = loops.flatMap(({ angle }) =>
      [Math.cos, Math.sin, () => 0].map((part) => part((angle * Math.PI) / 180)),
    );
    return {
      points: Float32Array.from(loops.flatMap(({ centre }) => [...centre, 0])),
      fields: { burgers: Float32Array.from(burgers) },
    };
  }
  const segments = loops.flatMap(({ centre: [x, y], radius }, index) => {
    const r = radius + advance;
    const count = Math.ceil(12 * r);
    const at = (node: number): number[] => [
      x + r * Math.cos((2 * Math.PI * node) / count),
      y + r * Math.sin((2 * Math.PI * node) / count),
      0,
    ];
    return Array.from({ length: count }, (_, node) => ({ index, ends: [...at(node), ...at(node + 1)] }));
  });
  return {
    points: Float64Array.from(segments.flatMap(({ ends }) => ends)),
    fields: { loop: Int32Array.from(segments, ({ index }) => index) },
  };
}

function domainOf({ side, space, grid }: Body): Domain {
  const corner = new Array<number>(space === 'solid' ? 3 : 2).fill(side / 2);
  const box = boxDomain(
    corner.map((end) => -end),
    corner,
    'µm',
  );
  if (!grid) return box;
  const [cell, depth] = [side / CELLS, box.solid ? CELLS : 1];
  return { ...box, size: [CELLS, CELLS, depth], spacing: [cell, cell, side / depth] };
}

function distanceAt(body: Body, advance: number): Float32Array {
  const { size, spacing } = domainOf(body);
  return new Float32Array(size[0] * size[1] * size[2]).map((_, cell) => {
    const indices = [cell % CELLS, Math.floor(cell / CELLS) % CELLS, Math.floor(cell / CELLS ** 2)];
    const [x, y, z] = indices.map((index, axis) => (index + 0.5) * spacing[axis] - body.side / 2);
    const each = body.loops.map(({ centre, radius }) =>
      Math.hypot(Math.hypot(x - centre[0], y - centre[1]) - radius - advance, z),
    );
    return Math.min(body.side, ...each);
  });
}

function outputsOf(body: Body): Outputs {
  return {
    scalars: [],
    series: [growth],
    tables: [],
    fields: body.grid ? [distance] : [],
    layers: layersOf(body),
  };
}

export const loopModel: Model<typeof schema> = {
  id: 'loops',
  title: 'Growing loops',
  family: 'dislocation-dynamics',
  question: 'Where will the loops be?',
  summary: 'Circles that grow at a steady speed.',
  citation: '',
  schema,
  presets: [{ name: 'plane', title: 'Two loops', description: 'In a plane.', parameters: {} }],
  outputs: outputsOf(schema.parse({}).body),
  backends: ['cpu'],
  plan: async ({ body, steps }) => ({
    estimate: { memoryBytes: 1e6, seconds: 0 },
    facts: [],
    warnings: [],
    outputs: outputsOf(body),
    preview: () => ({
      dataset: {
        domain: domainOf(body),
        fields: body.grid ? [{ output: distance, values: distanceAt(body, 0) }] : [],
        layers: layersOf(body).map((output) => ({ output, ...layerAt(body, 0, output.name) })),
      },
      curves: [{ output: growth, rows: [0, steps].map((time) => [time, SPEED * time]) }],
    }),
    async start(context) {
      let step = 0;
      return {
        position: () => ({ step, steps, time: step, finished: step === steps }),
        async step() {
          context.append('growth', [++step, SPEED * step]);
          return { storeFields: step % Math.ceil(steps / 4) === 0 };
        },
        scalars: () => ({}),
        table: () => [],
        domain: () => domainOf(body),
        field: () => distanceAt(body, SPEED * step),
        layer: (name) => layerAt(body, SPEED * step, name),
        save: () => ({ values: step, arrays: {} }),
        restore: ({ values }) => void (step = values as number),
        dispose: () => Promise.resolve(),
      };
    },
  }),
  checks: async () => [],
};
