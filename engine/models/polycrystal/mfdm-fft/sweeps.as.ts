// The sweeps that take the place of the core's own for a crystal with moving dislocations.
import {
  accumulate,
  add,
  addMul,
  broadcast,
  div,
  dot3,
  get,
  getSingle,
  mul,
  real,
  set,
  setSingle,
  splat,
  sub,
} from '../../../compute/simd.as';
import {
  constants,
  crystal,
  history,
  iterate,
  law,
  local,
  localTensor,
  nextPair,
  openBatch,
  readFrom,
  scratch,
  slipSystem,
  writeTo,
} from '../fft-core/points/batch.as';
import {
  activeEnd,
  ENTRY_BYTES,
  firstActive,
  numberOf,
  SLIP_INCREMENT,
  SLIP_SLOPE,
} from '../fft-core/points/flow.as';
import { offerPolarisation, rightHandSide, updateUnknown } from '../fft-core/points/iteration.as';
import * as P from '../fft-core/points/layout';
import { predict as predictStrain, storeSlip } from '../fft-core/points/step.as';
import { loadRotation, toCrystal, toSample } from '../fft-core/points/tensor.as';
import { eliminatePressure, recoverPressure, solveElastic } from '../fft-core/points/voxel-law.as';
import { AFTER_SOLVE, evaluate, MOTION, solveDeviator } from './law.as';
import * as M from './layout';
import { alpha, crossWith, fields, loadNye, model, rotated, symmetrise, work } from './nye.as';

// Local arrays of nine components.
const FIRST: usize = AFTER_SOLVE;
const SECOND: usize = FIRST + 144;

/** (b⊗n):B, from the symmetric and the skew part of each. */
// prettier-ignore
function resolveBackStress(b: usize): void {
  const symmetric = localTensor(0);
  symmetrise(b, symmetric);
  toCrystal(symmetric, symmetric);
  const x = sub(get(b, 7), get(b, 5)), y = sub(get(b, 2), get(b, 6)), z = sub(get(b, 3), get(b, 1));
  const wx = rotated(0, true, x, y, z), wy = rotated(1, true, x, y, z), wz = rotated(2, true, x, y, z);
  for (let s: usize = 0; s < 12; s++) {
    const system = slipSystem(s);
    let sum = dot3(broadcast(system, P.SPIN), wx, broadcast(system, P.SPIN + 1), wy, broadcast(system, P.SPIN + 2), wz);
    for (let c: usize = 0; c < 5; c++) sum = addMul(sum, broadcast(system, c), get(symmetric, c));
    set(work(M.KINEMATIC), s, sum);
  }
}

/** The core's first guess, and then all that α and B fix for this increment. */
// prettier-ignore
export function predict(batch: usize, thread: usize, shard: usize): void {
  predictStrain(batch, thread, shard);
  for (openBatch(batch, thread, shard); nextPair(); ) {
    if (law != P.LAW_OF_MODEL) continue;
    const b = local(FIRST), flux = local(SECOND), strain = localTensor(0), strength = get(history + P.HARDENING);
    loadRotation();
    for (let c: usize = 0; c < 9; c++) set(b, c, readFrom(fields(), M.BACK_STRESS + c));
    resolveBackStress(b);
    set(work(M.ROUNDING), 0, addMul(splat(1e-200), mul(splat(1e-4), loadNye()), mul(strength, strength)));
    for (let l: usize = 0; l < 3; l++) {
      crossWith(splat(l == 0 ? 1 : 0), splat(l == 1 ? 1 : 0), splat(l == 2 ? 1 : 0), flux);
      let force = splat(0);
      for (let c: usize = 0; c < 9; c++) force = addMul(force, get(b, c), get(flux, c));
      set(work(M.BACK_FORCE), l, force);
      symmetrise(flux, strain);
      toCrystal(strain, strain);
      for (let c: usize = 0; c < 5; c++) set(work(M.GLIDE) + 80 * l, c, get(strain, c));
    }
  }
}

// prettier-ignore
export function solveLaw(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair(); ) {
    const r = localTensor(0), stress = localTensor(1);
    let converged = true;
    if (law != P.LAW_VOID) {
      rightHandSide(r);
      if (law == P.LAW_ELASTIC) {
        solveElastic(r, stress);
      } else {
        toCrystal(iterate + P.TRIAL_STRESS, stress);
        eliminatePressure(r);
        converged = solveDeviator(r, stress);
        recoverPressure(r, stress);
      }
      toSample(stress, iterate + P.TRIAL_STRESS);
    }
    offerPolarisation(converged);
  }
}

export function updateAndSolveLaw(batch: usize, thread: usize, shard: usize): void {
  updateUnknown(batch, thread, shard);
  solveLaw(batch, thread, shard);
}

/** Lᵖ Δt in the sample frame, from the strain and the spin that `storeSlip` left. */
// prettier-ignore
function slipDistortion(out: usize): void {
  const strain = localTensor(0), spin = scratch + P.NEW_PLASTIC_SPIN;
  for (let c: usize = 0; c < 5; c++) set(strain, c, getSingle(scratch + P.NEW_PLASTIC_STRAIN, c));
  set(strain, 5, splat(0));
  toSample(strain, strain);
  for (let i: usize = 0; i < 3; i++) {
    const w = rotated(i, false, getSingle(spin, 0), getSingle(spin, 1), getSingle(spin, 2)), j = (i + 1) % 3, k = (i + 2) % 3;
    set(out, 4 * i, get(strain, i));
    set(out, 3 * k + j, add(get(strain, 3 + i), w));
    set(out, 3 * j + k, sub(get(strain, 3 + i), w));
  }
}

