// The Green operator of an isotropic reference medium, frequency by frequency. The acoustic tensor's inverse is
// (k·C0·k)⁻¹ = (I − β k⊗k/k²)/(μ k²), with β = (λ + μ)/(λ + 2μ). Each kernel also applies the transform's 1/N.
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
  word,
} from '../../../../compute/simd.as';
import * as G from './layout';

const DISPLACEMENT = 0;
const STRAIN = 1;
const SPIN = 2;

/** 1/x, and 0 where x is 0: the operator vanishes where k does. */
// @inline
function reciprocal(x: v128): v128 {
  return v128.and(div(splat(1), x), f64x2.gt(x, splat(0)));
}

// prettier-ignore
// @inline
function atFrequency(
  job: i32, at: usize, size: usize, kx: v128, ky: v128, kz: v128, inverseK2: v128, scale: v128, beta: v128,
): void {
  let fx = get(at), fy = get(at + size), fz = get(at + 2 * size);
  if (job != DISPLACEMENT) {
    const t23 = get(at + 3 * size), t13 = get(at + 4 * size), t12 = get(at + 5 * size);
    fx = dot3(fx, kx, t12, ky, t13, kz);
    fy = dot3(t12, kx, fy, ky, t23, kz);
    fz = dot3(t13, kx, t23, ky, fz, kz);
  }
  const along = mul(mul(beta, inverseK2), dot3(fx, kx, fy, ky, fz, kz)), factor = mul(scale, inverseK2);
  const ux = mul(factor, subMul(fx, along, kx)), uy = mul(factor, subMul(fy, along, ky)), uz = mul(factor, subMul(fz, along, kz));
  set(at, 0, job == DISPLACEMENT ? ux : job == STRAIN ? mul(ux, kx) : subMul(mul(uz, ky), uy, kz));
  set(at + size, 0, job == DISPLACEMENT ? uy : job == STRAIN ? mul(uy, ky) : subMul(mul(ux, kz), uz, kx));
  set(at + 2 * size, 0, job == DISPLACEMENT ? uz : job == STRAIN ? mul(uz, kz) : subMul(mul(uy, kx), ux, ky));
  if (job == STRAIN) {
    set(at + 3 * size, 0, mul(splat(0.5), addMul(mul(uy, kz), uz, ky)));
    set(at + 4 * size, 0, mul(splat(0.5), addMul(mul(ux, kz), uz, kx)));
    set(at + 5 * size, 0, mul(splat(0.5), addMul(mul(ux, ky), uy, kx)));
  }
}

/** On the Nyquist planes Γ = C0⁻¹, which makes the stress vanish there (Moulinec and Suquet). */
// prettier-ignore
// @inline
function withNyquist(
  job: i32, nyquist: v128, at: usize, size: usize, kx: v128, ky: v128, kz: v128, inverseK2: v128, scale: v128, beta: v128, traceShare: v128,
): void {
  const t0 = get(at), t1 = get(at + size), t2 = get(at + 2 * size);
  const t3 = get(at + 3 * size), t4 = get(at + 4 * size), t5 = get(at + 5 * size);
  atFrequency(job, at, size, kx, ky, kz, v128.andnot(inverseK2, nyquist), scale, beta);
  const compliance = v128.and(mul(splat(0.5), scale), nyquist), trace = mul(traceShare, add(add(t0, t1), t2));
  set(at, 0, addMul(get(at), compliance, sub(t0, trace)));
  set(at + size, 0, addMul(get(at + size), compliance, sub(t1, trace)));
  set(at + 2 * size, 0, addMul(get(at + 2 * size), compliance, sub(t2, trace)));
  set(at + 3 * size, 0, addMul(get(at + 3 * size), compliance, t3));
  set(at + 4 * size, 0, addMul(get(at + 4 * size), compliance, t4));
  set(at + 5 * size, 0, addMul(get(at + 5 * size), compliance, t5));
}

