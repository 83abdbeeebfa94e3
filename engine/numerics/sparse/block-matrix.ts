import type { Heap } from '../../compute/heap';
import type { Vectors } from '../krylov';
import { ROW_CHUNK, VECTOR_CHUNK } from './layout';
import type { Pattern } from './pattern';

/** The address of a matrix's table, as in layout.ts. */
export function describeMatrix(heap: Heap, { starts, columns }: Pattern, values: Float64Array): number {
  return heap.uint32([
    starts.length - 1,
    heap.uint32(starts).byteOffset,
    heap.uint32(columns).byteOffset,
    values.byteOffset,
  ]).byteOffset;
}

export function heapVectors(heap: Heap, length: number): Vectors {
  const pairs = Math.ceil(length / 2);
  const partials = heap.float64(Math.ceil(pairs / VECTOR_CHUNK));
  return {
    create: () => heap.float64(length),
    dot(a, b) {
      heap.run('dotVectors', partials.length, pairs, a.byteOffset, b.byteOffset, partials.byteOffset);
      return partials.reduce((sum, part) => sum + part);
    },
    combine: (y, keep, x, factor) =>
      heap.run('combineVectors', partials.length, pairs, y.byteOffset, keep, x.byteOffset, factor),
  };
}

/** A sparse matrix of 3 × 3 blocks with a symmetric, sorted pattern. The heap's module must re-export sparse.as.ts. */
export class BlockMatrix {
  readonly rows: number;
  readonly chunks: number;
  readonly values: Float64Array;
  readonly table: number;
  /** For each row, bit i is set if its unknown i is prescribed. */
  readonly fixed: Uint32Array;
  /** After `constrain`, the inverse of each diagonal block. */
  readonly inverses: Float64Array;
  /** Three doubles for each row and thread, which any kernel may use. */
  readonly scratch: [address: number, stride: number];

  constructor(
    readonly heap: Heap,
    readonly pattern: Pattern,
    fixed: ArrayLike<number>,
  ) {
    this.rows = pattern.starts.length - 1;
    this.chunks = Math.ceil(this.rows / ROW_CHUNK);
    this.values = heap.float64(9 * pattern.columns.length);
    this.table = describeMatrix(heap, pattern, this.values);
    this.fixed = heap.uint32(fixed);
    this.inverses = heap.float64(9 * this.rows);
    const { address, stride } = heap.allocatePerThread(24 * this.rows);
    this.scratch = [address, stride];
  }

  /** y = A x, or with `b`, y = b − A x. */
  multiply(x: Float64Array, y: Float64Array, b?: Float64Array): void {
    this.heap.run('multiplyRows', this.chunks, this.table, x.byteOffset, y.byteOffset, b?.byteOffset ?? 0);
  }

  /** Makes the rows and columns of fixed unknowns those of the identity. */
  constrain(): void {
    this.heap.run('constrainRows', this.chunks, this.table, this.fixed.byteOffset, this.inverses.byteOffset);
  }

  zeroFixed(vector: Float64Array): void {
    const { fixed } = this;
    for (let row = 0; row < fixed.length; row++)
      if (fixed[row])
        for (let axis = 0; axis < 3; axis++) if ((fixed[row] >> axis) & 1) vector[3 * row + axis] = 0;
  }
}
