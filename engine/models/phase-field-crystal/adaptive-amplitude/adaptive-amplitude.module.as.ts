// One explicit step on the nodes of a list. A complex amplitude is one vector.
import {
  add,
  addMul,
  get,
  laneSum,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
  word,
} from '../../../compute/simd.as';
import * as L from './layout';

const AMPLITUDE: usize = L.AMPLITUDE_LENGTH * 8;
const MODULUS: usize = L.MODULUS_LENGTH * 8;
const RING: usize = L.NEIGHBOURS * 4;
const SIN60: f64 = 0.8660254037844386;

// @inline
function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}
// @inline
function conjugate(x: f64): v128 {
  return f64x2.replace_lane(splat(x), 1, -x);
}
/** (a b)* */
// @inline
function conjugateProduct(a: v128, b: v128, flip: v128): v128 {
  const straight = mul(mul(a, b), flip);
  const crossed = mul(a, swapped(b));
  return mul(
    add(v128.shuffle<f64>(straight, crossed, 0, 2), v128.shuffle<f64>(straight, crossed, 1, 3)),
    flip,
  );
}
/** |z|² in both lanes. */
// @inline
function norm(z: v128): v128 {
  const squares = mul(z, z);
  return add(squares, swapped(squares));
}

/**
 * G = ∇² + 2i k·∇ of amplitude j along a run of nodes, by the nine-point stencils B1 and B5. They are sums over three
 * columns of S = north + 2 centre + south and D = north − south, so each column is read once and serves three nodes.
 * Pass 1 stores G f, pass 2 stores factor × other − G f, and pass 3 adds factor × (f − G f).
 */
// prettier-ignore
// @inline
function sweep(
  pass: i32, j: usize, first: usize, length: usize, rings: usize, source: usize, target: usize, other: usize,
  quarter: v128, centre: v128, kx: v128, ky: v128, factor: v128,
): void {
  const start = rings + first * RING, end = start + (length - 1) * RING;
  let own = source + word(start, L.WEST) * AMPLITUDE;
  let north = source + word(start, L.NORTH_WEST) * AMPLITUDE, south = source + word(start, L.SOUTH_WEST) * AMPLITUDE;
  let value = get(own, j), sum = columnSum(north, value, south, j);
  let behind = even(sum, north, south, j, quarter, ky);
  if (j != 1) behind = subMul(behind, kx, swapped(sum));

  own = source + first * AMPLITUDE;
  north = source + word(start, L.NORTH) * AMPLITUDE;
  south = source + word(start, L.SOUTH) * AMPLITUDE;
  value = get(own, j);
  sum = columnSum(north, value, south, j);
  let column = even(sum, north, south, j, quarter, ky);
  let pending = add(behind, subMul(add(column, column), centre, value));
  behind = j == 1 ? column : subMul(column, kx, swapped(sum));

  for (let at = first * AMPLITUDE, last = at + (length - 1) * AMPLITUDE; at <= last; at += AMPLITUDE) {
    own += AMPLITUDE;
    north += AMPLITUDE;
    south += AMPLITUDE;
    if (at == last) {
      own = source + word(end, L.EAST) * AMPLITUDE;
      north = source + word(end, L.NORTH_EAST) * AMPLITUDE;
      south = source + word(end, L.SOUTH_EAST) * AMPLITUDE;
    }
    const next = get(own, j);
    sum = columnSum(north, next, south, j);
    column = even(sum, north, south, j, quarter, ky);
    const odd = mul(kx, swapped(sum)), g = add(pending, j == 1 ? column : add(column, odd));
    if (pass == 1) set(target + at, j, g);
    else if (pass == 2) set(target + at, j, sub(mul(factor, get(other + at, j)), g));
    else set(target + at, j, addMul(get(target + at, j), factor, sub(value, g)));
    pending = add(behind, subMul(add(column, column), centre, next));
    behind = j == 1 ? column : sub(column, odd);
    value = next;
  }
}
// @inline
function columnSum(north: usize, centre: v128, south: usize, j: usize): v128 {
  return add(add(get(north, j), get(south, j)), add(centre, centre));
}
/** What a column gives alike to the nodes on both sides of it: S/4h² + i k_y D/4h. */
// @inline
function even(sum: v128, north: usize, south: usize, j: usize, quarter: v128, ky: v128): v128 {
  return addMul(mul(quarter, sum), ky, swapped(sub(get(north, j), get(south, j))));
}

