// 3 × 3 matrices by rows. No result may overlap an operand.
import { addMul, broadcast, get, laneSum, mul, put, real, set } from '../../../compute/simd.as';

// @inline
function productRow(a: usize, step: usize, b: usize, row: usize): void {
  set(
    row,
    0,
    addMul(
      addMul(mul(broadcast(a), get(b)), broadcast(a, step), get(b + 24)),
      broadcast(a, 2 * step),
      get(b + 48),
    ),
  );
  put(row, 2, real(a, 0) * real(b, 2) + real(a, step) * real(b, 5) + real(a, 2 * step) * real(b, 8));
}

/** c = a b */
export function times(a: usize, b: usize, c: usize): void {
  productRow(a, 1, b, c);
  productRow(a + 24, 1, b, c + 24);
  productRow(a + 48, 1, b, c + 48);
}

/** c = aᵀ b */
export function transposedTimes(a: usize, b: usize, c: usize): void {
  productRow(a, 3, b, c);
  productRow(a + 8, 3, b, c + 24);
  productRow(a + 16, 3, b, c + 48);
}

export function transpose(a: usize, c: usize): void {
  for (let i: usize = 0; i < 3; i++) {
    put(c + i * 24, 0, real(a, i));
    put(c + i * 24, 1, real(a, i + 3));
    put(c + i * 24, 2, real(a, i + 6));
  }
}

// @inline
export function determinant(a: usize): f64 {
  const first = real(a, 4) * real(a, 8) - real(a, 5) * real(a, 7),
    second = real(a, 5) * real(a, 6) - real(a, 3) * real(a, 8);
  return (
    real(a, 0) * first +
    real(a, 1) * second +
    real(a, 2) * (real(a, 3) * real(a, 7) - real(a, 4) * real(a, 6))
  );
}

/** c = factor a, which may be in place. */
// @inline
export function scale(a: usize, factor: f64, c: usize): void {
  for (let at: usize = 0; at < 9; at++) put(c, at, factor * real(a, at));
}

/** The matrix with `diagonal` times the first three of six components, and `shear` times the others. */
// @inline
export function expand(six: usize, diagonal: f64, shear: f64, c: usize): void {
  const yz = shear * real(six, 3),
    xz = shear * real(six, 4),
    xy = shear * real(six, 5);
  set(c, 0, f64x2(diagonal * real(six, 0), xy));
  set(c, 1, f64x2(xz, xy));
  set(c, 2, f64x2(diagonal * real(six, 1), yz));
  set(c, 3, f64x2(xz, yz));
  put(c, 8, diagonal * real(six, 2));
}

/** sym(a ⊗ b) with engineering shears. */
// @inline
export function symmetricDyad(a: usize, b: usize, six: usize): void {
  set(six, 0, mul(get(a), get(b)));
  put(six, 2, real(a, 2) * real(b, 2));
  put(six, 3, real(a, 1) * real(b, 2) + real(a, 2) * real(b, 1));
  put(six, 4, real(a, 0) * real(b, 2) + real(a, 2) * real(b, 0));
  put(six, 5, real(a, 0) * real(b, 1) + real(a, 1) * real(b, 0));
}

/** y = a x */
// @inline
export function applyTo(a: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < 3; i++)
    put(y, i, laneSum(mul(get(a + i * 24), get(x))) + real(a + i * 24, 2) * real(x, 2));
}

// @inline
export function dotSix(a: usize, b: usize): f64 {
  return laneSum(addMul(addMul(mul(get(a), get(b)), get(a, 1), get(b, 1)), get(a, 2), get(b, 2)));
}

/** y = a x for a 6 × 6 matrix. */
export function applySix(a: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < 6; i++) put(y, i, dotSix(a + i * 48, x));
}

// @inline
export function copy(source: usize, target: usize, pairs: usize): void {
  for (let pair: usize = 0; pair < pairs; pair++) set(target, pair, get(source, pair));
}
