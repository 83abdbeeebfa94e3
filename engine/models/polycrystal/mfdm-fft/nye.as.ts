// The Nye tensor of the present pair, in the sample frame.
import {
  add,
  addMul,
  broadcast,
  div,
  dot3,
  get,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
} from '../../../compute/simd.as';
import { constants, iterate, local, readFrom, ROTATION } from '../fft-core/points/batch.as';
import * as P from '../fft-core/points/layout';
import { AFTER_LAW } from '../fft-core/points/voxel-law.as';
import * as M from './layout';

// Local arrays.
const ALPHA: usize = AFTER_LAW;
/** The unit vector along d = X:α, in which direction dislocations would have to climb; or zero. */
const CLIMB: usize = ALPHA + 144;
export const AFTER_NYE: usize = CLIMB + 48;

// @inline
export function model(index: usize): v128 {
  return broadcast(constants, P.MODEL_CONSTANTS + index);
}

// @inline
export function fields(): usize {
  return usize(real(constants, P.MODEL_CONSTANTS + M.FIELDS));
}

/** The work area follows the twelve resistances. */
// @inline
export function work(offset: usize): usize {
  return iterate + P.FLOW + 96 + offset;
}

// @inline
export function alpha(i: usize, j: usize): v128 {
  return get(local(ALPHA), 3 * i + j);
}

/** Reads α, and returns α:α. */
// prettier-ignore
export function loadNye(): v128 {
  let squared = splat(0);
  for (let c: usize = 0; c < 9; c++) {
    const value = readFrom(fields(), M.NYE + c);
    set(local(ALPHA), c, value);
    squared = addMul(squared, value, value);
  }
  const x = sub(alpha(1, 2), alpha(2, 1)), y = sub(alpha(2, 0), alpha(0, 2)), z = sub(alpha(0, 1), alpha(1, 0));
  // Pure screw dislocations have d = 0, and may glide in any direction.
  const length = dot3(x, x, y, y, z, z), edge = f64x2.gt(length, mul(splat(1e-16), squared));
  const inverse = v128.and(div(splat(1), f64x2.sqrt(length)), edge);
  set(local(CLIMB), 0, mul(x, inverse));
  set(local(CLIMB), 1, mul(y, inverse));
  set(local(CLIMB), 2, mul(z, inverse));
  return squared;
}

/** out ← α × v by rows, after taking from v its part along d. */
// prettier-ignore
export function crossWith(vx: v128, vy: v128, vz: v128, out: usize): void {
  const d = local(CLIMB), along = dot3(vx, get(d, 0), vy, get(d, 1), vz, get(d, 2));
  const x = subMul(vx, along, get(d, 0)), y = subMul(vy, along, get(d, 1)), z = subMul(vz, along, get(d, 2));
  for (let i: usize = 0; i < 3; i++) {
    set(out, 3 * i, subMul(mul(alpha(i, 1), z), alpha(i, 2), y));
    set(out, 3 * i + 1, subMul(mul(alpha(i, 2), x), alpha(i, 0), z));
    set(out, 3 * i + 2, subMul(mul(alpha(i, 0), y), alpha(i, 1), x));
  }
}

/** From nine components by rows to the six of the symmetric part. */
export function symmetrise(a: usize, out: usize): void {
  for (let c: usize = 0; c < 3; c++) set(out, c, get(a, 4 * c));
  set(out, 3, mul(splat(0.5), add(get(a, 5), get(a, 7))));
  set(out, 4, mul(splat(0.5), add(get(a, 2), get(a, 6))));
  set(out, 5, mul(splat(0.5), add(get(a, 1), get(a, 3))));
}

/** Component `i` of R v, or of Rᵀ v. */
// @inline
export function rotated(i: usize, transposed: bool, x: v128, y: v128, z: v128): v128 {
  const r = local(ROTATION) + (transposed ? i << 4 : i * 48);
  return transposed
    ? dot3(get(r, 0), x, get(r, 3), y, get(r, 6), z)
    : dot3(get(r, 0), x, get(r, 1), y, get(r, 2), z);
}
