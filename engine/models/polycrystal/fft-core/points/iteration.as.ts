// The sweeps of one iteration, the same for every scheme. With x the unknown and θ = 1 in the polarisation form,
// the law gives σ and C0:ε = x − θσ. The Green operator turns τ = σ − C0:ε into the compatible strain e, and the
// mismatch C0:(e − ε) is the residual.
import {
  add,
  addMul,
  broadcast,
  get,
  getSingle,
  mul,
  real,
  set,
  setSingle,
  splat,
  sub,
  subMul,
} from '../../../../compute/simd.as';
import {
  addToSum,
  argument,
  constants,
  crystal,
  iterate,
  laneWeights,
  law,
  localTensor,
  nextPair,
  openBatch,
  readField,
  scratch,
  writeField,
} from './batch.as';
import * as P from './layout';
import { contract, loadRotation, referenceStrain, referenceStress, toCrystal, toSample } from './tensor.as';
import { solveElastic, solveViscoplastic } from './voxel-law.as';

/** The law's right-hand side in the crystal frame: the elastic strain so far, plus C0⁻¹:x. */
// @inline
export function rightHandSide(r: usize): void {
  loadRotation();
  referenceStrain(iterate + P.UNKNOWN, r);
  toCrystal(r, r);
  for (let c: usize = 0; c < 6; c++) set(r, c, add(get(r, c), get(crystal + P.ELASTIC_STRAIN, c)));
}

/** Solves the law of the present pair for its trial stress. Returns whether it converged. */
// @inline
export function updateStress(): bool {
  const stress = iterate + P.TRIAL_STRESS,
    r = localTensor(0),
    inCrystal = localTensor(1);
  if (law == P.LAW_VOID) return true;
  rightHandSide(r);
  let converged = true;
  if (law == P.LAW_ELASTIC) {
    solveElastic(r, inCrystal);
  } else {
    toCrystal(stress, inCrystal);
    converged = solveViscoplastic(r, inCrystal);
  }
  toSample(inCrystal, stress);
  return converged;
}

/** field ← τ. Sums: σ (0–5), τ (6–11), σ:σ (12), voxels whose law did not converge (13). */
// @inline
export function offerPolarisation(converged: bool): void {
  const weights = laneWeights(),
    stress = iterate + P.TRIAL_STRESS,
    factor = splat(1 + real(constants, P.POLARISED));
  if (!converged) addToSum(13, weights, splat(1));
  for (let c: usize = 0; c < 6; c++) {
    const polarisation = sub(mul(factor, get(stress, c)), get(iterate + P.UNKNOWN, c));
    writeField(c, polarisation);
    addToSum(c, weights, get(stress, c));
    addToSum(6 + c, weights, polarisation);
  }
  addToSum(12, weights, contract(stress, stress));
}

export function solveLaw(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) offerPolarisation(updateStress());
}

/** out ← e: the fluctuation in the field, plus the mean in arguments 0–5. */
// @inline
export function compatibleStrain(out: usize): void {
  for (let c: usize = 0; c < 6; c++) set(out, c, add(readField(c), argument(c)));
}

/** out ← C0:(e − ε) */
// @inline
export function mismatch(out: usize): void {
  const polarised = broadcast(constants, P.POLARISED);
  compatibleStrain(out);
  referenceStress(out, out);
  for (let c: usize = 0; c < 6; c++)
    set(
      out,
      c,
      addMul(sub(get(out, c), get(iterate + P.UNKNOWN, c)), polarised, get(iterate + P.TRIAL_STRESS, c)),
    );
}

// @inline
function slot(index: usize): usize {
  return scratch + P.ANDERSON_SLOT_BYTES * index;
}

/**
 * Measures the residual d, and brings Anderson's history up to date: the slot `newest` holds the last residual and
 * the last departure from a plain update, and becomes the changes in residual and in update.
 * Arguments: mean strain (0–5), relaxation ω (6), slots in use (7), newest slot (8).
 * Sums: d:d (0); in the C0⁻¹ product, d with itself (1), the newest change with itself (2), each change with d (3–6).
 */
