// The field of one straight segment at one point, with the non-singular core of Cai, Arsenlis, Weinberger and Bulatov.
// It is left as nine lane pairs, whose lane sums the medium's last table turns into the stress.
import {
  accumulate,
  add,
  addAt,
  addMul,
  broadcast,
  div,
  get,
  mul,
  real,
  set,
  splat,
  sub,
} from '../../../compute/simd.as';
import {
  CORE_MONOMIALS,
  MAX_GAUSS_POINTS,
  MEDIUM_COMPLIANCE,
  MEDIUM_CORE_MOMENTS,
  MEDIUM_END_FACTOR,
  MEDIUM_CORE_RANGE,
  MEDIUM_CORE_SQUARED,
  MEDIUM_POISSON_FACTOR,
  MEDIUM_REACHES,
  MEDIUM_RULES,
  MEDIUM_TABLE,
  MEDIUM_TABLE_CELLS,
  PIECE_VECTOR,
  SOURCE_BURGERS,
  SOURCE_LENGTH_SQUARED,
  SOURCE_STRENGTH,
  TABLE_NODE_FLOATS,
} from './layout';

const NODE: usize = 4 * TABLE_NODE_FLOATS;
/** Bisection stops here, whatever the core. */
export const LEAST_HALF: f64 = 1e-9;

let medium: usize = 0;
let table: usize = 0;
let cells: usize = 0;
/** The integrals along the segment of the tabulated gradient, and of the core's monomials. */
let gradient: usize = 0;
let monomials: usize = 0;
let inCore = false;

/** `scratch` has 272 bytes. */
export function useMedium(address: usize, scratch: usize): void {
  medium = address;
  table = <usize>real(medium, MEDIUM_TABLE);
  cells = <usize>real(medium, MEDIUM_TABLE_CELLS);
  gradient = scratch;
  monomials = scratch + 160;
}

/** The fewest Gauss points for a piece of this squared half length, or 0 if it must be halved. */
// @inline
export function gaussCount(distanceSquared: f64, halfSquared: f64): usize {
  for (let count: usize = 0; count < <usize>MAX_GAUSS_POINTS; count++)
    if (distanceSquared >= halfSquared * real(medium, count + MEDIUM_REACHES)) return count + 1;
  return 0;
}

// @inline
export function gaussRule(count: usize): usize {
  return medium + ((count * (count - 1) + MEDIUM_RULES) << 3);
}

/**
 * The core multiplies each spherical harmonic of the gradient by its own function of ρ = r/√(r² + a²). Degrees 1 and 3,
 * which are all that an isotropic solid has, get theirs exactly, through polynomials. The rest get one with the limits
 * of degree 5, which is returned as the table's share.
 */
function addCore(x: f64, y: f64, z: f64, squared: f64, weight: f64): f64 {
  if (!inCore) for (let pair: usize = 0; pair < 7; pair++) set(monomials, pair, splat(0));
  inCore = true;
  const inverse = 1.0 / (squared + real(medium, MEDIUM_CORE_SQUARED));
  const rho2 = squared * inverse,
    rho4 = rho2 * rho2,
    rho7 = rho4 * rho2 * sqrt(rho2);
  const fade = (4.0 + 7.0 * rho7 * rho4) / 11.0;
  const scale = weight * inverse * sqrt(inverse);
  const third = 1.0 - rho2 * fade;
  const linear = scale * (3.0 * (2.5 - 1.5 * rho2 - rho4 * fade) - 10.5 * rho2 * third);
  const cubic = 17.5 * scale * inverse * third;
  addAt(monomials, 0, linear * x);
  addAt(monomials, 1, linear * y);
  addAt(monomials, 2, linear * z);
  const xx = cubic * x * x,
    yy = cubic * y * y,
    zz = cubic * z * z;
  addAt(monomials, 3, xx * x);
  addAt(monomials, 4, xx * y);
  addAt(monomials, 5, xx * z);
  addAt(monomials, 6, yy * x);
  addAt(monomials, 7, cubic * x * y * z);
  addAt(monomials, 8, zz * x);
  addAt(monomials, 9, yy * y);
  addAt(monomials, 10, yy * z);
  addAt(monomials, 11, zz * y);
  addAt(monomials, 12, zz * z);
  return rho7 * fade;
}

