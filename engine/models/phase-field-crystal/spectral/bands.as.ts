// Separable operations on a plane, `chunkRows` rows of the result at a time. Pitches are in bytes.
import {
  add,
  addMul,
  broadcast,
  get,
  laneSum,
  mul,
  real,
  set,
  splat,
  subMul,
  word,
} from '../../../compute/simd.as';
import * as L from './layout';

// @inline
function dotProduct(a: usize, b: usize, count: usize): f64 {
  let even = splat(0);
  let odd = splat(0);
  let index: usize = 0;
  for (; index + 4 <= count; index += 4) {
    even = addMul(even, get(a + index * 8, 0), get(b + index * 8, 0));
    odd = addMul(odd, get(a + index * 8, 1), get(b + index * 8, 1));
  }
  let sum = laneSum(add(even, odd));
  for (; index < count; index++) sum += real(a, index) * real(b, index);
  return sum;
}

/** Row r of the result comes from the source's row `firstRow` + r, of `sourceRows` that wrap around. */
// prettier-ignore
export function bandAlongX(
  chunk: usize, _thread: usize, band: usize, rows: usize, chunkRows: usize,
  source: usize, sourcePitch: usize, firstRow: usize, sourceRows: usize, target: usize, targetPitch: usize,
): void {
  const inputs = word(band, L.BAND_INPUTS), outputs = word(band, L.BAND_OUTPUTS), taps = word(band, L.BAND_TAPS);
  const starts = word(band, L.BAND_STARTS), stride = word(band, L.BAND_WEIGHT_STRIDE);
  for (let row = chunk * chunkRows, end = min(row + chunkRows, rows); row < end; row++) {
    const from = source + ((firstRow + row) % sourceRows) * sourcePitch, to = target + row * targetPitch;
    for (let output: usize = 0, weights = word(band, L.BAND_WEIGHTS); output < outputs; output++, weights += stride) {
      const start = word(starts, output), before = min(taps, inputs - start);
      let sum = dotProduct(weights, from + start * 8, before);
      if (before < taps) sum += dotProduct(weights + before * 8, from, taps - before);
      store<f64>(to + output * 8, sum);
    }
  }
}

/** The source's rows are padded to a multiple of 8 doubles. `width` is even. */
// prettier-ignore
export function bandAlongY(
  chunk: usize, _thread: usize, band: usize, chunkRows: usize, width: usize,
  source: usize, sourcePitch: usize, target: usize, targetPitch: usize, accumulate: bool,
): void {
  const taps = word(band, L.BAND_TAPS), span = word(band, L.BAND_INPUTS) * sourcePitch, bytes = width * 8;
  for (let row = chunk * chunkRows, end = min(row + chunkRows, word(band, L.BAND_OUTPUTS)); row < end; row++) {
    const weights = word(band, L.BAND_WEIGHTS) + row * word(band, L.BAND_WEIGHT_STRIDE);
    const start = word(word(band, L.BAND_STARTS), row) * sourcePitch;
    for (let column: usize = 0; column < bytes; column += 64) {
      let s0 = splat(0), s1 = s0, s2 = s0, s3 = s0;
      for (let tap: usize = 0, offset = start; tap < taps; tap++) {
        const weight = broadcast(weights, tap), from = source + offset + column;
        s0 = addMul(s0, weight, get(from, 0));
        s1 = addMul(s1, weight, get(from, 1));
        s2 = addMul(s2, weight, get(from, 2));
        s3 = addMul(s3, weight, get(from, 3));
        offset += sourcePitch;
        if (offset == span) offset = 0;
      }
      const to = target + row * targetPitch + column;
      emit(to, s0, accumulate);
      if (column + 16 < bytes) emit(to + 16, s1, accumulate);
      if (column + 32 < bytes) emit(to + 32, s2, accumulate);
      if (column + 48 < bytes) emit(to + 48, s3, accumulate);
    }
  }
}

// @inline
function emit(to: usize, sum: v128, accumulate: bool): void {
  set(to, 0, accumulate ? add(get(to), sum) : sum);
}

/** Multiplies by cos(α_i + β_j). `alongX` holds a row of cos α and a row of sin α; `alongY` holds pairs cos β, sin β. */
// prettier-ignore
export function modulate(
  chunk: usize, _thread: usize, rows: usize, chunkRows: usize, pitch: usize, alongX: usize, alongY: usize,
  source: usize, target: usize, accumulate: bool,
): void {
  for (let row = chunk * chunkRows, end = min(row + chunkRows, rows); row < end; row++) {
    const cos = broadcast(alongY, row * 2), sin = broadcast(alongY, row * 2 + 1), start = row * pitch;
    for (let column: usize = 0; column < pitch; column += 16) {
      const wave = subMul(mul(cos, get(alongX + column)), sin, get(alongX + pitch + column));
      emit(target + start + column, mul(wave, get(source + start + column)), accumulate);
    }
  }
}
