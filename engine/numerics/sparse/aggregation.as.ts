// Products of sparse matrices of 3 × 3 blocks, which need not be square.
import { accumulate, addAt, broadcast, dot3, get, put, real, word } from '../../compute/simd.as';
import { BLOCK_BYTES, MATRIX_COLUMNS, MATRIX_ROWS, MATRIX_STARTS, MATRIX_VALUES, ROW_CHUNK } from './layout';
import { openRow } from './matrix.as';

/** Adds x B₀ + y B₁ + z B₂ to a row of two adjacent blocks, where the three rows of B are in two adjacent blocks too. */
// prettier-ignore
// @inline
function addRow(c: usize, b: usize, x: v128, y: v128, z: v128, last0: v128, last1: v128, last2: v128): void {
  const next = b + BLOCK_BYTES;
  accumulate(c, 0, dot3(x, get(b), y, get(b + 24), z, get(b + 48)));
  accumulate(c + BLOCK_BYTES, 0, dot3(x, get(next), y, get(next + 24), z, get(next + 48)));
  const last = dot3(x, last0, y, last1, z, last2);
  addAt(c, 2, f64x2.extract_lane(last, 0));
  addAt(c, 11, f64x2.extract_lane(last, 1));
}

/**
 * C = A B, on the pattern that C has. The columns of B come in pairs, and in ascending order. With `symmetric`, only
 * the pairs up to the diagonal are made.
 */
// prettier-ignore
export function multiplyMatrices(
  chunk: usize, thread: usize, c: usize, a: usize, b: usize, symmetric: bool, scratch: usize, stride: usize,
): void {
  const blocks = scratch + thread * stride, leftStarts = word(a, MATRIX_STARTS), rightStarts = word(b, MATRIX_STARTS);
  const rightColumns = word(b, MATRIX_COLUMNS), rightValues = word(b, MATRIX_VALUES);
  for (let row = chunk * ROW_CHUNK; row < min(word(c, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++) {
    openRow(c, row, blocks);
    for (let left = word(leftStarts, row); left < word(leftStarts, row + 1); left++) {
      const middle = word(word(a, MATRIX_COLUMNS), left), own = word(a, MATRIX_VALUES) + left * BLOCK_BYTES;
      for (let right = word(rightStarts, middle), end = word(rightStarts, middle + 1); right < end; right += 2) {
        const column = word(rightColumns, right);
        if (symmetric && column > row) break;
        const target = word(blocks, column), pair = rightValues + right * BLOCK_BYTES;
        const last0 = f64x2(real(pair, 2), real(pair, 11)), last1 = f64x2(real(pair, 5), real(pair, 14));
        const last2 = f64x2(real(pair, 8), real(pair, 17));
        addRow(target, pair, broadcast(own, 0), broadcast(own, 1), broadcast(own, 2), last0, last1, last2);
        addRow(target + 24, pair, broadcast(own, 3), broadcast(own, 4), broadcast(own, 5), last0, last1, last2);
        addRow(target + 48, pair, broadcast(own, 6), broadcast(own, 7), broadcast(own, 8), last0, last1, last2);
      }
    }
  }
}

/** Fills the blocks above the diagonal from those below it. */
export function mirrorRows(chunk: usize, _thread: usize, matrix: usize): void {
  const starts = word(matrix, MATRIX_STARTS),
    columns = word(matrix, MATRIX_COLUMNS),
    values = word(matrix, MATRIX_VALUES);
  for (let row = chunk * ROW_CHUNK; row < min(word(matrix, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++)
    for (let slot = word(starts, row); slot < word(starts, row + 1); slot++) {
      const column = word(columns, slot);
      if (column <= row) continue;
      let low = word(starts, column);
      for (let high = word(starts, column + 1); high - low > 1;) {
        const middle = (low + high) >> 1;
        if (word(columns, middle) <= row) low = middle;
        else high = middle;
      }
      for (let i: usize = 0; i < 3; i++)
        for (let j: usize = 0; j < 3; j++)
          put(values + slot * BLOCK_BYTES, 3 * i + j, real(values + low * BLOCK_BYTES, 3 * j + i));
    }
}

/** Multiplies each row from the left by `factor` times its own block of `diagonal`. */
export function scaleRows(chunk: usize, _thread: usize, matrix: usize, diagonal: usize, factor: f64): void {
  const starts = word(matrix, MATRIX_STARTS);
  for (let row = chunk * ROW_CHUNK; row < min(word(matrix, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++)
    for (let slot = word(starts, row); slot < word(starts, row + 1); slot++)
      for (let j: usize = 0; j < 3; j++) {
        const column = word(matrix, MATRIX_VALUES) + slot * BLOCK_BYTES + (j << 3);
        const x = real(column, 0),
          y = real(column, 3),
          z = real(column, 6);
        for (let i: usize = 0; i < 3; i++) {
          const scale = diagonal + row * BLOCK_BYTES + i * 24;
          store<f64>(
            column + i * 24,
            factor * (real(scale, 0) * x + real(scale, 1) * y + real(scale, 2) * z),
          );
        }
      }
}
