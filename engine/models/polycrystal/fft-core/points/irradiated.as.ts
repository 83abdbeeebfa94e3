// Hardening of irradiated austenitic steel (Vincent et al., J. Nucl. Mater. 2020, equations 11 to 13).
// The twelve systems are in the order of their planes, three to each.
import { exp } from '../../../../compute/simd-math.as';
import {
  add,
  addMul,
  broadcast,
  div,
  get,
  mul,
  set,
  setSingle,
  splat,
  sub,
  subMul,
} from '../../../../compute/simd.as';
import { history, local, scratch, slipSystem } from './batch.as';
import { activeEnd, ENTRY_BYTES, firstActive, numberOf, SLIP_INCREMENT } from './flow.as';
import * as P from './layout';
import { AFTER_LAW } from './voxel-law.as';

// The law's constants.
const FRICTION = 0;
const UNLOCKING_STRESS = 1;
const INVERSE_UNLOCKING_SLIP = 2;
const SHEAR_MODULUS = 3;
const LOOP_MODULUS = 4;
const INVERSE_FREE_PATH = 5;
const ANNIHILATION = 6;
const LOOP_STORAGE = 7;
const SWEEPING = 8;
const LOOP_SATURATION = 9;

/** A step can multiply the dislocations a hundredfold, so their midpoint values are found by iteration. */
const MIDPOINT_PASSES = 4;

// @inline
function constant(index: usize): v128 {
  return broadcast(slipSystem(0), P.HARDENING_CONSTANTS + index);
}

// @inline
function committed(variable: usize): v128 {
  return get(history + P.HARDENING, variable);
}

/** dr_s = [(√(Σ_{u≠s} r_u) + √(K Σ r_L))/κ − G r_s]|dγ_s|. Leaves the new densities in `density`. */
// prettier-ignore
function multiplyDislocations(slip: usize, density: usize, loops: v128): void {
  const fromLoops = f64x2.sqrt(mul(constant(LOOP_STORAGE), loops)), half = splat(0.5);
  for (let s: usize = 0; s < 12; s++) set(density, s, committed(P.DISLOCATIONS + s));
  for (let pass = 0; pass < MIDPOINT_PASSES; pass++) {
    let twiceTotal = splat(0);
    for (let s: usize = 0; s < 12; s++) twiceTotal = add(twiceTotal, add(get(density, s), committed(P.DISLOCATIONS + s)));
    for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) {
      const s = numberOf(entry), old = committed(P.DISLOCATIONS + s), step = f64x2.abs(get(slip, s));
      const others = f64x2.pmax(mul(half, sub(twiceTotal, add(get(density, s), old))), splat(0));
      const rate = subMul(mul(constant(INVERSE_FREE_PATH), add(f64x2.sqrt(others), fromLoops)), constant(ANNIHILATION), old);
      const change = div(mul(rate, step), addMul(splat(1), mul(half, constant(ANNIHILATION)), step));
      set(density, s, f64x2.pmax(add(old, change), mul(half, old)));
    }
  }
}

/** dr_L = −A (r_L − r_sat)(Σ r_s)(Σ|dγ_s|) on each plane. It is stiff beside voids, so it is solved exactly. */
// prettier-ignore
function sweepLoops(slip: usize, density: usize): v128 {
  let total = splat(0);
  for (let plane: usize = 0; plane < 4; plane++) {
    let glide = splat(0), twiceDensity = splat(0);
    for (let s = plane * 3; s < plane * 3 + 3; s++) {
      glide = add(glide, f64x2.abs(get(slip, s)));
      twiceDensity = add(twiceDensity, add(get(density, s), committed(P.DISLOCATIONS + s)));
    }
    const old = committed(P.FRANK_LOOPS + plane), kept = exp(mul(mul(splat(-0.5), constant(SWEEPING)), mul(glide, twiceDensity)));
    const change = mul(sub(splat(1), kept), sub(constant(LOOP_SATURATION), old));
    setSingle(scratch + P.NEW_HARDENING, P.FRANK_LOOPS + plane, change);
    total = add(total, add(old, change));
  }
  return total;
}

/** τc = τ₀ + τa exp(−|γ|/γ₀) + μ √(Σ a r) + α μ √(Σ r_L) */
// prettier-ignore
export function irradiated(): void {
  const slip = local(AFTER_LAW), density = slip + 192, increments = scratch + P.NEW_HARDENING;
  for (let s: usize = 0; s < 12; s++) set(slip, s, splat(0));
  for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) set(slip, numberOf(entry), get(entry, SLIP_INCREMENT));
  let loops = splat(0);
  for (let plane: usize = 0; plane < 4; plane++) loops = add(loops, committed(P.FRANK_LOOPS + plane));
  multiplyDislocations(slip, density, loops);
  const common = addMul(constant(FRICTION), constant(LOOP_MODULUS), f64x2.sqrt(f64x2.abs(sweepLoops(slip, density))));

  for (let s: usize = 0; s < 12; s++) {
    let forest = splat(0);
    for (let u: usize = 0; u < 12; u++) forest = addMul(forest, broadcast(slipSystem(s), P.INTERACTION + u), get(density, u));
    const total = f64x2.abs(add(committed(P.SIGNED_SLIP + s), get(slip, s)));
    const locked = mul(constant(UNLOCKING_STRESS), exp(f64x2.neg(mul(total, constant(INVERSE_UNLOCKING_SLIP)))));
    setSingle(increments, s, sub(addMul(add(common, locked), constant(SHEAR_MODULUS), f64x2.sqrt(forest)), committed(s)));
    setSingle(increments, P.SIGNED_SLIP + s, get(slip, s));
    setSingle(increments, P.DISLOCATIONS + s, sub(get(density, s), committed(P.DISLOCATIONS + s)));
  }
}