/** Lagrange's four weights at `f` between the middle two of four nodes. */
// @inline
function cubicWeights(f: f64): v128 {
  const t = f32x4.splat(<f32>f);
  const first = f32x4.mul(f32x4.add(t, f32x4(0, 1, 1, 1)), f32x4.add(t, f32x4(-1, -1, 0, 0)));
  const second = f32x4.mul(f32x4.add(t, f32x4(-2, -2, -2, -1)), f32x4(-1.0 / 6, 0.5, -0.5, 1.0 / 6));
  return f32x4.mul(first, second);
}

// @inline
function blend(a: v128, b: v128, c: v128, d: v128, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return f32x4.add(
    f32x4.add(f32x4.mul(a, w0), f32x4.mul(b, w1)),
    f32x4.add(f32x4.mul(c, w2), f32x4.mul(d, w3)),
  );
}

// @inline
function alongRow(at: usize, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return blend(
    v128.load(at),
    v128.load(at, NODE),
    v128.load(at, 2 * NODE),
    v128.load(at, 3 * NODE),
    w0,
    w1,
    w2,
    w3,
  );
}

/** The gradient is odd and falls as r⁻², so three faces of a cube hold all of it. */
function addGradient(x: f64, y: f64, z: f64, weight: f64): void {
  const squared = x * x + y * y + z * z;
  if (squared < real(medium, MEDIUM_CORE_RANGE)) weight *= addCore(x, y, z, squared, weight);
  if (weight == 0) return;
  let face: usize = 2,
    major = z,
    u = x,
    v = y;
  if (abs(x) >= abs(y) && abs(x) >= abs(z)) {
    face = 0;
    major = x;
    u = y;
    v = z;
  } else if (abs(y) >= abs(z)) {
    face = 1;
    major = y;
    u = z;
    v = x;
  }
  const inverse = 1.0 / major,
    half = 0.5 * <f64>(<i32>cells);
  u = (u * inverse + 1.0) * half;
  v = (v * inverse + 1.0) * half;
  const i = min(<i32>u, <i32>cells - 1),
    j = min(<i32>v, <i32>cells - 1);
  const wu = cubicWeights(u - <f64>i),
    wv = cubicWeights(v - <f64>j);
  const u0 = v128.shuffle<f32>(wu, wu, 0, 0, 0, 0),
    u1 = v128.shuffle<f32>(wu, wu, 1, 1, 1, 1),
    u2 = v128.shuffle<f32>(wu, wu, 2, 2, 2, 2),
    u3 = v128.shuffle<f32>(wu, wu, 3, 3, 3, 3);
  const v0 = v128.shuffle<f32>(wv, wv, 0, 0, 0, 0),
    v1 = v128.shuffle<f32>(wv, wv, 1, 1, 1, 1),
    v2 = v128.shuffle<f32>(wv, wv, 2, 2, 2, 2),
    v3 = v128.shuffle<f32>(wv, wv, 3, 3, 3, 3);
  const row = (cells + 3) * NODE,
    scale = splat(weight * inverse * abs(inverse));
  let at = table + (face * (cells + 3) + <usize>j) * row + <usize>i * NODE;
  for (let sum = gradient, end = sum + 160; sum < end; sum += 32, at += 16) {
    const four = blend(
      alongRow(at, u0, u1, u2, u3),
      alongRow(at + row, u0, u1, u2, u3),
      alongRow(at + 2 * row, u0, u1, u2, u3),
      alongRow(at + 3 * row, u0, u1, u2, u3),
      v0,
      v1,
      v2,
      v3,
    );
    set(sum, 0, addMul(get(sum, 0), scale, f64x2.promote_low_f32x4(four)));
    set(sum, 1, addMul(get(sum, 1), scale, f64x2.promote_low_f32x4(v128.shuffle<f64>(four, four, 1, 1))));
  }
}

/** Adaptive Gauss quadrature over the part of the source within `half` of `middle`. x, y and z are from its start. */
function integrateGradient(source: usize, x: f64, y: f64, z: f64, middle: f64, half: f64): void {
  const vx = real(source, PIECE_VECTOR),
    vy = real(source, PIECE_VECTOR + 1),
    vz = real(source, PIECE_VECTOR + 2);
  const dx = x - middle * vx,
    dy = y - middle * vy,
    dz = z - middle * vz;
  const squared = dx * dx + dy * dy + dz * dz + real(medium, MEDIUM_CORE_SQUARED);
  const count = gaussCount(squared, half * half * real(source, SOURCE_LENGTH_SQUARED));
  if (count == 0 && half > LEAST_HALF) {
    integrateGradient(source, x, y, z, middle - 0.5 * half, 0.5 * half);
    integrateGradient(source, x, y, z, middle + 0.5 * half, 0.5 * half);
  }
  for (let rule = gaussRule(count), end = rule + (count << 4); rule < end; rule += 16) {
    const place = half * real(rule, 0);
    addGradient(dx - place * vx, dy - place * vy, dz - place * vz, half * real(rule, 1));
  }
}