/**
 * Backward Euler in y = τc − τ₀, which is singular at y = 0: y − yₙ = θ₀(1 − y/y_s) ΔΓ + K/2y, with
 * K = k₀η²μ²b Σ |α·n|(|Δγ| + |α × v| Δt). The positive root of that quadratic.
 */
// prettier-ignore
function harden(slip: v128, flux: v128): void {
  const cuts = localTensor(2);
  let forest = splat(0);
  for (let plane: usize = 0; plane < 4; plane++) {
    const n = slipSystem(3 * plane) + 8 * P.HARDENING_CONSTANTS, a = broadcast(n, 0), b = broadcast(n, 1), c = broadcast(n, 2);
    const x = rotated(0, false, a, b, c), y = rotated(1, false, a, b, c), z = rotated(2, false, a, b, c);
    let squared = splat(0);
    for (let i: usize = 0; i < 3; i++) {
      const through = dot3(alpha(i, 0), x, alpha(i, 1), y, alpha(i, 2), z);
      squared = addMul(squared, through, through);
    }
    set(cuts, plane, f64x2.sqrt(squared));
    forest = addMul(forest, get(cuts, plane), mul(splat(3), flux));
  }
  for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES)
    forest = addMul(forest, get(cuts, numberOf(entry) / 3), f64x2.abs(get(entry, SLIP_INCREMENT)));

  const old = sub(get(history + P.HARDENING), model(M.TAU0)), voce = mul(model(M.THETA0), add(slip, flux));
  const twiceA = mul(splat(2), add(splat(1), div(voce, model(M.SATURATION)))), b = add(old, voce);
  const y = div(add(b, f64x2.sqrt(addMul(mul(b, b), twiceA, mul(model(M.FOREST), forest)))), twiceA);
  for (let s: usize = 0; s < 12; s++) setSingle(scratch + P.NEW_HARDENING, s, sub(y, old));
  setSingle(scratch + P.NEW_TREND, 0, splat(0));
}

/** Beside an interface with normal n, the flow has no components that shear across it. They go to `removed`. */
// prettier-ignore
function blockAtInterface(flow: usize, removed: usize): void {
  const axis = usize(real(constants, P.MODEL_CONSTANTS + M.INTERFACE_AXIS)), mask = readFrom(fields(), M.INTERFACE);
  for (let i: usize = 0; i < 3; i++) {
    if (i == axis) continue;
    const blocked = mul(mask, get(flow, 3 * i + axis));
    accumulate(removed, 3 * i + axis, blocked);
    set(flow, 3 * i + axis, sub(get(flow, 3 * i + axis), blocked));
  }
}

/** Writes the increment's flux and slip to the grid, and hardens. It reports no lag: the paper freezes τc. */
// prettier-ignore
export function integrateSlip(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair(); ) {
    if (law != P.LAW_OF_MODEL) continue;
    const motion = local(MOTION), flux = local(FIRST), slipFlow = local(SECOND), removed = slipFlow + 144, strain = localTensor(0);
    loadRotation();
    toCrystal(iterate + P.TRIAL_STRESS, strain);
    evaluate(strain);
    const slip = storeSlip(), travel = mul(get(motion, 4), slip);
    slipDistortion(slipFlow);
    loadNye();
    crossWith(mul(travel, get(motion, 0)), mul(travel, get(motion, 1)), mul(travel, get(motion, 2)), flux);
    for (let c: usize = 0; c < 9; c++) set(removed, c, splat(0));
    blockAtInterface(flux, removed);
    blockAtInterface(slipFlow, removed);

    let fluxSquared = splat(0), slope = splat(0);
    for (let c: usize = 0; c < 9; c++) {
      fluxSquared = addMul(fluxSquared, get(flux, c), get(flux, c));
      writeTo(fields(), M.FLUX + c, get(flux, c));
      writeTo(fields(), M.SLIP_FLOW + c, get(slipFlow, c));
      accumulate(slipFlow, c, get(flux, c));
    }
    for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) slope = add(slope, get(entry, SLIP_SLOPE));
    const fluxSize = f64x2.sqrt(fluxSquared);
    writeTo(fields(), M.TRAVEL, travel);
    writeTo(fields(), M.COMPLIANCE, mul(slope, add(splat(1), div(fluxSize, add(slip, splat(1e-300))))));
    harden(slip, fluxSize);

    symmetrise(slipFlow, strain);
    toCrystal(strain, strain);
    for (let c: usize = 0; c < 5; c++) setSingle(scratch + P.NEW_PLASTIC_STRAIN, c, get(strain, c));
    symmetrise(removed, strain);
    toCrystal(strain, work(M.GLIDE));
  }
}

/** After the commit: what the interface kept from flowing is elastic strain, to be relaxed in the next increment. */
export function returnBlockedStrain(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    if (law != P.LAW_OF_MODEL) continue;
    for (let c: usize = 0; c < 6; c++) accumulate(crystal + P.ELASTIC_STRAIN, c, get(work(M.GLIDE), c));
  }
}
