// Sums over monopoles, in an isotropic solid. d leads from a monopole to the target, and `poisson` is 1/(1 − ν).
import {
  accumulate,
  add,
  addAt,
  addMul,
  broadcast,
  div,
  dot3,
  dotTriple,
  get,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
  withSign,
} from '../../../compute/simd.as';
import { CORE_RANGE, evaluateCore, first, second, third } from './core.as';
import {
  DISPLACEMENT_RESULTS,
  PAIR_CHUNK,
  PAIR_LENGTH,
  PAIR_SKIP_END,
  PAIR_SKIP_START,
  POLE_BURGERS,
  POLE_ELEMENT,
  POLE_LENGTH,
  POLE_LOOP_END,
  POLE_LOOP_START,
  POLE_MOMENT,
  POLE_NORMAL,
  POTENTIAL_RESULTS,
  STRESS_RESULTS,
} from './layout';

export { assembleStiffness } from '../../../fem/assembly.as';
export { interpolateInBricks } from '../../../fem/bricks/locator.as';
export { constrainRows, factorPanel, gatherPanel, solveFactored } from '../../../numerics/sparse/sparse.as';

const POLE: usize = 8 * POLE_LENGTH;

// @inline
function dotWith(pole: usize, at: usize, x: v128, y: v128, z: v128): v128 {
  return dot3(broadcast(pole, at), x, broadcast(pole, at + 1), y, broadcast(pole, at + 2), z);
}

/** One monopole's term of (A.8), times 8π/G. `b` and `q` are D²R and D³R. */
// @inline
function addStress(
  pole: usize,
  dx: v128,
  dy: v128,
  dz: v128,
  squared: v128,
  b: v128,
  q: v128,
  poisson: v128,
  sum: usize,
): void {
  const laplacian = addMul(mul(splat(5), b), q, squared);
  const triple = mul(poisson, dotWith(pole, POLE_MOMENT, dx, dy, dz));
  const pressure = mul(triple, sub(b, laplacian)),
    alongMoment = mul(add(poisson, poisson), b),
    alongD = mul(q, triple);
  // The stress is a ξ + ξ a + e d + d e and twice the pressure term, with a = R,mpp d × b.
  const bx = broadcast(pole, POLE_BURGERS),
    by = broadcast(pole, POLE_BURGERS + 1),
    bz = broadcast(pole, POLE_BURGERS + 2);
  const ax = mul(laplacian, subMul(mul(dy, bz), dz, by)),
    ay = mul(laplacian, subMul(mul(dz, bx), dx, bz)),
    az = mul(laplacian, subMul(mul(dx, by), dy, bx));
  const ex = addMul(mul(alongD, dx), alongMoment, broadcast(pole, POLE_MOMENT)),
    ey = addMul(mul(alongD, dy), alongMoment, broadcast(pole, POLE_MOMENT + 1)),
    ez = addMul(mul(alongD, dz), alongMoment, broadcast(pole, POLE_MOMENT + 2));
  const tx = broadcast(pole, POLE_ELEMENT),
    ty = broadcast(pole, POLE_ELEMENT + 1),
    tz = broadcast(pole, POLE_ELEMENT + 2);
  accumulate(sum, 0, addMul(addMul(pressure, ax, tx), ex, dx));
  accumulate(sum, 1, addMul(addMul(pressure, ay, ty), ey, dy));
  accumulate(sum, 2, addMul(addMul(pressure, az, tz), ez, dz));
  accumulate(sum, 3, addMul(dot3(ay, tz, az, ty, ey, dz), ez, dy));
  accumulate(sum, 4, addMul(dot3(ax, tz, az, tx, ex, dz), ez, dx));
  accumulate(sum, 5, addMul(dot3(ax, ty, ay, tx, ex, dy), ey, dx));
}

function addStressInCore(pole: usize, pair: usize, width: f64, poisson: f64, sum: usize): void {
  const dx = sub(get(pair, 0), broadcast(pole, 0)),
    dy = sub(get(pair, 1), broadcast(pole, 1)),
    dz = sub(get(pair, 2), broadcast(pole, 2));
  const squared = dot3(dx, dx, dy, dy, dz, dz);
  evaluateCore(f64x2.extract_lane(squared, 0), width);
  const b = second,
    q = third;
  evaluateCore(f64x2.extract_lane(squared, 1), width);
  addStress(pole, dx, dy, dz, squared, f64x2(b, second), f64x2(q, third), splat(poisson), sum);
}

