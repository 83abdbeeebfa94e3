// The flow rule of all slip systems at one stress. With x = τ − χ,
// Δγ = Δt [γ̇₁ ⟨(|x| − κ)/D⟩ⁿ¹ + γ̇₂ (|x|/D)ⁿ²] sgn x. A power law has only the first term, with κ = χ = 0 and a drag
// D that hardens, and a loop of its own for speed.
import { pow } from '../../../../compute/simd-math.as';
import {
  add,
  addMul,
  broadcast,
  dot3,
  get,
  getSingle,
  mul,
  real,
  set,
  splat,
  sub,
  withSign,
  word,
} from '../../../../compute/simd.as';
import { iterate, law, LAW_LOCALS, local, phase, slipSystem, systemCount } from './batch.as';
import * as P from './layout';

// The list of systems that slip. An entry has these lane pairs, then its system's address and its resistance's number.
export const SLIP_INCREMENT: usize = 0;
/** ∂Δγ/∂τ */
export const SLIP_SLOPE: usize = 1;
export const ENTRY_BYTES: usize = 48;
const ACTIVE: usize = LAW_LOCALS;
/** The first local offset after the list. */
export const AFTER_ACTIVE: usize = ACTIVE + ENTRY_BYTES * P.MAX_SYSTEMS;

/** The end of the list. */
export let activeEnd: usize = 0;

// @inline
export function firstActive(): usize {
  return local(ACTIVE);
}
// @inline
export function systemOf(entry: usize): usize {
  return load<u32>(entry, 32);
}
// @inline
export function numberOf(entry: usize): usize {
  return load<u32>(entry, 36);
}

// @inline
export function resolvedStress(system: usize, s0: v128, s1: v128, s2: v128, s3: v128, s4: v128): v128 {
  const partial = dot3(broadcast(system, 0), s0, broadcast(system, 1), s1, broadcast(system, 2), s2);
  return add(partial, addMul(mul(broadcast(system, 3), s3), broadcast(system, 4), s4));
}

/** Ends a list that a model's own flow rule has made. */
// @inline
export function closeList(end: usize): void {
  activeEnd = end;
}

// @inline
export function list(entry: usize, system: usize, index: usize, slip: v128, slope: v128): usize {
  set(entry, SLIP_INCREMENT, slip);
  set(entry, SLIP_SLOPE, slope);
  store<u32>(entry, system, 32);
  store<u32>(entry, index, 36);
  return entry + ENTRY_BYTES;
}

// prettier-ignore
function powerLaw(stress: usize): v128 {
  const s0 = get(stress, 0), s1 = get(stress, 1), s2 = get(stress, 2), s3 = get(stress, 3), s4 = get(stress, 4);
  const flow = iterate + P.FLOW, count = systemCount;
  let entry = firstActive(), potential = splat(0);
  for (let index: usize = 0, system = slipSystem(0); index < count; index++, system += 8 * P.SYSTEM_DOUBLES) {
    const resistance = word(system, 2 * P.RESISTANCE);
    const tau = resolvedStress(system, s0, s1, s2, s3, s4), inverseDrag = getSingle(flow, resistance);
    const ratio = mul(f64x2.abs(tau), inverseDrag);
    if (!v128.any_true(f64x2.gt(ratio, broadcast(system, P.NEGLIGIBLE_RATIO)))) continue;
    const secant = mul(mul(broadcast(system, P.REFERENCE_SLIP), inverseDrag), pow(ratio, real(system, P.EXPONENT) - 1));
    const slip = mul(secant, tau);
    potential = addMul(potential, slip, mul(tau, broadcast(system, P.INVERSE_EXPONENT_PLUS_ONE)));
    entry = list(entry, system, resistance, slip, mul(secant, broadcast(system, P.EXPONENT)));
  }
  activeEnd = entry;
  return potential;
}

// prettier-ignore
function thresholdLaw(stress: usize): v128 {
  const flow = iterate + P.FLOW, count = systemCount, zero = splat(0), kinematic = hasBackStress();
  let entry = firstActive(), potential = zero;
  for (let index: usize = 0, system = slipSystem(0); index < count; index++, system += 8 * P.SYSTEM_DOUBLES) {
    let x = resolvedStress(system, get(stress, 0), get(stress, 1), get(stress, 2), get(stress, 3), get(stress, 4));
    if (kinematic) x = sub(x, getSingle(flow, count + index));
    const size = f64x2.abs(x), excess = f64x2.pmax(sub(size, getSingle(flow, index)), zero);
    const inverseDrag = broadcast(system, P.INVERSE_DRAG), ratio = mul(excess, inverseDrag), creepRatio = mul(size, inverseDrag);
    const glides = v128.any_true(f64x2.gt(ratio, broadcast(system, P.NEGLIGIBLE_RATIO)));
    const creeps = v128.any_true(f64x2.gt(creepRatio, broadcast(system, P.NEGLIGIBLE_CREEP_RATIO)));
    if (!glides && !creeps) continue;
    let slip = zero, slope = zero;
    if (glides) {
      const power = v128.and(pow(ratio, real(system, P.EXPONENT) - 1), f64x2.gt(ratio, zero));
      const secant = mul(mul(broadcast(system, P.REFERENCE_SLIP), inverseDrag), power);
      slip = mul(secant, excess);
      slope = mul(secant, broadcast(system, P.EXPONENT));
      potential = addMul(potential, slip, mul(excess, broadcast(system, P.INVERSE_EXPONENT_PLUS_ONE)));
    }
    if (creeps) {
      const secant = mul(mul(broadcast(system, P.CREEP_SLIP), inverseDrag), pow(creepRatio, real(system, P.CREEP_EXPONENT) - 1));
      slip = addMul(slip, secant, size);
      slope = addMul(slope, secant, broadcast(system, P.CREEP_EXPONENT));
      potential = addMul(potential, mul(secant, size), mul(size, broadcast(system, P.INVERSE_CREEP_EXPONENT_PLUS_ONE)));
    }
    entry = list(entry, system, index, withSign(slip, x), slope);
  }
  activeEnd = entry;
  return potential;
}

// @inline
export function hasThreshold(): bool {
  return law >= P.LAW_OVERSTRESS;
}

// @inline
export function hasBackStress(): bool {
  return usize(real(phase, P.PHASE_FLOW_VARIABLES)) > systemCount;
}

/** Lists the systems that slip under a crystal-frame stress, and returns the flow potential Σ ∫ Δγ dτ. */
export function evaluateFlow(stress: usize): v128 {
  return hasThreshold() ? thresholdLaw(stress) : powerLaw(stress);
}

/** out ← Σ Δγ m, the five deviatoric components of the plastic strain increment. */
// @inline
export function sumPlasticStrain(out: usize): void {
  let e0 = splat(0),
    e1 = e0,
    e2 = e0,
    e3 = e0,
    e4 = e0;
  for (let entry = firstActive(), end = activeEnd; entry < end; entry += ENTRY_BYTES) {
    const system = systemOf(entry),
      slip = get(entry, SLIP_INCREMENT);
    e0 = addMul(e0, slip, broadcast(system, 0));
    e1 = addMul(e1, slip, broadcast(system, 1));
    e2 = addMul(e2, slip, broadcast(system, 2));
    e3 = addMul(e3, slip, broadcast(system, 3));
    e4 = addMul(e4, slip, broadcast(system, 4));
  }
  set(out, 0, e0);
  set(out, 1, e1);
  set(out, 2, e2);
  set(out, 3, e3);
  set(out, 4, e4);
}
