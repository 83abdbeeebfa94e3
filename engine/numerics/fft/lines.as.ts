// Complex transforms of a tile: `width` adjacent units, each the start of two lines whose points are `stride` apart.
import { splat, word } from '../../compute/simd.as';
import { im, put, putTimes, radix2, radix3, radix4, radix5, radix8, radixOdd, re } from './butterflies.as';
import * as L from './layout';

const UNIT: usize = L.UNIT_BYTES;

// This thread's scratch buffers.
let ping: usize = 0;
let pong: usize = 0;
let padded: usize = 0;
let oddPairs: usize = 0;

/** Takes the first four of a thread's buffers, and returns the fifth. */
export function openScratch(grid: usize, thread: usize): usize {
  const bytes = word(grid, L.GRID_BUFFER_BYTES);
  ping = word(grid, L.GRID_SCRATCH) + thread * word(grid, L.GRID_SCRATCH_STRIDE);
  pong = ping + bytes;
  padded = pong + bytes;
  oddPairs = padded + bytes;
  return oddPairs + bytes;
}

/** Stockham's self-sorting pass: y[q + l(r p + j)] = ω^(pj) Σₖ x[q + l(p + m k)] ωᵣ^(jk), for p < m and q < l. */
// prettier-ignore
function stockhamPass(
  pass: usize, inverse: bool, l: usize, m: usize, bytes: usize, x: usize, xStride: usize, y: usize, yStride: usize,
): void {
  const radix = word(pass, L.PASS_RADIX), twiddles = word(pass, L.PASS_TWIDDLES + usize(inverse));
  const gap = l * m * xStride, stride = l * yStride;
  const base: usize = inverse ? radix * gap : 0, step: usize = inverse ? 0 - gap : gap;
  // Between scratch buffers the points follow each other without gaps, and q joins the innermost loop.
  const dense = xStride == bytes && yStride == bytes, runs: usize = dense ? 1 : l, run = dense ? l * bytes : bytes;
  for (let p: usize = 0; p < m; p++) {
    const w: usize = p == 0 ? 0 : twiddles + 16 * radix * p;
    for (let q: usize = 0; q < runs; q++) {
      const from = x + (q + l * p) * xStride, to = y + (q + l * radix * p) * yStride;
      if (radix == 8) radix8(run, from, base, step, to, stride, w);
      else if (radix == 4) radix4(run, from, base, step, to, stride, w);
      else if (radix == 2) radix2(run, from, base, step, to, stride, w);
      else if (radix == 3) radix3(run, from, base, step, to, stride, w);
      else if (radix == 5) radix5(run, from, base, step, to, stride, w);
      else radixOdd(radix, word(pass, L.PASS_ROOTS), oddPairs, run, from, base, step, to, stride, w);
    }
  }
}

/** The first pass reads the tile and the last writes it; those between alternate between two buffers. */
function mixedRadix(plan: usize, tile: usize, stride: usize, bytes: usize, inverse: bool): void {
  const passes = word(plan, L.PLAN_PASS_COUNT);
  let source = tile;
  let sourceStride = stride;
  let l: usize = 1;
  for (let index: usize = 0; index < passes; index++) {
    const pass = plan + 4 * (L.PLAN_PASSES + L.PASS_WORDS * index);
    const radix = word(pass, L.PASS_RADIX);
    const m = word(plan, L.PLAN_LENGTH) / (l * radix);
    const target = m == 1 ? tile : source == ping ? pong : ping;
    const targetStride = m == 1 ? stride : bytes;
    stockhamPass(pass, inverse, l, m, bytes, source, sourceStride, target, targetStride);
    source = target;
    sourceStride = targetStride;
    l *= radix;
  }
}

/** Bluestein's method: a transform of any length is a convolution with a chirp, done at a convenient length. */
function bluestein(plan: usize, tile: usize, stride: usize, bytes: usize, inverse: bool): void {
  const n = word(plan, L.PLAN_LENGTH);
  const longPlan = word(plan, L.PLAN_PADDED);
  const longLength = word(longPlan, L.PLAN_LENGTH);
  const chirp = word(plan, L.PLAN_CHIRP);
  const chirpSpectrum = word(plan, L.PLAN_CHIRP_SPECTRUM);
  for (let j: usize = 0; j < n; j++) {
    const point = inverse && j != 0 ? n - j : j;
    for (
      let unit = tile + point * stride, to = padded + j * bytes, end = to + bytes;
      to < end;
      unit += UNIT, to += UNIT
    )
      putTimes(to, re(unit), im(unit), chirp, j);
  }
  for (let to = padded + n * bytes, end = padded + longLength * bytes; to < end; to += UNIT)
    put(to, splat(0), splat(0));
  mixedRadix(longPlan, padded, bytes, bytes, false);
  for (let k: usize = 0; k < longLength; k++) {
    for (let unit = padded + k * bytes, end = unit + bytes; unit < end; unit += UNIT)
      putTimes(unit, re(unit), im(unit), chirpSpectrum, k);
  }
  mixedRadix(longPlan, padded, bytes, bytes, true);
  for (let k: usize = 0; k < n; k++) {
    for (
      let unit = padded + k * bytes, to = tile + k * stride, end = to + bytes;
      to < end;
      unit += UNIT, to += UNIT
    )
      putTimes(to, re(unit), im(unit), chirp, k);
  }
}

/** Transforms a tile in place, without normalising. */
export function transformTile(plan: usize, tile: usize, stride: usize, width: usize, inverse: bool): void {
  if (word(plan, L.PLAN_PADDED) != 0) bluestein(plan, tile, stride, width * UNIT, inverse);
  else mixedRadix(plan, tile, stride, width * UNIT, inverse);
}
