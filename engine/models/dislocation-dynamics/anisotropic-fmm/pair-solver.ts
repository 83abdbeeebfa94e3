/** The paper's test (section 3): one loop in a source cell, seen from a field cell and the next one. A step is an order. */
import type { Heap } from '../../../compute/heap';
import { ThreadPool } from '../../../compute/thread-pool';
import type { Domain, Vector3 } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import type { Matrix } from '../../../numerics/matrix';
import type { GreenAlgorithm } from '../ddd-core/green';
import { RESULT_LENGTH, SOURCE_LENGTH, TARGET_LENGTH, TARGET_SERIES } from '../ddd-core/layout';
import { cellCentres } from '../ddd-core/line-layers';
import { exactStress } from '../ddd-core/mura';
import { inSlices } from '../ddd-core/forces';
import { pointsAlong, relativeRms } from '../ddd-core/stress-field';
import { Expansion, MODULE } from './expansion';
import type { Geometry } from './schema';
import { truncationOf } from './setup';

/** The paper shows the loop only in a figure. This order of the face centres reproduces its table. */
// prettier-ignore
const FACE_CENTRES = [[1, 0, 0], [0, -1, 0], [0, 0, 1], [-1, 0, 0], [0, 1, 0], [0, 0, -1]];
const AXIS_POINTS = 21;
const CORNERS = 8;
const TOLERABLE = 5;

export class PairSolver implements Solver {
  private readonly pool = new ThreadPool(1);
  private readonly heap: Heap = this.pool.createHeap(MODULE);
  private readonly ends: Float64Array;
  /** Along the next cell's axis; then in the field cell along its axis, at its corners and over the map. */
  private readonly points: Float64Array;
  private readonly direct: Float64Array;
  private readonly stress: Float64Array;
  private state: { done: number; scalars: Record<string, number> } = { done: 0, scalars: {} };

  constructor(
    private readonly pair: Geometry<'cell-pair'>,
    private readonly stiffness: Matrix,
    private readonly algorithm: GreenAlgorithm,
    private readonly context: SolverContext,
  ) {
    const { halfSize: d, separation, mapPoints: n } = pair;
    this.ends = Float64Array.from(
      FACE_CENTRES.flatMap((start, at) => [...start, ...FACE_CENTRES[(at + 1) % 6]]),
      (x) => d * x,
    );
    const corners = Array.from({ length: 3 * CORNERS }, (_, at) =>
      (Math.floor(at / 3) >> (at % 3)) & 1 ? 1 : -1,
    );
    this.points = Float64Array.from(
      [
        ...pointsAlong([1, 0, 0], [3, 0, 0], AXIS_POINTS),
        ...pointsAlong([-1, 0, 0], [1, 0, 0], AXIS_POINTS),
        ...corners,
        ...cellCentres({ low: [-1, -1, -1], high: [1, 1, 1] }, [n, n, n]),
      ],
      (x, at) => d * (x + (at % 3 ? 0 : separation)),
    );
    this.direct = new Float64Array(2 * this.points.length);
    this.stress = new Float64Array(2 * this.points.length);
  }

