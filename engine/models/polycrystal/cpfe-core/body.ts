/** Equilibrium of a body in the total Lagrangian form, under displacements and dead loads. */
import { SolverError } from '../../../errors';
import { couplingOf } from '../../../fem/space';
import { formatNumber } from '../../../format';
import { Gmres, type Vectors } from '../../../numerics/krylov';
import { BlockMatrix, heapVectors } from '../../../numerics/sparse/block-matrix';
import { preconditionerOf, type Preconditioner } from '../../../numerics/sparse/multigrid';
import { FROM_OLD, FROM_TRIAL, FROZEN } from './layout';
import type { Points } from './points';

const MAX_ITERATIONS = 50;
const MAX_BACKTRACKS = 5;
const MAX_HALVINGS = 8;
const MAX_KRYLOV_ITERATIONS = 200;
const BROYDEN_DEPTH = 12;

export type Method = 'newton' | 'broyden';

/** What acts on each function when the load factor is 1. */
export interface Loads {
  /** Bit i is set where component i is prescribed. */
  fixed: ArrayLike<number>;
  displacements: Float64Array;
  forces: Float64Array;
}

export class Body {
  readonly vectors: Vectors;
  readonly matrix: BlockMatrix;
  readonly preconditioner: Preconditioner;
  /** The committed displacement, and the trial one. */
  readonly displacement: Float64Array;
  readonly trial: Float64Array;
  /** The internal forces of the last update. */
  readonly forces: Float64Array;
  /** The forces of a stress of 1 MPa, below which a residual is measured absolutely. */
  readonly forceFloor: number;
  readonly counts = { iterations: 0, linear: 0, cuts: 0 };
  /** Whether Broyden's method may start from the factorisation in hand. */
  factored = false;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly gmres: Gmres;
  private readonly steps: Float64Array[];
  private readonly prescribed: number[] = [];

  constructor(
    readonly points: Points,
    readonly loads: Loads,
    private readonly method: Method,
  ) {
    const { heap, space, options } = points;
    const vectors = (this.vectors = heapVectors(heap, space.positions.length));
    this.matrix = new BlockMatrix(heap, couplingOf(space, options.fBar), loads.fixed);
    this.preconditioner = preconditionerOf(this.matrix, space.positions, space.coarsenings);
    [this.displacement, this.trial, this.forces, this.residual, this.direction] = Array.from(
      { length: 5 },
      vectors.create,
    );
    this.steps = Array.from({ length: method === 'broyden' ? BROYDEN_DEPTH : 0 }, vectors.create);
    this.gmres = new Gmres(vectors);
    this.forceFloor = Math.sqrt(space.volumes.reduce((sum, volume) => sum + volume ** (4 / 3), 0));
    for (let at = 0; at < this.trial.length; at++)
      if ((loads.fixed[Math.floor(at / 3)] >> (at % 3)) & 1) this.prescribed.push(at);
  }

  /** Updates the points at the trial displacement, and assembles the forces. */
  evaluate(step: number, start: number, withTangents: boolean): boolean {
    const { points } = this;
    if (!points.update(this.trial, step, start, withTangents)) return false;
    points.assembly.forces(points.stresses, this.forces);
    return true;
  }

  /** Assembles and factors the tangent of the last evaluation. `image` is set to K `of`, before the constraints. */
  factor(of?: Float64Array, image = this.residual): void {
    const { points, matrix } = this;
    points.assembly.stiffness(points.tangents, points.options.fBar, matrix);
    if (of) matrix.multiply(of, image);
    matrix.constrain();
    this.preconditioner.factor();
    this.factored = true;
  }

  /** Solves the problem linearised at the last evaluation, and adds the solution, which it returns, to the trial. */
  solveLinearised(factor: number, tolerance: number): Float64Array {
    const { direction, residual, trial, loads, forces } = this;
    direction.fill(0);
    for (const at of this.prescribed) direction[at] = factor * loads.displacements[at] - trial[at];
    this.factor(direction);
    for (let at = 0; at < residual.length; at++)
      residual[at] = factor * loads.forces[at] - forces[at] - residual[at];
    this.matrix.zeroFixed(residual);
    this.solve(tolerance);
    for (const at of this.prescribed) direction[at] = factor * loads.displacements[at] - trial[at];
    this.vectors.combine(trial, 1, direction, 1);
    return direction;
  }

  /** Sets the trial displacement from the tangent at which the last step ended. */
  predict(step: number, factor: number): void {
    this.trial.set(this.displacement);
    this.evaluate(step, FROZEN, true);
    this.solveLinearised(factor, 1e-3);
  }

