// The linear system of the IMEX step (46). It is symmetric and block tridiagonal, with a row for each element and mode.
import { real, word } from '../../../compute/simd.as';
import * as L from './layout';

const CHUNK: usize = L.CHUNK;
const ENTRIES: usize = L.BASIS_ENTRIES;

/** ρ [a][b] + {a_x}[b] + [a]{b_x}, of two functions with these jumps and mean slopes at a vertex. */
// @inline
function penaltyForm(rho: f64, jumpA: f64, slopeA: f64, jumpB: f64, slopeB: f64): f64 {
  return (rho * jumpA + slopeA) * jumpB + jumpA * slopeB;
}

/** The rows of M + Δt D, and M times the explicit change as their right-hand side. */
export function assembleImplicit(chunk: usize, _thread: usize, table: usize, step: f64, change: usize): void {
  const stride = word(table, L.STRIDE),
    modes = word(table, L.MODES),
    points = word(table, L.POINTS);
  const widths = word(table, L.WIDTHS),
    penalty = word(table, L.PENALTY),
    basis = word(table, L.BASIS),
    diffusivity = word(table, L.DIFFUSIVITY),
    kappa = word(table, L.FLUXES) + stride * 2;
  const end = min((chunk + 1) * CHUNK, word(table, L.ELEMENTS));
  for (let e = chunk * CHUNK; e < end; e++) {
    const inverseWidth = real(widths + stride, e),
      inverseBefore = e > 0 ? real(widths + stride, e - 1) : 0;
    const left = step * real(kappa, e),
      right = step * real(kappa, e + 1);
    const leftRho = real(penalty, e),
      rightRho = real(penalty, e + 1);
    for (let k: usize = 0; k < modes; k++) {
      const row = e * modes + k;
      const mass = real(widths, e) / f64(i32(k) * 2 + 1);
      const sign: f64 = k & 1 ? -1 : 1;
      const slope = f64(i32(k * (k + 1)) >> 1) * inverseWidth;
      // The entry of the previous element's first mode.
      const before = word(table, L.BAND) + ((row * modes * 2 + modes - 1 - k) << 3);
      for (let j: usize = 0; j < modes; j++) {
        const endSlope = f64(i32(j * (j + 1)) >> 1);
        const coupling = penaltyForm(leftRho, sign, -sign * slope, -1, endSlope * inverseBefore);
        store<f64>(before + (j << 3), e > 0 ? left * coupling : 0);
        if (j > k) continue;
        const other: f64 = j & 1 ? -1 : 1;
        const otherSlope = endSlope * inverseWidth;
        let inside: f64 = 0;
        for (let q: usize = 0; j > 0 && q < points; q++) {
          const product =
            real(basis, (q * modes + k) * ENTRIES + 3) * real(basis, (q * modes + j) * ENTRIES + 1);
          inside += real(diffusivity + q * stride, e) * product;
        }
        const ends =
          left * penaltyForm(leftRho, sign, -sign * slope, other, -other * otherSlope) +
          right * penaltyForm(rightRho, -1, slope, -1, otherSlope);
        store<f64>(
          before + ((modes + j) << 3),
          step * 2 * inverseWidth * inside + ends + (j == k ? mass : 0),
        );
      }
      store<f64>(word(table, L.RIGHT_SIDE) + (row << 3), mass * real(change + k * stride, e));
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
