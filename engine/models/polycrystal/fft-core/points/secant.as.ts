// The sweeps of Wen and Zabaras's schemes, which add up the strains that two Green operators give.
import {
  add,
  addMul,
  broadcast,
  div,
  get,
  getSingle,
  mul,
  set,
  splat,
  subMul,
} from '../../../../compute/simd.as';
import {
  addToSum,
  argument,
  history,
  iterate,
  laneWeights,
  local,
  localTensor,
  nextPair,
  openBatch,
  scratch,
  systemCount,
  writeField,
} from './batch.as';
import {
  activeEnd,
  ENTRY_BYTES,
  evaluateFlow,
  firstActive,
  SLIP_SLOPE,
  sumPlasticStrain,
  systemOf,
} from './flow.as';
import { compatibleStrain } from './iteration.as';
import * as P from './layout';
import { factoriseTangent, solveTangent } from './tangent.as';
import { loadRotation, referenceStress, toCrystal, toSample } from './tensor.as';
import { AFTER_LAW } from './voxel-law.as';

function listSlip(): void {
  loadRotation();
  toCrystal(iterate + P.TRIAL_STRESS, localTensor(0));
  evaluateFlow(localTensor(0));
}

/**
 * The secant compliance M = Σ (∂Δγ/∂τ)/n m⊗m is singular, so 10⁻³ tr M is added to its diagonal.
 * Argument: the least compliance. Sums: the isotropic shear modulus of M⁻¹ (0), and the voxels that have one (1).
 */
export function secantModulus(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    if (systemCount == 0) continue;
    listSlip();
    let trace = splat(0);
    for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) {
      set(entry, SLIP_SLOPE, div(get(entry, SLIP_SLOPE), broadcast(systemOf(entry), P.EXPONENT)));
      trace = addMul(trace, splat(0.5), get(entry, SLIP_SLOPE));
    }
    const column = localTensor(1),
      factors = local(AFTER_LAW);
    for (let c: usize = 0; c < 5; c++) set(column, c, addMul(argument(0), splat(1e-3), trace));
    factoriseTangent(column, factors);
    for (let unit: usize = 0; unit < 5; unit++) {
      for (let c: usize = 0; c < 5; c++) set(column, c, splat(c == unit ? 1 : 0));
      solveTangent(factors, column);
      addToSum(0, laneWeights(), mul(splat(0.1), get(column, unit)));
    }
    addToSum(1, laneWeights(), splat(1));
  }
}

/** field ← a σ − b σₙ − c x + d Δεᵖ. Arguments: a, b, c, d. */
export function offerStress(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    const plastic = localTensor(1);
    for (let c: usize = 0; c < 6; c++) set(plastic, c, splat(0));
    if (systemCount > 0 && v128.any_true(argument(3))) {
      listSlip();
      sumPlasticStrain(plastic);
      toSample(plastic, plastic);
    }
    for (let c: usize = 0; c < 6; c++) {
      const stress = subMul(
        mul(argument(0), get(iterate + P.TRIAL_STRESS, c)),
        argument(1),
        getSingle(history + P.STRESS, c),
      );
      writeField(
        c,
        addMul(subMul(stress, argument(2), get(iterate + P.UNKNOWN, c)), argument(3), get(plastic, c)),
      );
    }
  }
}

/** Keeps the first operator's strain. Arguments: mean strain. */
export function collectStrain(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) compatibleStrain(scratch + P.NEXT_UNKNOWN);
}

/** x ← C0:(the kept strain + the second operator's). Arguments: zeros, for the mean. */
export function takeCollected(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    const strain = localTensor(0);
    compatibleStrain(strain);
    for (let c: usize = 0; c < 6; c++) set(strain, c, add(get(strain, c), get(scratch + P.NEXT_UNKNOWN, c)));
    referenceStress(strain, iterate + P.UNKNOWN);
  }
}
