import type { z } from 'zod';
import { absolute, atLeast, atMost, relative, type Check, once } from '../../../declaration/check';
import { InputError, SolverError } from '../../../errors';
import { simulate } from '../../../run/simulate';
import { observedOrder, timed } from '../common';
import { Core } from './core';
import { weertman } from './model';
import { loadPotential } from './potential';
import { schema } from './schema';

type Input = z.input<typeof schema>;
type Scalars = Record<string, number>;

async function solve(stress: number, box: Input['box'], more: Input = {}): Promise<Scalars> {
  return (await simulate(weertman, { box, study: { kind: 'single', stress }, ...more })).scalars;
}

const fixedBox = (halfLength: number, points = 4096): Input['box'] => ({
  halfLength,
  points,
  measure: 'absolute',
});
const tableOne = (solver: Input['solver']): Promise<Scalars> => solve(0.9921, fixedBox(319), { solver });
const tableOneDefault = once(() => tableOne({}));
const slipError = async (points: number, halfLength: number, solver?: Input['solver']): Promise<number> =>
  (await solve(0.951, { points, halfLength }, { solver })).slip_error;
const camelHump = (stress: number): Promise<Scalars> =>
  solve(stress, fixedBox(24.5), {
    potential: { kind: 'camel-hump', depth: 5 },
    solver: { referenceWidth: 5 },
  });

/** 1 if the work throws an error of this kind that speaks of divergence. */
async function reportsDivergence(
  kind: typeof InputError | typeof SolverError,
  work: () => unknown,
): Promise<number> {
  try {
    await work();
    return 0;
  } catch (error) {
    return +(error instanceof kind && error.message.includes('diverge'));
  }
}

