// Hardening laws. Each turns the listed slip increments into increments of its variables, in the scratch record.
import { exp, pow } from '../../../../compute/simd-math.as';
import {
  accumulate,
  add,
  addMul,
  broadcast,
  div,
  get,
  mul,
  real,
  set,
  setSingle,
  splat,
  sub,
  subMul,
  withSign,
} from '../../../../compute/simd.as';
import { history, law, local, phase, resistanceCount, scratch, slipSystem, systemCount } from './batch.as';
import { activeEnd, ENTRY_BYTES, firstActive, numberOf, SLIP_INCREMENT, systemOf } from './flow.as';
import { irradiated } from './irradiated.as';
import * as P from './layout';
import { AFTER_LAW } from './voxel-law.as';

/** Per resistance s, Σₜ h_st |Δγₜ|. */
function weightedSlip(): usize {
  const weighted = local(AFTER_LAW),
    count = resistanceCount;
  for (let s: usize = 0; s < count; s++) set(weighted, s, splat(0));
  for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) {
    const slip = f64x2.abs(get(entry, SLIP_INCREMENT)),
      interaction = systemOf(entry) + 8 * P.INTERACTION;
    for (let s: usize = 0; s < count; s++) accumulate(weighted, s, mul(slip, broadcast(interaction, s)));
  }
  return weighted;
}

/** The mean slope of κ̄(Γ) = τ₀ + (τ₁ + θ₁Γ)(1 − exp(−θ₀Γ/τ₁)) over the step. Constants: τ₁, θ₀/τ₁, θ₁. */
function voceSlope(constants: usize, slip: v128): v128 {
  const tau1 = broadcast(constants, 0),
    decay = broadcast(constants, 1),
    theta1 = broadcast(constants, 2);
  const before = get(history + P.SLIP),
    remaining = exp(f64x2.neg(mul(decay, before)));
  // (1 − e⁻ˣ)/x, from its series where the difference would cancel.
  const x = mul(decay, slip),
    kept = exp(f64x2.neg(x)),
    one = splat(1);
  const share = v128.bitselect(subMul(one, splat(0.5), x), div(sub(one, kept), x), f64x2.lt(x, splat(1e-5)));
  const saturating = mul(mul(addMul(tau1, theta1, before), mul(decay, remaining)), share);
  return addMul(saturating, theta1, subMul(one, remaining, kept));
}

function voce(slip: v128): void {
  const weighted = weightedSlip();
  let slope = splat(0);
  for (let s: usize = 0; s < resistanceCount; s++) {
    // The fourth constant marks a curve that differs from the one before.
    const constants = slipSystem(s) + 8 * P.HARDENING_CONSTANTS;
    if (real(constants, 3) != 0) slope = voceSlope(constants, slip);
    setSingle(scratch + P.NEW_HARDENING, s, mul(slope, get(weighted, s)));
  }
}

/** dξ = h₀ |y|ᵃ sgn y dq, with y = 1 − ξ/ξ∞, by the linearised midpoint rule. Constants: ξ∞, h₀/ξ∞, a. */
function saturation(): void {
  const weighted = weightedSlip();
  for (let s: usize = 0; s < resistanceCount; s++) {
    const constants = slipSystem(s) + 8 * P.HARDENING_CONSTANTS,
      limit = broadcast(constants, 0),
      a = real(constants, 2);
    const y = sub(splat(1), div(get(history + P.HARDENING, s), limit)),
      gap = f64x2.abs(y);
    const euler = mul(mul(broadcast(constants, 1), get(weighted, s)), pow(gap, a));
    const closed = div(mul(euler, gap), addMul(add(gap, splat(1e-300)), splat(0.5 * a), euler));
    setSingle(scratch + P.NEW_HARDENING, s, withSign(mul(limit, f64x2.pmin(closed, gap)), y));
  }
}

/**
 * dρ = h₀(Z₀ + k₁√ρ − k₂ρ)|dγ|, κ = κ₀ + α μb√ρ and dχ = C(η μb√ρ sgn dγ − χ)|dγ|, by the midpoint rule.
 * Variables: κ, χ, ρ. Constants: h₀Z₀, h₀k₁, h₀k₂, α μb, η₀ μb, C.
 */
// prettier-ignore
function superalloy(): void {
  const increments = scratch + P.NEW_HARDENING, one = splat(1), half = splat(0.5);
  for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) {
    const constants = systemOf(entry) + 8 * P.HARDENING_CONSTANTS, s = numberOf(entry);
    const slip = f64x2.abs(get(entry, SLIP_INCREMENT)), density = get(history + P.HARDENING, 2 * systemCount + s);
    const precipitates = broadcast(constants, 0), forest = broadcast(constants, 1), recovery = broadcast(constants, 2);
    const damped = div(slip, addMul(one, mul(half, recovery), slip)), root = f64x2.sqrt(density);
    const steady = subMul(precipitates, recovery, density);
    const midRoot = f64x2.sqrt(f64x2.pmax(addMul(density, mul(half, damped), addMul(steady, forest, root)), splat(0)));
    const stored = f64x2.pmax(mul(damped, addMul(steady, forest, midRoot)), f64x2.neg(mul(half, density)));
    setSingle(increments, 2 * systemCount + s, stored);
    setSingle(increments, s, mul(broadcast(constants, 3), sub(f64x2.sqrt(add(density, stored)), root)));

    const share = div(precipitates, addMul(add(precipitates, splat(1e-300)), forest, midRoot));
    const limit = withSign(mul(mul(broadcast(constants, 4), share), midRoot), get(entry, SLIP_INCREMENT));
    const approach = sub(one, exp(f64x2.neg(mul(broadcast(constants, 5), slip))));
    setSingle(increments, systemCount + s, mul(approach, sub(limit, get(history + P.HARDENING, systemCount + s))));
  }
}

function clearIncrements(): void {
  for (let v: usize = 0, count = usize(real(phase, P.PHASE_VARIABLES)); v < count; v++)
    setSingle(scratch + P.NEW_HARDENING, v, splat(0));
}

/** `slip` is Σ|Δγ|. */
export function integrateHardening(slip: v128): void {
  if (law == P.LAW_VOCE) voce(slip);
  else if (law == P.LAW_SATURATION) saturation();
  else clearIncrements();
  if (law == P.LAW_SUPERALLOY) superalloy();
  if (law == P.LAW_IRRADIATED) irradiated();
}
