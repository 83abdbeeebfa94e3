/** Moments and Taylor series of one order, and the operations between them. All of them are addresses in a heap. */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { gaussLegendre } from '../../../numerics/legendre';
import type { Matrix } from '../../../numerics/matrix';
import { factorial, multiIndices, parentOf, termCount, termIndex } from '../../../numerics/multi-index';
import type { CellGrid } from '../ddd-core/direct-field';
import { GreenFunction, type GreenAlgorithm } from '../ddd-core/green';
import { TARGET_CHUNK } from '../ddd-core/layout';
import { anglesFor, GRADIENT_LENGTH, gradientPicker, KERNEL_LENGTH, kernelMap } from '../ddd-core/mura';
import { KERNEL_BYTES, MOMENT_BYTES, SERIES_BYTES } from './layout';

export const MODULE = 'dislocation-multipoles';

/** Triangular keeps |α| + |β| ≤ p. With `momentOrder` m it is rectangular: |α| ≤ m and |β| ≤ p − m. */
export interface Truncation {
  order: number;
  momentOrder?: number;
}

const QUEUE_WORDS = 2 ** 21;
const QUEUE_CHUNKS = 4096;

/** Collects a kernel's jobs into chunks, and runs them when it is full. A chunk may fill half of it. */
class JobQueue {
  private readonly words: Uint32Array;
  private readonly starts: Uint32Array;
  private length = 0;
  private chunks = 0;
  private call: [kernel: string, ...args: number[]] = [''];

  constructor(private readonly heap: Heap) {
    this.words = heap.uint32(new Uint32Array(QUEUE_WORDS));
    this.starts = heap.uint32(new Uint32Array(QUEUE_CHUNKS + 1));
  }

  /** `fill` pushes the jobs. Chunks run in any order, so no two may write to one place. */
  run(call: JobQueue['call'], fill: () => void): void {
    this.call = call;
    fill();
    this.flush();
  }

  push(word: number): void {
    this.words[this.length++] = word;
  }

  endChunk(): void {
    this.starts[++this.chunks] = this.length;
    if (this.chunks === QUEUE_CHUNKS || this.length > QUEUE_WORDS / 2) this.flush();
  }

  private flush(): void {
    const [kernel, ...args] = this.call;
    this.heap.run(kernel, this.chunks, this.words.byteOffset, this.starts.byteOffset, ...args);
    this.length = this.chunks = 0;
  }
}

export class Expansion {
  readonly terms: number;
  readonly queue: JobQueue;
  private readonly table: number;
  private readonly scratch: number[];
  private readonly green: GreenFunction;
  private readonly pickers: ReturnType<typeof gradientPicker>[];
  private readonly toKernel: ReturnType<typeof kernelMap>;

  /** `accuracy` is that of the highest derivatives. */
  constructor(
    private readonly heap: Heap,
    stiffness: Matrix,
    readonly truncation: Truncation,
    accuracy: number,
    algorithm?: GreenAlgorithm,
  ) {
    const { order, momentOrder } = truncation;
    const indices = multiIndices(order);
    this.terms = indices.length;
    const monomials = indices.flatMap((alpha) => {
      const { parent, axis } = parentOf(alpha);
      return [parent, axis, alpha[axis]];
    });
    const degrees = Array.from({ length: order + 1 }, (_, degree) =>
      momentOrder === undefined ? order - degree + 1 : degree <= order - momentOrder ? momentOrder + 1 : 0,
    );
    const sums = indices.flatMap((beta) =>
      indices.map(
        (alpha) => KERNEL_BYTES * termIndex([alpha[0] + beta[0], alpha[1] + beta[1], alpha[2] + beta[2]]),
      ),
    );
    const { points, weights } = gaussLegendre(Math.ceil(order / 2) + 1);
    const rule = heap.float64(points.flatMap((place, at) => [(1 + place) / 2, weights[at] / 2]));
    const lists = [monomials, degrees, sums].map((list) => heap.uint32(list).byteOffset);
    this.table = heap.uint32([order, this.terms, ...lists, rule.byteOffset, points.length]).byteOffset;
    this.scratch = Object.values(heap.allocatePerThread(MOMENT_BYTES + 8 * (3 + this.terms)));
    this.queue = new JobQueue(heap);
    this.green = new GreenFunction(
      stiffness,
      order + 1,
      anglesFor(stiffness, order + 1, accuracy),
      algorithm,
    );
    this.pickers = indices.map(gradientPicker);
    this.toKernel = kernelMap(stiffness);
  }

