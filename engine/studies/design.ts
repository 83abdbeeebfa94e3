/** What a study does with its case. The app builds its form from these schemas. Free of Node. */
import { z } from 'zod';
import {
  choice,
  describe,
  file,
  flag,
  group,
  integer,
  list,
  quantity,
  text,
  variants,
} from '../declaration/fields';
import { MAX_SEED } from '../numerics/random';
import { curveChoicesSchema } from '../project/measurements';

export const MAX_MEMBERS = 10_000;

const parameter = describe(z.string().min(1, 'choose a parameter').max(500), {
  label: 'Parameter',
  editor: 'parameter',
});
const parameters = (label: string, help: string): z.ZodDefault<z.ZodArray<typeof parameter>> =>
  list({ label, help, advanced: true }, parameter, { min: 0, max: 20 }).default([]);
const result = describe(z.string().max(200), { label: 'Result', editor: 'result' });

const keepFields = flag({
  label: 'Keep every member’s fields',
  help: 'Otherwise a member keeps only its curves, tables and summary.',
}).default(false);
const seed = integer({ label: 'First seed', min: 1, max: MAX_SEED - MAX_MEMBERS, advanced: true }).default(1);
const seeds = parameters('Seeds to change', 'Without any, every parameter named “seed” changes.');

const interval = {
  path: parameter,
  from: quantity({ label: 'From' }),
  to: quantity({ label: 'To' }),
  count: integer({
    label: 'Values',
    min: 2,
    max: MAX_MEMBERS,
    help: 'A Latin hypercube ignores it.',
  }).default(5),
};

const factor = variants({ label: 'Factor' }, 'scale', [
  group({ label: 'Equal steps' }, { scale: z.literal('linear'), ...interval }),
  group(
    { label: 'Equal ratios', help: 'Results are also fitted by a power of this parameter.' },
    { scale: z.literal('log'), ...interval },
  ).refine(({ from, to }) => from * to > 0, {
    path: ['to'],
    error: 'equal ratios cannot reach or cross zero',
  }),
  group(
    { label: 'Listed values' },
    {
      scale: z.literal('list'),
      path: parameter,
      values: describe(z.array(z.unknown()).min(1, 'needs at least 1').max(MAX_MEMBERS), {
        label: 'Values',
        editor: 'values',
      }),
      powerLaw: flag({ label: 'Fit a power law', help: 'Plots against it are then logarithmic.' }).default(
        false,
      ),
    },
  ),
]);

const sweep = group(
  {
    label: 'Sweep or ensemble',
    help: 'Runs the set-up for many values of its parameters, or many random seeds.',
  },
  {
    kind: z.literal('sweep'),
    factors: list({ label: 'Vary' }, factor, { min: 0, max: 20 }).default([]),
    sampling: choice(
      { label: 'Sampling' },
      {
        grid: 'Grid: every combination',
        'latin-hypercube': 'Latin hypercube',
        together: 'In step: first with first, and so on',
      },
    ).default('grid'),
    samples: integer({ label: 'Points of a Latin hypercube', min: 2, max: MAX_MEMBERS }).default(10),
    realisations: integer({
      label: 'Realisations of each point',
      min: 1,
      max: MAX_MEMBERS,
      help: 'With more than one, the set-up’s random seeds count up from the first seed.',
    }).default(1),
    result: describe(result, { label: 'Result to plot first', editor: 'result' }).default(''),
    keepFields,
    plots: list(
      { label: 'Plots of several results', advanced: true, help: 'They come first.' },
      group(
        { label: 'Plot' },
        {
          x: describe(result, {
            label: 'Against',
            editor: 'result',
            help: 'Without a result, the first factor.',
          }).default(''),
          y: list({ label: 'Results' }, result, { max: 8 }),
        },
      ),
      { min: 0, max: 8 },
    ).default([]),
    seed,
    seeds,
  },
);

const gridConvergence = group(
  { label: 'Grid convergence', help: 'Runs the same body on coarser and finer grids, and extrapolates.' },
  {
    kind: z.literal('grid-convergence'),
    factors: describe(
      z.array(z.number().gt(0, 'must be greater than 0').max(64)).min(2, 'needs at least 2').max(20),
      {
        label: 'Points along an edge, over the set-up’s',
        editor: 'values',
      },
    ).default([0.25, 0.5, 1]),
    counts: list(
      {
        label: 'Counts to multiply',
        help: 'Without any counts or spacings, the microstructure is resampled.',
      },
      parameter,
      { min: 0, max: 20 },
    ).default([]),
    spacings: list({ label: 'Spacings to divide' }, parameter, { min: 0, max: 20 }).default([]),
    keepFields,
  },
);

