// The strain-gradient core (A.13): R = ε [u + 4/u − (1 + 4/u) e^(−u)], with u = r/ε. With D = (1/r) d/dr,
//   R,ij = DR δ_ij + D²R d_i d_j   and   R,ijm = D²R (δ_ij d_m + δ_im d_j + δ_jm d_i) + D³R d_i d_j d_m.
import { exp } from '../../../compute/simd-math.as';
import { splat } from '../../../compute/simd.as';

/** In units of ε. Beyond it the exponential is dropped. */
export const CORE_RANGE: f64 = 20;
/** Below this the closed forms cancel, and the series is used. */
const SERIES_RANGE: f64 = 0.5;

/** DR, D²R and D³R at the last distance. */
export let first: f64 = 0;
export let second: f64 = 0;
export let third: f64 = 0;

/** R/ε = 3 + u²/6 − u⁴/120 + …, whose coefficient of uᵏ is (−1)ᵏ (3 − k)/(k + 1)!. */
function sumSeries(u: f64): void {
  first = 1.0 / 3 - (u * u) / 30;
  second = -1.0 / 15;
  third = 0;
  // D³R grows as 1/u, but only ever multiplies d³.
  if (u < 1e-30) return;
  for (let k: f64 = 5, term = -1.0 / (720 * u); k < 19; k++) {
    const coefficient = term * (3.0 - k) * k;
    first += coefficient * u * u * u * u;
    second += coefficient * (k - 2) * u * u;
    third += coefficient * (k - 2) * (k - 4);
    term *= -u / (k + 2);
  }
}

export function evaluateCore(squared: f64, width: f64): void {
  const scale = 1.0 / width,
    u = sqrt(squared) * scale;
  if (u < SERIES_RANGE) sumSeries(u);
  else {
    const v = 1.0 / u,
      v2 = v * v,
      e = u < CORE_RANGE ? f64x2.extract_lane(exp(splat(-u)), 0) : 0;
    first = v * (1.0 - 4.0 * v2 + e * (1.0 + v * (4.0 + 4.0 * v)));
    second = v2 * (v * (12.0 * v2 - 1.0) - e * (1.0 + v * (5.0 + v * (12.0 + 12.0 * v))));
    third = v2 * v * (v2 * (3.0 - 60.0 * v2) + e * (1.0 + v * (7.0 + v * (27.0 + v * (60.0 + 60.0 * v)))));
  }
  first *= scale;
  second *= scale * scale * scale;
  third *= scale * scale * scale * scale * scale;
}
