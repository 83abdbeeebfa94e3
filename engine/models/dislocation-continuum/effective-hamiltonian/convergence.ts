/** H̄ on grids that double. The error of each is estimated by its distance from the next. */
import type { SolverContext } from '../../../declaration/solver';
import { observedOrder } from '../common';
import { NOTHING, type Procedure } from '../procedure';
import { rangesOf } from './axes';
import { continuation } from './continuation';
import { PointSolver } from './point-solver';
import { isGame } from './schema';
import { hamiltonianOf, type Setup } from './setup';
import { judge, poolFor, requireConverged } from './sweep';

async function constantOn(setup: Setup, nodes: number, context: SolverContext): Promise<number> {
  const { problem } = setup;
  if (isGame(problem)) {
    const game = continuation(setup, problem, nodes, { ...context, append: () => undefined });
    let state = game.initial;
    for (let step = 0; !game.finished?.(state); step++) state = await game.advance(step, state);
    return state.values.ergodic_constant ?? state.values.ergodic_constant_1;
  }
  const pool = poolFor(problem, nodes, context);
  try {
    const solver = new PointSolver(
      hamiltonianOf(setup, problem, nodes, pool),
      setup.solver,
      context.pausePoint,
    );
    const solution = await solver.solve(rangesOf(problem, setup.grid.dimensions).map(({ from }) => from));
    requireConverged(solution, `on ${nodes} nodes`);
    judge(problem, solver, solution, context);
    return solution.value;
  } finally {
    await pool.dispose();
  }
}

export function convergenceStudy(setup: Setup, levels: number, context: SolverContext): Procedure {
  return {
    steps: levels,
    initial: NOTHING,
    async advance(level, { values: last }) {
      const nodes = setup.grid.nodes * 2 ** level;
      const values: Record<string, number> = {
        effective_hamiltonian: await constantOn(setup, nodes, context),
      };
      if (level > 0) {
        values.error = Math.abs(values.effective_hamiltonian - last.effective_hamiltonian);
        context.append('convergence', [2 / nodes, last.effective_hamiltonian, values.error]);
        if (values.error < Math.sqrt(setup.solver.tolerance / nodes))
          context.warn(
            'H̄ changes by less than the solver’s tolerance between two grids, so the observed order means nothing there.',
          );
      }
      if (level > 1) {
        values.order = observedOrder(last.error, values.error);
        context.append('orders', [2 / nodes, values.order]);
      }
      return { values, arrays: {} };
    },
  };
}