// @inline
function sweep(job: i32, chunk: usize, grid: usize, factor: f64, lambda: f64, mu: f64): void {
  const nx = word(grid, G.NX),
    ny = word(grid, G.NY),
    nz = word(grid, G.NZ),
    rowBytes = word(grid, G.ROW_BYTES);
  const size = word(grid, G.FIELD_BYTES),
    metric = word(grid, G.METRIC);
  const scale = splat(factor / (f64(nx) * f64(ny) * f64(nz))),
    beta = splat((lambda + mu) / (lambda + 2 * mu));
  const traceShare = splat(lambda / (3 * lambda + 2 * mu));
  const end = min((chunk + 1) * word(grid, G.CHUNK_ROWS), ny * nz);
  for (let row = chunk * word(grid, G.CHUNK_ROWS); row < end; row++) {
    const j = row % ny,
      k = row / ny;
    const dy = broadcast(word(grid, G.DIFFERENCE + 1), j),
      ay = broadcast(word(grid, G.AVERAGE + 1), j);
    const dz = broadcast(word(grid, G.DIFFERENCE + 2), k),
      az = broadcast(word(grid, G.AVERAGE + 2), k);
    // Each component of k is (difference along x) p + (average along x) q, with p and q fixed along the row.
    const across = mul(ay, az),
      alongY = mul(dy, az),
      alongZ = mul(ay, dz);
    const px = mul(broadcast(metric, 0), across),
      qx = addMul(mul(broadcast(metric, 1), alongY), broadcast(metric, 2), alongZ);
    const py = mul(broadcast(metric, 3), across),
      qy = addMul(mul(broadcast(metric, 4), alongY), broadcast(metric, 5), alongZ);
    const pz = mul(broadcast(metric, 6), across),
      qz = addMul(mul(broadcast(metric, 7), alongY), broadcast(metric, 8), alongZ);
    const start = word(grid, job == DISPLACEMENT ? G.VECTOR : G.TENSOR) + row * rowBytes;
    for (let unit: usize = 0; unit * 32 < rowBytes; unit++) {
      const dx = get(word(grid, G.DIFFERENCE), unit),
        ax = get(word(grid, G.AVERAGE), unit);
      const kx = addMul(mul(dx, px), ax, qx),
        ky = addMul(mul(dx, py), ax, qy),
        kz = addMul(mul(dx, pz), ax, qz);
      let inverseK2 = reciprocal(dot3(kx, kx, ky, ky, kz, kz));
      const at = start + 32 * unit;
      if (job != DISPLACEMENT && word(grid, G.RELAX_NYQUIST) != 0) {
        const onPlane = 2 * j == ny || 2 * k == nz;
        const nyquist = i64x2(onPlane || 4 * unit == nx ? -1 : 0, onPlane || 4 * unit + 2 == nx ? -1 : 0);
        if (job == STRAIN && v128.any_true(nyquist)) {
          withNyquist(job, nyquist, at, size, kx, ky, kz, inverseK2, scale, beta, traceShare);
          withNyquist(job, nyquist, at + 16, size, kx, ky, kz, inverseK2, scale, beta, traceShare);
          continue;
        }
        inverseK2 = v128.andnot(inverseK2, nyquist);
      }
      atFrequency(job, at, size, kx, ky, kz, inverseK2, scale, beta);
      atFrequency(job, at + 16, size, kx, ky, kz, inverseK2, scale, beta);
    }
  }
}

/** û ← (k·C0·k)⁻¹ f̂ */
export function solveDisplacement(chunk: usize, _thread: usize, grid: usize, lambda: f64, mu: f64): void {
  sweep(DISPLACEMENT, chunk, grid, 1 / mu, lambda, mu);
}

/** τ̂ ← −Γ:τ̂ */
export function solveStrain(chunk: usize, _thread: usize, grid: usize, lambda: f64, mu: f64): void {
  sweep(STRAIN, chunk, grid, -1 / mu, lambda, mu);
}

/** The spin of a compatible strain, as the axial vector k × (ε̂·k)/k². It is the case β = 0, that is λ = −μ. */
export function solveSpin(chunk: usize, _thread: usize, grid: usize): void {
  sweep(SPIN, chunk, grid, 1, -1, 1);
}
