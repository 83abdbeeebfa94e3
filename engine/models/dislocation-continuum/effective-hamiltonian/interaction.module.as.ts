// The stress between dislocations, M[u] of the paper's §8, at one node for each chunk.
import { accumulate, add, addMul, get, laneSum, mul, real, splat, sub } from '../../../compute/simd.as';

/**
 * `kernel` has a row of `pitch` weights h J(z) for each of `periods` cells, and `shifts` the matching p z. `twice` is
 * u, repeated. Row `node` of `slopes` receives ∂M/∂u at the nodes from `node` on, if there is such a table.
 */
export function interaction(
  node: usize,
  _thread: usize,
  twice: usize,
  kernel: usize,
  shifts: usize,
  pitch: usize,
  periods: usize,
  rampWidth: f64,
  stress: usize,
  slopes: usize,
): void {
  const own = splat(real(twice, node)),
    steepness = splat(1 / rampWidth),
    half = splat(0.5),
    minusHalf = splat(-0.5);
  const bytes = pitch << 3;
  let sum = splat(0);
  for (let row: usize = 0; row < periods * bytes; row += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const shift = get(shifts + row + at),
        weight = get(kernel + row + at);
      const slip = add(sub(get(twice + (node << 3) + at), own), shift);
      const whole = f64x2.nearest(slip);
      const ramp = mul(sub(slip, whole), steepness);
      sum = addMul(sum, weight, sub(add(whole, f64x2.pmin(f64x2.pmax(ramp, minusHalf), half)), shift));
      if (slopes)
        accumulate(
          slopes + node * bytes + at,
          0,
          v128.and(mul(weight, steepness), f64x2.lt(f64x2.abs(ramp), half)),
        );
    }
  }
  store<f64>(stress + (node << 3), laneSum(sum));
}