/** A_j ← A_j − Δt (3A_j(|A_j|² + 2Σ|A_k|²) + 6ψ̄ Π A_k*) */
// prettier-ignore
// @inline
function react(at: usize, length: usize, cubic: v128, triad: v128): void {
  const flip = conjugate(1);
  for (const end = at + length * AMPLITUDE; at < end; at += AMPLITUDE) {
    const a0 = get(at, 0), a1 = get(at, 1), a2 = get(at, 2);
    const n0 = norm(a0), n1 = norm(a1), n2 = norm(a2), half = add(add(n0, n1), n2), order = add(half, half);
    set(at, 0, subMul(subMul(a0, mul(cubic, sub(order, n0)), a0), triad, conjugateProduct(a1, a2, flip)));
    set(at, 1, subMul(subMul(a1, mul(cubic, sub(order, n1)), a1), triad, conjugateProduct(a2, a0, flip)));
    set(at, 2, subMul(subMul(a2, mul(cubic, sub(order, n2)), a2), triad, conjugateProduct(a0, a1, flip)));
  }
}

/**
 * One of the three passes of ∂A/∂t = (1 − G)(e − G²)A + the reaction (equations 7 and 8): G A, then B = eA − G(G A),
 * then the step with B − G B. `runs` holds the first node and the length of each run.
 */
// prettier-ignore
// @inline
function cartesianPass(
  pass: i32, chunk: usize, runs: usize, count: usize, rings: usize, source: usize, target: usize, other: usize,
  spacing: f64, scalar: f64, mean: f64,
): void {
  const quarter = splat(0.25 / (spacing * spacing)), centre = splat(4 / (spacing * spacing)), factor = splat(scalar);
  const left = conjugate(SIN60 / (4 * spacing)), right = conjugate(-SIN60 / (4 * spacing));
  const down = conjugate(0.5 / (4 * spacing)), up = conjugate(-1 / (4 * spacing));
  for (let run = chunk * L.CHUNK_RUNS, end = min(run + L.CHUNK_RUNS, count); run < end; run++) {
    const first = word(runs, run * 2), length = word(runs, run * 2 + 1);
    if (pass == 3) react(target + first * AMPLITUDE, length, splat(3 * scalar), splat(6 * mean * scalar));
    sweep(pass, 0, first, length, rings, source, target, other, quarter, centre, left, down, factor);
    sweep(pass, 1, first, length, rings, source, target, other, quarter, centre, left, up, factor);
    sweep(pass, 2, first, length, rings, source, target, other, quarter, centre, right, down, factor);
  }
}

// prettier-ignore
export function firstPass(
  chunk: usize, _thread: usize, runs: usize, count: usize, rings: usize, amplitudes: usize, target: usize, spacing: f64,
): void {
  cartesianPass(1, chunk, runs, count, rings, amplitudes, target, 0, spacing, 0, 0);
}

// prettier-ignore
export function secondPass(
  chunk: usize, _thread: usize, runs: usize, count: usize, rings: usize, amplitudes: usize, source: usize, target: usize,
  spacing: f64, growth: f64,
): void {
  cartesianPass(2, chunk, runs, count, rings, source, target, amplitudes, spacing, growth, 0);
}

// prettier-ignore
export function cartesianStep(
  chunk: usize, _thread: usize, runs: usize, count: usize, rings: usize, amplitudes: usize, source: usize,
  spacing: f64, mean: f64, timeStep: f64,
): void {
  cartesianPass(3, chunk, runs, count, rings, source, amplitudes, 0, spacing, timeStep, mean);
}

/** Ψ = |A| */
// prettier-ignore
export function takeModuli(chunk: usize, _thread: usize, list: usize, count: usize, amplitudes: usize, moduli: usize): void {
  for (let entry = chunk * L.CHUNK_NODES, end = min(entry + L.CHUNK_NODES, count); entry < end; entry++) {
    const node = word(list, entry), from = amplitudes + node * AMPLITUDE, to = moduli + node * MODULUS;
    set(to, 0, f64x2.sqrt(v128.shuffle<f64>(norm(get(from, 0)), norm(get(from, 1)), 0, 2)));
    set(to, 1, f64x2.sqrt(norm(get(from, 2))));
  }
}

