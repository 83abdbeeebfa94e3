// The passes between the transforms of one step of the binary alloy (Frick, Ofori-Opoku and Provatas, 2020).
import { exp, log } from '../../../compute/simd-math.as';
import {
  add,
  addMul,
  broadcast,
  div,
  get,
  laneSum,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
} from '../../../compute/simd.as';
import * as X from './layout';

let table: usize = 0;
let fields: usize = 0;
let fieldBytes: usize = 0;
let rowBytes: usize = 0;
let firstRow: usize = 0;
let endRow: usize = 0;

function open(chunk: usize, constants: usize): void {
  table = constants;
  fields = usize(real(table, X.FIELDS));
  fieldBytes = usize(real(table, X.FIELD_BYTES));
  rowBytes = usize(real(table, X.ROW_BYTES));
  firstRow = chunk * usize(real(table, X.CHUNK_ROWS));
  endRow = min(firstRow + usize(real(table, X.CHUNK_ROWS)), usize(real(table, X.NY)));
}

// @inline
function field(index: usize): usize {
  return fields + index * fieldBytes;
}
// @inline
function constant(index: usize): v128 {
  return broadcast(table, index);
}
// @inline
function overPoints(): v128 {
  return splat(1 / (real(table, X.NX) * real(table, X.NY)));
}

/** The envelope of a solid's Gaussian peaks. */
function peaks(solid: usize, k: v128): v128 {
  const list = usize(real(table, X.PEAKS + 2 * solid));
  let exponent = splat(-700);
  for (let peak: usize = 0; peak < usize(real(table, X.PEAKS + 2 * solid + 1)); peak++) {
    const offset = sub(k, broadcast(list, 2 * peak));
    exponent = f64x2.pmax(exponent, mul(mul(offset, offset), broadcast(list, 2 * peak + 1)));
  }
  return mul(constant(X.PEAK_HEIGHTS + solid), gaussian(exponent));
}

/** Tails are cut off, because products of them would be slow denormal numbers. */
function gaussian(exponent: v128): v128 {
  const kept = f64x2.gt(exponent, splat(-60));
  return v128.any_true(kept) ? v128.and(exp(exponent), kept) : splat(0);
}

// prettier-ignore
export function buildKernels(chunk: usize, _thread: usize, constants: usize): void {
  open(chunk, constants);
  for (let j = firstRow; j < endRow; j++) {
    const ky = splat(real(table, X.UNIT_KY) * min(f64(j), real(table, X.NY) - f64(j)));
    let index = f64x2(0, 1);
    for (let at = j * rowBytes, end = at + rowBytes; at < end; at += 32, index = add(index, splat(2))) {
      const kx = mul(index, constant(X.UNIT_KX)), k2 = addMul(mul(ky, ky), kx, kx), k = f64x2.sqrt(k2);
      const well = mul(constant(X.WELL_DEPTH), gaussian(mul(k2, constant(X.WELL_WIDTH))));
      set(field(X.WAVES) + at, 0, k2);
      set(field(X.WAVES) + at, 1, gaussian(mul(k2, constant(X.SMOOTHING))));
      set(field(X.KERNELS) + at, 0, sub(peaks(0, k), well));
      set(field(X.KERNELS) + at, 1, sub(peaks(1, k), well));
    }
  }
}

/** n̂ of half a unit: the real or the imaginary parts of two waves. */
// @inline
function densitySpectrum(at: usize): v128 {
  const total = add(get(field(X.SPECTRA) + at), get(field(X.SPECTRA + 1) + at));
  return at == 0 ? sub(total, f64x2(real(table, X.NX) * real(table, X.NY), 0)) : total;
}

// prettier-ignore
export function firstConvolutions(chunk: usize, _thread: usize, constants: usize): void {
  open(chunk, constants);
  const scale = overPoints();
  for (let at = firstRow * rowBytes; at < endRow * rowBytes; at += 16) {
    const unit = at & ~31, chi = mul(scale, get(field(X.WAVES) + unit, 1)), n = mul(scale, densitySpectrum(at));
    const solute = get(field(X.SPECTRA + 1) + at);
    set(field(X.SMOOTH) + at, 0, mul(chi, add(get(field(X.SPECTRA) + at), solute)));
    set(field(X.COMPOSITION) + at, 0, mul(chi, solute));
    set(field(X.CORRELATED_A) + at, 0, mul(n, get(field(X.KERNELS) + unit, 0)));
    set(field(X.CORRELATED_B) + at, 0, mul(n, get(field(X.KERNELS) + unit, 1)));
  }
}