/** The distortion u_k,l by Mura's formula. */
function anisotropicField(source: usize, x: f64, y: f64, z: f64, field: usize): void {
  const sum = gradient,
    zero = splat(0);
  for (let pair: usize = 0; pair < 10; pair++) set(sum, pair, zero);
  inCore = false;
  integrateGradient(source, x, y, z, 0.5, 0.5);
  if (inCore)
    for (
      let term: usize = 0, at = <usize>real(medium, MEDIUM_CORE_MOMENTS);
      term < <usize>CORE_MONOMIALS;
      term++, at += 144
    )
      for (let pair: usize = 0; pair < 9; pair++)
        set(sum, pair, addMul(get(sum, pair), broadcast(monomials, term), get(at, pair)));
  const strength = source + 8 * SOURCE_STRENGTH;
  for (let k: usize = 0; k < 144; k += 48) {
    const a = get(sum + k, 0),
      b = get(sum + k, 1),
      c = get(sum + k, 2);
    set(field + k, 0, addMul(addMul(mul(a, get(strength, 0)), b, get(strength, 1)), c, get(strength, 2)));
    set(field + k, 1, addMul(addMul(mul(a, get(strength, 3)), b, get(strength, 4)), c, get(strength, 5)));
    set(field + k, 2, addMul(addMul(mul(a, get(strength, 6)), b, get(strength, 7)), c, get(strength, 8)));
  }
}

/**
 * 8π/μ times the stress, in closed form: (2) with √(R² + a²) for R. The distance from the line is p + s t, with p
 * normal to it. The lanes hold the antiderivative at the two ends, the second with its sign changed.
 */
function isotropicField(source: usize, x: f64, y: f64, z: f64, field: usize): void {
  const length = sqrt(real(source, SOURCE_LENGTH_SQUARED)),
    perLength = 1.0 / length;
  const tx = perLength * real(source, PIECE_VECTOR),
    ty = perLength * real(source, PIECE_VECTOR + 1),
    tz = perLength * real(source, PIECE_VECTOR + 2);
  const bx = real(source, SOURCE_BURGERS),
    by = real(source, SOURCE_BURGERS + 1),
    bz = real(source, SOURCE_BURGERS + 2);
  const along = x * tx + y * ty + z * tz;
  const px = x - along * tx,
    py = y - along * ty,
    pz = z - along * tz;
  // v = p × b and w = b × t.
  const vx = py * bz - pz * by,
    vy = pz * bx - px * bz,
    vz = px * by - py * bx;
  const wx = by * tz - bz * ty,
    wy = bz * tx - bx * tz,
    wz = bx * ty - by * tx;
  const core = real(medium, MEDIUM_CORE_SQUARED),
    offset = px * px + py * py + pz * pz + core;
  const poisson = broadcast(medium, MEDIUM_POISSON_FACTOR),
    triple = mul(poisson, splat(tx * vx + ty * vy + tz * vz));

  // jmn is ∫ sᵐ/Rⁿ ds, times 3 where n is 5.
  const s = f64x2(along, along - length),
    perOffset = splat(1.0 / offset);
  const square = div(splat(1), addMul(splat(offset), s, s));
  const j13 = mul(f64x2(-1, 1), f64x2.sqrt(square));
  const j03 = f64x2.neg(mul(mul(j13, s), perOffset));
  const j15 = mul(j13, square);
  const j25 = mul(j03, mul(mul(s, s), square));
  const j05 = mul(j03, addMul(square, splat(2), perOffset));
  const s0 = addMul(add(j03, j03), splat(core), j05),
    s1 = addMul(add(j13, j13), splat(core), j15);

  const vt = f64x2.neg(s0),
    wt = sub(s1, mul(poisson, j13)),
    wp = f64x2.neg(mul(poisson, j03));
  const pp = mul(triple, mul(j05, splat(0.5))),
    pt = mul(triple, j15),
    tt = mul(triple, mul(j25, splat(0.5)));
  // The stress is a t + t a + c p + p c, and a multiple of the identity.
  const ax = addMul(addMul(addMul(mul(vt, splat(vx)), wt, splat(wx)), pt, splat(px)), tt, splat(tx));
  const ay = addMul(addMul(addMul(mul(vt, splat(vy)), wt, splat(wy)), pt, splat(py)), tt, splat(ty));
  const az = addMul(addMul(addMul(mul(vt, splat(vz)), wt, splat(wz)), pt, splat(pz)), tt, splat(tz));
  const cx = addMul(mul(wp, splat(wx)), pp, splat(px)),
    cy = addMul(mul(wp, splat(wy)), pp, splat(py)),
    cz = addMul(mul(wp, splat(wz)), pp, splat(pz));
  const pressure = mul(triple, sub(s0, j03));
  set(field, 0, addMul(addMul(pressure, ax, splat(2.0 * tx)), cx, splat(2.0 * px)));
  set(field, 1, addMul(addMul(pressure, ay, splat(2.0 * ty)), cy, splat(2.0 * py)));
  set(field, 2, addMul(addMul(pressure, az, splat(2.0 * tz)), cz, splat(2.0 * pz)));
  set(field, 3, addMul(addMul(addMul(mul(ay, splat(tz)), az, splat(ty)), cy, splat(pz)), cz, splat(py)));
  set(field, 4, addMul(addMul(addMul(mul(ax, splat(tz)), az, splat(tx)), cx, splat(pz)), cz, splat(px)));
  set(field, 5, addMul(addMul(addMul(mul(ax, splat(ty)), ay, splat(tx)), cx, splat(py)), cy, splat(px)));
}

