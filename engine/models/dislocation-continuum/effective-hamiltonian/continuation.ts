/** A mean field game, carried from a large diffusion down to the one asked for. */
import type { SolverContext } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { indexOfLargest } from '../../../numerics/search';
import { gridDomain } from '../common';
import type { Procedure, Snapshot } from '../procedure';
import { gameSystem } from './mean-field-game';
import { Newton, type Outcome } from './newton';
import type { GameProblem } from './schema';
import { gameOf, type Setup } from './setup';

/** ν falls by e^stride in a stage. The stride halves after a failure. */
const STRIDE = { first: 0.7, longest: 1.6, shortest: 0.005 };
/** Stages on the way need only be good guesses. */
const PASSING_TOLERANCE = 1e-6;
/** About what rounding leaves of |F|² when the diffusion is small. */
const LEAST_TOLERANCE = 1e-22;
/** How often a start may be relaxed further while its borders still drift. */
const SETTLINGS = 63;

export function continuation(
  setup: Setup,
  problem: GameProblem,
  nodes: number,
  context: Pick<SolverContext, 'append' | 'warn' | 'pausePoint'>,
): Procedure {
  const game = gameOf(setup, problem, nodes);
  const { grid, populations, firstDiffusion } = game;
  const { count, dimensions } = grid;
  const newton = new Newton(setup.solver, context.pausePoint);
  const fieldOf = (x: Float64Array, index: number): Float64Array =>
    x.subarray(index * count, (index + 1) * count);

  const densitiesOf = (x: Float64Array): Float64Array[] =>
    Array.from({ length: populations }, (_, i) => fieldOf(x, populations + i));

  /** Inside a segregated patch every term is of order (νN)², so a fixed tolerance would accept anything there. */
  const toleranceAt = (diffusion: number): number =>
    Math.max(LEAST_TOLERANCE, PASSING_TOLERANCE * Math.min(1, diffusion * nodes) ** 4);

  /** Along the secant in ν. A falling density follows the exponential with that slope, and so stays positive. */
  const predict = ({ values, arrays: { x, slope } }: Snapshot, diffusion: number): Float64Array =>
    x.map((value, at) => {
      const change = slope ? slope[at] * (diffusion - values.diffusion) : 0;
      const isDensity = at >= populations * count && at < 2 * populations * count;
      return isDensity && change < 0 && value > 0 ? value * Math.exp(change / value) : value + change;
    });

  const stage = async (step: number, { values, arrays }: Snapshot): Promise<Snapshot> => {
    let { iterations, stride } = values;
    for (let guess = arrays.x, settled = 0; ;) {
      const diffusion =
        step === 0 ? firstDiffusion : Math.max(problem.diffusion, values.diffusion * Math.exp(-stride));
      const last = diffusion === problem.diffusion;
      let counted = iterations;
      const outcome = await newton.solve(
        gameSystem(game, diffusion),
        step === 0 ? guess : predict({ values, arrays }, diffusion),
        {
          tolerance: Math.min(toleranceAt(diffusion), last ? setup.solver.tolerance : Infinity),
          patience: step === 0 && !game.settle ? 40 : 6,
          onIteration(x, residual) {
            if (Number.isFinite(residual))
              context.append('newton', [counted++, residual, ...x.subarray(-populations)]);
          },
        },
      );
      iterations += outcome.iterations;
      if (outcome.converged && leastDensity(outcome.x) > -1e-4) {
        if (step > 0 && outcome.iterations <= 4) stride = Math.min(1.5 * stride, STRIDE.longest);
        const slope = outcome.x.map((value, at) =>
          step > 0 ? (value - arrays.x[at]) / (diffusion - values.diffusion) : 0,
        );
        return {
          values: conclude(outcome, { diffusion, iterations, stride, done: +last }),
          arrays: { x: outcome.x, slope },
        };
      }
      if (step === 0 && game.settle && settled < SETTLINGS) {
        for (const end = 2 * settled + 1; settled < end; settled++) {
          await context.pausePoint();
          guess = game.settle(densitiesOf(guess));
        }
        continue;
      }
      stride = Math.log(values.diffusion / diffusion) / 2;
      if (step === 0 || stride < STRIDE.shortest)
        throw new SolverError(
          `Newton’s method found no solution at ν = ${formatNumber(diffusion, 4)}` +
            (step === 0 ? '.' : `, so the results are those of ν = ${formatNumber(values.diffusion, 4)}.`) +
            ' The branch of solutions may end here. Try another grid or another start.',
        );
    }
  };

  const leastDensity = (x: Float64Array): number =>
    x.subarray(populations * count, -populations).reduce((least, m) => Math.min(least, m));

  const conclude = ({ x, residual }: Outcome, values: Snapshot['values']): Snapshot['values'] => {
    const constants = x.subarray(-populations);
    context.append('continuation', [values.diffusion, ...constants]);
    constants.forEach(
      (value, i) => (values[`ergodic_constant${populations > 1 ? `_${i + 1}` : ''}`] = value),
    );
    return { ...values, residual, least_density: leastDensity(x) };
  };

  return {
    steps: 1 + Math.ceil(Math.log(firstDiffusion / problem.diffusion) / STRIDE.shortest),
    initial: { values: { iterations: 0, stride: STRIDE.first, done: 0 }, arrays: { x: game.start() } },
    advance: stage,
    finished: ({ values }) => values.done === 1,
    storesFields: () => true,
    domain() {
      const first = grid.walls ? 0.5 / nodes : 0;
      return gridDomain([nodes, nodes].slice(0, dimensions), [first, first], [1 / nodes, 1 / nodes], '');
    },
    field(name, { arrays: { x } }) {
      const densities = densitiesOf(x);
      if (name === 'majority')
        return Int32Array.from(
          { length: count },
          (_, node) => 1 + indexOfLargest(densities.map((m) => m[node])),
        );
      const [quantity, number = '1'] = name.split('_');
      return Float32Array.from(
        quantity === 'density' ? densities[Number(number) - 1] : fieldOf(x, Number(number) - 1),
      );
    },
  };
}
