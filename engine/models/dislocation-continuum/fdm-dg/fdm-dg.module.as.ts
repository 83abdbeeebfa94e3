// The semi-discrete form (39)–(42), two neighbouring elements or vertices at a time.
import { add, addMul, broadcast, div, get, mul, real, set, splat, sub, word } from '../../../compute/simd.as';
import * as L from './layout';

export { assembleImplicit, solveImplicit } from './implicit.as';

const CHUNK: usize = L.CHUNK;
const BASIS_BYTES: usize = 8 * L.BASIS_ENTRIES;

/** The periodic cubic τ/B at elastic strain γ. `scale` is 2φ̄/B. */
// @inline
function speed(strain: v128, inversePeriod: v128, scale: v128, half: v128): v128 {
  const turns = mul(strain, inversePeriod);
  const s = sub(turns, f64x2.floor(turns));
  const centred = sub(s, half);
  return mul(mul(scale, s), mul(centred, sub(centred, half)));
}

/** φ = −∫ α from x to L, at the vertices. */
export function recoverDistortion(_chunk: usize, _thread: usize, table: usize, density: usize): void {
  const widths = word(table, L.WIDTHS),
    distortion = word(table, L.DISTORTION);
  let phi: f64 = 0;
  for (let e = word(table, L.ELEMENTS); e-- > 0;) {
    phi -= real(widths, e) * real(density, e);
    store<f64>(distortion + (e << 3), phi);
  }
}

/** ∫ (F + κ α_x) θ_x over each element, and the element's traces. */
export function elementTerms(chunk: usize, _thread: usize, table: usize, density: usize, strain: f64): void {
  const stride = word(table, L.STRIDE),
    modes = word(table, L.MODES),
    points = word(table, L.POINTS);
  const widths = word(table, L.WIDTHS),
    traces = word(table, L.TRACES),
    volume = word(table, L.VOLUME),
    diffusivity = word(table, L.DIFFUSIVITY),
    constants = word(table, L.CONSTANTS);
  const inversePeriod = splat(1 / real(constants, 0)),
    scale = splat(real(constants, 0) * real(constants, 2) * 2),
    core = splat(real(constants, 1) * real(constants, 2));
  const half = splat(0.5),
    zero = splat(0);
  const rows = modes * stride;
  const end = min((chunk + 1) * CHUNK, word(table, L.ELEMENTS)) << 3;

  for (let at = (chunk * CHUNK) << 3; at < end; at += 16) {
    const halfWidth = mul(half, get(widths + at));
    const stretch = div(get(widths + stride + at), half);
    const rightStrain = sub(splat(strain), get(word(table, L.DISTORTION) + at + 8));
    const mean = get(density + at);
    let left = mean,
      right = mean,
      leftSlope = zero,
      rightSlope = zero;
    for (let k: usize = 1; k < modes; k++) {
      const a = get(density + k * stride + at);
      const slope = mul(a, splat(f64((k * (k + 1)) >> 1)));
      right = add(right, a);
      rightSlope = add(rightSlope, slope);
      left = k & 1 ? sub(left, a) : add(left, a);
      leftSlope = k & 1 ? add(leftSlope, slope) : sub(leftSlope, slope);
      set(volume + k * stride + at, 0, zero);
    }
    set(traces + at + 8, 0, right);
    set(traces + stride + at + 8, 0, mul(stretch, rightSlope));
    set(traces + stride * 2 + at, 0, left);
    set(traces + stride * 3 + at, 0, mul(stretch, leftSlope));

    for (let q: usize = 0, basis = word(table, L.BASIS); q < points; q++, basis += modes * BASIS_BYTES) {
      let alpha = mean,
        slope = zero,
        content = mul(mean, broadcast(basis, 2));
      for (let row = stride, entry = basis + BASIS_BYTES; row < rows; row += stride, entry += BASIS_BYTES) {
        const a = get(density + row + at);
        alpha = addMul(alpha, a, broadcast(entry, 0));
        slope = addMul(slope, a, broadcast(entry, 1));
        content = addMul(content, a, broadcast(entry, 2));
      }
      const size = f64x2.abs(alpha);
      const drift = speed(addMul(rightStrain, halfWidth, content), inversePeriod, scale, half);
      const flux = mul(size, addMul(drift, mul(core, stretch), slope));
      for (let row = stride, entry = basis + BASIS_BYTES; row < rows; row += stride, entry += BASIS_BYTES)
        set(volume + row + at, 0, addMul(get(volume + row + at), flux, broadcast(entry, 3)));
      if (diffusivity) set(diffusivity + q * stride + at, 0, mul(core, size));
    }
  }
}

