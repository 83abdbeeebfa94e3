import { z } from 'zod';
import {
  choice,
  file,
  flag,
  group,
  integer,
  list,
  quantity,
  text,
  variants,
  type FieldInfo,
} from '../../../declaration/fields';
import { FORMULA_HELP } from '../../../numerics/formula';
import { MAX_SEED } from '../../../numerics/random';
import { MAP_EXTENSIONS } from '../common';

const mapSchema = variants({ label: 'Function' }, 'kind', [
  group(
    { label: 'Formula' },
    {
      kind: z.literal('formula'),
      formula: text({
        label: 'Formula',
        help: `Of x, and in 2D of y, with period 1. ${FORMULA_HELP}`,
      }).default('sin(2*pi*x)'),
    },
  ),
  group(
    { label: 'Imported map' },
    {
      kind: z.literal('map'),
      file: file({
        label: 'Table or picture',
        extensions: MAP_EXTENSIONS,
        help: 'Evenly spaced over one period, without repeating the first. In 2D, a row for each y. A picture runs from 0 at its darkest to 1 at its brightest.',
      }),
      scale: quantity({ label: 'Factor' }).default(1),
      offset: quantity({ label: 'Offset' }).default(0),
    },
  ),
]);

function periodic(info: FieldInfo, formula: string): z.ZodPrefault<typeof mapSchema> {
  return variants(info, 'kind', mapSchema.options).prefault({ kind: 'formula', formula });
}

const rangeShape = {
  from: quantity({ label: 'From', min: -1000, max: 1000 }),
  to: quantity({ label: 'To', min: -1000, max: 1000 }),
  count: integer({ label: 'Values', min: 1, max: 2001, help: 'With one value, it is the first.' }),
};

function range(
  info: FieldInfo,
  from: number,
  to: number,
  count: number,
): z.ZodPrefault<z.ZodType<Range, Partial<Range>>> {
  const { from: first, to: last, count: values } = rangeShape;
  return group(info, {
    from: first.default(from),
    to: last.default(to),
    count: values.default(count),
  }).prefault({});
}

const potential = periodic({ label: 'Potential', symbol: 'V' }, 'sin(2*pi*x)');
const slope = range({ label: 'Mean slope', symbol: 'p' }, -2, 2, 101);
const slopeY = range({ label: 'Mean slope along y', symbol: 'p₂', help: 'In 2D only.' }, 0, 0, 1);
const diffusion = quantity({ label: 'Diffusion', symbol: 'ν', min: 1e-9, max: 100 });

const problem = variants({ label: 'Cell problem', wizardStep: 'material' }, 'kind', [
  group(
    { label: 'Dislocations among obstacles' },
    {
      kind: z.literal('dislocations'),
      interaction: choice(
        { label: 'Interaction' },
        { pairwise: 'Pairwise (case C)', 'mean-field': 'Mean field (case B)', none: 'None (case A)' },
      ).default('pairwise'),
      obstacles: periodic({ label: 'Stress of the obstacles', symbol: 'c₀' }, '2*sin(2*pi*x)'),
      stress: range({ label: 'Applied stress', symbol: 'L' }, 0, 4, 41),
      density: range({ label: 'Dislocations in one period', symbol: 'p' }, 0, 4, 21),
      offsetSpeed: quantity({
        label: 'Mean speed that counts as flow',
        symbol: 'H̄/p',
        above: 0,
        max: 1000,
        advanced: true,
        provenance: 'project choice',
        help: 'The flow stress is where the dislocations reach it. Just above the pinning stress they may only creep.',
      }).default(0.05),
      periods: integer({
        label: 'Periods in a repeat',
        symbol: 'Q',
        min: 1,
        max: 1000,
        advanced: true,
        help: 'With pairwise interaction, every density must be a multiple of 1/Q.',
      }).default(10),
      images: integer({
        label: 'Images of the kernel',
        symbol: 'N₀',
        min: 1,
        max: 10_000,
        advanced: true,
      }).default(100),
      rampNodes: quantity({
        label: 'Width of a core',
        unit: 'nodes',
        min: 1,
        max: 100,
        advanced: true,
      }).default(5),
    },
  ),
  group(
    { label: 'Eikonal or power Hamiltonian' },
    {
      kind: z.literal('power'),
      exponent: quantity({
        label: 'Exponent',
        symbol: 'q',
        min: 1,
        max: 50,
        help: '2 is the eikonal equation.',
      }).default(2),
      ...{ potential, slope, slopeY },
    },
  ),
  group(
    { label: 'Nonconvex Hamiltonian' },
    {
      kind: z.literal('nonconvex'),
      scheme: choice(
        { label: 'Scheme' },
        { 'lax-friedrichs': 'Lax–Friedrichs', 'engquist-osher': 'Engquist–Osher (wrong on the plateau)' },
      ).default('lax-friedrichs'),
      viscosity: quantity({
        label: 'Viscosity',
        symbol: 'σ',
        above: 0,
        max: 1e9,
        help: 'At least max|H′|.',
        provenance: 'project choice',
      }).default(14),
      ...{ potential, slope },
    },
  ),
  group(
    { label: 'Second-order Hamiltonian' },
    {
      kind: z.literal('second-order'),
      strength: quantity({ label: 'Strength', symbol: 'α', min: 1e-6, max: 1e6 }).default(1),
      potential,
      curvature: range({ label: 'Mean curvature', symbol: 's' }, -4, 4, 21),
      slope: range({ label: 'Mean slope', symbol: 'p' }, -4, 4, 21),
    },
  ),
  group(
    { label: 'Weakly coupled system' },
    {
      kind: z.literal('coupled'),
      potential,
      secondPotential: periodic({ label: 'Second potential', symbol: 'V₂' }, 'cos(2*pi*x)'),
      coupling: periodic({ label: 'Coupling', symbol: 'c₁' }, '1 - cos(4*pi*x)'),
      secondCoupling: periodic({ label: 'Second coupling', symbol: 'c₂' }, '1 + sin(4*pi*x)'),
      ...{ slope, slopeY },
    },
  ),
  group(
    { label: 'Mean field game' },
    {
      kind: z.literal('game'),
      diffusion: diffusion.default(1),
      cost: periodic({ label: 'Cost', symbol: 'f' }, 'sin(2*pi*x) + cos(4*pi*x) + sin(2*pi*y)'),
      crowding: text({
        label: 'Cost of crowding',
        symbol: 'V(m)',
        help: 'A formula of the density m.',
      }).default('m^2'),
    },
  ),
  group(
    { label: 'Competing populations between walls' },
    {
      kind: z.literal('populations'),
      diffusion: diffusion.default(0.05),
      populations: integer({ label: 'Populations', min: 2, max: 4 }).default(2),
      patches: integer({
        label: 'Patches for each at the start',
        min: 1,
        max: 20,
        help: 'The problem has many solutions, and the start picks one. In 2D the patches are random.',
      }).default(1),
      seed: integer({ label: 'Seed', min: 1, max: MAX_SEED }).default(1),
      weights: list(
        {
          label: 'Weights',
          symbol: 'θ',
          advanced: true,
          help: 'By rows. Without them, 0 on the diagonal and 1 elsewhere.',
        },
        quantity({ label: 'Weight', min: -1000, max: 1000 }).default(1),
        { min: 4, max: 16 },
      ).optional(),
    },
  ),
]);

