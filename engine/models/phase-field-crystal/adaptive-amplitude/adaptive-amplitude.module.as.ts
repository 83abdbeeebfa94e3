// One explicit step on the nodes of a list: region X here, and region P in polar.as.ts.
import { add, addMul, get, mul, set, splat, sub, subMul, word } from '../../../compute/simd.as';
import { AMPLITUDE, conjugate, conjugateProduct, norm, RING, swapped } from './complex.as';
import * as L from './layout';

export { hangModuli, polarStep, takeModuli } from './polar.as';

const SIN60: f64 = 0.8660254037844386;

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
export function scaleNodes(chunk: usize, _thread: usize, list: usize, count: usize, values: usize, factor: f64): void {
  for (let entry = chunk * L.CHUNK_NODES, end = min(entry + L.CHUNK_NODES, count); entry < end; entry++) {
    const at = values + word(list, entry) * AMPLITUDE;
    for (let j: usize = 0; j < 3; j++) set(at, j, mul(splat(factor), get(at, j)));
  }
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
