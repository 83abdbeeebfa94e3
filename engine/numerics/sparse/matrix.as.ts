// Sparse matrices of 3 × 3 blocks: products, relaxation, and the transfers of multigrid.
import { addMul, get, laneSum, mul, real, set, splat, word } from '../../compute/simd.as';
import {
  BLOCK_BYTES,
  MATRIX_COLUMNS,
  MATRIX_ROWS,
  MATRIX_STARTS,
  MATRIX_VALUES,
  ROW_CHUNK,
  VECTOR_CHUNK,
} from './layout';

let sum0: f64 = 0,
  sum1: f64 = 0,
  sum2: f64 = 0;

// @inline
function rowTimes(matrix: usize, row: usize, x: usize): void {
  const starts = word(matrix, MATRIX_STARTS),
    columns = word(matrix, MATRIX_COLUMNS);
  const end = word(starts, row + 1);
  let slot = word(starts, row);
  let block = word(matrix, MATRIX_VALUES) + slot * BLOCK_BYTES;
  let a = splat(0),
    b = a,
    c = a;
  let a2: f64 = 0,
    b2: f64 = 0,
    c2: f64 = 0;
  for (; slot < end; slot++, block += BLOCK_BYTES) {
    const at = x + word(columns, slot) * 24;
    const pair = get(at),
      last = real(at, 2);
    a = addMul(a, v128.load(block), pair);
    b = addMul(b, v128.load(block, 24), pair);
    c = addMul(c, v128.load(block, 48), pair);
    a2 += real(block, 2) * last;
    b2 += real(block, 5) * last;
    c2 += real(block, 8) * last;
  }
  sum0 = laneSum(a) + a2;
  sum1 = laneSum(b) + b2;
  sum2 = laneSum(c) + c2;
}

/** y = A x, or with `b`, y = b − A x. */
export function multiplyRows(
  chunk: usize,
  _thread: usize,
  matrix: usize,
  x: usize,
  y: usize,
  b: usize,
): void {
  const end = min(word(matrix, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK);
  for (let row = chunk * ROW_CHUNK; row < end; row++) {
    rowTimes(matrix, row, x);
    const at = row * 24;
    store<f64>(y + at, b ? real(b + at, 0) - sum0 : sum0);
    store<f64>(y + at, b ? real(b + at, 1) - sum1 : sum1, 8);
    store<f64>(y + at, b ? real(b + at, 2) - sum2 : sum2, 16);
  }
}

/** Block Gauss–Seidel over rows that do not touch each other. */
export function relaxRows(
  chunk: usize,
  _thread: usize,
  matrix: usize,
  rows: usize,
  count: usize,
  inverses: usize,
  b: usize,
  x: usize,
): void {
  for (let index = chunk * ROW_CHUNK; index < min(count, (chunk + 1) * ROW_CHUNK); index++) {
    const row = word(rows, index),
      at = row * 24;
    rowTimes(matrix, row, x);
    const r0 = real(b + at, 0) - sum0,
      r1 = real(b + at, 1) - sum1,
      r2 = real(b + at, 2) - sum2;
    for (let i: usize = 0; i < 3; i++) {
      const inverse = inverses + row * BLOCK_BYTES + i * 24;
      store<f64>(
        x + at + (i << 3),
        real(x + at, i) + real(inverse, 0) * r0 + real(inverse, 1) * r1 + real(inverse, 2) * r2,
      );
    }
  }
}

/** Stores the inverse of a 3 × 3 matrix, and returns its determinant. */
export function invert3(matrix: usize, inverse: usize): f64 {
  const a = real(matrix, 0),
    b = real(matrix, 1),
    c = real(matrix, 2),
    d = real(matrix, 3),
    e = real(matrix, 4);
  const f = real(matrix, 5),
    g = real(matrix, 6),
    h = real(matrix, 7),
    i = real(matrix, 8);
  const determinant = a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g);
  const scale = splat(1.0 / determinant);
  set(inverse, 0, mul(scale, f64x2(e * i - f * h, c * h - b * i)));
  set(inverse, 1, mul(scale, f64x2(b * f - c * e, f * g - d * i)));
  set(inverse, 2, mul(scale, f64x2(a * i - c * g, c * d - a * f)));
  set(inverse, 3, mul(scale, f64x2(d * h - e * g, b * g - a * h)));
  store<f64>(inverse, (a * e - b * d) * f64x2.extract_lane(scale, 0), 64);
  return determinant;
}