export const schema = z.strictObject({
  grid: group(
    { label: 'Grid on the unit cell', wizardStep: 'geometry' },
    {
      dimensions: integer({
        label: 'Dimensions',
        min: 1,
        max: 2,
        help: 'Dislocations, nonconvex and second-order problems have one.',
      }).default(1),
      nodes: integer({ label: 'Nodes along an axis', symbol: 'N', min: 4, max: 1_000_000 }).default(100),
    },
  ).prefault({}),
  problem: problem.prefault({ kind: 'dislocations' }),
  study: variants({ label: 'Study', wizardStep: 'loading' }, 'kind', [
    group(
      { label: 'Solve over the ranges' },
      {
        kind: z.literal('sweep'),
        plateauEdges: flag({ label: 'Find the pinning stress or the plateau’s edges by bisection' }).default(
          true,
        ),
      },
    ),
    group(
      {
        label: 'Convergence study',
        help: 'At the first value of each range, on grids that double from the given one.',
      },
      { kind: z.literal('convergence'), levels: integer({ label: 'Grids', min: 3, max: 12 }).default(5) },
    ),
  ]).prefault({ kind: 'sweep' }),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      tolerance: quantity({ label: 'Tolerance on |F|²', symbol: 'ε', min: 1e-24, max: 1e-4 }).default(1e-14),
      damping: quantity({ label: 'Damping', symbol: 'μ', min: 0.01, max: 1 }).default(1),
      lineSearch: flag({ label: 'Armijo line search' }).default(true),
      warmStart: flag({
        label: 'Start from the neighbouring solution',
        help: 'The paper starts every point from zero.',
      }).default(true),
      discount: quantity({
        label: 'Discount of the small-δ method',
        symbol: 'δ',
        min: 0,
        max: 10,
        advanced: true,
        help: 'Above 0, δu + H = 0 is solved instead, for comparison. Its error is of order δ.',
      }).default(0),
      regularisation: quantity({
        label: 'Largest regularisation',
        symbol: 'τ',
        min: 1e-9,
        max: 1e6,
        advanced: true,
        provenance: 'project choice',
        help: 'Added to the diagonal where the Jacobian loses rank.',
      }).default(1),
      maxIterations: integer({
        label: 'Most iterations of one attempt',
        min: 1,
        max: 1e6,
        advanced: true,
      }).default(500),
    },
  ).prefault({}),
});

export interface Range {
  from: number;
  to: number;
  count: number;
}
export type PeriodicMap = z.output<typeof mapSchema>;
export type Parameters = z.output<typeof schema>;
export type Problem = Parameters['problem'];
export type GameProblem = Extract<Problem, { kind: 'game' | 'populations' }>;
export type SweptProblem = Exclude<Problem, GameProblem>;
export type Settings = Parameters['solver'];

export function isGame(problem: Problem): problem is GameProblem {
  return problem.kind === 'game' || problem.kind === 'populations';
}