export function measureResidual(batch: usize, thread: usize, shard: usize): void {
  openBatch(batch, thread, shard);
  const d = localTensor(0),
    weighted = localTensor(1),
    change = localTensor(2),
    relaxation = argument(6);
  const used = usize(real(constants, P.ARGUMENTS + 7)),
    newest = usize(real(constants, P.ARGUMENTS + 8));
  while (nextPair()) {
    const weights = laneWeights();
    mismatch(d);
    addToSum(0, weights, contract(d, d));
    if (used == 0) continue;

    const latest = slot(newest);
    for (let c: usize = 0; c < 6; c++) {
      set(change, c, sub(get(d, c), getSingle(latest + P.RESIDUAL_CHANGE, c)));
      setSingle(latest + P.RESIDUAL_CHANGE, c, get(change, c));
      setSingle(
        latest + P.UPDATE_CHANGE,
        c,
        addMul(getSingle(latest + P.UPDATE_CHANGE, c), relaxation, get(d, c)),
      );
    }
    referenceStrain(change, weighted);
    addToSum(2, weights, contract(change, weighted));

    referenceStrain(d, weighted);
    addToSum(1, weights, contract(d, weighted));
    const w0 = get(weighted, 0),
      w1 = get(weighted, 1),
      w2 = get(weighted, 2),
      two = splat(2);
    const w3 = mul(two, get(weighted, 3)),
      w4 = mul(two, get(weighted, 4)),
      w5 = mul(two, get(weighted, 5));
    for (let index: usize = 0; index < used; index++) {
      const f = slot(index) + P.RESIDUAL_CHANGE;
      const normal = addMul(addMul(mul(w0, getSingle(f, 0)), w1, getSingle(f, 1)), w2, getSingle(f, 2));
      const shear = addMul(addMul(mul(w3, getSingle(f, 3)), w4, getSingle(f, 4)), w5, getSingle(f, 5));
      addToSum(3 + index, weights, add(normal, shear));
    }
  }
}

/**
 * x ← x + ω d − Σ γⱼ (change in update)ⱼ.
 * Arguments: mean strain (0–5), ω (6), slots in use (7), the slot to fill next or −1 (8), γ (9–12).
 */
export function updateUnknown(batch: usize, thread: usize, shard: usize): void {
  openBatch(batch, thread, shard);
  const d = localTensor(0),
    departure = localTensor(1),
    relaxation = argument(6);
  const used = usize(real(constants, P.ARGUMENTS + 7)),
    next = i32(real(constants, P.ARGUMENTS + 8));
  while (nextPair()) {
    mismatch(d);
    let a0 = splat(0),
      a1 = a0,
      a2 = a0,
      a3 = a0,
      a4 = a0,
      a5 = a0;
    for (let index: usize = 0; index < used; index++) {
      const g = slot(index) + P.UPDATE_CHANGE,
        gamma = argument(9 + index);
      a0 = subMul(a0, gamma, getSingle(g, 0));
      a1 = subMul(a1, gamma, getSingle(g, 1));
      a2 = subMul(a2, gamma, getSingle(g, 2));
      a3 = subMul(a3, gamma, getSingle(g, 3));
      a4 = subMul(a4, gamma, getSingle(g, 4));
      a5 = subMul(a5, gamma, getSingle(g, 5));
    }
    set(departure, 0, a0);
    set(departure, 1, a1);
    set(departure, 2, a2);
    set(departure, 3, a3);
    set(departure, 4, a4);
    set(departure, 5, a5);
    const x = iterate + P.UNKNOWN,
      pending = slot(next);
    for (let c: usize = 0; c < 6; c++) {
      set(x, c, add(get(x, c), addMul(get(departure, c), relaxation, get(d, c))));
      if (next < 0) continue;
      setSingle(pending + P.RESIDUAL_CHANGE, c, get(d, c));
      setSingle(pending + P.UPDATE_CHANGE, c, get(departure, c));
    }
  }
}

/** Both in one sweep, while the batch is still in the cache. */
export function updateAndSolveLaw(batch: usize, thread: usize, shard: usize): void {
  updateUnknown(batch, thread, shard);
  solveLaw(batch, thread, shard);
}
