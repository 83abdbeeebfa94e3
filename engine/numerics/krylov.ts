/** GMRES, on plain arrays or on those of a heap. */
import { inner } from './matrix';

export interface Vectors {
  /** A new vector of zeros. */
  create(): Float64Array;
  dot(a: Float64Array, b: Float64Array): number;
  /** y ← keep y + factor x */
  combine(y: Float64Array, keep: number, x: Float64Array, factor: number): void;
}

export function plainVectors(length: number): Vectors {
  return {
    create: () => new Float64Array(length),
    dot: inner,
    combine(y, keep, x, factor) {
      for (let at = 0; at < length; at++) y[at] = keep * y[at] + factor * x[at];
    },
  };
}

/** Writes its result into `y`. */
export type Operator = (x: Float64Array, y: Float64Array) => void;

export interface KrylovOutcome {
  iterations: number;
  converged: boolean;
}

/** Restarted, and preconditioned on the right, so that the residual it measures is the true one. */
export class Gmres {
  private readonly basis: Float64Array[] = [];
  private readonly work: Float64Array[];

  constructor(
    private readonly vectors: Vectors,
    private readonly restart = 40,
  ) {
    this.work = [vectors.create(), vectors.create()];
  }

  /** Solves A x = b from x = 0, until the residual has fallen by `tolerance`. */
  solve(
    multiply: Operator,
    precondition: Operator,
    b: Float64Array,
    x: Float64Array,
    tolerance: number,
    limit: number,
  ): KrylovOutcome {
    const { dot, combine } = this.vectors;
    const [image, sum] = this.work;
    const target = tolerance * Math.sqrt(dot(b, b));
    x.fill(0);
    for (let iterations = 0; ;) {
      const first = this.vector(0);
      first.set(b);
      if (iterations > 0) {
        multiply(x, image);
        combine(first, 1, image, -1);
      }
      // The Hessenberg matrix is kept triangular by Givens rotations, and `right` is rotated with it.
      const right = [Math.sqrt(dot(first, first))];
      if (!(right[0] > target)) return { iterations, converged: right[0] <= target };
      combine(first, 1 / right[0], first, 0);
      const columns: number[][] = [];
      const rotations: number[][] = [];
      for (
        let k = 0;
        k < this.restart && iterations < limit && Math.abs(right[k]) > target;
        k++, iterations++
      ) {
        precondition(this.basis[k], image);
        multiply(image, this.vector(k + 1));
        const column = this.orthonormalise(k + 1);
        rotations.forEach(
          ([c, s], i) =>
            ([column[i], column[i + 1]] = [
              c * column[i] + s * column[i + 1],
              c * column[i + 1] - s * column[i],
            ]),
        );
        const length = Math.hypot(column[k], column[k + 1]);
        rotations.push([column[k] / length, column[k + 1] / length]);
        column[k] = length;
        [right[k], right[k + 1]] = [rotations[k][0] * right[k], -rotations[k][1] * right[k]];
        columns.push(column);
      }
      sum.fill(0);
      for (let k = columns.length - 1; k >= 0; k--) {
        const weight = right[k] / columns[k][k];
        for (let i = 0; i < k; i++) right[i] -= weight * columns[k][i];
        combine(sum, 1, this.basis[k], weight);
      }
      precondition(sum, image);
      combine(x, 1, image, 1);
      const residual = Math.abs(right[columns.length]);
      if (!(residual > target) || iterations >= limit) return { iterations, converged: residual <= target };
    }
  }

  private vector(index: number): Float64Array {
    return (this.basis[index] ??= this.vectors.create());
  }

  /** Modified Gram–Schmidt. Returns the components along the earlier vectors, and the length that was left. */
  private orthonormalise(index: number): number[] {
    const { dot, combine } = this.vectors;
    const next = this.basis[index];
    const column = this.basis.slice(0, index).map((earlier) => {
      const along = dot(next, earlier);
      combine(next, 1, earlier, -along);
      return along;
    });
    const length = Math.sqrt(dot(next, next));
    if (length > 0) combine(next, 1 / length, next, 0);
    return [...column, length];
  }
}