/** Returns at the first monopole whose core reaches a target. A call within the loop would slow it. */
function addDistantStresses(
  pole: usize,
  end: usize,
  pair: usize,
  width: f64,
  poisson: f64,
  sum: usize,
): usize {
  const range = splat(CORE_RANGE * CORE_RANGE * width * width),
    spread = splat(4.0 * width * width),
    factor = splat(poisson);
  const one = splat(1),
    three = splat(3);
  for (; pole < end; pole += POLE) {
    const dx = sub(get(pair, 0), broadcast(pole, 0)),
      dy = sub(get(pair, 1), broadcast(pole, 1)),
      dz = sub(get(pair, 2), broadcast(pole, 2));
    const squared = dot3(dx, dx, dy, dy, dz, dz);
    if (v128.any_true(f64x2.lt(squared, range))) break;
    const inverse = div(one, squared),
      cube = mul(inverse, f64x2.sqrt(inverse)),
      core = mul(three, mul(spread, inverse));
    const b = mul(cube, sub(core, one)),
      q = mul(mul(cube, inverse), subMul(three, splat(5), core));
    addStress(pole, dx, dy, dz, squared, b, q, factor, sum);
  }
  return pole;
}

function addStresses(from: usize, end: usize, pair: usize, width: f64, poisson: f64, sum: usize): void {
  for (let pole = from; (pole = addDistantStresses(pole, end, pair, width, poisson, sum)) < end; pole += POLE)
    addStressInCore(pole, pair, width, poisson, sum);
}

/** The stress times 8π/G, with half of the normal components. */
export function sumStress(
  chunk: usize,
  _thread: usize,
  poles: usize,
  count: usize,
  pairs: usize,
  pairCount: usize,
  results: usize,
  width: f64,
  poisson: f64,
): void {
  for (let index = chunk * PAIR_CHUNK; index < min(pairCount, (chunk + 1) * PAIR_CHUNK); index++) {
    const pair = pairs + index * 8 * PAIR_LENGTH,
      sum = results + index * 16 * STRESS_RESULTS;
    addStresses(poles, poles + <usize>real(pair, PAIR_SKIP_START) * POLE, pair, width, poisson, sum);
    addStresses(
      poles + <usize>real(pair, PAIR_SKIP_END) * POLE,
      poles + count * POLE,
      pair,
      width,
      poisson,
      sum,
    );
  }
}

/**
 * A loop's energy is E = (G/8π) Σ_a,c [½ ∇²R (b·ξ_a)(b·ξ_c) + w_a·∇∇R·w_c / (1 − ν)], with the terms a = c. For each
 * monopole this gives ∂E/∂x, then s and y of ∂E/∂ξ = s b + y × b, all times 4π/G.
 */
export function sumEnergySlopes(
  chunk: usize,
  _thread: usize,
  poles: usize,
  count: usize,
  results: usize,
  width: f64,
  poisson: f64,
): void {
  for (let index = chunk * PAIR_CHUNK; index < min(count, (chunk + 1) * PAIR_CHUNK); index++) {
    const own = poles + index * POLE,
      wa = own + 8 * POLE_MOMENT,
      sum = results + (index << 6);
    const screw = dotTriple(own + 8 * POLE_BURGERS, own + 8 * POLE_ELEMENT);
    for (
      let other = poles + <usize>real(own, POLE_LOOP_START) * POLE;
      other < poles + <usize>real(own, POLE_LOOP_END) * POLE;
      other += POLE
    ) {
      const wc = other + 8 * POLE_MOMENT,
        otherScrew = dotTriple(other + 8 * POLE_BURGERS, other + 8 * POLE_ELEMENT);
      const dx = real(own, 0) - real(other, 0),
        dy = real(own, 1) - real(other, 1),
        dz = real(own, 2) - real(other, 2);
      const squared = dx * dx + dy * dy + dz * dz;
      const ownPart = real(wa, 0) * dx + real(wa, 1) * dy + real(wa, 2) * dz,
        otherPart = real(wc, 0) * dx + real(wc, 1) * dy + real(wc, 2) * dz;
      evaluateCore(squared, width);
      const alongD =
        0.5 * (5.0 * second + third * squared) * screw * otherScrew +
        poisson * (second * dotTriple(wa, wc) + third * ownPart * otherPart);
      for (let axis: usize = 0; axis < 3; axis++) {
        const d = real(own, axis) - real(other, axis);
        addAt(
          sum,
          axis,
          alongD * d + poisson * second * (real(wa, axis) * otherPart + real(wc, axis) * ownPart),
        );
        addAt(sum, axis + 4, poisson * (first * real(wc, axis) + second * otherPart * d));
      }
      addAt(sum, 3, 0.5 * (3.0 * first + second * squared) * otherScrew);
    }
  }
}

/**
 * By Blin's formula, the energy of a line element (b′, t) at the target is (G/4π) [b′·(P − ½ tr P)·t + (b′ × t)·h/(1 − ν)],
 * with P = Σ ∇²R ξ ⊗ b and h = Σ ∇∇R·w. This sums P and h, with R² = r² + `softening`.
 */
