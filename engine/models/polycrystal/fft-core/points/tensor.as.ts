// Symmetric tensors of a pair of voxels, held as six lane pairs in memory.
import { add, addMul, dot3, get, mul, real, set, splat, sub, subMul } from '../../../../compute/simd.as';
import { constants, crystal, local, ROTATION } from './batch.as';
import * as P from './layout';

const ROOT_THIRD: f64 = 0.5773502691896257;
const ROOT_SIXTH: f64 = 0.4082482904638631;

/** Makes the pair's rotation matrix R, for `toCrystal` and `toSample`. */
export function loadRotation(): void {
  const q = crystal + P.ORIENTATION,
    r = local(ROTATION),
    one = splat(1);
  const w = get(q, 0),
    x = get(q, 1),
    y = get(q, 2),
    z = get(q, 3);
  const x2 = add(x, x),
    y2 = add(y, y),
    z2 = add(z, z);
  const xx = mul(x, x2),
    yy = mul(y, y2),
    zz = mul(z, z2);
  set(r, 0, sub(one, add(yy, zz)));
  set(r, 4, sub(one, add(xx, zz)));
  set(r, 8, sub(one, add(xx, yy)));
  const xy = mul(x, y2),
    wz = mul(w, z2),
    xz = mul(x, z2),
    wy = mul(w, y2),
    yz = mul(y, z2),
    wx = mul(w, x2);
  set(r, 1, sub(xy, wz));
  set(r, 3, add(xy, wz));
  set(r, 2, add(xz, wy));
  set(r, 6, sub(xz, wy));
  set(r, 5, sub(yz, wx));
  set(r, 7, add(yz, wx));
}

/** Row `i` of R, or of Rᵀ, times a vector. */
// @inline
function rowTimes(r: usize, transposed: bool, i: usize, x: v128, y: v128, z: v128): v128 {
  const first = transposed ? i : 3 * i,
    gap: usize = transposed ? 3 : 1;
  return dot3(get(r, first), x, get(r, first + gap), y, get(r, first + 2 * gap), z);
}

/** out ← Q A Qᵀ, with Q = R or Rᵀ. The trace is kept, which gives the last entry. */
// prettier-ignore
// @inline
function congruence(out: usize, transposed: bool, a11: v128, a22: v128, a33: v128, a23: v128, a13: v128, a12: v128): void {
  const r = local(ROTATION);
  let x = rowTimes(r, transposed, 0, a11, a12, a13), y = rowTimes(r, transposed, 0, a12, a22, a23), z = rowTimes(r, transposed, 0, a13, a23, a33);
  const b11 = rowTimes(r, transposed, 0, x, y, z);
  set(out, 5, rowTimes(r, transposed, 1, x, y, z));
  set(out, 4, rowTimes(r, transposed, 2, x, y, z));
  x = rowTimes(r, transposed, 1, a11, a12, a13);
  y = rowTimes(r, transposed, 1, a12, a22, a23);
  z = rowTimes(r, transposed, 1, a13, a23, a33);
  const b22 = rowTimes(r, transposed, 1, x, y, z);
  set(out, 3, rowTimes(r, transposed, 2, x, y, z));
  set(out, 0, b11);
  set(out, 1, b22);
  set(out, 2, sub(add(add(a11, a22), a33), add(b11, b22)));
}

/** From sample components to the crystal's orthonormal basis. `out` may be `a`. */
export function toCrystal(a: usize, out: usize): void {
  congruence(out, true, get(a, 0), get(a, 1), get(a, 2), get(a, 3), get(a, 4), get(a, 5));
  const b11 = get(out, 0),
    b22 = get(out, 1),
    b33 = get(out, 2),
    inPlane = add(b11, b22),
    root2 = splat(Math.SQRT2);
  set(out, 0, mul(splat(Math.SQRT1_2), sub(b22, b11)));
  set(out, 1, mul(splat(ROOT_SIXTH), sub(add(b33, b33), inPlane)));
  set(out, 2, mul(root2, get(out, 3)));
  set(out, 3, mul(root2, get(out, 4)));
  set(out, 4, mul(root2, get(out, 5)));
  set(out, 5, mul(splat(ROOT_THIRD), add(inPlane, b33)));
}

/** The inverse of `toCrystal`. */
export function toSample(b: usize, out: usize): void {
  const half = splat(Math.SQRT1_2),
    mean = mul(splat(ROOT_THIRD), get(b, 5)),
    axial = mul(splat(ROOT_SIXTH), get(b, 1));
  const inPlane = sub(mean, axial),
    split = mul(half, get(b, 0));
  const a23 = mul(half, get(b, 2)),
    a13 = mul(half, get(b, 3)),
    a12 = mul(half, get(b, 4));
  congruence(
    out,
    false,
    sub(inPlane, split),
    add(inPlane, split),
    add(mean, add(axial, axial)),
    a23,
    a13,
    a12,
  );
}

// @inline
function isotropicProduct(a: usize, out: usize, identityPart: v128, tracePart: v128): void {
  const pressure = mul(tracePart, add(add(get(a, 0), get(a, 1)), get(a, 2)));
  set(out, 0, addMul(pressure, identityPart, get(a, 0)));
  set(out, 1, addMul(pressure, identityPart, get(a, 1)));
  set(out, 2, addMul(pressure, identityPart, get(a, 2)));
  set(out, 3, mul(identityPart, get(a, 3)));
  set(out, 4, mul(identityPart, get(a, 4)));
  set(out, 5, mul(identityPart, get(a, 5)));
}

/** out ← C0:strain */
// @inline
export function referenceStress(strain: usize, out: usize): void {
  isotropicProduct(
    strain,
    out,
    splat(2 * real(constants, P.REFERENCE_MU)),
    splat(real(constants, P.REFERENCE_LAMBDA)),
  );
}

/** out ← C0⁻¹:stress */
// @inline
export function referenceStrain(stress: usize, out: usize): void {
  const lambda = real(constants, P.REFERENCE_LAMBDA),
    twoMu = 2 * real(constants, P.REFERENCE_MU);
  isotropicProduct(stress, out, splat(1 / twoMu), splat(-lambda / (twoMu * (3 * lambda + twoMu))));
}

/** a:b of sample-frame tensors. */
// @inline
export function contract(a: usize, b: usize): v128 {
  const shear = dot3(get(a, 3), get(b, 3), get(a, 4), get(b, 4), get(a, 5), get(b, 5));
  return addMul(dot3(get(a, 0), get(b, 0), get(a, 1), get(b, 1), get(a, 2), get(b, 2)), splat(2), shear);
}

/** out ← a − factor b */
// @inline
export function subtractScaled(out: usize, a: usize, factor: v128, b: usize): void {
  set(out, 0, subMul(get(a, 0), factor, get(b, 0)));
  set(out, 1, subMul(get(a, 1), factor, get(b, 1)));
  set(out, 2, subMul(get(a, 2), factor, get(b, 2)));
  set(out, 3, subMul(get(a, 3), factor, get(b, 3)));
  set(out, 4, subMul(get(a, 4), factor, get(b, 4)));
  set(out, 5, subMul(get(a, 5), factor, get(b, 5)));
}
