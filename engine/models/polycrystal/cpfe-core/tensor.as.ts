// 3 × 3 matrices by rows. No result may overlap an operand.
// A row is always written and read as a pair and a single, and six components as three pairs: a load that straddles
// two recent stores has to wait for both to reach the cache.
import { addMul, broadcast, dotTriple, get, laneSum, mul, put, real, set } from '../../../compute/simd.as';

// @inline
export function putRow(row: usize, x: f64, y: f64, z: f64): void {
  set(row, 0, f64x2(x, y));
  put(row, 2, z);
}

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
  putRow(c, real(a, 0), real(a, 3), real(a, 6));
  putRow(c + 24, real(a, 1), real(a, 4), real(a, 7));
  putRow(c + 48, real(a, 2), real(a, 5), real(a, 8));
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
  putRow(c, factor * real(a, 0), factor * real(a, 1), factor * real(a, 2));
  putRow(c + 24, factor * real(a, 3), factor * real(a, 4), factor * real(a, 5));
  putRow(c + 48, factor * real(a, 6), factor * real(a, 7), factor * real(a, 8));
}

/** The matrix with `offset` plus `diagonal` times the first three of six components, and the others as they are. */
// @inline
export function expand(six: usize, offset: f64, diagonal: f64, c: usize): void {
  const yz = real(six, 3),
    xz = real(six, 4),
    xy = real(six, 5);
  putRow(c, diagonal * real(six, 0) + offset, xy, xz);
  putRow(c + 24, xy, diagonal * real(six, 1) + offset, yz);
  putRow(c + 48, xz, yz, diagonal * real(six, 2) + offset);
}

/** sym(a ⊗ b) with engineering shears, and its normal components times `normal`. */
// prettier-ignore
// @inline
export function symmetricDyad(a: usize, b: usize, normal: f64, six: usize): void {
  const a0 = real(a, 0), a1 = real(a, 1), a2 = real(a, 2), b0 = real(b, 0), b1 = real(b, 1), b2 = real(b, 2);
  set(six, 0, f64x2(normal * (a0 * b0), normal * (a1 * b1)));
  set(six, 1, f64x2(normal * (a2 * b2), a1 * b2 + a2 * b1));
  set(six, 2, f64x2(a0 * b2 + a2 * b0, a0 * b1 + a1 * b0));
}

/** y = a x */
// @inline
export function applyTo(a: usize, x: usize, y: usize): void {
  putRow(y, dotTriple(a, x), dotTriple(a + 24, x), dotTriple(a + 48, x));
}

// @inline
export function dotSix(a: usize, b: usize): f64 {
  return laneSum(addMul(addMul(mul(get(a), get(b)), get(a, 1), get(b, 1)), get(a, 2), get(b, 2)));
}

/** y = a x for a 6 × 6 matrix. */
export function applySix(a: usize, x: usize, y: usize): void {
  for (let pair: usize = 0; pair < 3; pair++, a += 96) set(y, pair, f64x2(dotSix(a, x), dotSix(a + 48, x)));
}

// @inline
export function copy(source: usize, target: usize, pairs: usize): void {
  for (let pair: usize = 0; pair < pairs; pair++) set(target, pair, get(source, pair));
}
