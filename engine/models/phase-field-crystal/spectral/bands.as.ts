// Separable operations on a plane, `chunkRows` rows of the result at a time. Pitches are in bytes.
import {
  add,
  addMul,
  broadcast,
  get,
  laneSum,
  mul,
  set,
  splat,
  subMul,
  word,
} from '../../../compute/simd.as';
import * as L from './layout';

/** Four rows at a time share the loads of the weights. A chunk's last row stands in for those that it lacks. */
// prettier-ignore
export function bandAlongX(
  chunk: usize, _thread: usize, band: usize, rows: usize, chunkRows: usize,
  source: usize, sourcePitch: usize, firstRow: usize, sourceRows: usize, target: usize, targetPitch: usize,
): void {
  for (let row = chunk * chunkRows, last = min(row + chunkRows, rows) - 1; row <= last; row += 4) {
    const second = min(row + 1, last), third = min(row + 2, last), fourth = min(row + 3, last);
    // Row r of the result comes from the source's row `firstRow` + r, of `sourceRows` that wrap around.
    fourRows(
      band,
      source + ((firstRow + row) % sourceRows) * sourcePitch, source + ((firstRow + second) % sourceRows) * sourcePitch,
      source + ((firstRow + third) % sourceRows) * sourcePitch, source + ((firstRow + fourth) % sourceRows) * sourcePitch,
      target + row * targetPitch, target + second * targetPitch, target + third * targetPitch, target + fourth * targetPitch,
    );
  }
}

// prettier-ignore
function fourRows(
  band: usize, a: usize, b: usize, c: usize, d: usize, toA: usize, toB: usize, toC: usize, toD: usize,
): void {
  const rowBytes = word(band, L.BAND_INPUTS) * 8, tapBytes = word(band, L.BAND_TAPS) * 8;
  for (let output: usize = 0; output < word(band, L.BAND_OUTPUTS); output++) {
    let weight = word(band, L.BAND_WEIGHTS) + output * word(band, L.BAND_WEIGHT_STRIDE);
    let sumA = splat(0), sumB = sumA, sumC = sumA, sumD = sumA;
    // Taps that wrap around make a second run.
    for (let at = word(word(band, L.BAND_STARTS), output) * 8, left = tapBytes; left > 0; at = 0) {
      const run = min(left, rowBytes - at);
      for (const end = at + (run & ~15); at < end; at += 16, weight += 16) {
        const pair = get(weight);
        sumA = addMul(sumA, pair, get(a + at));
        sumB = addMul(sumB, pair, get(b + at));
        sumC = addMul(sumC, pair, get(c + at));
        sumD = addMul(sumD, pair, get(d + at));
      }
      if (run & 8) {
        const single = v128.load64_zero(weight);
        sumA = addMul(sumA, single, v128.load64_zero(a + at));
        sumB = addMul(sumB, single, v128.load64_zero(b + at));
        sumC = addMul(sumC, single, v128.load64_zero(c + at));
        sumD = addMul(sumD, single, v128.load64_zero(d + at));
        weight += 8;
      }
      left -= run;
    }
    store<f64>(toA + output * 8, laneSum(sumA));
    store<f64>(toB + output * 8, laneSum(sumB));
    store<f64>(toC + output * 8, laneSum(sumC));
    store<f64>(toD + output * 8, laneSum(sumD));
  }
}

/** The source's rows are padded to a multiple of 8 doubles. `width` is even. */
// prettier-ignore
export function bandAlongY(
  chunk: usize, _thread: usize, band: usize, chunkRows: usize, width: usize,
  source: usize, sourcePitch: usize, target: usize, targetPitch: usize, accumulate: bool,
): void {
  const taps = word(band, L.BAND_TAPS), inputs = word(band, L.BAND_INPUTS), bytes = width * 8;
  for (let row = chunk * chunkRows, end = min(row + chunkRows, word(band, L.BAND_OUTPUTS)); row < end; row++) {
    const weights = word(band, L.BAND_WEIGHTS) + row * word(band, L.BAND_WEIGHT_STRIDE);
    const start = word(word(band, L.BAND_STARTS), row);
    for (let column: usize = 0; column < bytes; column += 64) {
      let s0 = splat(0), s1 = s0, s2 = s0, s3 = s0;
      for (let tap = weights, left = taps, input = start; left > 0; input = 0) {
        const run = min(left, inputs - input);
        for (let from = source + input * sourcePitch + column, end = tap + run * 8; tap < end; tap += 8, from += sourcePitch) {
          const weight = broadcast(tap);
          s0 = addMul(s0, weight, get(from, 0));
          s1 = addMul(s1, weight, get(from, 1));
          s2 = addMul(s2, weight, get(from, 2));
          s3 = addMul(s3, weight, get(from, 3));
        }
        left -= run;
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
