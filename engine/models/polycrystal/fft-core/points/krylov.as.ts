// The sweeps of Newton's method with conjugate gradients. Vectors are strains times C0, like the unknown, and
// ⟨a, b⟩ = a:C0⁻¹:b, in which the operator C0:Γ:C_t:C0⁻¹ is symmetric on compatible fields.
import { addMul, get, set, splat } from '../../../../compute/simd.as';
import {
  addToSum,
  argument,
  iterate,
  laneWeights,
  law,
  linearPart,
  localTensor,
  nextPair,
  openBatch,
  scratch,
  writeField,
} from './batch.as';
import { evaluateFlow } from './flow.as';
import { compatibleStrain, mismatch } from './iteration.as';
import * as P from './layout';
import { factoriseTangent, solveTangent } from './tangent.as';
import {
  contract,
  loadRotation,
  referenceStrain,
  referenceStress,
  subtractScaled,
  toCrystal,
  toSample,
} from './tensor.as';
import { eliminatePressure, recoverPressure } from './voxel-law.as';

function product(a: usize, b: usize): v128 {
  referenceStrain(b, localTensor(3));
  return contract(a, localTensor(3));
}

/** field ← −x, from which the Green operator makes the compatible part of the strain. Sums: the strain. */
export function offerUnknown(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    referenceStrain(iterate + P.UNKNOWN, localTensor(0));
    for (let c: usize = 0; c < 6; c++) {
      writeField(c, f64x2.neg(get(iterate + P.UNKNOWN, c)));
      addToSum(c, laneWeights(), get(localTensor(0), c));
    }
  }
}

/** x ← C0:e. Arguments: mean strain (0–5). */
export function acceptCompatible(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    compatibleStrain(localTensor(0));
    referenceStress(localTensor(0), iterate + P.UNKNOWN);
  }
}

/** Stores the consistent tangent, and starts from the residual r = d. Arguments: mean strain. Sum: ⟨r, r⟩. */
export function linearise(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    const r = scratch + P.CG_RESIDUAL;
    mismatch(r);
    for (let c: usize = 0; c < 6; c++) {
      set(scratch + P.CG_DIRECTION, c, splat(0));
      set(scratch + P.CG_SOLUTION, c, splat(0));
    }
    addToSum(0, laneWeights(), product(r, r));
    if (law == P.LAW_VOID) continue;
    loadRotation();
    toCrystal(iterate + P.TRIAL_STRESS, localTensor(0));
    evaluateFlow(localTensor(0));
    factoriseTangent(linearPart(), scratch + P.CG_TANGENT);
  }
}

/** p ← r + βp; field ← C_t:C0⁻¹:p. Argument: β. Sums: the field (0–5), and its work on C0⁻¹:p (6). */
export function applyTangent(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    const p = scratch + P.CG_DIRECTION,
      strain = localTensor(0),
      stress = localTensor(1),
      weights = laneWeights();
    for (let c: usize = 0; c < 6; c++) {
      set(p, c, addMul(get(scratch + P.CG_RESIDUAL, c), argument(0), get(p, c)));
      set(stress, c, splat(0));
    }
    referenceStrain(p, strain);
    if (law != P.LAW_VOID) {
      loadRotation();
      toCrystal(strain, stress);
      eliminatePressure(stress);
      solveTangent(scratch + P.CG_TANGENT, stress);
      recoverPressure(stress, stress);
      toSample(stress, stress);
    }
    for (let c: usize = 0; c < 6; c++) {
      writeField(c, get(stress, c));
      addToSum(c, weights, get(stress, c));
    }
    addToSum(6, weights, contract(strain, stress));
  }
}

/** solution += αp; r += α C0:e. Arguments: mean strain (0–5), α (6). Sum: ⟨r, r⟩. */
export function advanceConjugate(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    const r = scratch + P.CG_RESIDUAL,
      solution = scratch + P.CG_SOLUTION,
      minusAlpha = f64x2.neg(argument(6));
    subtractScaled(solution, solution, minusAlpha, scratch + P.CG_DIRECTION);
    compatibleStrain(localTensor(0));
    referenceStress(localTensor(0), localTensor(0));
    subtractScaled(r, r, minusAlpha, localTensor(0));
    addToSum(0, laneWeights(), product(r, r));
  }
}

/** Arguments: mean strain. Sum: ⟨d, solution⟩, the rate at which the energy falls along the Newton direction. */
export function measureDescent(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    mismatch(localTensor(0));
    addToSum(0, laneWeights(), product(localTensor(0), scratch + P.CG_SOLUTION));
  }
}

/** x += length × solution. Argument: length. */
export function stepAlongSolution(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();)
    subtractScaled(iterate + P.UNKNOWN, iterate + P.UNKNOWN, f64x2.neg(argument(0)), scratch + P.CG_SOLUTION);
}