export const checks: Check[] = [
  {
    id: 'weertman.1',
    title: 'The errors of Table I, also from a rough start',
    tier: 'quick',
    async run() {
      const [smooth, rough] = [await tableOneDefault(), await tableOne({ start: 'rough' })];
      return [
        relative('Error of the slip', 5.4e-5, smooth.slip_error, 0.02),
        relative('Relative error of c', 2.013e-5, smooth.velocity_error, 0.02),
        absolute('Error of the slip from a rough start', smooth.slip_error, rough.slip_error, 1e-8),
        relative('c from a rough start', smooth.velocity_parameter, rough.velocity_parameter, 1e-8),
      ];
    },
  },
  {
    id: 'weertman.2',
    title: 'The step changes the number of iterations, not the result',
    tier: 'quick',
    async run() {
      const [long, usual, short] = [
        await tableOne({ step: 0.25 }),
        await tableOneDefault(),
        await tableOne({ step: 0.01 }),
      ];
      return [
        ...['slip_error', 'velocity_error'].flatMap((name) => [
          absolute(`${name} at Δt = 0.25`, usual[name], long[name], 1e-8),
          absolute(`${name} at Δt = 0.01`, usual[name], short[name], 1e-8),
        ]),
        relative('Iterations at Δt = 0.25', 67, long.iterations, 0.2),
        relative('Iterations at Δt = 0.1', 179, usual.iterations, 0.2),
        relative('Iterations at Δt = 0.01', 1836, short.iterations, 0.2),
      ];
    },
  },
  {
    id: 'weertman.3',
    title: 'Explicit Euler diverges at Δt = 0.1, and says so',
    tier: 'quick',
    async run() {
      const { potential, solver: settings } = schema.parse({ solver: { scheme: 'euler' } });
      const problem = { settings, stress: 0.9921, halfLength: 319, points: 4096 };
      const core = new Core({ ...problem, potential: await loadPotential(potential) });
      return [
        atLeast('Reported by the iteration', 1, await reportsDivergence(SolverError, () => core.relax(1000))),
        atLeast(
          'Refused before a run',
          1,
          await reportsDivergence(InputError, () => tableOne({ scheme: 'euler' })),
        ),
      ];
    },
  },
  {
    id: 'weertman.4',
    title: 'The least errors of Table II',
    tier: 'quick',
    run: async () => [
      relative('1024 points', 5.5e-5, await slipError(1024, 10), 0.05),
      relative('4096 points', 6.8e-6, await slipError(4096, 20), 0.05),
      relative('16384 points', 8.5e-7, await slipError(16384, 40), 0.05),
    ],
  },
  {
    id: 'weertman.5',
    title: 'The observed order follows that of the advection',
    tier: 'quick',
    async run() {
      const comparisons = [];
      for (const [index, expected] of [0.96, 1.85, 2.95, 3.77].entries()) {
        const solver = { advectionOrder: index + 1 };
        const order = observedOrder(await slipError(2048, 40, solver), await slipError(4096, 40, solver));
        comparisons.push(absolute(`Order ${index + 1}`, expected, order, 0.2));
      }
      return comparisons;
    },
  },
  {
    id: 'weertman.6',
    title: 'Constant tails cost accuracy',
    tier: 'quick',
    async run() {
      const constant = await slipError(1024, 10, { tails: 'constant' });
      return [
        relative('Error of the slip', 4.9e-3, constant, 0.2),
        relative('Ratio to refined tails', 90, constant / (await slipError(1024, 10)), 0.2),
      ];
    },
  },
  {
    id: 'weertman.7',
    title: 'A core at 99.998% of the limit stress',
    tier: 'quick',
    async run() {
      const run = await solve(1 - 1.97e-5, { halfLength: 10, points: 1024 });
      return [relative('c', 159.31, run.velocity_parameter, 0.002)];
    },
  },
  {
    id: 'weertman.8',
    title: 'The static dissociated core',
    tier: 'quick',
    async run() {
      const run = await camelHump(0);
      return [
        atMost('Error against (64)', 4e-4, run.slip_error),
        absolute('Limit stress', 0.59023, run.limit_stress, 1e-5),
      ];
    },
  },
  {
    id: 'weertman.9',
    title: 'Moving partials against a spectral solution',
    tier: 'quick',
    async run() {
      const run = await camelHump(0.5274);
      return [
        relative('c', 2.54637, run.velocity_parameter, 3e-4),
        relative('Left peak', 0.4039, run.left_peak_density, 0.01),
        relative('Right peak', 0.3693, run.right_peak_density, 0.01),
        relative('Spacing', 2.974, run.partial_spacing, 0.01),
      ];
    },
  },
  {
    id: 'weertman.10',
    title: 'A typed quartic with unequal wells',
    tier: 'quick',
    async run() {
      const run = await solve(0.5, fixedBox(20), {
        potential: { kind: 'formula', energy: '8 * eta^2 * (1 - eta)^2' },
        solver: { step: 0.05, referenceWidth: 2 },
      });
      return [
        absolute('c', 0.325437, run.velocity_parameter, 2e-5),
        absolute('a_l', 0.33356, run.left_tail_length, 2e-5),
        absolute('a_r', 0.49181, run.right_tail_length, 2e-5),
      ];
    },
  },
  {
    id: 'weertman.11',
    title: 'The tanh front of the Laplacian',
    tier: 'quick',
    async run() {
      const run = await solve(0, fixedBox(10, 1024), {
        potential: { kind: 'tanh-front', speed: 1 },
        solver: { operator: 'laplacian' },
      });
      return [
        atMost('Error against −tanh x', 1e-3, run.slip_error),
        absolute('c', 1, run.velocity_parameter, 1e-3),
      ];
    },
  },
  {
    id: 'weertman.12',
    title: 'Errors below 10⁻⁴ within a second',
    tier: 'full',
    async run() {
      const { result, seconds } = await timed(() => solve(0.951, { halfLength: 14, points: 2048 }));
      return [
        atMost('Error of the slip', 1e-4, result.slip_error),
        atMost('Relative error of c', 1e-4, result.velocity_error),
        atMost('CPU seconds', 1, seconds),
      ];
    },
  },
];