/** Replaces the rows and columns of fixed unknowns by those of the identity, and inverts the diagonal blocks. */
export function constrainRows(
  chunk: usize,
  _thread: usize,
  matrix: usize,
  fixed: usize,
  inverses: usize,
): void {
  const starts = word(matrix, MATRIX_STARTS),
    columns = word(matrix, MATRIX_COLUMNS);
  for (let row = chunk * ROW_CHUNK; row < min(word(matrix, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++)
    for (let slot = word(starts, row); slot < word(starts, row + 1); slot++) {
      const column = word(columns, slot),
        block = word(matrix, MATRIX_VALUES) + slot * BLOCK_BYTES;
      const rowBits = word(fixed, row),
        columnBits = word(fixed, column);
      if (rowBits | columnBits)
        for (let i: usize = 0; i < 3; i++)
          for (let j: usize = 0; j < 3; j++)
            if (((rowBits >> i) | (columnBits >> j)) & 1)
              store<f64>(block + i * 24 + (j << 3), row == column && i == j ? 1 : 0);
      if (row == column) invert3(block, inverses + row * BLOCK_BYTES);
    }
}

/** Zeroes a row, and notes in `blocks` the address of each of its columns' blocks. */
export function openRow(matrix: usize, row: usize, blocks: usize): void {
  const starts = word(matrix, MATRIX_STARTS),
    values = word(matrix, MATRIX_VALUES);
  const first = word(starts, row),
    end = word(starts, row + 1);
  memory.fill(values + first * BLOCK_BYTES, 0, (end - first) * BLOCK_BYTES);
  for (let slot = first; slot < end; slot++)
    store<u32>(blocks + (word(word(matrix, MATRIX_COLUMNS), slot) << 2), <u32>(values + slot * BLOCK_BYTES));
}

/** The coarse matrix R A P, with R = Pᵀ. */
export function coarsenRows(
  chunk: usize,
  thread: usize,
  coarse: usize,
  restriction: usize,
  fine: usize,
  prolongation: usize,
  scratch: usize,
  stride: usize,
): void {
  const blocks = scratch + thread * stride;
  const down = word(restriction, MATRIX_STARTS),
    across = word(fine, MATRIX_STARTS),
    up = word(prolongation, MATRIX_STARTS);
  for (let row = chunk * ROW_CHUNK; row < min(word(coarse, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++) {
    openRow(coarse, row, blocks);
    for (let r = word(down, row); r < word(down, row + 1); r++) {
      const i = word(word(restriction, MATRIX_COLUMNS), r);
      for (let a = word(across, i); a < word(across, i + 1); a++) {
        const j = word(word(fine, MATRIX_COLUMNS), a),
          source = word(fine, MATRIX_VALUES) + a * BLOCK_BYTES;
        for (let p = word(up, j); p < word(up, j + 1); p++) {
          const weight =
            real(word(restriction, MATRIX_VALUES), r) * real(word(prolongation, MATRIX_VALUES), p);
          const target = word(blocks, word(word(prolongation, MATRIX_COLUMNS), p));
          for (let pair: usize = 0; pair < 4; pair++)
            set(target, pair, addMul(get(target, pair), splat(weight), get(source, pair)));
          store<f64>(target, real(target, 8) + weight * real(source, 8), 64);
        }
      }
    }
  }
}

/** y += P x for an interpolation P, except in the fixed unknowns of y. */
export function interpolateRows(
  chunk: usize,
  _thread: usize,
  matrix: usize,
  x: usize,
  y: usize,
  fixed: usize,
): void {
  const starts = word(matrix, MATRIX_STARTS);
  for (let row = chunk * ROW_CHUNK; row < min(word(matrix, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++)
    for (let i: usize = 0; i < 3; i++) {
      if ((word(fixed, row) >> i) & 1) continue;
      let sum = real(y, row * 3 + i);
      for (let slot = word(starts, row); slot < word(starts, row + 1); slot++)
        sum +=
          real(word(matrix, MATRIX_VALUES), slot) * real(x, word(word(matrix, MATRIX_COLUMNS), slot) * 3 + i);
      store<f64>(y + ((row * 3 + i) << 3), sum);
    }
}

// Vectors are padded with zeros to a whole number of pairs.

export function dotVectors(
  chunk: usize,
  _thread: usize,
  pairs: usize,
  a: usize,
  b: usize,
  partials: usize,
): void {
  let sum = splat(0);
  const end = min(pairs, (chunk + 1) * VECTOR_CHUNK);
  for (let at = chunk * VECTOR_CHUNK; at < end; at++) sum = addMul(sum, get(a, at), get(b, at));
  store<f64>(partials + (chunk << 3), laneSum(sum));
}

export function combineVectors(
  chunk: usize,
  _thread: usize,
  pairs: usize,
  y: usize,
  keep: f64,
  x: usize,
  factor: f64,
): void {
  const end = min(pairs, (chunk + 1) * VECTOR_CHUNK);
  for (let at = chunk * VECTOR_CHUNK; at < end; at++)
    set(y, at, addMul(mul(splat(keep), get(y, at)), splat(factor), get(x, at)));
}