  /** Iterates from the trial displacement, and commits the step if it converges. Yields between iterations. */
  *equilibrate(step: number, factor: number): Generator<void, boolean> {
    const { trial, direction, vectors } = this;
    const { tolerance } = this.points.options;
    const newton = this.method === 'newton';
    for (const at of this.prescribed) trial[at] = factor * this.loads.displacements[at];
    let error = this.imbalance(step, factor, FROM_OLD, newton);
    for (let iteration = 0, kept = 0; error > tolerance; iteration++, this.counts.iterations++) {
      if (iteration === MAX_ITERATIONS || error === Infinity) return false;
      yield;
      if (newton || !this.factored) {
        if (!newton) this.evaluate(step, FROM_TRIAL, true);
        this.factor();
        kept = 0;
      }
      if (newton) this.solve(Math.max((0.3 * tolerance) / error, Math.min(0.02, 2 * Math.sqrt(error))));
      else this.broydenStep(kept++);
      vectors.combine(trial, 1, direction, 1);
      let next = this.imbalance(step, factor, FROM_TRIAL, newton);
      if (next > 0.7 * error || kept === BROYDEN_DEPTH) this.factored = false;
      for (let cut = 1; cut <= MAX_BACKTRACKS && next >= error; cut++) {
        vectors.combine(trial, 1, direction, -(0.5 ** cut));
        next = this.imbalance(step, factor, next === Infinity ? FROM_OLD : FROM_TRIAL, newton);
      }
      error = next;
    }
    this.points.commit();
    this.displacement.set(trial);
    return true;
  }

  /** Steps from one time to another, halving where it must. With `guessed`, the first try starts from the trial. */
  *advance(
    from: number,
    to: number,
    factorAt: (time: number) => number,
    guessed = false,
    depth = 0,
  ): Generator<void, void> {
    if (!guessed) this.predict(to - from, factorAt(to));
    if (yield* this.equilibrate(to - from, factorAt(to))) return;
    if (depth === MAX_HALVINGS)
      throw new SolverError(
        `Equilibrium was not found at t = ${formatNumber(to)} s, even in a step ${2 ** depth} times shorter. The load may be more than the body can bear.`,
      );
    this.counts.cuts++;
    const middle = (from + to) / 2;
    yield* this.advance(from, middle, factorAt, false, depth + 1);
    yield* this.advance(middle, to, factorAt, false, depth + 1);
  }

  /** Leaves the residual, and returns its norm over that of the internal forces; ∞ if a point fails. */
  private imbalance(step: number, factor: number, start: number, withTangents: boolean): number {
    const { residual, forces, loads, vectors } = this;
    if (!this.evaluate(step, start, withTangents)) return Infinity;
    for (let at = 0; at < residual.length; at++) residual[at] = factor * loads.forces[at] - forces[at];
    this.matrix.zeroFixed(residual);
    const error =
      Math.sqrt(vectors.dot(residual, residual)) /
      Math.max(Math.sqrt(vectors.dot(forces, forces)), this.forceFloor);
    return Number.isNaN(error) ? Infinity : error;
  }

  /** The exact tangent is not symmetric, so its symmetric part only preconditions it. */
  private solve(tolerance: number): void {
    const { matrix, preconditioner } = this;
    this.counts.linear += this.gmres.solve(
      (x, y) => matrix.multiply(x, y),
      (b, x) => preconditioner.solve(b, x),
      this.residual,
      this.direction,
      tolerance,
      MAX_KRYLOV_ITERATIONS,
    ).iterations;
  }

  /** The good Broyden update of the kept inverse, from the `count` full steps taken since it was factored. */
  private broydenStep(count: number): void {
    const { direction, steps } = this;
    const { dot, combine } = this.vectors;
    if (this.points.space.coarsenings?.length) this.solve(1e-2);
    else this.preconditioner.solve(this.residual, direction);
    const along = (index: number): number => dot(steps[index], direction) / dot(steps[index], steps[index]);
    for (let index = 0; index + 1 < count; index++) combine(direction, 1, steps[index + 1], along(index));
    if (count > 0) combine(direction, 1 / (1 - along(count - 1)), direction, 0);
    steps[count].set(direction);
  }
}

/** Runs iterations to their end, with a chance to pause or stop between them. */
export async function iterate<T>(
  work: Generator<void, T>,
  context: { pausePoint(): Promise<void> },
): Promise<T> {
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return next.value;
    await context.pausePoint();
  }
}