/** ξ_B = 3c² − 2c³ */
// @inline
function weightOfB(c: v128): v128 {
  return mul(mul(c, c), subMul(splat(3), splat(2), c));
}
// @inline
function density(at: usize): v128 {
  return sub(add(get(field(X.RHO_A) + at), get(field(X.RHO_B) + at)), splat(1));
}

/** c = χ∗ρ_B/χ∗(1 + n). Sum 2 is 1 if it left (0, 1) anywhere in the chunk. */
// prettier-ignore
export function composition(chunk: usize, _thread: usize, constants: usize): void {
  open(chunk, constants);
  let inside = i64x2.splat(-1);
  for (let j = firstRow; j < endRow; j++) {
    for (let at = j * rowBytes, end = at + (usize(real(table, X.NX)) << 3); at < end; at += 16) {
      const c = div(get(field(X.COMPOSITION) + at), get(field(X.SMOOTH) + at));
      inside = v128.and(inside, v128.and(f64x2.gt(c, splat(0)), f64x2.lt(c, splat(1))));
      set(field(X.COMPOSITION) + at, 0, c);
      set(field(X.SECOND) + at, 0, c);
      set(field(X.SECOND + 1) + at, 0, mul(weightOfB(c), density(at)));
    }
  }
  store<f64>(usize(real(table, X.SUMS)) + 24 * chunk + 16, i64x2.all_true(inside) ? 0 : 1);
}

// prettier-ignore
export function secondConvolutions(chunk: usize, _thread: usize, constants: usize): void {
  open(chunk, constants);
  const scale = overPoints();
  for (let at = firstRow * rowBytes; at < endRow * rowBytes; at += 16) {
    const unit = at & ~31, kernels = field(X.KERNELS) + unit, ofB = get(field(X.SECOND + 1) + at);
    set(field(X.SECOND) + at, 0, mul(mul(f64x2.neg(scale), get(field(X.WAVES) + unit, 0)), get(field(X.SECOND) + at)));
    set(field(X.SECOND + 1) + at, 0, mul(scale, addMul(mul(get(kernels, 0), sub(densitySpectrum(at), ofB)), get(kernels, 1), ofB)));
  }
}

/** F_n and F_c of equations 15 and 16. Sums: f/τ (0) and (1 + n) F_n (1), from which the pressure follows. */
// prettier-ignore
export function forces(chunk: usize, _thread: usize, constants: usize): void {
  open(chunk, constants);
  const one = splat(1), half = splat(0.5), w = constant(X.MIXING), c0 = constant(X.REFERENCE), t = constant(X.CUBIC), v = constant(X.QUARTIC);
  const logC0 = log(c0), logRest0 = log(sub(one, c0)), penalties = usize(real(table, X.PENALTY));
  let energy = splat(0), work = splat(0);
  for (let j = firstRow; j < endRow; j++) {
    for (let x: usize = 0, at = j * rowBytes; x < usize(real(table, X.NX)) << 3; x += 16, at += 16) {
      const n = density(at), rho = add(one, n), n2 = mul(n, n), c = get(field(X.COMPOSITION) + at), rest = sub(one, c);
      const logB = sub(log(c), logC0), logA = sub(log(rest), logRest0), entropy = mul(w, addMul(mul(c, logB), rest, logA));
      const ofA = get(field(X.CORRELATED_A) + at), gap = sub(get(field(X.CORRELATED_B) + at), ofA), mixed = addMul(ofA, weightOfB(c), gap);
      const curvature = mul(constant(X.GRADIENT), get(field(X.SECOND) + at)), enthalpy = mul(mul(w, constant(X.ENTHALPY)), sub(c, c0));
      const smooth = get(field(X.SMOOTH) + at), ripple = sub(rho, smooth), penalty = mul(get(penalties + x), ripple);

      const ideal = mul(n, addMul(subMul(one, mul(half, t), n), mul(v, splat(1.0 / 3)), n2));
      const byDensity = subMul(add(ideal, entropy), half, add(mixed, get(field(X.SECOND + 1) + at)));
      const byComposition = subMul(sub(addMul(enthalpy, mul(w, rho), sub(logB, logA)), curvature), mul(splat(3), n), mul(mul(c, rest), gap));
      const perDensity = div(byComposition, smooth);
      set(field(X.FORCES) + at, 0, add(byDensity, penalty));
      set(field(X.FORCES + 1) + at, 0, addMul(penalty, c, perDensity));
      set(field(X.FORCES + 2) + at, 0, perDensity);

      const local = mul(n2, addMul(subMul(half, mul(t, splat(1.0 / 6)), n), mul(v, splat(1.0 / 12)), n2));
      const quadratic = addMul(subMul(subMul(mul(enthalpy, sub(c, c0)), n, mixed), c, curvature), penalty, ripple);
      energy = add(energy, addMul(addMul(local, rho, entropy), half, quadratic));
      work = add(work, addMul(mul(rho, byDensity), penalty, ripple));
    }
  }
  store<f64>(usize(real(table, X.SUMS)) + 24 * chunk, laneSum(energy));
  store<f64>(usize(real(table, X.SUMS)) + 24 * chunk + 8, laneSum(work));
}

