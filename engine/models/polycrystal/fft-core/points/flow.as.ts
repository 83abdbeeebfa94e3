// The flow rule of all slip systems at one stress: Δγ = γ̇₀ Δt ⟨(|τ| − κ)/D⟩ⁿ sgn τ. A power law has no
// threshold κ and a drag D that hardens; an overstress law has a fixed drag.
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
} from '../../../../compute/simd.as';
import { iterate, law, LAW_LOCALS, local, slipSystem, systemCount } from './batch.as';
import * as P from './layout';

// The list of systems that slip. An entry has these lane pairs, then the address and number of its system.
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
function listSystems(stress: usize, overstress: bool): v128 {
  const s0 = get(stress, 0),
    s1 = get(stress, 1),
    s2 = get(stress, 2),
    s3 = get(stress, 3),
    s4 = get(stress, 4);
  const flow = iterate + P.FLOW,
    count = systemCount;
  let entry = firstActive();
  let potential = splat(0);
  for (let index: usize = 0, system = slipSystem(0); index < count; index++, system += 8 * P.SYSTEM_DOUBLES) {
    const partial = dot3(broadcast(system, 0), s0, broadcast(system, 1), s1, broadcast(system, 2), s2);
    const tau = add(partial, addMul(mul(broadcast(system, 3), s3), broadcast(system, 4), s4));
    const driving = overstress
      ? f64x2.pmax(sub(f64x2.abs(tau), getSingle(flow, index)), splat(0))
      : f64x2.abs(tau);
    const inverseDrag = overstress ? broadcast(system, P.INVERSE_DRAG) : getSingle(flow, index);
    const ratio = mul(driving, inverseDrag);
    if (!v128.any_true(f64x2.gt(ratio, broadcast(system, P.NEGLIGIBLE_RATIO)))) continue;

    let secant = mul(
      mul(broadcast(system, P.REFERENCE_SLIP), inverseDrag),
      pow(ratio, real(system, P.EXPONENT) - 1),
    );
    if (overstress) secant = v128.and(secant, f64x2.gt(ratio, splat(0)));
    const slip = mul(secant, driving);
    potential = addMul(potential, slip, mul(driving, broadcast(system, P.INVERSE_EXPONENT_PLUS_ONE)));
    set(entry, SLIP_INCREMENT, withSign(slip, tau));
    set(entry, SLIP_SLOPE, mul(secant, broadcast(system, P.EXPONENT)));
    store<u32>(entry, system, 32);
    store<u32>(entry, index, 36);
    entry += ENTRY_BYTES;
  }
  activeEnd = entry;
  return potential;
}

/** Lists the systems that slip under a crystal-frame stress, and returns the flow potential Σ ∫ Δγ dτ. */
export function evaluateFlow(stress: usize): v128 {
  return law == P.LAW_OVERSTRESS ? listSystems(stress, true) : listSystems(stress, false);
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
