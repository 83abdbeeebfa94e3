// The real-space parts of a step, a few rows at a time. The fields of the components follow one another.
import { log } from '../../../compute/simd-math.as';
import {
  add,
  addMul,
  broadcast,
  div,
  get,
  laneSum,
  mul,
  set,
  splat,
  sub,
  subMul,
  word,
} from '../../../compute/simd.as';
import * as L from './layout';

// @inline
export function property(table: usize, component: usize, which: usize): v128 {
  return broadcast(table, component * L.PER_COMPONENT + L.FIRST_COMPONENT + which);
}

/**
 * Takes C_i∗n in the first K fields of `work`, and all concentrations but the last in the next. Leaves h_i n, then
 * μ_i − μ_K without their gradient terms, then the density's potential with `share` of its correlation term.
 * Each weight is written as h(c_i, p) with p = Σc², so that Σ_i u_i ∂h_i/∂c_j = u_j h_c(c_j) + 2c_j Σ_i u_i h_p(c_i).
 */
// prettier-ignore
export function potentials(
  chunk: usize, thread: usize, grid: usize, table: usize, density: usize, work: usize, scratch: usize, stride: usize,
  interpolation: i32, share: f64, energies: usize,
): void {
  const rows = word(grid, L.ROWS), pitch = word(grid, L.PITCH), width = word(grid, L.WIDTH), field = rows * pitch;
  const count = word(grid, L.COMPONENTS), last = count - 1, first = chunk * word(grid, L.CHUNK_ROWS);
  const cs = scratch + thread * stride, mus = cs + count * 16;
  const one = splat(1), half = splat(0.5), floor = splat(L.FLOOR), omega = broadcast(table, L.OMEGA);
  const halfEta = mul(half, broadcast(table, L.ETA)), thirdChi = div(broadcast(table, L.CHI), splat(3));
  const sixthEta = div(halfEta, splat(3)), twelfthChi = mul(thirdChi, splat(0.25)), part = splat(share);
  let energy = splat(0);
  for (let row = first, end = min(first + word(grid, L.CHUNK_ROWS), rows); row < end; row++)
    for (let at = row * pitch, stop = at + width; at < stop; at += 16) {
      const n = get(density + at), us = work + at, out = us + count * field;
      let rest = one, p = splat(0);
      for (let i: usize = 0; i < count; i++) {
        const raw = i < last ? get(out + i * field) : rest, c = f64x2.pmax(raw, floor);
        rest = sub(rest, raw);
        p = addMul(p, c, c);
        set(cs, i, c);
      }
      const inverse = div(one, p), entropic = mul(omega, add(n, one)), halfN = mul(half, n);
      let mixing = splat(0), correlation = mixing, throughP = mixing;
      for (let i: usize = 0; i < count; i++) {
        const c = get(cs, i), u = get(us + i * field);
        let h = c, hc = one, hp = splat(0);
        if (interpolation == 2) {
          const ratio = mul(c, inverse);
          h = mul(c, ratio);
          hc = add(ratio, ratio);
          hp = f64x2.neg(mul(ratio, ratio));
        } else if (interpolation == 1) {
          const factor = sub(add(one, c), p);
          h = mul(c, factor);
          hc = add(factor, c);
          hp = f64x2.neg(c);
        } else if (interpolation == 3) {
          // (c_j − c_k)² = 2(p − c²) − (1 − c)²
          const c2 = mul(c, c), others = sub(one, c), quarter = mul(splat(0.25), c2);
          const inner = addMul(subMul(add(one, c), splat(2), sub(p, c2)), others, others);
          const bracket = addMul(mul(splat(15), mul(others, inner)), c, sub(mul(splat(9), c2), splat(5)));
          const product = sub(mul(others, sub(mul(splat(6), c), one)), inner);
          h = mul(quarter, bracket);
          hc = addMul(mul(mul(half, c), bracket), quarter, addMul(addMul(splat(-5), splat(27), c2), splat(15), product));
          hp = mul(splat(-30), mul(quarter, others));
        }
        const logarithm = sub(log(c), property(table, i, L.LOG_REFERENCE));
        mixing = addMul(mixing, c, logarithm);
        correlation = addMul(correlation, h, u);
        throughP = addMul(throughP, hp, u);
        set(mus, i, subMul(mul(entropic, logarithm), halfN, mul(hc, u)));
        set(us + i * field, 0, mul(h, n));
      }
      const common = mul(n, throughP), n2 = mul(n, n);
      for (let i: usize = 0; i < last; i++)
        set(out + i * field, 0, subMul(sub(get(mus, i), get(mus, last)), common, sub(get(cs, i), get(cs, last))));
      const ideal = addMul(n, n2, sub(mul(thirdChi, n), halfEta));
      set(out + last * field, 0, subMul(addMul(ideal, omega, mixing), part, correlation));
      const polynomial = mul(n2, addMul(half, n, sub(mul(twelfthChi, n), sixthEta)));
      energy = add(energy, subMul(addMul(polynomial, entropic, mixing), halfN, correlation));
    }
  store<f64>(energies + chunk * 8, laneSum(energy));
}

