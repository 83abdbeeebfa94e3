// The kernels of `dd2d-boundary-integral`: the multipole sums, and the dense factors of its preconditioner.
import { addMul, get, laneSum, real, set, splat, subMul, word } from '../../../compute/simd.as';

export { expandLeaves, passDown, passUp, translateAll } from './expansions.as';
export { evaluateLeaves, expandPanels } from './near-field.as';

/** LU factors with row pivoting, in place, of a matrix of even size. `swaps` takes the row chosen for each column. */
export function factorDense(_chunk: usize, _thread: usize, matrix: usize, size: usize, swaps: usize): void {
  for (let column: usize = 0; column < size; column++) {
    let best = column;
    for (let row = column + 1; row < size; row++)
      if (abs(real(matrix, row * size + column)) > abs(real(matrix, best * size + column))) best = row;
    store<u32>(swaps + column * 4, u32(best));
    const pivotRow = matrix + column * size * 8,
      bestRow = matrix + best * size * 8;
    for (let pair: usize = 0; pair < size / 2; pair++) {
      const kept = get(pivotRow, pair);
      set(pivotRow, pair, get(bestRow, pair));
      set(bestRow, pair, kept);
    }
    for (let row = pivotRow + size * 8; row < matrix + size * size * 8; row += size * 8) {
      const factor = real(row, column) / real(pivotRow, column);
      if (factor == 0) continue;
      store<f64>(row + column * 8, factor);
      if (column % 2 == 0)
        store<f64>(row + (column + 1) * 8, real(row, column + 1) - factor * real(pivotRow, column + 1));
      for (let pair = column / 2 + 1; pair < size / 2; pair++)
        set(row, pair, subMul(get(row, pair), splat(factor), get(pivotRow, pair)));
    }
  }
}

function dot(a: usize, b: usize, from: usize, to: usize): f64 {
  let even = splat(0),
    odd = splat(0),
    at = from;
  for (; at + 4 <= to; at += 4) {
    even = addMul(even, get(a + at * 8), get(b + at * 8));
    odd = addMul(odd, get(a + at * 8, 1), get(b + at * 8, 1));
  }
  let sum = laneSum(even) + laneSum(odd);
  for (; at < to; at++) sum += real(a, at) * real(b, at);
  return sum;
}

/** Solves in place with the factors of `factorDense`. */
export function solveDense(
  _chunk: usize,
  _thread: usize,
  matrix: usize,
  size: usize,
  swaps: usize,
  x: usize,
): void {
  for (let row: usize = 0; row < size; row++) {
    const value = real(x, word(swaps, row));
    store<f64>(x + word(swaps, row) * 8, real(x, row));
    store<f64>(x + row * 8, value - dot(matrix + row * size * 8, x, 0, row));
  }
  for (let row = size; row-- > 0;) {
    const entries = matrix + row * size * 8;
    store<f64>(x + row * 8, (real(x, row) - dot(entries, x, row + 1, size)) / real(entries, row));
  }
}