const yieldSurface = group(
  {
    label: 'Yield surface',
    help: 'Loads the polycrystal in many directions and fits Hill’s 1948 criterion.',
  },
  {
    kind: z.literal('yield-surface'),
    directions: integer({ label: 'Directions in the x–y half plane', min: 4, max: 360 }).default(12),
    plasticStrain: quantity({
      label: 'Plastic strain at yield',
      min: 1e-4,
      max: 0.2,
      help: 'In tension along x. Other directions yield at the same plastic work.',
    }).default(0.002),
    strain: quantity({
      label: 'Equivalent strain of each test',
      above: 0,
      max: 1,
      help: 'It must pass yield in every direction.',
    }).default(0.008),
    strainRate: quantity({ label: 'Equivalent strain rate', unit: '1/s', above: 0, max: 1e9 }).default(0.001),
    steps: integer({ label: 'Steps of each test', min: 4, max: 10_000 }).default(24),
    keepFields,
  },
);

const extremeValues = group(
  {
    label: 'Extreme values',
    help: 'Fits Gumbel’s distribution to a maximum, such as a fatigue indicator’s, over random realisations.',
  },
  {
    kind: z.literal('extreme-values'),
    result: describe(result.min(1, 'choose a result'), { label: 'Maximum', editor: 'result' }),
    realisations: integer({ label: 'Realisations', min: 5, max: MAX_MEMBERS }).default(20),
    cells: quantity({
      label: 'Size of the part',
      unit: 'cells',
      min: 1,
      max: 1e12,
      help: 'The highly stressed volume, over that of one realisation.',
    }).default(100),
    keepFields,
    seed,
    seeds,
  },
);

const curve = group(
  { label: 'Curve', editor: 'curve' },
  {
    file: file({ label: 'File', extensions: ['csv', 'tsv', 'txt', 'dat'] }),
    choices: describe(curveChoicesSchema, { label: 'Columns and units' }).default({}),
    range: choice(
      { label: 'Fit', help: 'Yield is the 0.2% proof stress. Past the peak a specimen necks.' },
      {
        auto: 'Yield to peak, or all cycles',
        'to-peak': 'From the start to the peak',
        whole: 'The whole curve',
      },
    ).default('auto'),
    axis: choice({ label: 'Loaded along' }, { x: 'x', y: 'y', z: 'z' }).default('x'),
    strainRate: quantity({
      label: 'Strain rate of the test',
      unit: '1/s',
      above: 0,
      max: 1e9,
      provenance: 'project choice',
    }).default(0.001),
    weight: quantity({ label: 'Weight', above: 0, max: 1e6, advanced: true }).default(1),
    steps: integer({
      label: 'Steps between reversals',
      min: 8,
      max: 2000,
      advanced: true,
      help: 'The coarse grid takes half as many.',
    }).default(64),
    output: group(
      {
        label: 'Another output',
        advanced: true,
        help: 'Compares the two columns, as they stand, with these columns of a run under the set-up’s own load.',
      },
      { series: text({ label: 'Series or table' }), x: text({ label: 'x' }), y: text({ label: 'y' }) },
    ).optional(),
  },
);

const unknown = group(
  { label: 'Parameter' },
  { path: parameter, min: quantity({ label: 'Lowest' }), max: quantity({ label: 'Highest' }) },
).refine(({ min, max }) => min < max, { path: ['max'], error: 'must be greater than the lowest value' });

const calibration = group(
  { label: 'Calibration', help: 'Fits parameters to measured curves, starting from the set-up’s values.' },
  {
    kind: z.literal('calibration'),
    curves: list({ label: 'Measured curves' }, curve, { max: 20 }),
    parameters: list({ label: 'Parameters to fit' }, unknown, { max: 20 }),
    coarseVoxels: integer({
      label: 'Voxels of the coarse grid',
      min: 0,
      max: 1e9,
      advanced: true,
      help: 'The search runs there and is corrected on the set-up’s grid. With 0 it all runs on the set-up’s.',
    }).default(512),
    maxIterations: integer({ label: 'Most iterations', min: 1, max: 500, advanced: true }).default(30),
  },
);

export const designSchema = variants({ label: 'Study' }, 'kind', [
  calibration,
  sweep,
  gridConvergence,
  yieldSurface,
  extremeValues,
]);

export type Design = z.output<typeof designSchema>;
export type DesignInput = z.input<typeof designSchema>;
export type StudyKind = Design['kind'];
export type DesignOf<Kind extends StudyKind> = Extract<Design, { kind: Kind }>;
export type Factor = z.output<typeof factor>;
export type CurveDesign = z.output<typeof curve>;

export const STUDY_KINDS = Object.fromEntries(
  designSchema.options.map((option) => [option.shape.kind.value, option.meta()]),
) as Record<StudyKind, { title: string; description: string }>;
