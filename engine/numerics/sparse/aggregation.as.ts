// Products of sparse matrices of 3 × 3 blocks, which need not be square.
import { addMul, broadcast, real, word } from '../../compute/simd.as';
import { BLOCK_BYTES, MATRIX_COLUMNS, MATRIX_ROWS, MATRIX_STARTS, MATRIX_VALUES, ROW_CHUNK } from './layout';
import { openRow } from './matrix.as';

/** C += A B */
// @inline
function addProduct(c: usize, a: usize, b: usize): void {
  for (let row: usize = 0; row < <usize>BLOCK_BYTES; row += 24) {
    let pair = addMul(v128.load(c + row), broadcast(a + row, 0), v128.load(b));
    pair = addMul(pair, broadcast(a + row, 1), v128.load(b, 24));
    v128.store(c + row, addMul(pair, broadcast(a + row, 2), v128.load(b, 48)));
    const last =
      real(a + row, 0) * real(b, 2) + real(a + row, 1) * real(b, 5) + real(a + row, 2) * real(b, 8);
    store<f64>(c + row, real(c + row, 2) + last, 16);
  }
}

/** C = A B, on the pattern that C has. */
export function multiplyMatrices(
  chunk: usize,
  thread: usize,
  c: usize,
  a: usize,
  b: usize,
  scratch: usize,
  stride: usize,
): void {
  const blocks = scratch + thread * stride;
  const leftStarts = word(a, MATRIX_STARTS),
    rightStarts = word(b, MATRIX_STARTS),
    rightColumns = word(b, MATRIX_COLUMNS),
    rightValues = word(b, MATRIX_VALUES);
  for (let row = chunk * ROW_CHUNK; row < min(word(c, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++) {
    openRow(c, row, blocks);
    for (let left = word(leftStarts, row); left < word(leftStarts, row + 1); left++) {
      const middle = word(word(a, MATRIX_COLUMNS), left),
        block = word(a, MATRIX_VALUES) + left * BLOCK_BYTES;
      const end = word(rightStarts, middle + 1);
      for (let right = word(rightStarts, middle); right < end; right++)
        addProduct(word(blocks, word(rightColumns, right)), block, rightValues + right * BLOCK_BYTES);
    }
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