/** The Lax–Friedrichs flux and the symmetric interior penalty. A jump is right minus left. */
export function vertexTerms(chunk: usize, _thread: usize, table: usize, strain: f64): void {
  const stride = word(table, L.STRIDE),
    traces = word(table, L.TRACES),
    fluxes = word(table, L.FLUXES),
    constants = word(table, L.CONSTANTS);
  const inversePeriod = splat(1 / real(constants, 0)),
    scale = splat(real(constants, 0) * real(constants, 2) * 2),
    core = splat(real(constants, 1) * real(constants, 2));
  const half = splat(0.5);
  const end = min((chunk + 1) * CHUNK, word(table, L.ELEMENTS) + 1) << 3;
  for (let at = (chunk * CHUNK) << 3; at < end; at += 16) {
    const minus = get(traces + at),
      plus = get(traces + stride * 2 + at);
    const jump = sub(plus, minus);
    const meanSlope = mul(half, add(get(traces + stride + at), get(traces + stride * 3 + at)));
    const drift = speed(sub(splat(strain), get(word(table, L.DISTORTION) + at)), inversePeriod, scale, half);
    const convective = addMul(mul(drift, add(f64x2.abs(minus), f64x2.abs(plus))), f64x2.abs(drift), jump);
    const kappa = mul(core, f64x2.abs(mul(half, add(minus, plus))));
    const diffusive = addMul(meanSlope, get(word(table, L.PENALTY) + at), jump);
    set(fluxes + at, 0, addMul(mul(half, convective), kappa, diffusive));
    set(fluxes + stride + at, 0, mul(half, mul(kappa, jump)));
    set(fluxes + stride * 2 + at, 0, kappa);
  }
}

/** With f = −M⁻¹(C + D a): next = base + `ahead` f, and total = partial + `weight` f. */
export function applyRate(
  chunk: usize,
  _thread: usize,
  table: usize,
  base: usize,
  ahead: f64,
  next: usize,
  partial: usize,
  weight: f64,
  total: usize,
): void {
  const stride = word(table, L.STRIDE),
    fluxes = word(table, L.FLUXES),
    inverseWidths = word(table, L.WIDTHS) + stride;
  const end = min((chunk + 1) * CHUNK, word(table, L.ELEMENTS)) << 3;
  for (let k: usize = 0, row: usize = 0; k < word(table, L.MODES); k++, row += stride) {
    const parity = splat(k & 1 ? -1 : 1),
      endSlope = splat(f64(k * (k + 1))),
      inverseMass = splat(-f64(k * 2 + 1));
    const volume = word(table, L.VOLUME) + row;
    for (let at = (chunk * CHUNK) << 3; at < end; at += 16) {
      const inverseWidth = get(inverseWidths + at);
      const flux = sub(mul(parity, get(fluxes + at)), get(fluxes + at + 8));
      const symmetry = sub(get(fluxes + stride + at + 8), mul(parity, get(fluxes + stride + at)));
      const residual = addMul(add(get(volume + at), flux), mul(endSlope, inverseWidth), symmetry);
      const rate = mul(mul(inverseMass, inverseWidth), residual);
      const sum = addMul(get(partial + row + at), splat(weight), rate);
      set(next + row + at, 0, addMul(get(base + row + at), splat(ahead), rate));
      set(total + row + at, 0, sum);
    }
  }
}
