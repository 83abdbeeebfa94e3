// The voxel law with moving dislocations: A:σ + Σ m Δγ + sym(α × v) Δt = r, where α, B and τc are frozen.
// With M the map from a velocity to sym(α × v), the glide force is g = Mᵀσ − g_B, and v Δt = c Σ|Δγ| g/|g|.
// The Jacobian is not symmetric, so there is no potential: Newton's method backtracks on the residual instead.
import { pow } from '../../../compute/simd-math.as';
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
  splat,
  sub,
  subMul,
  withSign,
} from '../../../compute/simd.as';
import { history, linearPart, local, phase, slipSystem } from '../fft-core/points/batch.as';
import {
  activeEnd,
  closeList,
  ENTRY_BYTES,
  firstActive,
  list,
  resolvedStress,
  SLIP_INCREMENT,
  SLIP_SLOPE,
  sumPlasticStrain,
  systemOf,
} from '../fft-core/points/flow.as';
import * as P from '../fft-core/points/layout';
import * as M from './layout';
import { AFTER_NYE, model, work } from './nye.as';

// Local arrays.
/** g/|g|, then 1/|g|, then c and Σ|Δγ|. */
export const MOTION: usize = AFTER_NYE;
/** M g/|g| */
const DIRECTION: usize = MOTION + 96;
const RESIDUAL: usize = DIRECTION + 80;
const STEP: usize = RESIDUAL + 80;
const JACOBIAN: usize = STEP + 80;
export const AFTER_SOLVE: usize = JACOBIAN + 400;

const MAX_EVALUATIONS = 200;

// @inline
function dot5(a: usize, b: usize): v128 {
  let sum = mul(get(a, 0), get(b, 0));
  for (let c: usize = 1; c < 5; c++) sum = addMul(sum, get(a, c), get(b, c));
  return sum;
}

/** Lists the systems that slip under τ − (b⊗n):B, and returns Σ|Δγ|. */
// prettier-ignore
function listSlip(stress: usize, inverseStrength: v128): v128 {
  let entry = firstActive(), total = splat(0);
  for (let s: usize = 0; s < 12; s++) {
    const system = slipSystem(s);
    const resolved = resolvedStress(system, get(stress, 0), get(stress, 1), get(stress, 2), get(stress, 3), get(stress, 4));
    const tau = sub(resolved, get(work(M.KINEMATIC), s)), ratio = mul(f64x2.abs(tau), inverseStrength);
    // Flux multiplies slip many times over, so the core's threshold for negligible slip is lowered.
    if (!v128.any_true(f64x2.gt(ratio, mul(splat(0.8), broadcast(system, P.NEGLIGIBLE_RATIO))))) continue;
    const secant = mul(mul(broadcast(system, P.REFERENCE_SLIP), inverseStrength), pow(ratio, real(system, P.EXPONENT) - 1));
    total = addMul(total, secant, f64x2.abs(tau));
    entry = list(entry, system, s, mul(secant, tau), mul(secant, broadcast(system, P.EXPONENT)));
  }
  closeList(entry);
  return total;
}

/** Slip and dislocation motion at a stress. */
// prettier-ignore
export function evaluate(stress: usize): void {
  const motion = local(MOTION), inverseStrength = div(splat(1), get(history + P.HARDENING));
  set(motion, 4, mul(model(M.MOBILITY), mul(inverseStrength, inverseStrength)));
  set(motion, 5, listSlip(stress, inverseStrength));
  let squared = get(work(M.ROUNDING));
  for (let l: usize = 0; l < 3; l++) {
    const force = sub(dot5(work(M.GLIDE) + 80 * l, stress), get(work(M.BACK_FORCE), l));
    set(motion, l, force);
    squared = addMul(squared, force, force);
  }
  set(motion, 3, div(splat(1), f64x2.sqrt(squared)));
  for (let c: usize = 0; c < 5; c++) set(local(DIRECTION), c, splat(0));
  for (let l: usize = 0; l < 3; l++) {
    set(motion, l, mul(get(motion, l), get(motion, 3)));
    for (let c: usize = 0; c < 5; c++) accumulate(local(DIRECTION), c, mul(get(motion, l), get(work(M.GLIDE) + 80 * l, c)));
  }
}

/** Returns the residual's square. */
// prettier-ignore
function residual(r: usize, stress: usize): v128 {
  const out = local(RESIDUAL), travel = mul(get(local(MOTION), 4), get(local(MOTION), 5));
  sumPlasticStrain(out);
  for (let c: usize = 0; c < 5; c++) {
    const plastic = addMul(get(out, c), travel, get(local(DIRECTION), c));
    set(out, c, subMul(sub(get(r, c), plastic), get(linearPart(), c), get(stress, c)));
  }
  return dot5(out, out);
}