  newMoments(): number {
    return this.heap.allocate(MOMENT_BYTES * this.terms);
  }

  newSeries(): number {
    return this.heap.allocate(SERIES_BYTES * this.terms);
  }

  storeGrid({ corner, cellSize, side }: CellGrid): number {
    return this.heap.float64([...corner, cellSize, side]).byteOffset;
  }

  /** (18), from the source's centre to the field's, in half cell sizes. It is stored by α + β. */
  kernelAt(offset: Vector3): number {
    const derivatives = this.green.derivatives(offset);
    const kernel = this.heap.float64(KERNEL_LENGTH * this.terms);
    const gradient = new Float64Array(GRADIENT_LENGTH);
    this.pickers.forEach((pick, term) => {
      pick(derivatives, gradient);
      this.toKernel(gradient, kernel, KERNEL_LENGTH * term);
    });
    return kernel.byteOffset;
  }

  /**
   * The binomial shift for each of a cell's eight children, whose coordinates y are 2Y − e with e = ±1. Moments go up by
   * it, and series come down by its transpose.
   */
  shiftTables(direction: 'up' | 'down'): number[] {
    const { order } = this.truncation;
    const indices = multiIndices(order);
    return [0, 1, 2, 3, 4, 5, 6, 7].map((octant) => {
      const entries = this.heap.float64(2 * this.shiftLength);
      const words = new Uint32Array(entries.buffer, entries.byteOffset, 4 * this.shiftLength);
      let at = 0;
      indices.forEach((gamma, child) => {
        const degree = gamma[0] + gamma[1] + gamma[2];
        for (const step of indices.slice(0, termCount(order - degree))) {
          const parent = termIndex([gamma[0] + step[0], gamma[1] + step[1], gamma[2] + step[2]]);
          words.set(direction === 'up' ? [child, parent] : [parent, child], 4 * at);
          entries[2 * at++ + 1] = step.reduce(
            (weight, power, axis) =>
              (weight * ((octant >> axis) & 1 ? 0.5 : -0.5) ** power) / factorial(power),
            0.5 ** degree,
          );
        }
      });
      return entries.byteOffset;
    });
  }

  /** The jobs that `fill` pushes to the queue are described in layout.ts. */
  gather(grid: number, sources: Float64Array, fill: () => void): void {
    this.queue.run(['gatherMoments', this.table, grid, sources.byteOffset, ...this.scratch], fill);
  }

  shift(direction: 'up' | 'down', fill: () => void): void {
    this.queue.run(
      ['shiftExpansions', this.shiftLength, direction === 'up' ? MOMENT_BYTES : SERIES_BYTES],
      fill,
    );
  }

  translate(cellSize: number, fill: () => void): void {
    this.queue.run(['translateMoments', this.table, (2 / cellSize) ** 2], fill);
  }

  /** Adds each target's series to its results. */
  evaluate(grid: number, targets: Float64Array, count: number, results: Float64Array): void {
    const chunks = Math.ceil(count / TARGET_CHUNK);
    this.heap.run(
      'evaluateSeries',
      chunks,
      this.table,
      grid,
      targets.byteOffset,
      count,
      results.byteOffset,
      ...this.scratch,
    );
  }

  private get shiftLength(): number {
    return termPairs(this.truncation.order);
  }
}

/** How many pairs of multi-indices have |α| + |β| ≤ p. */
export const termPairs = (order: number): number =>
  Math.round(factorial(order + 6) / (720 * factorial(order)));