/** μ_A/τ = F_n − χ∗(cF_c/ρ̄) and μ_B/τ = μ_A/τ + χ∗(F_c/ρ̄). */
// prettier-ignore
export function potentials(chunk: usize, _thread: usize, constants: usize): void {
  open(chunk, constants);
  for (let at = firstRow * rowBytes; at < endRow * rowBytes; at += 16) {
    const chi = get(field(X.WAVES) + (at & ~31), 1), ofA = subMul(get(field(X.FORCES) + at), chi, get(field(X.FORCES + 1) + at));
    set(field(X.FORCES) + at, 0, ofA);
    set(field(X.FORCES + 1) + at, 0, addMul(ofA, chi, get(field(X.FORCES + 2) + at)));
  }
}

/**
 * The semi-implicit step, with eᵢ = −Δt Mᵢ k² and the stabiliser a = 2 − min Ĉ: Δn̂ = Σ eᵢμ̂ᵢ/(1 − a Σeᵢ) and
 * ρ̂ᵢ += eᵢ(μ̂ᵢ + aΔn̂). `rateA` is Δt M_A τ. For long waves alone, χ̂ takes the place of k² (equation 37).
 * The barostat's `factor` multiplies the result, which is put where the inverse transform expects it.
 */
// prettier-ignore
export function advance(chunk: usize, _thread: usize, constants: usize, rateA: f64, rateB: f64, longWaves: bool, factor: f64): void {
  open(chunk, constants);
  const scale = overPoints();
  for (let at = firstRow * rowBytes; at < endRow * rowBytes; at += 16) {
    const waves = field(X.WAVES) + (at & ~31), kernels = field(X.KERNELS) + (at & ~31);
    const symbol = longWaves ? v128.and(get(waves, 1), f64x2.gt(get(waves, 0), splat(0))) : get(waves, 0);
    const eA = mul(splat(-rateA), symbol), eB = mul(splat(-rateB), symbol), a = sub(splat(2), f64x2.pmin(get(kernels, 0), get(kernels, 1)));
    const muA = get(field(X.FORCES) + at), muB = get(field(X.FORCES + 1) + at);
    const implicit = div(mul(a, addMul(mul(eA, muA), eB, muB)), subMul(splat(1), a, add(eA, eB)));
    const nextA = mul(splat(factor), addMul(get(field(X.SPECTRA) + at), eA, add(muA, implicit)));
    const nextB = mul(splat(factor), addMul(get(field(X.SPECTRA + 1) + at), eB, add(muB, implicit)));
    set(field(X.RHO_A) + at, 0, mul(scale, nextA));
    set(field(X.RHO_B) + at, 0, mul(scale, nextB));
  }
}