  position(): Position {
    const [step, steps] = [this.state.done, this.pair.lastOrder - this.pair.firstOrder + 1];
    return { step, steps, time: step, finished: step === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { direct, points, state } = this;
    if (state.done === 0)
      await inSlices(points.length / 3, this.context.pausePoint, (first, last) =>
        direct.set(
          exactStress(this.stiffness, this.ends, this.pair.burgers, points.subarray(3 * first, 3 * last)),
          6 * first,
        ),
      );
    await this.context.pausePoint();
    const order = this.pair.firstOrder + state.done;
    this.expand(order);
    const worst = (first: number, count: number): number =>
      Math.max(...Array.from({ length: count }, (_, at) => this.errorAt(first + at)));
    const boundary = this.at(direct, 0);
    const [before, after] = [this.at(this.stress, 2 * AXIS_POINTS - 1), this.at(this.stress, 0)];
    const errors = {
      axis_error: worst(AXIS_POINTS, AXIS_POINTS),
      jump: (100 * Math.hypot(...after.map((value, c) => value - before[c]))) / Math.hypot(...boundary),
      corner_error: worst(2 * AXIS_POINTS, CORNERS),
    };
    this.context.append('orders', [order, ...Object.values(errors)]);
    Object.assign(state.scalars, errors);
    if (Math.max(errors.axis_error, errors.jump) < TOLERABLE) state.scalars.sufficient_order ??= order;
    state.done++;
    return { storeFields: true };
  }

  private at(stress: Float64Array, point: number): Float64Array {
    return stress.subarray(6 * point, 6 * point + 6);
  }

  /** (22) in percent, with the Euclidean norm of the six components. */
  private errorAt(point: number): number {
    return 100 * relativeRms(this.at(this.stress, point), this.at(this.direct, point));
  }

  private expand(order: number): void {
    const { heap, ends, points } = this;
    const { halfSize: d, separation, burgers } = this.pair;
    const free = heap.scope();
    const expansion = new Expansion(
      heap,
      this.stiffness,
      truncationOf(order, this.pair),
      1e-10,
      this.algorithm,
    );
    const oneJob =
      (...words: number[]) =>
      (): void => {
        words.forEach((word) => expansion.queue.push(word));
        expansion.queue.endChunk();
      };
    const cellAt = (x: number): number =>
      expansion.storeGrid({ corner: [(x - 1) * d, -d, -d], cellSize: 2 * d, side: 1 });
    const sources = heap.float64(6 * SOURCE_LENGTH);
    for (let side = 0; side < 6; side++) {
      const start = ends.subarray(6 * side, 6 * side + 3);
      sources.set(
        [...start, ...start.map((x, axis) => ends[6 * side + 3 + axis] - x), ...burgers],
        SOURCE_LENGTH * side,
      );
    }
    const moments = expansion.newMoments();
    expansion.gather(cellAt(0), sources, oneJob(0, 0, 6, moments));
    for (const [x, first, last] of [
      [separation + 2, 0, AXIS_POINTS],
      [separation, AXIS_POINTS, points.length / 3],
    ]) {
      const series = expansion.newSeries();
      expansion.translate(
        2 * d,
        oneJob(expansion.kernelAt([x, 0, 0]), 0, moments, series, moments, 0, moments, 0),
      );
      const [targets, results] = [TARGET_LENGTH, RESULT_LENGTH].map((length) =>
        heap.float64(length * (last - first)),
      );
      for (let point = first; point < last; point++) {
        targets.set(points.subarray(3 * point, 3 * point + 3), TARGET_LENGTH * (point - first));
        targets[TARGET_LENGTH * (point - first) + TARGET_SERIES] = series;
      }
      expansion.evaluate(cellAt(x), targets, last - first, results);
      this.stress.set(
        results.filter((_, at) => at % RESULT_LENGTH < 6),
        6 * first,
      );
    }
    free();
  }

  scalars(): Record<string, number> {
    return this.state.scalars;
  }

  table(): number[][] {
    return Array.from({ length: this.state.done > 0 ? 2 * AXIS_POINTS : 0 }, (_, row) => {
      const point = (row + AXIS_POINTS) % (2 * AXIS_POINTS);
      const s = (2 * (row - +(row >= AXIS_POINTS))) / (AXIS_POINTS - 1) - 1;
      return [s, ...this.at(this.stress, point), ...this.at(this.direct, point)];
    });
  }

  domain(): Domain {
    const { halfSize: d, separation, mapPoints: n } = this.pair;
    const spacing = [0, 1, 2].map(() => (2 * d) / n) as Vector3;
    return {
      kind: 'grid',
      size: [n, n, n],
      spacing,
      origin: [(separation - 1) * d, -d, -d],
      lengthUnit: 'nm',
    };
  }

  field(): Float32Array {
    return new Float32Array(this.pair.mapPoints ** 3).map((_, cell) =>
      this.state.done > 0 ? this.errorAt(2 * AXIS_POINTS + CORNERS + cell) : NaN,
    );
  }

  save(): SolverState {
    return { values: this.state, arrays: { direct: this.direct, stress: this.stress } };
  }

  restore(saved: SavedState): void {
    this.state = saved.values as PairSolver['state'];
    saved.readInto('direct', this.direct);
    saved.readInto('stress', this.stress);
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }
}
