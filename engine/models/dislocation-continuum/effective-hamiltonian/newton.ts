/** The generalized Newton method: X ← X + μd, where d solves J d = −F in the least-squares sense with least norm. */
import { SparseLeastSquares, type Structure } from '../../../numerics/least-squares/sparse-least-squares';
import { SparseRows } from '../../../numerics/least-squares/sparse-rows';
import { inner } from '../../../numerics/matrix';
import type { Settings } from './schema';

/** Equation i belongs to unknown i, and grows with it, so that τ on the diagonal acts as a step in pseudo-time. */
export interface System {
  unknowns: number;
  equations: number;
  structure(x: Float64Array): Structure;
  evaluate(x: Float64Array, residual: Float64Array, jacobian?: SparseRows): void;
  /** The fraction of a step that stays where the equations are defined. */
  longestStep?(x: Float64Array, step: Float64Array): number;
}

export interface Outcome {
  x: Float64Array;
  converged: boolean;
  iterations: number;
  /** |F|² */
  residual: number;
}

export interface Attempt {
  /** Keeps τ on throughout: it starts at this value, and falls with |F|. */
  regularisation?: number;
  tolerance?: number;
  /** How many iterations may pass without halving the least |F|² so far. */
  patience?: number;
  onIteration?(x: Float64Array, residual: number): void;
}

const ARMIJO = 1e-4;
const HALVINGS = 10;
/** Armijo's condition compares with the worst of this many iterates, because a kink may need a step uphill. */
const MEMORY = 5;

export class Newton {
  private readonly jacobian = new SparseRows();
  private readonly leastSquares = new SparseLeastSquares();

  constructor(
    private readonly settings: Settings,
    private readonly pausePoint: () => Promise<void>,
  ) {}

  async solve(system: System, start: Float64Array, attempt: Attempt = {}): Promise<Outcome> {
    const { regularisation = 0, tolerance = this.settings.tolerance, patience = 25 } = attempt;
    const f = new Float64Array(system.equations);
    const history: number[] = [];
    let x = start;
    for (let iterations = 0, best = Infinity, bestAt = 0; ; iterations++) {
      await this.pausePoint();
      this.jacobian.clear();
      system.evaluate(x, f, this.jacobian);
      const residual = inner(f, f);
      history.push(residual);
      attempt.onIteration?.(x, residual);
      if (residual < best / 2) [best, bestAt] = [residual, iterations];
      const converged = residual < tolerance;
      const hopeless =
        !(residual < 1e100) ||
        iterations >= this.settings.maxIterations ||
        iterations - bestAt > patience / this.settings.damping;
      const shift = regularisation * Math.sqrt(residual / history[0]);
      const step = converged || hopeless ? undefined : this.direction(system, x, f, shift, residual);
      if (!step) return { x, converged, iterations, residual };
      const search = this.settings.lineSearch && regularisation === 0;
      x = this.advance(system, x, step, f, search ? Math.max(...history.slice(-MEMORY)) : undefined);
    }
  }

  /** −d. Where J loses rank, τ = min(τ_max, |F|²) is added to its diagonal. */
  private direction(
    system: System,
    x: Float64Array,
    f: Float64Array,
    shift: number,
    residual: number,
  ): Float64Array | undefined {
    const structure = system.structure(x);
    const solve = (tau: number): Float64Array | undefined =>
      this.leastSquares.solve(this.jacobian, f, structure, tau);
    return solve(shift) ?? solve(shift + Math.min(this.settings.regularisation, Math.max(residual, 1e-9)));
  }

  private advance(
    system: System,
    x: Float64Array,
    step: Float64Array,
    f: Float64Array,
    ceiling?: number,
  ): Float64Array {
    const next = new Float64Array(x.length);
    let length = Math.min(this.settings.damping, system.longestStep?.(x, step) ?? 1);
    for (let halving = 0; ; halving++, length /= 2) {
      for (let i = 0; i < x.length; i++) next[i] = x[i] - length * step[i];
      if (ceiling === undefined || halving === HALVINGS) return next;
      system.evaluate(next, f);
      if (inner(f, f) <= (1 - 2 * ARMIJO * length) * ceiling) return next;
    }
  }
}
