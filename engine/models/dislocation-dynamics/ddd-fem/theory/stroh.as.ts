// Stroh's eigenproblem (10) for one material and direction m, with the normal along z.
import { get, real, set } from '../../../../compute/simd.as';
import { affine, combine, conjugated, copy, invert, MATRIX_BYTES, multiply, squaredNorm } from './complex.as';

// @inline
function modulus(c: usize, i: usize, j: usize, k: usize, l: usize): f64 {
  return real(c, i * 27 + j * 9 + k * 3 + l);
}

/**
 * Gives P = A diag(p) A⁻¹ and Z = B A⁻¹ for the roots with Im p > 0. They describe the same waves as A, B and p, and
 * exist even where the eigenvectors coincide, as in isotropy. P solves T P² + (R + Rᵀ) P + Q = 0. With
 * P = i (I + W)(I − W)⁻¹ the wanted roots are those inside the unit circle, which cyclic reduction picks out.
 * `work` holds 12 matrices.
 */
export function solveStroh(p: usize, z: usize, c: usize, mx: f64, my: f64, work: usize): void {
  const t = work,
    first = t + MATRIX_BYTES,
    low = first + MATRIX_BYTES,
    middle = low + MATRIX_BYTES,
    high = middle + MATRIX_BYTES,
    sum = high + MATRIX_BYTES,
    inverse = sum + MATRIX_BYTES,
    down = inverse + MATRIX_BYTES,
    up = down + MATRIX_BYTES,
    product = up + MATRIX_BYTES;
  for (let k: usize = 0; k < 3; k++)
    for (let j: usize = 0; j < 3; j++) {
      const q =
        mx * (mx * modulus(c, k, 0, j, 0) + my * modulus(c, k, 0, j, 1)) +
        my * (mx * modulus(c, k, 1, j, 0) + my * modulus(c, k, 1, j, 1));
      const r = mx * modulus(c, k, 0, j, 2) + my * modulus(c, k, 1, j, 2);
      const transposed = mx * modulus(c, j, 0, k, 2) + my * modulus(c, j, 1, k, 2);
      const normal = modulus(c, k, 2, j, 2);
      set(t, k * 3 + j, f64x2(normal, 0));
      set(z, k * 3 + j, f64x2(transposed, 0));
      set(first, k * 3 + j, f64x2(q - normal, r + transposed));
      set(middle, k * 3 + j, f64x2(-2 * (q + normal), 0));
    }
  copy(low, first);
  conjugated(high, first);
  copy(sum, middle);
  const settled = 1e-17 * squaredNorm(middle);
  for (let iteration = 0; iteration < 60 && squaredNorm(low) > settled; iteration++) {
    invert(inverse, middle);
    multiply(down, inverse, low);
    multiply(up, inverse, high);
    multiply(product, high, down);
    combine(sum, sum, -1, product);
    combine(middle, middle, -1, product);
    multiply(product, low, up);
    combine(middle, middle, -1, product);
    multiply(product, low, down);
    affine(low, f64x2(-1, 0), product, 0);
    multiply(product, high, up);
    affine(high, f64x2(-1, 0), product, 0);
  }
  // W = −sum⁻¹ first, so P = i (sum + first)⁻¹ (sum − first).
  combine(up, sum, 1, first);
  invert(inverse, up);
  combine(down, sum, -1, first);
  multiply(p, inverse, down);
  affine(p, f64x2(0, 1), p, 0);
  multiply(product, t, p);
  combine(z, z, 1, product);
}

/** Component `at` of 11, 22, 33, 23, 13, 12, from the displacement's derivatives along m and along z. */
export function stressOf(c: usize, at: usize, mx: f64, my: f64, along: usize, across: usize): v128 {
  const i: usize = at < 3 ? at : at == 3 ? 1 : 0;
  const j: usize = at < 3 ? at : at == 5 ? 1 : 2;
  let sum = f64x2.splat(0);
  for (let k: usize = 0; k < 3; k++) {
    const inPlane = f64x2.splat(mx * modulus(c, i, j, k, 0) + my * modulus(c, i, j, k, 1));
    sum = f64x2.add(sum, f64x2.mul(inPlane, get(along, k)));
    sum = f64x2.add(sum, f64x2.mul(f64x2.splat(modulus(c, i, j, k, 2)), get(across, k)));
  }
  return sum;
}
