/**
 * Smoothed aggregation multigrid for elasticity, which needs no coarser meshes. The heap's module must re-export
 * sparse.as.ts and aggregation.as.ts.
 */
import type { Operator } from '../krylov';
import { aggregatesOf, MODES, orthonormalise, rigidModes, type Level } from './aggregates';
import { BlockMatrix, describeMatrix } from './block-matrix';
import { Cholesky } from './cholesky';
import { ROW_CHUNK } from './layout';
import { productPattern, transposed, widened, type Pattern } from './pattern';
import { Smoother } from './smoother';

/** A level with no more rows than this is factorised, as is a nearly dense one. */
const DIRECT_ROWS = 400;
/** Of the Jacobi step that smooths the prolongation. */
const DAMPING = 0.55;

type Blocks = Pick<BlockMatrix, 'pattern' | 'values' | 'table' | 'chunks'>;

function blocksOn({ heap }: BlockMatrix, pattern: Pattern): Blocks {
  const values = heap.float64(9 * pattern.columns.length);
  const chunks = Math.ceil((pattern.starts.length - 1) / ROW_CHUNK);
  return { pattern, values, table: describeMatrix(heap, pattern, values), chunks };
}

/** The columns of `b` come in pairs: the translation and the rotation of an aggregate. */
function multiply<Product extends Blocks>(
  { heap, scratch }: BlockMatrix,
  product: Product,
  a: Blocks,
  b: Blocks,
  symmetric = false,
): Product {
  heap.run('multiplyMatrices', product.chunks, product.table, a.table, b.table, +symmetric, ...scratch);
  if (symmetric) heap.run('mirrorRows', product.chunks, product.table);
  return product;
}

/** The aggregate of each row, as a matrix. */
function membershipOf(rows: number, aggregates: number[][]): Pattern {
  const columns = new Uint32Array(rows);
  aggregates.forEach((members, aggregate) => members.forEach((row) => (columns[row] = aggregate)));
  return { starts: new Uint32Array(rows + 1).map((_, row) => row), columns };
}

/** (I − ω D⁻¹ A) P₀, where P₀ holds the orthonormal modes of each aggregate. `reach` has the aggregates of each row. */
function prolongationOf(
  matrix: BlockMatrix,
  modes: Float64Array,
  membership: Pattern,
  reach: Pattern,
): Blocks {
  const { heap, rows } = matrix;
  const tentative = blocksOn(matrix, widened(membership, 1, 2));
  for (let slot = 0; slot < 2 * rows; slot++)
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++)
        tentative.values[9 * slot + 3 * i + j] = modes[MODES * (3 * (slot >> 1) + i) + 3 * (slot & 1) + j];
  const smoothed = multiply(matrix, blocksOn(matrix, widened(reach, 1, 2)), matrix, tentative);
  heap.run('scaleRows', smoothed.chunks, smoothed.table, matrix.inverses.byteOffset, -DAMPING);
  for (let row = 0; row < rows; row++) {
    const slot = 2 * reach.columns.indexOf(membership.columns[row], reach.starts[row]);
    for (let at = 0; at < 18; at++) smoothed.values[9 * slot + at] += tentative.values[18 * row + at];
  }
  return smoothed;
}

function transposeOf(matrix: BlockMatrix, { pattern, values }: Blocks, columnCount: number): Blocks {
  const turned = transposed(pattern, columnCount);
  const result = blocksOn(matrix, turned);
  for (let slot = 0; slot < turned.sources.length; slot++)
    for (let i = 0, from = 9 * turned.sources[slot]; i < 3; i++)
      for (let j = 0; j < 3; j++) result.values[9 * slot + 3 * i + j] = values[from + 3 * j + i];
  return result;
}

function directSolver(matrix: BlockMatrix, { positions }: Level): Operator {
  const cholesky = new Cholesky(matrix, positions);
  cholesky.factor();
  return (b, x) => cholesky.solve(b, x);
}

function cycleOf(matrix: BlockMatrix, level: Level): Operator {
  const { heap, rows } = matrix;
  const isSparse = matrix.pattern.columns.length < 0.3 * rows ** 2;
  const aggregates = rows > DIRECT_ROWS && isSparse ? aggregatesOf(matrix, level) : [];
  const coarseRows = 2 * aggregates.length;
  if (coarseRows === 0 || coarseRows > 0.8 * rows) return directSolver(matrix, level);
  const { coarse: coarseLevel, fixed } = orthonormalise(level, aggregates);
  const membership = membershipOf(rows, aggregates);
  const reach = productPattern(matrix.pattern, membership, aggregates.length);
  const up = prolongationOf(matrix, level.modes, membership, reach);
  const down = transposeOf(matrix, up, coarseRows);
  const imageReach = productPattern(matrix.pattern, reach, aggregates.length);
  const coupled = productPattern(transposed(reach, aggregates.length), imageReach, aggregates.length);
  const coarse = new BlockMatrix(heap, widened(coupled, 2, 2), fixed);
  const releaseImage = heap.scope();
  const image = multiply(matrix, blocksOn(matrix, widened(imageReach, 1, 2)), matrix, up);
  multiply(matrix, coarse, down, image, true).constrain();
  releaseImage();
  const below = cycleOf(coarse, coarseLevel);

  const smoother = new Smoother(matrix);
  const [residual, coarseB, coarseX] = [rows, coarseRows, coarseRows].map((count) => heap.float64(3 * count));
  return (b, x) => {
    smoother.sweep(b, x.fill(0), false);
    matrix.multiply(x, residual, b);
    // The kernel subtracts, so the coarse problem is solved for minus the correction.
    heap.run(
      'multiplyRows',
      down.chunks,
      down.table,
      residual.byteOffset,
      coarseB.fill(0).byteOffset,
      coarseB.byteOffset,
    );
    below(coarseB, coarseX);
    heap.run('multiplyRows', up.chunks, up.table, coarseX.byteOffset, x.byteOffset, x.byteOffset);
    smoother.sweep(b, x, true);
  };
}

/** A symmetric V-cycle for a matrix that has been constrained. `positions` is as for `Cholesky`. */
export function aggregationMultigrid(matrix: BlockMatrix, positions: Float64Array): Operator {
  return cycleOf(matrix, rigidModes(matrix, positions));
}
