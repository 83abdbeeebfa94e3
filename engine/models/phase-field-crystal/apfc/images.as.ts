// The strain of periodic images of edge dislocations, for the non-singular core of width ζ = |b|/2.
import {
  add,
  addMul,
  broadcast,
  div,
  get,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
} from '../../../compute/simd.as';

/**
 * Sums the layers `first` to `last` at two points of a row at a time. A core is x, y and b. Row `row` of `strain`
 * receives `pairs` lane pairs each of ε_xx, ε_yy and ε_xy.
 */
// prettier-ignore
export function imageStrain(
  row: usize, _thread: usize, xs: usize, pairs: usize, ys: usize, cores: usize, coreCount: usize,
  side: f64, first: i32, last: i32, poisson: f64, strain: usize,
): void {
  const target = strain + row * pairs * 48;
  for (let pair: usize = 0; pair < pairs; pair++) {
    let xx = splat(0), yy = xx, xy = xx;
    for (let core = cores; core < cores + coreCount * 24; core += 24) {
      const burgers = real(core, 2), zeta2 = splat((burgers * burgers) / 4);
      const strength = splat(burgers / (4 * Math.PI * (1 - poisson))), across = sub(get(xs, pair), broadcast(core));
      for (let j = -last; j <= last; j++) {
        const y = splat(real(ys, row) - real(core, 1) - <f64>j * side), y2 = mul(y, y);
        for (let i = -last; i <= last; i++) {
          if (abs(i) < first && abs(j) < first) continue;
          const x = sub(across, splat(<f64>i * side)), x2 = mul(x, x);
          const spread = add(zeta2, x2), squared = add(spread, y2), scale = div(strength, mul(squared, squared));
          xx = subMul(xx, mul(scale, y), add(squared, add(spread, spread)));
          yy = addMul(yy, mul(scale, y), sub(sub(x2, y2), zeta2));
          xy = addMul(xy, mul(scale, x), sub(spread, y2));
        }
      }
    }
    set(target, pair, subMul(mul(splat(1 - poisson), xx), splat(poisson), yy));
    set(target, pairs + pair, subMul(mul(splat(1 - poisson), yy), splat(poisson), xx));
    set(target, 2 * pairs + pair, xy);
  }
}
