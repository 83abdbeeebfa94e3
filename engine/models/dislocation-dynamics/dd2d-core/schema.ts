/** The parameters that both two-dimensional models have. Each passes the defaults of its own paper. */
import { z } from 'zod';
import { describe, flag, group, integer, list, quantity, type FieldInfo } from '../../../declaration/fields';
import type { Sketch } from '../../../declaration/sketch';
import { MAX_SEED } from '../../../numerics/random';

export function position(info: FieldInfo): z.ZodTuple<[z.ZodNumber, z.ZodNumber], null> {
  const coordinate = z.number().gte(-1e4, 'must be at least -10000').lte(1e4, 'must be at most 10000');
  return describe(z.tuple([coordinate, coordinate]), { unit: 'µm', components: ['x', 'y'], ...info });
}

const angle = (label: string): z.ZodNumber => quantity({ label, symbol: 'α', unit: '°', min: 0, below: 180 });
const strength = (label: string): z.ZodNumber => quantity({ label, unit: 'MPa', min: 0.01, max: 1e5 });
const density = (label: string): z.ZodNumber => quantity({ label, unit: 'µm⁻²', min: 0, max: 1e5 });

export const material = group(
  { label: 'Crystal', wizardStep: 'material' },
  {
    youngsModulus: quantity({ label: 'Young’s modulus', symbol: 'E', unit: 'MPa', min: 1, max: 1e7 }).default(
      70_000,
    ),
    poissonRatio: quantity({ label: 'Poisson’s ratio', symbol: 'ν', min: 0, max: 0.49 }).default(0.33),
    burgers: quantity({ label: 'Burgers vector', symbol: 'b', unit: 'nm', min: 0.05, max: 10 }).default(0.25),
    slipAngles: list(
      { label: 'Slip systems', help: 'The angle of each set of slip planes, anticlockwise from x.' },
      angle('Angle').default(0),
      { max: 12 },
    ).default([0, 60, 120]),
  },
).prefault({});

export const defectFields = {
  planeSpacing: quantity({ label: 'Spacing of slip planes', unit: 'b', min: 10, max: 1e6 }),
  sourceDensity: density('Density of sources'),
  sourceStrength: strength('Mean strength of sources').default(50),
  sourceDeviation: quantity({
    label: 'Standard deviation of that strength',
    help: 'Strengths are normal. One below a tenth of the mean is drawn again.',
    unit: 'MPa',
    min: 0,
    max: 1e5,
  }).default(10),
  nucleationTime: quantity({ label: 'Nucleation time', unit: 'ns', min: 0, max: 1e9 }),
  obstacleDensity: density('Density of obstacles'),
  obstacleStrength: strength('Strength of obstacles').default(150),
  seed: integer({
    label: 'Realisation',
    help: 'The seed of the places and strengths of the sources and obstacles.',
    min: 1,
    max: MAX_SEED,
  }).default(1),
};

type Position = [number, number];

export interface Placed {
  dislocations: { position: Position; angle: number; strength: number; pinned: boolean }[];
  sources: { position: Position; angle: number; strength: number }[];
  probes: { position: Position }[];
}

type PlacedInput = { [Key in keyof Placed]?: Partial<Placed[Key][number]>[] };

/** `box` is what the sketch draws of the body. */
export function placedIn(
  box: Pick<Sketch, 'box' | 'centred'>,
  start: Position,
): z.ZodPrefault<z.ZodType<Placed, PlacedInput>> {
  const sketch: Sketch = { shape: 'point', position: 'position', ...box };
  const place = position({ label: 'Position' }).default(start);
  return group(
    { label: 'Placed one by one', wizardStep: 'geometry' },
    {
      dislocations: list(
        {
          label: 'Dislocations',
          help: 'Each is taken to have entered at the upper end of its slip line, where it left a step. The steps of a dipole cancel.',
        },
        group(
          { label: 'Dislocation', sketch },
          {
            position: place,
            angle: angle('Slip direction').default(60),
            strength: integer({ label: 'Signed strength', unit: 'b', min: -100, max: 100 }).default(1),
            pinned: flag({ label: 'Never moves' }).default(false),
          },
        ),
        { min: 0, max: 10_000 },
      ).default([]),
      sources: list(
        { label: 'Sources' },
        group(
          { label: 'Source', sketch },
          {
            position: place,
            angle: angle('Slip direction').default(60),
            strength: strength('Strength').default(50),
          },
        ),
        { min: 0, max: 10_000 },
      ).default([]),
      probes: list(
        { label: 'Probes', help: 'Points at which the stress is tabulated.' },
        group({ label: 'Probe', sketch }, { position: place }),
        { min: 0, max: 1000 },
      ).default([]),
    },
  ).prefault({});
}

export const DRAG = { label: 'Drag coefficient', symbol: 'B', unit: 'Pa·s', min: 1e-7, max: 1e3 };
export const MAX_SPEED = { label: 'Cut-off speed', unit: 'm/s', min: 1e-3, max: 1e4 };

export const glideFields = {
  timeStep: quantity({ label: 'Time step', symbol: 'Δt', unit: 'ns', min: 1e-4, max: 1e6 }),
  captureDistance: quantity({
    label: 'Capture distance',
    help: 'Dislocations that come this close react.',
    unit: 'b',
    min: 1,
    max: 100,
    advanced: true,
  }).default(6),
};

export const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    rows: integer({ label: 'Points on the curves', min: 1, max: 1e6 }).default(400),
    frames: integer({ label: 'Stored maps', min: 1, max: 1000 }).default(20),
    mapCells: integer({ label: 'Cells along the longer side of the map', min: 16, max: 1024 }).default(256),
  },
).prefault({});

/** What the shared code reads of either model's parameters. */
export interface SharedParameters {
  material: z.output<typeof material>;
  defects: z.output<z.ZodObject<typeof defectFields>>;
  placed: Placed;
  glide: z.output<z.ZodObject<typeof glideFields>> & { drag: number; maxSpeed: number };
  output: z.output<typeof output>;
}