/** J = A + Σ (∂Δγ/∂τ)(m + c sgn τ M ĝ) ⊗ m + (c Σ|Δγ|/|g|) M (I − ĝ⊗ĝ) Mᵀ, a row at a time in registers. */
// prettier-ignore
function assembleJacobian(): void {
  const motion = local(MOTION), direction = local(DIRECTION), mobility = get(motion, 4);
  const turning = mul(mul(mobility, get(motion, 5)), get(motion, 3)), zero = splat(0);
  for (let i: usize = 0; i < 5; i++) {
    const diagonal = get(linearPart(), i), along = get(direction, i), row = local(JACOBIAN) + 80 * i;
    let j0 = i == 0 ? diagonal : zero, j1 = i == 1 ? diagonal : zero, j2 = i == 2 ? diagonal : zero;
    let j3 = i == 3 ? diagonal : zero, j4 = i == 4 ? diagonal : zero;
    for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) {
      const m = systemOf(entry), pull = withSign(mobility, get(entry, SLIP_INCREMENT));
      const factor = mul(get(entry, SLIP_SLOPE), addMul(broadcast(m, i), pull, along));
      j0 = addMul(j0, factor, broadcast(m, 0));
      j1 = addMul(j1, factor, broadcast(m, 1));
      j2 = addMul(j2, factor, broadcast(m, 2));
      j3 = addMul(j3, factor, broadcast(m, 3));
      j4 = addMul(j4, factor, broadcast(m, 4));
    }
    // The three columns of M add their outer products, and M ĝ takes its own away.
    for (let l: usize = 0; l < 4 && v128.any_true(turning); l++) {
      const column = l < 3 ? work(M.GLIDE) + 80 * l : direction;
      const factor = mul(l < 3 ? turning : f64x2.neg(turning), get(column, i));
      j0 = addMul(j0, factor, get(column, 0));
      j1 = addMul(j1, factor, get(column, 1));
      j2 = addMul(j2, factor, get(column, 2));
      j3 = addMul(j3, factor, get(column, 3));
      j4 = addMul(j4, factor, get(column, 4));
    }
    set(row, 0, j0);
    set(row, 1, j1);
    set(row, 2, j2);
    set(row, 3, j3);
    set(row, 4, j4);
  }
}

/** step ← J⁻¹ residual, by LU. J is a positive definite matrix plus a term of rank one, and needs no pivoting. */
// prettier-ignore
function solveStep(): void {
  const j = local(JACOBIAN), b = local(RESIDUAL), x = local(STEP);
  for (let pivot: usize = 0; pivot < 5; pivot++) {
    const inverse = div(splat(1), get(j, 6 * pivot));
    set(j, 6 * pivot, inverse);
    for (let row = pivot + 1; row < 5; row++) {
      const factor = mul(get(j, 5 * row + pivot), inverse);
      for (let c = pivot + 1; c < 5; c++) set(j, 5 * row + c, subMul(get(j, 5 * row + c), factor, get(j, 5 * pivot + c)));
      set(b, row, subMul(get(b, row), factor, get(b, pivot)));
    }
  }
  for (let row = 4; row >= 0; row--) {
    let sum = get(b, row);
    for (let c = row + 1; c < 5; c++) sum = subMul(sum, get(j, 5 * row + c), get(x, c));
    set(x, row, mul(sum, get(j, 6 * row)));
  }
}

/** Solves for the five deviatoric stresses, from those that are there. Returns whether it converged. */
// prettier-ignore
export function solveDeviator(r: usize, stress: usize): bool {
  const step = local(STEP);
  let ceiling = splat(1e200);
  for (let c: usize = 0; c < 5; c++) set(step, c, get(stress, c));
  for (let evaluation = 0; evaluation < MAX_EVALUATIONS; evaluation++) {
    evaluate(stress);
    const squared = residual(r, stress), worse = v128.not(f64x2.le(squared, ceiling));
    if (v128.any_true(worse)) {
      for (let c: usize = 0; c < 5; c++) {
        const half = v128.and(mul(splat(0.5), get(step, c)), worse);
        set(stress, c, sub(get(stress, c), half));
        set(step, c, sub(get(step, c), half));
      }
      continue;
    }
    // A lane that has converged must not hold the other back by its rounding.
    ceiling = addMul(squared, splat(1e-14), dot5(r, r));
    assembleJacobian();
    solveStep();
    for (let c: usize = 0; c < 5; c++) accumulate(stress, c, get(step, c));
    // g/|g| turns within a hundredth of τc, five times faster than the power law changes.
    const scale = f64x2.pmin(add(dot5(stress, stress), splat(1e-24)), broadcast(phase, P.PHASE_STRESS_SCALE));
    if (i64x2.all_true(f64x2.le(mul(splat(5), dot5(step, step)), mul(broadcast(phase, P.PHASE_TOLERANCE), scale)))) return true;
  }
  return false;
}