/** Turns ∇(μ_i − μ_K) into Σ_j L_ij ∇μ_j, and finds the chunk's largest κ_i L_ii. */
// prettier-ignore
export function fluxes(
  chunk: usize, _thread: usize, grid: usize, table: usize, concentrations: usize, slopes: usize, largest: usize,
): void {
  const rows = word(grid, L.ROWS), pitch = word(grid, L.PITCH), width = word(grid, L.WIDTH), field = rows * pitch;
  const count = word(grid, L.COMPONENTS), last = count - 1, first = chunk * word(grid, L.CHUNK_ROWS);
  const dimensions = word(grid, L.DIMENSIONS), one = splat(1);
  let most = splat(0);
  for (let row = first, end = min(first + word(grid, L.CHUNK_ROWS), rows); row < end; row++)
    for (let at = row * pitch, stop = at + width; at < stop; at += 16) {
      const cs = concentrations + at;
      let total = splat(0);
      for (let i: usize = 0; i < count; i++) total = addMul(total, property(table, i, L.MOBILITY), get(cs + i * field));
      const inverse = div(one, total);
      for (let i: usize = 0; i < count; i++) {
        const own = mul(property(table, i, L.MOBILITY), get(cs + i * field));
        most = f64x2.pmax(most, mul(mul(property(table, i, L.KAPPA), own), subMul(one, own, inverse)));
      }
      for (let axis: usize = 0; axis < dimensions; axis++) {
        const along = slopes + at + axis * last * field;
        let mean = splat(0);
        for (let i: usize = 0; i < last; i++)
          mean = addMul(mean, mul(property(table, i, L.MOBILITY), get(cs + i * field)), get(along + i * field));
        for (let i: usize = 0; i < last; i++) {
          const own = mul(property(table, i, L.MOBILITY), get(cs + i * field));
          set(along + i * field, 0, mul(own, subMul(get(along + i * field), mean, inverse)));
        }
      }
    }
  store<f64>(largest + chunk * 8, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
}

/** Raises concentrations to the floor, and rescales the others so that all add up to 1. */
// prettier-ignore
export function floorAndRescale(chunk: usize, _thread: usize, grid: usize, concentrations: usize): void {
  const rows = word(grid, L.ROWS), pitch = word(grid, L.PITCH), width = word(grid, L.WIDTH), field = rows * pitch;
  const count = word(grid, L.COMPONENTS), first = chunk * word(grid, L.CHUNK_ROWS), floor = splat(L.FLOOR);
  for (let row = first, end = min(first + word(grid, L.CHUNK_ROWS), rows); row < end; row++)
    for (let at = concentrations + row * pitch, stop = at + width; at < stop; at += 16) {
      let room = splat(1), free = splat(0);
      for (let i: usize = 0; i < count; i++) {
        const c = get(at + i * field), low = f64x2.lt(c, floor);
        room = sub(room, v128.and(floor, low));
        free = add(free, v128.andnot(c, low));
      }
      const scale = div(room, free);
      for (let i: usize = 0; i < count; i++) {
        const c = get(at + i * field);
        set(at + i * field, 0, v128.bitselect(floor, mul(scale, c), f64x2.lt(c, floor)));
      }
    }
}
