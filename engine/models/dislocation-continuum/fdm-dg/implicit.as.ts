// The linear system of the IMEX step (46). It is symmetric and block tridiagonal, with a row for each element and mode.
import { add, addMul, div, get, mul, real, splat, word } from '../../../compute/simd.as';
import * as L from './layout';

const CHUNK: usize = L.CHUNK;
const ENTRIES: usize = L.BASIS_ENTRIES;

/** ρ [a][b] + {a_x}[b] + [a]{b_x}, of two functions with these jumps and mean slopes at a vertex. */
// @inline
function penaltyForm(rho: v128, jumpA: v128, slopeA: v128, jumpB: v128, slopeB: v128): v128 {
  return addMul(mul(addMul(slopeA, rho, jumpA), jumpB), jumpA, slopeB);
}

/** The lanes are neighbouring elements, whose entries lie `gap` bytes apart. */
// @inline
function storeBoth(at: usize, gap: usize, value: v128): void {
  store<f64>(at, f64x2.extract_lane(value, 0));
  store<f64>(at + gap, f64x2.extract_lane(value, 1));
}

/** The rows of M + Δt D, and M times the explicit change as their right-hand side, two elements at a time. */
// prettier-ignore
export function assembleImplicit(chunk: usize, _thread: usize, table: usize, timeStep: f64, change: usize): void {
  const stride = word(table, L.STRIDE), modes = word(table, L.MODES), points = word(table, L.POINTS);
  const widths = word(table, L.WIDTHS), penalty = word(table, L.PENALTY), basis = word(table, L.BASIS);
  const diffusivity = word(table, L.DIFFUSIVITY), kappa = word(table, L.FLUXES) + stride * 2;
  const step = splat(timeStep), minusOne = splat(-1), elementBytes = modes * modes * 16;
  for (let e = chunk * CHUNK, end = min((chunk + 1) * CHUNK, word(table, L.ELEMENTS)); e < end; e += 2) {
    const at = e << 3, inverseWidth = get(widths + stride + at), inverseBefore = get(widths + stride + at - 8);
    const left = mul(step, get(kappa + at)), right = mul(step, get(kappa + at + 8));
    const leftRho = get(penalty + at), rightRho = get(penalty + at + 8);
    for (let k: usize = 0; k < modes; k++) {
      const row = e * modes + k, mass = div(get(widths + at), splat(f64(i32(k) * 2 + 1)));
      const sign = splat(k & 1 ? -1 : 1), slope = mul(splat(f64(i32(k * (k + 1)) >> 1)), inverseWidth);
      const leftSlope = f64x2.neg(mul(sign, slope));
      // The entry of the previous element's first mode. Those of the first element are never read.
      const before = word(table, L.BAND) + ((row * modes * 2 + modes - 1 - k) << 3);
      for (let j: usize = 0; j < modes; j++) {
        const endSlope = splat(f64(i32(j * (j + 1)) >> 1));
        const coupling = penaltyForm(leftRho, sign, leftSlope, minusOne, mul(endSlope, inverseBefore));
        storeBoth(before + (j << 3), elementBytes, mul(left, coupling));
        if (j > k) continue;
        const other = splat(j & 1 ? -1 : 1), otherSlope = mul(endSlope, inverseWidth);
        let inside = splat(0);
        for (let q: usize = 0; j > 0 && q < points; q++) {
          const product = real(basis, (q * modes + k) * ENTRIES + 3) * real(basis, (q * modes + j) * ENTRIES + 1);
          inside = addMul(inside, get(diffusivity + q * stride + at), splat(product));
        }
        const ends = addMul(
          mul(left, penaltyForm(leftRho, sign, leftSlope, other, f64x2.neg(mul(other, otherSlope)))),
          right, penaltyForm(rightRho, minusOne, slope, minusOne, otherSlope),
        );
        const entry = addMul(ends, mul(add(step, step), inverseWidth), inside);
        storeBoth(before + ((modes + j) << 3), elementBytes, j == k ? add(entry, mass) : entry);
      }
      storeBoth(word(table, L.RIGHT_SIDE) + (row << 3), modes << 3, mul(mass, get(change + k * stride + at)));
    }
  }
}

/** Solves by L D Lᵀ within the band, and adds the solution to the density. The diagonal is left as 1/D. */
export function solveImplicit(_chunk: usize, _thread: usize, table: usize, density: usize): void {
  const elements = word(table, L.ELEMENTS),
    modes = word(table, L.MODES),
    stride = word(table, L.STRIDE),
    x = word(table, L.RIGHT_SIDE);
  // Entry (i, j) is real(origin + i * skew, j).
  const skew = (modes * 2 - 1) << 3;
  const origin = word(table, L.BAND) + skew;
  for (let e: usize = 0, i: usize = 0; e < elements; e++) {
    const own = i,
      first: usize = e > 0 ? i - modes : 0;
    for (; i < own + modes; i++) {
      const row = origin + i * skew;
      for (let j = first + 1; j < i; j++) {
        let sum = real(row, j);
        for (let c = first; c < j; c++) sum -= real(row, c) * real(origin + j * skew, c);
        store<f64>(row + (j << 3), sum);
      }
      let pivot = real(row, i),
        value = real(x, i);
      for (let j = first; j < i; j++) {
        const factor = real(row, j) * real(origin + j * skew, j);
        pivot -= factor * real(row, j);
        value -= factor * real(x, j);
        store<f64>(row + (j << 3), factor);
      }
      store<f64>(row + (i << 3), 1 / pivot);
      store<f64>(x + (i << 3), value);
    }
  }
  for (let e = elements, end = elements * modes; e-- > 0;) {
    for (let k = modes; k-- > 0;) {
      const j = e * modes + k;
      let value = real(x, j) * real(origin + j * skew, j);
      for (let i = j + 1; i < end; i++) value -= real(origin + i * skew, j) * real(x, i);
      store<f64>(x + (j << 3), value);
      store<f64>(density + k * stride + (e << 3), real(density + k * stride, e) + value);
    }
    end = (e + 1) * modes;
  }
}
