// What happens at one node: the velocity law and the reactions.
import {
  add,
  addMul,
  div,
  get,
  laneSum,
  mul,
  real,
  set,
  splat,
  sub,
  withSign,
} from '../../../compute/simd.as';
import {
  CHUNK,
  COLLINEAR_PAIRS,
  GLISSILE_PAIRS,
  PAIRS,
  REACTION_LENGTH,
  REACTION_LINES,
  REACTION_PRODUCT_SIGN,
  REACTION_SIGN,
  REACTION_SYSTEMS,
  SYSTEMS,
} from './layout';

const SCREW_COSINE_SQUARED = 0.9330127018922193; // cos² 15°

// @inline
function laneMax(x: v128): f64 {
  return max(f64x2.extract_lane(x, 0), f64x2.extract_lane(x, 1));
}

/**
 * v = (b/B) sgn τ ⟨|τ| − τ₀ − τ_p⟩ along m × ρ/|ρ|, or `fixedSpeed` if the mobility is 0. `law` holds the mobility,
 * τ₀, the fixed speed and the floor of |ρ|, then from entry 4 the coefficients (μb)²a as [pair][system][lane].
 * Each chunk leaves its largest speed in `speeds`.
 */
export function glide(
  chunk: usize,
  thread: usize,
  nodes: usize,
  law: usize,
  density: usize,
  stress: usize,
  velocity: usize,
  scratch: usize,
  speeds: usize,
): void {
  const magnitudes = scratch + thread * 128;
  const mobility = real(law, 0),
    floor = splat(real(law, 3) * real(law, 3));
  let fastest = splat(0);
  for (let node = chunk * CHUNK; node < min(nodes, (chunk + 1) * CHUNK); node++) {
    for (let pair: usize = 0; pair < <usize>PAIRS; pair++) {
      const at = density + ((pair * nodes + node) << 5);
      set(magnitudes, pair, f64x2.sqrt(addMul(mul(get(at), get(at)), get(at, 1), get(at, 1))));
    }
    for (let pair: usize = 0; pair < <usize>PAIRS; pair++) {
      const at = pair * nodes + node;
      let speed = splat(real(law, 2));
      if (mobility > 0) {
        let forest = splat(0);
        for (let other: usize = 0; other < <usize>SYSTEMS; other++)
          forest = addMul(forest, get(law, pair * SYSTEMS + other + 2), splat(real(magnitudes, other)));
        const excess = sub(f64x2.abs(get(stress, at)), add(splat(real(law, 1)), f64x2.sqrt(forest)));
        speed = withSign(mul(splat(mobility), f64x2.pmax(excess, splat(0))), get(stress, at));
      }
      const magnitude = get(magnitudes, pair);
      const perLength = div(speed, f64x2.sqrt(addMul(floor, magnitude, magnitude)));
      set(velocity, at << 1, f64x2.neg(mul(perLength, get(density, (at << 1) + 1))));
      set(velocity, (at << 1) + 1, mul(perLength, get(density, at << 1)));
      fastest = f64x2.max(fastest, f64x2.abs(mul(perLength, magnitude)));
    }
  }
  store<f64>(speeds + (chunk << 3), laneMax(fastest));
}

/** Each chunk leaves Σ|ρ| of each system, the largest |ρ|, and the largest total density of a node. */
export function measureDensity(
  chunk: usize,
  _thread: usize,
  nodes: usize,
  density: usize,
  results: usize,
): void {
  const sums = results + chunk * 16 * (PAIRS + 1);
  memory.fill(sums, 0, 16 * PAIRS);
  let largest = splat(0),
    densest: f64 = 0;
  for (let node = chunk * CHUNK; node < min(nodes, (chunk + 1) * CHUNK); node++) {
    let total = splat(0);
    for (let pair: usize = 0; pair < <usize>PAIRS; pair++) {
      const at = density + ((pair * nodes + node) << 5);
      const magnitude = f64x2.sqrt(addMul(mul(get(at), get(at)), get(at, 1), get(at, 1)));
      set(sums, pair, add(get(sums, pair), magnitude));
      largest = f64x2.max(largest, magnitude);
      total = add(total, magnitude);
    }
    densest = max(densest, laneSum(total));
  }
  set(sums, PAIRS, f64x2(laneMax(largest), densest));
}

