// The voxel law: A:σ + Σ m Δγ(m:σ) = r, where A is the elastic compliance, plus C0⁻¹ in the polarisation form.
// It is solved in the crystal frame, where A and the Schmid tensors are the same for every voxel of a phase.
// Slip keeps the volume, so the pressure is linear and is eliminated; five unknowns remain.
import {
  add,
  addMul,
  broadcast,
  div,
  dot3,
  get,
  mul,
  set,
  splat,
  sub,
  subMul,
} from '../../../../compute/simd.as';
import { linearPart, local, phase } from './batch.as';
import { AFTER_ACTIVE, evaluateFlow, sumPlasticStrain } from './flow.as';
import * as P from './layout';
import { factoriseTangent, solveTangent } from './tangent.as';

const STEP: usize = AFTER_ACTIVE;
const FACTORS: usize = STEP + 80;
/** The first local offset that the voxel law leaves free. */
export const AFTER_LAW: usize = FACTORS + 240;
const MAX_EVALUATIONS = 200;

// @inline
function dot5(a: usize, b: usize): v128 {
  const first = dot3(get(a, 0), get(b, 0), get(a, 1), get(b, 1), get(a, 2), get(b, 2));
  return add(first, addMul(mul(get(a, 3), get(b, 3)), get(a, 4), get(b, 4)));
}

/** ½ σ:A:σ − σ:r for one component. */
// @inline
function elasticEnergy(stress: usize, r: usize, c: usize): v128 {
  const s = get(stress, c);
  return mul(s, sub(mul(mul(splat(0.5), get(linearPart(), c)), s), get(r, c)));
}

/** Turns a component of the plastic strain in `step` into the residual r − A:σ − Δεᵖ. */
// @inline
function residual(step: usize, stress: usize, r: usize, c: usize): void {
  set(step, c, subMul(sub(get(r, c), get(step, c)), get(linearPart(), c), get(stress, c)));
}

// @inline
function advance(stress: usize, step: usize, c: usize): void {
  set(stress, c, add(get(stress, c), get(step, c)));
}

/** Takes back half of the last step in the chosen lanes. */
function backtrack(stress: usize, step: usize, lanes: v128): void {
  for (let c: usize = 0; c < 5; c++) {
    const half = v128.and(mul(splat(0.5), get(step, c)), lanes);
    set(stress, c, sub(get(stress, c), half));
    set(step, c, sub(get(step, c), half));
  }
}

/** The equation is the gradient of a convex potential, so Newton's method with backtracking on it converges. */
function newton(r: usize, stress: usize): bool {
  const step = local(STEP),
    factors = local(FACTORS);
  // A first guess that overflows is taken back towards zero.
  let ceiling = splat(1e200);
  for (let c: usize = 0; c < 5; c++) set(step, c, get(stress, c));

  for (let evaluation = 0; evaluation < MAX_EVALUATIONS; evaluation++) {
    let potential = add(evaluateFlow(stress), add(elasticEnergy(stress, r, 0), elasticEnergy(stress, r, 1)));
    potential = add(
      potential,
      add(add(elasticEnergy(stress, r, 2), elasticEnergy(stress, r, 3)), elasticEnergy(stress, r, 4)),
    );
    const lower = f64x2.le(potential, ceiling);
    if (!i64x2.all_true(lower)) {
      backtrack(stress, step, v128.not(lower));
      continue;
    }
    // The margin covers rounding, and the slip of systems that drop in and out of the list.
    ceiling = addMul(potential, splat(1e-7), f64x2.abs(potential));

    sumPlasticStrain(step);
    residual(step, stress, r, 0);
    residual(step, stress, r, 1);
    residual(step, stress, r, 2);
    residual(step, stress, r, 3);
    residual(step, stress, r, 4);
    factoriseTangent(linearPart(), factors);
    solveTangent(factors, step);
    advance(stress, step, 0);
    advance(stress, step, 1);
    advance(stress, step, 2);
    advance(stress, step, 3);
    advance(stress, step, 4);

    // Convergence is quadratic, so a small step is accepted without evaluating the flow rule again.
    const scale = f64x2.pmin(add(dot5(stress, stress), splat(1e-24)), broadcast(phase, P.PHASE_STRESS_SCALE));
    if (i64x2.all_true(f64x2.le(dot5(step, step), mul(broadcast(phase, P.PHASE_TOLERANCE), scale))))
      return true;
  }
  return false;
}

// @inline
export function eliminatePressure(r: usize): void {
  set(r, 1, subMul(get(r, 1), broadcast(phase, P.PHASE_PRESSURE_COUPLING), get(r, 5)));
}

// @inline
export function recoverPressure(r: usize, stress: usize): void {
  const direct = mul(broadcast(phase, P.PHASE_PRESSURE_STIFFNESS), get(r, 5));
  set(stress, 5, subMul(direct, broadcast(phase, P.PHASE_PRESSURE_COUPLING), get(stress, 1)));
}

export function solveElastic(r: usize, stress: usize): void {
  eliminatePressure(r);
  for (let c: usize = 0; c < 5; c++) set(stress, c, div(get(r, c), get(linearPart(), c)));
  recoverPressure(r, stress);
}

/** Starts from the stress that is there. Returns whether it converged. Overwrites `r`. */
export function solveViscoplastic(r: usize, stress: usize): bool {
  eliminatePressure(r);
  const converged = newton(r, stress);
  recoverPressure(r, stress);
  return converged;
}