/** Ψ of the hanging points, which follow the nodes from `first` on. Each has four parents, some perhaps twice. */
// prettier-ignore
export function hangModuli(chunk: usize, _thread: usize, parents: usize, count: usize, first: usize, moduli: usize): void {
  const quarter = splat(0.25);
  for (let entry = chunk * L.CHUNK_NODES, end = min(entry + L.CHUNK_NODES, count); entry < end; entry++) {
    const own = parents + entry * 16, to = moduli + (first + entry) * MODULUS;
    const a = moduli + word(own, 0) * MODULUS, b = moduli + word(own, 1) * MODULUS;
    const c = moduli + word(own, 2) * MODULUS, d = moduli + word(own, 3) * MODULUS;
    set(to, 0, mul(quarter, add(add(get(a, 0), get(b, 0)), add(get(c, 0), get(d, 0)))));
    set(to, 1, mul(quarter, add(add(get(a, 1), get(b, 1)), add(get(c, 1), get(d, 1)))));
  }
}

/** Equations 12 and 13. The phase advances by turning A, so no angle is ever stored or wrapped. */
// prettier-ignore
export function polarStep(
  chunk: usize, _thread: usize, list: usize, count: usize, rings: usize, amplitudes: usize, moduli: usize, frozen: usize,
  growth: f64, mean: f64, timeStep: f64,
): void {
  const flip = conjugate(1);
  for (let entry = chunk * L.CHUNK_NODES, end = min(entry + L.CHUNK_NODES, count); entry < end; entry++) {
    const node = word(list, entry), ring = rings + node * RING, at = amplitudes + node * AMPLITUDE, own = moduli + node * MODULUS;
    const e = moduli + word(ring, L.EAST) * MODULUS, w = moduli + word(ring, L.WEST) * MODULUS;
    const n = moduli + word(ring, L.NORTH) * MODULUS, s = moduli + word(ring, L.SOUTH) * MODULUS;
    const ne = moduli + word(ring, L.NORTH_EAST) * MODULUS, sw = moduli + word(ring, L.SOUTH_WEST) * MODULUS;
    const se = moduli + word(ring, L.SOUTH_EAST) * MODULUS, nw = moduli + word(ring, L.NORTH_WEST) * MODULUS;
    const record = frozen + entry * L.FROZEN_LENGTH * 8, inverse = real(record, L.FROZEN_INVERSE_SPACING);
    // 6ψ̄ Ψ₁Ψ₂Ψ₃ times cos S and sin S.
    const pair = conjugateProduct(get(at, 0), get(at, 1), flip);
    const cosine = 6 * mean * laneSum(mul(pair, get(at, 2))), sine = 6 * mean * laneSum(mul(mul(pair, flip), swapped(get(at, 2))));
    const order = 2 * (laneSum(mul(get(own), get(own))) + real(own, 2) * real(own, 2));
    for (let j: usize = 0; j < 3; j++) {
      const constants = record + j * L.FROZEN_PER_AMPLITUDE * 8, psi = real(own, j), reciprocal = 1 / psi;
      const edges = real(e, j) + real(w, j) + (real(n, j) + real(s, j)), corners = real(ne, j) + real(sw, j) + (real(se, j) + real(nw, j));
      const rising = real(ne, j) - real(sw, j), falling = real(se, j) - real(nw, j);
      const dx = 2 * (real(e, j) - real(w, j)) + (rising + falling), dy = 2 * (real(n, j) - real(s, j)) + (rising - falling);
      const re = (0.5 * edges + 0.25 * corners - 3 * psi) * inverse * inverse - psi * real(constants, L.FROZEN_STRETCH);
      const advection = 0.25 * inverse * (real(constants, L.FROZEN_WAVE) * dx + real(constants, L.FROZEN_WAVE + 1) * dy);
      const im = psi * real(constants, L.FROZEN_DIVERGENCE) + advection;
      const scale = 1 + timeStep * reciprocal * (growth * (psi - re) - 3 * psi * (order - psi * psi) - cosine * reciprocal);
      const turn = timeStep * reciprocal * (sine * reciprocal - growth * im), a = get(at, j);
      set(at, j, subMul(mul(splat(scale * (1 - 0.5 * turn * turn)), a), mul(splat(scale * turn), flip), swapped(a)));
    }
  }
}
