import { HEAP_CAPACITY, type Heap } from '../compute/heap';
import { ThreadPool } from '../compute/thread-pool';
import { apply, invert, matrixOf } from './matrix';

const REGULARISATION = 1e-12;
/** Few enough for a chunk of x and f to stay in the first-level cache while the slots pass by. */
const CHUNK_PAIRS = 512;

/** A stretch of every vector, in a heap of its own. The arrays are as in anderson.module.as.ts. */
interface Stretch {
  heap: Heap;
  first: number;
  pairs: number;
  chunks: number;
  vectors: Float64Array;
  partials: Float64Array;
  weights: Float64Array;
}

/** Anderson mixing: speeds up the iteration x ← x + f(x) with the last `depth` changes of x and f. */
export class AndersonMixer {
  private readonly stretches: Stretch[] = [];
  private readonly gram: number[][];
  private calls = 0;

  /** A history of more than `heapBytes` is spread over several heaps. */
  constructor(length: number, depth: number, pool = new ThreadPool(1), heapBytes = HEAP_CAPACITY / 2) {
    const count = 3 + 2 * depth;
    const mostPairs = CHUNK_PAIRS * Math.ceil(heapBytes / (16 * count * CHUNK_PAIRS));
    for (let first = 0; first < length; first += 2 * mostPairs) {
      const heap = pool.createHeap('anderson');
      const pairs = Math.min(mostPairs, Math.ceil((length - first) / 2));
      const chunks = Math.ceil(pairs / CHUNK_PAIRS);
      const [vectors, partials, weights] = [2 * pairs * count, 2 * depth * chunks, depth].map((size) =>
        heap.float64(size),
      );
      this.stretches.push({ heap, first, pairs, chunks, vectors, partials, weights });
    }
    this.gram = matrixOf(depth, () => 0);
  }

  /** Forgets the history, for a new problem. */
  reset(): void {
    this.calls = 0;
  }

  /** Replaces x with the next iterate. `f` is the step as the least-squares problem weighs it. */
  advance(x: Float64Array, step: Float64Array, f = step): void {
    const { stretches, gram } = this;
    const depth = gram.length;
    const used = Math.min(this.calls, depth);
    const [newest, next] = [(this.calls + depth - 1) % depth, this.calls++ % depth];
    const sums = new Array<number>(2 * used).fill(0);
    for (const { heap, first, pairs, chunks, vectors, partials } of stretches) {
      [x, step, f].forEach((vector, at) =>
        vectors.set(vector.subarray(first, first + 2 * pairs), 2 * pairs * at),
      );
      heap.run('takeStep', chunks, vectors.byteOffset, pairs, CHUNK_PAIRS, used, newest, partials.byteOffset);
      for (let at = 0; at < chunks * sums.length; at++) sums[at % sums.length] += partials[at];
    }
    for (let slot = 0; slot < used; slot++) gram[slot][newest] = gram[newest][slot] = sums[2 * slot];

    const normal = matrixOf(used, (a, b) => gram[a][b] * (a === b ? 1 + REGULARISATION : 1));
    const gamma = apply(
      invert(normal),
      sums.filter((_, at) => at % 2 === 1),
    );
    if (!gamma.every(Number.isFinite)) gamma.fill(0);
    for (const { heap, first, pairs, chunks, vectors, weights } of stretches) {
      weights.set(gamma);
      heap.run('mix', chunks, vectors.byteOffset, pairs, CHUNK_PAIRS, used, next, weights.byteOffset);
      x.set(vectors.subarray(0, Math.min(2 * pairs, x.length - first)), first);
    }
  }
}
