// The nominal stress P = Fe S Qᵀ of an updated point, where Q = Fp⁻¹R, and its consistent tangent.
import { addAt, addMul, dotTriple, get, put, real, set, splat } from '../../../compute/simd.as';
import { RECORD_NORMAL } from './layout';
import { activeEnd, recordOf, solveSystem, work } from './point.as';
import {
  ACTIVE,
  ACTIVE_BYTES,
  BY_HARDENING,
  BY_STRESS,
  DRIVE,
  FE,
  INVERSE,
  ROW,
  SECOND,
  STEP,
  STRAIN_BY_DEFORMATION,
  STRESS,
  STRESS_BY_STRAIN,
  SYSTEM,
  TEMPORARY,
  THIRD,
  TURNED,
} from './scratch.as';
import { dotSix, expand, times, transpose } from './tensor.as';

/** Leaves Qᵀ in `INVERSE`. */
export function nominalStress(q: usize, p: usize): void {
  transpose(q, work + INVERSE);
  times(work + FE, work + STRESS, work + TEMPORARY);
  times(work + TEMPORARY, work + INVERSE, p);
}

/** dP = Fe (dS + W S + S Wᵀ) Qᵀ for a unit trial strain, where dQ = Q W. */
function responseTo(strain: usize, response: usize): void {
  const w = work,
    spin = w + SECOND,
    sum = w + THIRD;
  for (let i: usize = 0; i < 7; i++) put(w + STEP, i, real(w + SYSTEM + i * ROW, strain + 8));
  for (let pair: usize = 0; pair < 5; pair++) set(spin, pair, splat(0));
  for (let a = w + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) {
    if (real(a, BY_STRESS) == 0) continue;
    const slip = dotSix(a + 8 * DRIVE, w + STEP) + real(a, BY_HARDENING) * real(w + STEP, 6);
    const turned = a + 8 * TURNED,
      normal = recordOf(a) + 8 * RECORD_NORMAL,
      third = (slip * dotTriple(turned, normal)) / 3;
    for (let i: usize = 0; i < 3; i++) {
      for (let j: usize = 0; j < 3; j++) addAt(spin + i * 24, j, -slip * real(turned, i) * real(normal, j));
      addAt(spin, 4 * i, third);
    }
  }
  times(spin, w + STRESS, w + TEMPORARY);
  expand(w + STEP, 1, 1, sum);
  for (let i: usize = 0; i < 3; i++)
    for (let j: usize = 0; j < 3; j++)
      addAt(sum + i * 24, j, real(w + TEMPORARY + i * 24, j) + real(w + TEMPORARY + j * 24, i));
  times(w + FE, sum, w + TEMPORARY);
  times(w + TEMPORARY, w + INVERSE, response);
}

/** ∂P/∂F as 9 × 9 doubles, after `nominalStress`. It also overwrites the double that follows them. */
export function consistentTangent(q: usize, moduli: usize): void {
  const w = work,
    fe = w + FE,
    responses = w + STRESS_BY_STRAIN,
    strains = w + STRAIN_BY_DEFORMATION;
  solveSystem(7);
  for (let strain: usize = 0; strain < 6; strain++) {
    responseTo(strain, responses + strain * 80);
    const a = strain < 3 ? strain : (strain + 1) % 3,
      b = strain < 3 ? strain : (strain + 2) % 3;
    for (let k: usize = 0; k < 3; k++)
      for (let l: usize = 0; l < 3; l++) {
        const first = real(fe + k * 24, a) * real(q + l * 24, b);
        put(
          strains + strain * 80 + k * 24,
          l,
          a == b ? first : first + real(fe + k * 24, b) * real(q + l * 24, a),
        );
      }
  }
  for (let row: usize = 0; row < 9; row++) {
    let s0 = splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0,
      s4 = s0;
    for (let strain: usize = 0; strain < 6; strain++) {
      const factor = splat(real(responses + strain * 80, row)),
        by = strains + strain * 80;
      s0 = addMul(s0, factor, get(by));
      s1 = addMul(s1, factor, get(by, 1));
      s2 = addMul(s2, factor, get(by, 2));
      s3 = addMul(s3, factor, get(by, 3));
      s4 = addMul(s4, factor, get(by, 4));
    }
    const target = moduli + row * 72;
    set(target, 0, s0);
    set(target, 1, s1);
    set(target, 2, s2);
    set(target, 3, s3);
    set(target, 4, s4);
  }
  // The geometric part, dF Q S Qᵀ.
  times(q, w + STRESS, w + TEMPORARY);
  times(w + TEMPORARY, w + INVERSE, w + SECOND);
  for (let i: usize = 0; i < 3; i++)
    for (let j: usize = 0; j < 3; j++)
      for (let l: usize = 0; l < 3; l++) addAt(moduli, i * 30 + j * 9 + l, real(w + SECOND + l * 24, j));
}
