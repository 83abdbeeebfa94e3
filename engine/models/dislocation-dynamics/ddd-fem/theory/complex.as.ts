// Complex numbers as a lane pair (re, im), and 3 × 3 matrices of them by rows. No result may overlap an argument
// unless its function says so.
import { add, addMul, get, laneSum, mul, set, splat, sub } from '../../../../compute/simd.as';

export const MATRIX_BYTES: usize = 144;

// @inline
export function times(a: v128, b: v128): v128 {
  const turned = mul(v128.shuffle<f64>(b, b, 1, 0), f64x2(-1, 1));
  return addMul(mul(v128.shuffle<f64>(a, a, 0, 0), b), v128.shuffle<f64>(a, a, 1, 1), turned);
}
// @inline
export function conjugate(a: v128): v128 {
  return mul(a, f64x2(1, -1));
}
export function unitAt(angle: f64): v128 {
  return f64x2(Math.cos(angle), Math.sin(angle));
}

export function multiply(out: usize, a: usize, b: usize): void {
  for (let row: usize = 0; row < 9; row += 3) {
    const a0 = get(a, row),
      a1 = get(a, row + 1),
      a2 = get(a, row + 2);
    for (let j: usize = 0; j < 3; j++)
      set(out, row + j, add(add(times(a0, get(b, j)), times(a1, get(b, j + 3))), times(a2, get(b, j + 6))));
  }
}

/** out = A v */
export function transform(out: usize, a: usize, v: usize): void {
  for (let i: usize = 0; i < 3; i++) {
    const row = a + i * 48;
    set(
      out,
      i,
      add(add(times(get(row), get(v)), times(get(row, 1), get(v, 1))), times(get(row, 2), get(v, 2))),
    );
  }
}

/** out = A + factor B, which may overlap. */
export function combine(out: usize, a: usize, factor: f64, b: usize): void {
  for (let at: usize = 0; at < 9; at++) set(out, at, addMul(get(a, at), splat(factor), get(b, at)));
}

/** out = factor A + diagonal I, which may overlap. */
export function affine(out: usize, factor: v128, a: usize, diagonal: f64): void {
  for (let at: usize = 0; at < 9; at++) set(out, at, times(factor, get(a, at)));
  for (let at: usize = 0; at < 9; at += 4) set(out, at, add(get(out, at), f64x2(diagonal, 0)));
}

/** May overlap. */
export function conjugated(out: usize, a: usize): void {
  for (let at: usize = 0; at < 9; at++) set(out, at, conjugate(get(a, at)));
}

export function copy(out: usize, a: usize): void {
  for (let at: usize = 0; at < 9; at++) set(out, at, get(a, at));
}

export function squaredNorm(a: usize): f64 {
  let sum = splat(0);
  for (let at: usize = 0; at < 9; at++) sum = addMul(sum, get(a, at), get(a, at));
  return laneSum(sum);
}

export function invert(out: usize, a: usize): void {
  for (let i: usize = 0; i < 3; i++)
    for (let j: usize = 0; j < 3; j++) {
      const next = a + ((i + 1) % 3) * 48,
        last = a + ((i + 2) % 3) * 48;
      const k = (j + 1) % 3,
        l = (j + 2) % 3;
      set(out, j * 3 + i, sub(times(get(next, k), get(last, l)), times(get(next, l), get(last, k))));
    }
  const determinant = add(
    add(times(get(a), get(out)), times(get(a, 1), get(out, 3))),
    times(get(a, 2), get(out, 6)),
  );
  affine(out, mul(conjugate(determinant), splat(1.0 / laneSum(mul(determinant, determinant)))), out, 0);
}

/** out = exp(i x A), by scaling and squaring. `work` holds two matrices. */
export function exponential(out: usize, x: f64, a: usize, work: usize): void {
  const scaled = work,
    product = work + MATRIX_BYTES;
  let halvings = 0;
  for (let size = x * Math.sqrt(squaredNorm(a)); size > 0.5; size *= 0.5, x *= 0.5) halvings++;
  affine(scaled, f64x2(0, x), a, 0);
  affine(out, f64x2(1.0 / 11, 0), scaled, 1);
  for (let order: f64 = 10; order > 0; order--) {
    multiply(product, scaled, out);
    affine(out, f64x2(1.0 / order, 0), product, 1);
  }
  for (; halvings > 0; halvings--) {
    multiply(product, out, out);
    // Flushing to zero avoids slow subnormal numbers.
    affine(out, f64x2(squaredNorm(product) > 1e-60 ? 1 : 0, 0), product, 0);
  }
}
