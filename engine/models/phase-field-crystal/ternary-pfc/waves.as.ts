// The Fourier-space parts of a step. `length` counts the doubles of one field, which holds waves as re, re, im, im.
import { add, addMul, div, get, mul, set, splat, sub, subMul, word } from '../../../compute/simd.as';
import { chunkEnd, chunkStart } from '../spectral/pointwise.as';
import * as L from './layout';
import { property } from './points.as';

export function clear(chunk: usize, _thread: usize, length: usize, field: usize): void {
  memory.fill(field + chunkStart(chunk), 0, chunkEnd(chunk, length) - chunkStart(chunk));
}

/** Copies `count` waves between the spectra of two grids. The tables give their places, in doubles. */
// prettier-ignore
export function moveWaves(
  chunk: usize, _thread: usize, count: usize, source: usize, sourcePlaces: usize, target: usize, targetPlaces: usize,
  scale: f64,
): void {
  for (let wave = chunkStart(chunk) >> 3, end = chunkEnd(chunk, count) >> 3; wave < end; wave++) {
    const from = source + word(sourcePlaces, wave) * 8, to = target + word(targetPlaces, wave) * 8;
    store<f64>(to, scale * load<f64>(from));
    store<f64>(to + 16, scale * load<f64>(from + 16));
  }
}

/** Ĉ_i n̂ for each component, times `scale`. */
// prettier-ignore
export function correlate(
  chunk: usize, _thread: usize, length: usize, count: usize, spectrum: usize, kernels: usize, work: usize, scale: f64,
): void {
  const factor = splat(scale);
  for (let i: usize = 0, offset: usize = 0; i < count; i++, offset += length * 8)
    for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 16)
      set(work + offset + at, 0, mul(mul(factor, get(kernels + offset + at)), get(spectrum + at)));
}

/** n̂ ← n̂ − rate (μ̂ − ½ Σ Ĉ_i (h_i n)^), with `terms` terms in the sum. `density` receives n̂ times `scale`. */
// prettier-ignore
export function stepDensity(
  chunk: usize, _thread: usize, length: usize, terms: usize, spectrum: usize, kernels: usize, work: usize,
  potential: usize, rates: usize, density: usize, scale: f64,
): void {
  const factor = splat(scale), half = splat(0.5), field = length * 8;
  for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 16) {
    let mu = get(potential + at);
    for (let i: usize = 0; i < terms; i++)
      mu = subMul(mu, mul(half, get(kernels + i * field + at)), get(work + i * field + at));
    const next = subMul(get(spectrum + at), get(rates + at), mu);
    set(spectrum + at, 0, next);
    set(density + at, 0, mul(factor, next));
  }
}

/** Adds −κ∇²c to each μ_i − μ_K and takes the gradient. `waves` holds k² and the filter, then k along each axis. */
// prettier-ignore
export function gradients(
  chunk: usize, _thread: usize, length: usize, grid: usize, table: usize, waves: usize, spectra: usize,
  potentials: usize, slopes: usize, scale: f64,
): void {
  const last = word(grid, L.COMPONENTS) - 1, dimensions = word(grid, L.DIMENSIONS), field = length * 8;
  for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 32) {
    const k2 = mul(splat(scale), get(waves + at)), balance = spectra + last * field + at;
    const lastKappa = property(table, last, L.KAPPA);
    for (let i: usize = 0; i < last; i++) {
      const kappa = property(table, i, L.KAPPA), own = spectra + i * field + at, mu = potentials + i * field + at;
      const re = addMul(get(mu, 0), k2, subMul(mul(kappa, get(own, 0)), lastKappa, get(balance, 0)));
      const im = addMul(get(mu, 1), k2, subMul(mul(kappa, get(own, 1)), lastKappa, get(balance, 1)));
      for (let axis: usize = 0; axis < dimensions; axis++) {
        const k = get(waves + (axis + 1) * field + at), to = slopes + (axis * last + i) * field + at;
        set(to, 0, f64x2.neg(mul(k, im)));
        set(to, 1, mul(k, re));
      }
    }
  }
}

/** ĉ_i ← w (ĉ_i + Δt i k·Ĵ_i / (1 + Δt S k⁴)), times `scale`. The fluxes add up to zero, which gives the last. */
// prettier-ignore
export function stepConcentrations(
  chunk: usize, _thread: usize, length: usize, grid: usize, waves: usize, spectra: usize, flows: usize, target: usize,
  timeStep: f64, stiffness: f64, scale: f64,
): void {
  const last = word(grid, L.COMPONENTS) - 1, dimensions = word(grid, L.DIMENSIONS), field = length * 8;
  for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 32) {
    const k2 = get(waves + at, 0), filter = mul(splat(scale), get(waves + at, 1));
    const rate = div(splat(timeStep), addMul(splat(1), splat(timeStep * stiffness), mul(k2, k2)));
    let restRe = splat(0), restIm = restRe;
    for (let i: usize = 0; i <= last; i++) {
      let re = restRe, im = restIm;
      if (i < last) {
        re = im = splat(0);
        for (let axis: usize = 0; axis < dimensions; axis++) {
          const k = get(waves + (axis + 1) * field + at), flow = flows + (axis * last + i) * field + at;
          re = subMul(re, k, get(flow, 1));
          im = add(im, mul(k, get(flow, 0)));
        }
        restRe = sub(restRe, re);
        restIm = sub(restIm, im);
      }
      set(target + i * field + at, 0, mul(filter, addMul(get(spectra + i * field + at, 0), rate, re)));
      set(target + i * field + at, 1, mul(filter, addMul(get(spectra + i * field + at, 1), rate, im)));
    }
  }
}
