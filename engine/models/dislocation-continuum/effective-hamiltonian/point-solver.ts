/** Solves a cell problem at one point of a sweep, by ever more cautious attempts. */
import { systemOf, type Hamiltonian } from './hamiltonians';
import { Newton, type Attempt, type Outcome, type System } from './newton';
import type { Settings } from './schema';

export interface Solution extends Outcome {
  /** H̄. For the small-δ method it is the mean of −δu, and lies between `low` and `high`. */
  value: number;
  low: number;
  high: number;
}

/** How far beyond the point a continuation starts, and its shortest stride. */
const CONTINUATION = { reach: 2, shortest: 1e-3 };

export class PointSolver {
  readonly system: System;
  private readonly newton: Newton;

  constructor(
    readonly hamiltonian: Hamiltonian,
    private readonly settings: Settings,
    pausePoint: () => Promise<void>,
  ) {
    this.system = systemOf(hamiltonian, settings.discount);
    this.newton = new Newton(settings, pausePoint);
  }

  /** The iterations of all attempts are counted. */
  async solve(
    point: number[],
    guess?: Float64Array,
    onIteration?: Attempt['onIteration'],
  ): Promise<Solution> {
    const { hamiltonian, system } = this;
    const zero = new Float64Array(system.unknowns);
    let iterations = 0;
    const attempt = async (
      start: Float64Array,
      options: Attempt = {},
      first = point[0],
    ): Promise<Outcome> => {
      hamiltonian.point.set([first, point[1]]);
      const outcome = await this.newton.solve(system, start, { ...options, onIteration });
      iterations += outcome.iterations;
      return outcome;
    };

    /** Away from the origin the corrector is smooth and easy to find, so the solution is carried in from there. */
    const continuation = async (): Promise<Outcome | undefined> => {
      const side = point[0] < 0 ? -1 : 1;
      let gap = CONTINUATION.reach;
      let reached = await attempt(zero, {}, point[0] + side * gap);
      for (let stride = gap / 4; reached.converged && gap > 0 && stride > CONTINUATION.shortest;) {
        const next = Math.max(0, gap - stride);
        const outcome = await attempt(reached.x, { patience: 10 }, point[0] + side * next);
        if (outcome.converged) [reached, gap, stride] = [outcome, next, 1.5 * stride];
        else stride = (gap - next) / 3;
      }
      return gap === 0 ? reached : undefined;
    };

    const { nodes } = hamiltonian.grid;
    let outcome = await attempt(guess ?? zero);
    if (!outcome.converged) outcome = await attempt(zero, { regularisation: nodes / 10, patience: 60 });
    if (!outcome.converged) outcome = (await continuation()) ?? outcome;
    if (!outcome.converged) outcome = await attempt(zero, { regularisation: 2 * nodes, patience: 300 });
    return { ...outcome, iterations, ...this.constantOf(outcome.x) };
  }

  constantOf(x: Float64Array): Pick<Solution, 'value' | 'low' | 'high'> {
    const { discount } = this.settings;
    const estimates =
      discount > 0 ? x.map((u) => -this.hamiltonian.orientation * discount * u) : x.subarray(-1);
    return {
      value: estimates.reduce((sum, value) => sum + value) / estimates.length,
      low: estimates.reduce((least, value) => Math.min(least, value)),
      high: estimates.reduce((most, value) => Math.max(most, value)),
    };
  }
}
