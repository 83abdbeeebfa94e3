import { BlockMatrix, describeMatrix } from './block-matrix';
import { Cholesky } from './cholesky';
import { productPattern, transposed, type Weights } from './pattern';
import { Smoother } from './smoother';

/** A coarser space inside a finer one. */
export interface Coarsening {
  /** From the coarse rows to the fine ones. */
  prolongation: Weights;
  /** The fine row of each coarse row. */
  kept: Uint32Array;
}

export interface Preconditioner {
  /** Call after the matrix has changed and has been constrained. */
  factor(): void;
  solve(b: Float64Array, x: Float64Array): void;
}

/** Multigrid over the coarsenings, finest first, down to a direct solver. */
export function preconditionerOf(
  matrix: BlockMatrix,
  positions: ArrayLike<number>,
  coarsenings: Coarsening[] = [],
): Preconditioner {
  return coarsenings.length > 0
    ? new Multigrid(matrix, positions, coarsenings)
    : new Cholesky(matrix, positions);
}

/** A V-cycle with Galerkin coarse matrices, smoothed by block Gauss–Seidel in colours. */
class Multigrid implements Preconditioner {
  private readonly coarse: BlockMatrix;
  private readonly below: Preconditioner;
  private readonly up: number;
  private readonly down: number;
  private readonly smoother: Smoother;
  private readonly work: Float64Array[];

  constructor(
    private readonly matrix: BlockMatrix,
    positions: ArrayLike<number>,
    [{ prolongation, kept }, ...rest]: Coarsening[],
  ) {
    const { heap, pattern, fixed, rows } = matrix;
    const restriction = transposed(prolongation, kept.length);
    this.up = describeMatrix(heap, prolongation, heap.float64(prolongation.weights));
    this.down = describeMatrix(
      heap,
      restriction,
      heap.float64(Float64Array.from(restriction.sources, (slot) => prolongation.weights[slot])),
    );
    const coarsePattern = productPattern(
      restriction,
      productPattern(pattern, prolongation, kept.length),
      kept.length,
    );
    this.coarse = new BlockMatrix(
      heap,
      coarsePattern,
      kept.map((row) => fixed[row]),
    );
    const coarsePositions = new Float64Array(3 * kept.length).map(
      (_, at) => positions[3 * kept[Math.floor(at / 3)] + (at % 3)],
    );
    this.below = preconditionerOf(this.coarse, coarsePositions, rest);
    this.smoother = new Smoother(matrix);
    this.work = [rows, kept.length, kept.length].map((count) => heap.float64(3 * count));
  }

  factor(): void {
    const { matrix, coarse } = this;
    matrix.heap.run(
      'coarsenRows',
      coarse.chunks,
      coarse.table,
      this.down,
      matrix.table,
      this.up,
      ...coarse.scratch,
    );
    coarse.constrain();
    this.below.factor();
  }

  solve(b: Float64Array, x: Float64Array): void {
    const { matrix, coarse } = this;
    const [residual, coarseB, coarseX] = this.work;
    this.smoother.sweep(b, x.fill(0), false);
    matrix.multiply(x, residual, b);
    matrix.heap.run(
      'interpolateRows',
      coarse.chunks,
      this.down,
      residual.byteOffset,
      coarseB.fill(0).byteOffset,
      coarse.fixed.byteOffset,
    );
    this.below.solve(coarseB, coarseX);
    matrix.heap.run(
      'interpolateRows',
      matrix.chunks,
      this.up,
      coarseX.byteOffset,
      x.byteOffset,
      matrix.fixed.byteOffset,
    );
    this.smoother.sweep(b, x, true);
  }
}
