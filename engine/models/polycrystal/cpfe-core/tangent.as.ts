// The nominal stress P = Fe S Qᵀ of an updated point, where Q = Fp⁻¹R, and its consistent tangent.
import { addAt, addMul, dotTriple, get, real, set, splat } from '../../../compute/simd.as';
import { takeColumn } from './elimination.as';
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
import { dotSix, putRow, times, transpose } from './tensor.as';

/** Leaves Qᵀ in `INVERSE`. */
export function nominalStress(q: usize, p: usize): void {
  transpose(q, work + INVERSE);
  times(work + FE, work + STRESS, work + TEMPORARY);
  times(work + TEMPORARY, work + INVERSE, p);
}

/** dP = Fe (dS + W S + S Wᵀ) Qᵀ for a unit trial strain, where dQ = Q W. */
// prettier-ignore
function responseTo(strain: usize, response: usize): void {
  const w = work, spin = w + SECOND, sum = w + THIRD, step = w + STEP, t = w + TEMPORARY;
  takeColumn(w + SYSTEM, strain + 8, step);
  let xx: f64 = 0, xy = xx, xz = xx, yx = xx, yy = xx, yz = xx, zx = xx, zy = xx, zz = xx;
  for (let a = w + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) {
    if (real(a, BY_STRESS) == 0) continue;
    const slip = dotSix(a + 8 * DRIVE, step) + real(a, BY_HARDENING) * real(step, 6);
    const turned = a + 8 * TURNED, n = recordOf(a) + 8 * RECORD_NORMAL, third = (slip * dotTriple(turned, n)) / 3;
    const x = slip * real(turned, 0), y = slip * real(turned, 1), z = slip * real(turned, 2);
    xx = xx - x * real(n, 0) + third; xy -= x * real(n, 1); xz -= x * real(n, 2);
    yx -= y * real(n, 0); yy = yy - y * real(n, 1) + third; yz -= y * real(n, 2);
    zx -= z * real(n, 0); zy -= z * real(n, 1); zz = zz - z * real(n, 2) + third;
  }
  putRow(spin, xx, xy, xz);
  putRow(spin + 24, yx, yy, yz);
  putRow(spin + 48, zx, zy, zz);
  times(spin, w + STRESS, t);
  yz = real(step, 3) + (real(t, 5) + real(t, 7));
  xz = real(step, 4) + (real(t, 2) + real(t, 6));
  xy = real(step, 5) + (real(t, 1) + real(t, 3));
  putRow(sum, real(step, 0) + 2 * real(t, 0), xy, xz);
  putRow(sum + 24, xy, real(step, 1) + 2 * real(t, 4), yz);
  putRow(sum + 48, xz, yz, real(step, 2) + 2 * real(t, 8));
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
    for (let k: usize = 0; k < 3; k++) {
      const first = real(fe + k * 24, a),
        second = a == b ? 0 : real(fe + k * 24, b);
      putRow(
        strains + strain * 80 + k * 24,
        first * real(q, b) + second * real(q, a),
        first * real(q + 24, b) + second * real(q + 24, a),
        first * real(q + 48, b) + second * real(q + 48, a),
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