let pairBytes: usize = 0;
let densityAt: usize = 0;
let reactedAt: usize = 0;

/** The offset of the first component of a reaction's member, in an array of `components`. */
// @inline
function placeOf(reaction: usize, member: usize, components: usize = 2): usize {
  const system = <usize>real(reaction, member + REACTION_SYSTEMS);
  return (system >> 1) * pairBytes * components + ((system & 1) << 3);
}

// @inline
function alongLine(reaction: usize, member: usize): f64 {
  const at = densityAt + placeOf(reaction, member),
    line = reaction + (member << 4);
  return real(at, 0) * real(line, REACTION_LINES) + real(at, 2) * real(line, REACTION_LINES + 1);
}

function addAlongLine(reaction: usize, member: usize, amount: f64): void {
  for (let component: usize = 0; component < 2; component++) {
    const at = placeOf(reaction, member) + (component << 4);
    const change = amount * real(reaction, 2 * member + component + REACTION_LINES);
    store<f64>(densityAt + at, load<f64>(densityAt + at) + change);
    store<f64>(reactedAt + at, load<f64>(reactedAt + at) + change);
  }
}

/** Removes a share of what two systems have in common along their line. Returns it, signed as the first system's. */
// @inline
function consume(reaction: usize, share: f64): f64 {
  const first = alongLine(reaction, 0),
    second = alongLine(reaction, 1),
    sign = real(reaction, REACTION_SIGN);
  if (sign * first * second <= 0) return 0;
  const amount = copysign(share * min(abs(first), abs(second)), first);
  addAlongLine(reaction, 0, -amount);
  addAlongLine(reaction, 1, -sign * amount);
  return amount;
}

/** Screw lines leave the less stressed plane of a collinear pair. */
function crossSlip(reaction: usize, stressAt: usize, share: f64): void {
  const gap =
    abs(load<f64>(stressAt + placeOf(reaction, 1, 1))) - abs(load<f64>(stressAt + placeOf(reaction, 0, 1)));
  if (gap == 0) return;
  const from: usize = gap > 0 ? 0 : 1;
  const screw = alongLine(reaction, from),
    edge = real(densityAt + placeOf(reaction, from), 2);
  if (screw * screw < SCREW_COSINE_SQUARED * (screw * screw + edge * edge)) return;
  addAlongLine(reaction, from, -share * screw);
  addAlongLine(reaction, 1 - from, -real(reaction, REACTION_SIGN) * share * screw);
}

/** Collinear annihilation, cross slip and glissile junctions, each by the share that reacts in this step. */
export function react(
  chunk: usize,
  _thread: usize,
  nodes: usize,
  table: usize,
  density: usize,
  reacted: usize,
  stress: usize,
  collinear: f64,
  crossing: f64,
  glissile: f64,
): void {
  pairBytes = nodes << 4;
  for (let node = chunk * CHUNK; node < min(nodes, (chunk + 1) * CHUNK); node++) {
    densityAt = density + (node << 5);
    reactedAt = reacted + (node << 5);
    let reaction = table;
    for (let index = 0; index < COLLINEAR_PAIRS; index++, reaction += 8 * REACTION_LENGTH) {
      consume(reaction, collinear);
      crossSlip(reaction, stress + (node << 4), crossing);
    }
    for (let index = 0; index < GLISSILE_PAIRS; index++, reaction += 8 * REACTION_LENGTH) {
      const amount = consume(reaction, glissile);
      if (amount != 0) addAlongLine(reaction, 2, real(reaction, REACTION_PRODUCT_SIGN) * amount);
    }
  }
}