/**
 * In an isotropic solid, Mura's formula exceeds (2) by μ (v d + d v) / (8π (1 − ν) R³) at the start less that at the end,
 * where d leads from there to the point and v = d × b. Along a closed line these terms cancel.
 */
function addEndTerms(source: usize, x: f64, y: f64, z: f64, field: usize): void {
  const dx = f64x2(x, x - real(source, PIECE_VECTOR)),
    dy = f64x2(y, y - real(source, PIECE_VECTOR + 1)),
    dz = f64x2(z, z - real(source, PIECE_VECTOR + 2));
  const bx = broadcast(source, SOURCE_BURGERS),
    by = broadcast(source, SOURCE_BURGERS + 1),
    bz = broadcast(source, SOURCE_BURGERS + 2);
  const squared = addMul(addMul(addMul(broadcast(medium, MEDIUM_CORE_SQUARED), dx, dx), dy, dy), dz, dz);
  const factor = real(medium, MEDIUM_END_FACTOR),
    scale = div(f64x2(factor, -factor), mul(squared, f64x2.sqrt(squared)));
  const vx = mul(scale, sub(mul(dy, bz), mul(dz, by))),
    vy = mul(scale, sub(mul(dz, bx), mul(dx, bz))),
    vz = mul(scale, sub(mul(dx, by), mul(dy, bx)));
  const stress = table ? gradient : field;
  if (table) for (let c: usize = 0; c < 6; c++) set(stress, c, splat(0));
  accumulate(stress, 0, mul(add(vx, vx), dx));
  accumulate(stress, 1, mul(add(vy, vy), dy));
  accumulate(stress, 2, mul(add(vz, vz), dz));
  accumulate(stress, 3, addMul(mul(vy, dz), vz, dy));
  accumulate(stress, 4, addMul(mul(vx, dz), vz, dx));
  accumulate(stress, 5, addMul(mul(vx, dy), vy, dx));
  if (table)
    // The strains 11, 22, 33, 23, 13 and 12 go to these places in the distortion, as hexadecimal digits.
    for (let row: usize = 0, places: usize = 0x125840; row < 6; row++, places >>= 4)
      for (let c: usize = 0; c < 6; c++)
        accumulate(
          field,
          places & 15,
          mul(broadcast(medium, row * 6 + c + MEDIUM_COMPLIANCE), get(stress, c)),
        );
}

/** x, y and z are from the source's start. The isotropic field leaves the last three pairs alone. */
// @inline
export function segmentField(source: usize, x: f64, y: f64, z: f64, field: usize): void {
  if (table) anisotropicField(source, x, y, z, field);
  else isotropicField(source, x, y, z, field);
  if (real(medium, MEDIUM_END_FACTOR) != 0) addEndTerms(source, x, y, z, field);
}