export function sumPotential(
  chunk: usize,
  _thread: usize,
  poles: usize,
  count: usize,
  pairs: usize,
  pairCount: usize,
  results: usize,
  softening: f64,
): void {
  const one = splat(1),
    two = splat(2),
    core = splat(softening);
  for (let index = chunk * PAIR_CHUNK; index < min(pairCount, (chunk + 1) * PAIR_CHUNK); index++) {
    const pair = pairs + index * 8 * PAIR_LENGTH,
      sum = results + index * 16 * POTENTIAL_RESULTS;
    for (let pole = poles; pole < poles + count * POLE;) {
      const start = pole;
      let px = splat(0),
        py = px,
        pz = px,
        hx = px,
        hy = px,
        hz = px;
      for (const end = poles + <usize>real(start, POLE_LOOP_END) * POLE; pole < end; pole += POLE) {
        const dx = sub(get(pair, 0), broadcast(pole, 0)),
          dy = sub(get(pair, 1), broadcast(pole, 1)),
          dz = sub(get(pair, 2), broadcast(pole, 2));
        const square = div(one, add(core, dot3(dx, dx, dy, dy, dz, dz))),
          inverse = f64x2.sqrt(square);
        const along = mul(square, dotWith(pole, POLE_MOMENT, dx, dy, dz));
        hx = addMul(hx, inverse, subMul(broadcast(pole, POLE_MOMENT), along, dx));
        hy = addMul(hy, inverse, subMul(broadcast(pole, POLE_MOMENT + 1), along, dy));
        hz = addMul(hz, inverse, subMul(broadcast(pole, POLE_MOMENT + 2), along, dz));
        const laplacian = mul(inverse, addMul(two, core, square));
        px = addMul(px, laplacian, broadcast(pole, POLE_ELEMENT));
        py = addMul(py, laplacian, broadcast(pole, POLE_ELEMENT + 1));
        pz = addMul(pz, laplacian, broadcast(pole, POLE_ELEMENT + 2));
      }
      for (let axis: usize = 0; axis < 3; axis++) {
        const b = broadcast(start, axis + POLE_BURGERS);
        accumulate(sum, axis, mul(px, b));
        accumulate(sum, axis + 3, mul(py, b));
        accumulate(sum, axis + 6, mul(pz, b));
      }
      accumulate(sum, 9, hx);
      accumulate(sum, 10, hy);
      accumulate(sum, 11, hz);
    }
  }
}

/**
 * Burgers' formula for plane loops, which is (A.9) integrated over time, times 4π: b Ω − Σ w/R + Σ ∇∇R·w / (2 (1 − ν)).
 * At the height h above the plane, the solid angle is Ω = sign h Σ n·(d × ξ) / (R (R + |h|)).
 */
export function sumDisplacement(
  chunk: usize,
  _thread: usize,
  poles: usize,
  count: usize,
  pairs: usize,
  pairCount: usize,
  results: usize,
  softening: f64,
  poisson: f64,
): void {
  for (let index = chunk * PAIR_CHUNK; index < min(pairCount, (chunk + 1) * PAIR_CHUNK); index++) {
    const pair = pairs + index * 8 * PAIR_LENGTH,
      sum = results + index * 16 * DISPLACEMENT_RESULTS;
    for (let pole = poles; pole < poles + count * POLE; pole += POLE) {
      const dx = sub(get(pair, 0), broadcast(pole, 0)),
        dy = sub(get(pair, 1), broadcast(pole, 1)),
        dz = sub(get(pair, 2), broadcast(pole, 2));
      const r = f64x2.sqrt(add(splat(softening), dot3(dx, dx, dy, dy, dz, dz))),
        inverse = div(splat(1), r);
      const tx = broadcast(pole, POLE_ELEMENT),
        ty = broadcast(pole, POLE_ELEMENT + 1),
        tz = broadcast(pole, POLE_ELEMENT + 2);
      const height = dotWith(pole, POLE_NORMAL, dx, dy, dz);
      const turn = dotWith(
        pole,
        POLE_NORMAL,
        subMul(mul(dy, tz), dz, ty),
        subMul(mul(dz, tx), dx, tz),
        subMul(mul(dx, ty), dy, tx),
      );
      const angle = div(turn, withSign(mul(r, add(r, f64x2.abs(height))), height));
      const alongMoment = mul(inverse, splat(0.5 * poisson - 1));
      const alongD = mul(
        mul(splat(-0.5 * poisson), dotWith(pole, POLE_MOMENT, dx, dy, dz)),
        mul(inverse, mul(inverse, inverse)),
      );
      for (let axis: usize = 0; axis < 3; axis++) {
        const d = sub(get(pair, axis), broadcast(pole, axis));
        set(
          sum,
          axis,
          add(
            get(sum, axis),
            dot3(
              angle,
              broadcast(pole, axis + POLE_BURGERS),
              alongMoment,
              broadcast(pole, axis + POLE_MOMENT),
              alongD,
              d,
            ),
          ),
        );
      }
    }
  }
}
