// Region P. Its rates are taken in single precision, so that one vector holds all three amplitudes. They are
// applied to A in double precision, where their rounding moves the bulk modulus by about 10⁻⁸.
import { addMul, firstLanes, get, laneSum, mul, secondLanes, set, word } from '../../../compute/simd.as';
import { AMPLITUDE, conjugate, conjugateProduct, norm, RING, swapped } from './complex.as';
import * as L from './layout';

// @inline
function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
// @inline
function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
// @inline
function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
// @inline
function all(x: f64): v128 {
  return f32x4.splat(f32(x));
}

/** Ψ = |A|. The fourth lane repeats the third. */
// prettier-ignore
export function takeModuli(chunk: usize, _thread: usize, list: usize, count: usize, amplitudes: usize, moduli: usize): void {
  for (let entry = chunk * L.CHUNK_NODES, end = min(entry + L.CHUNK_NODES, count); entry < end; entry++) {
    const node = word(list, entry), from = amplitudes + node * AMPLITUDE;
    const two = f32x4.demote_f64x2_zero(firstLanes(norm(get(from, 0)), norm(get(from, 1))));
    set(moduli, node, f32x4.sqrt(firstLanes(two, f32x4.demote_f64x2_zero(norm(get(from, 2))))));
  }
}

/** Ψ of the hanging points, which follow the nodes from `first` on. Each has four parents, some perhaps twice. */
// prettier-ignore
export function hangModuli(chunk: usize, _thread: usize, parents: usize, count: usize, first: usize, moduli: usize): void {
  const quarter = all(0.25);
  for (let entry = chunk * L.CHUNK_NODES, end = min(entry + L.CHUNK_NODES, count); entry < end; entry++) {
    const own = parents + entry * 16;
    const below = plus(get(moduli, word(own, 0)), get(moduli, word(own, 1)));
    set(moduli, first + entry, times(quarter, plus(below, plus(get(moduli, word(own, 2)), get(moduli, word(own, 3))))));
  }
}

/** A ← A + (gain + i spin) A, where `change` holds gain and spin in its two lowest lanes. */
// @inline
function advance(at: usize, j: usize, change: v128, flip: v128): void {
  const a = get(at, j);
  const both = f64x2.promote_low_f32x4(change);
  set(at, j, addMul(addMul(a, firstLanes(both, both), a), secondLanes(both, both), swapped(mul(flip, a))));
}

/** Equations 12 and 13. The phase advances by turning A, so no angle is ever stored or wrapped. */
// prettier-ignore
export function polarStep(
  chunk: usize, _thread: usize, list: usize, count: usize, rings: usize, amplitudes: usize, moduli: usize, frozen: usize,
  growth: f64, mean: f64, timeStep: f64,
): void {
  const flip = conjugate(1), e = all(growth), dt = all(timeStep), one = all(1), half = all(0.5), three = all(3);
  for (let entry = chunk * L.CHUNK_NODES, end = min(entry + L.CHUNK_NODES, count); entry < end; entry++) {
    const node = word(list, entry), ring = rings + node * RING, at = amplitudes + node * AMPLITUDE;
    const record = frozen + entry * L.FROZEN_LENGTH * 16, psi = get(moduli, node), reciprocal = f32x4.div(one, psi);
    const east = get(moduli, word(ring, L.EAST)), west = get(moduli, word(ring, L.WEST));
    const north = get(moduli, word(ring, L.NORTH)), south = get(moduli, word(ring, L.SOUTH));
    const ne = get(moduli, word(ring, L.NORTH_EAST)), sw = get(moduli, word(ring, L.SOUTH_WEST));
    const se = get(moduli, word(ring, L.SOUTH_EAST)), nw = get(moduli, word(ring, L.NORTH_WEST));

    const around = plus(plus(plus(east, west), plus(north, south)), times(half, plus(plus(ne, sw), plus(se, nw))));
    const laplacian = times(get(record, L.FROZEN_INVERSE_AREA), minus(times(half, around), times(three, psi)));
    const rising = minus(ne, sw), falling = minus(se, nw), across = minus(east, west), up = minus(north, south);
    const dx = plus(plus(across, across), plus(rising, falling)), dy = plus(plus(up, up), minus(rising, falling));
    const advection = plus(times(get(record, L.FROZEN_WAVE), dx), times(get(record, L.FROZEN_WAVE + 1), dy));
    const re = minus(laplacian, times(psi, get(record, L.FROZEN_STRETCH)));
    const im = plus(times(psi, get(record, L.FROZEN_DIVERGENCE)), advection);

    // 6ψ̄ Ψ₁Ψ₂Ψ₃ times cos S and sin S.
    const pair = conjugateProduct(get(at, 0), get(at, 1), flip);
    const cosine = all(6 * mean * laneSum(mul(pair, get(at, 2))));
    const sine = all(6 * mean * laneSum(mul(mul(pair, flip), swapped(get(at, 2)))));
    const own = times(psi, psi), others = plus(v128.shuffle<f32>(own, own, 1, 2, 0, 0), v128.shuffle<f32>(own, own, 2, 0, 1, 1));
    const cubic = times(times(three, psi), plus(own, plus(others, others))), step = times(dt, reciprocal);
    const swell = times(step, minus(minus(times(e, minus(psi, re)), cubic), times(cosine, reciprocal)));
    const turn = times(step, minus(times(sine, reciprocal), times(e, im)));

    // (1 + swell) exp(i turn) − 1, to second order.
    const spin = times(plus(one, swell), turn), gain = minus(swell, times(half, times(spin, turn)));
    advance(at, 0, v128.shuffle<f32>(gain, spin, 0, 4, 0, 4), flip);
    advance(at, 1, v128.shuffle<f32>(gain, spin, 1, 5, 1, 5), flip);
    advance(at, 2, v128.shuffle<f32>(gain, spin, 2, 6, 2, 6), flip);
  }
}
