// The stress between dislocations, M[u] of the paper's §8, at one node for each chunk.
import { add, addMul, broadcast, get, laneSum, mul, real, set, splat, sub } from '../../../compute/simd.as';

/**
 * For each pair of offsets from a node, `table` has `periods` entries: two weights h J(z), and the two shifts p z.
 * `twice` is u, repeated. Row `node` of `slopes` receives ∂M/∂u at the nodes from `node` on.
 */
// prettier-ignore
export function interaction(
  node: usize, _thread: usize, twice: usize, table: usize, pitch: usize, periods: usize, rampWidth: f64,
  stress: usize, slopes: usize,
): void {
  const own = broadcast(twice, node), steepness = splat(1 / rampWidth);
  const top = splat(rampWidth / 2), bottom = splat(-rampWidth / 2), row = slopes + node * (pitch << 3);
  let sum = splat(0), slopeSum = sum;
  for (let pair: usize = 0, entry = table; pair < pitch >> 1; pair++) {
    const rise = sub(get(twice + (node << 3), pair), own);
    let force = splat(0), onRamps = force;
    for (const end = entry + (periods << 5); entry < end; entry += 32) {
      // The staircase E(s) is s less its distance from the nearest integer, plus a ramp about that integer.
      const weight = get(entry), slip = add(rise, get(entry, 1)), fraction = sub(slip, f64x2.nearest(slip));
      const ramp = f64x2.pmin(f64x2.pmax(fraction, bottom), top);
      force = addMul(force, weight, addMul(sub(rise, fraction), ramp, steepness));
      onRamps = add(onRamps, v128.and(weight, f64x2.eq(ramp, fraction)));
    }
    sum = add(sum, force);
    set(row, pair, mul(onRamps, steepness));
    slopeSum = add(slopeSum, get(row, pair));
  }
  store<f64>(stress + (node << 3), laneSum(sum));
  // Only differences of u count, so the slopes add up to zero.
  store<f64>(row, real(row, 0) - laneSum(slopeSum));
}
