// The three passes of a convolution by transforms. Each does all it can to rows or columns while they are in the cache.
import { addMul, get, mul, set, word } from '../../../compute/simd.as';
import { fftRows } from '../../../numerics/fft/fft.module.as';
import * as F from '../../../numerics/fft/layout';
import { openScratch, transformTile } from '../../../numerics/fft/lines.as';
import { copyRectangle, departures } from './planes.as';

const UNIT: usize = F.UNIT_BYTES;

/** Pads the `departures` of a plane with zeros to `rows` rows, and transforms them along x. */
// prettier-ignore
export function transformDepartures(
  chunk: usize, thread: usize, grid: usize, rows: usize, chunkRows: usize, width: usize, height: usize,
  source: usize, sourcePitch: usize, u: usize, w: usize, mean: f64, delta: f64,
): void {
  const pitch = word(grid, F.GRID_ROW_UNITS) * UNIT;
  for (let row = chunk * chunkRows, end = min(row + chunkRows, rows); row < end; row++) {
    const used: usize = row < height ? width * 8 : 0;
    memory.fill(u + row * pitch + used, 0, pitch - used);
    memory.fill(w + row * pitch + used, 0, pitch - used);
  }
  if (chunk * chunkRows >= height) return;
  departures(chunk, thread, height, chunkRows, width, source, sourcePitch, u, w, pitch, mean, delta);
  fftRows(chunk, thread, grid, u, u, height, chunkRows, false);
  fftRows(chunk, thread, grid, w, w, height, chunkRows, false);
}

/** Along y: transforms u and w, forms R û + S ŵ in u, and transforms that back. `factors` holds R, R, S, S by columns. */
// prettier-ignore
export function convolveColumns(
  chunk: usize, thread: usize, grid: usize, chunkUnits: usize, u: usize, w: usize, factors: usize,
): void {
  const plan = word(grid, F.GRID_PLANS + 1), rows = word(plan, F.PLAN_LENGTH), tile = word(grid, F.GRID_TILE_WIDTHS + 1);
  const units = word(grid, F.GRID_ROW_UNITS), pitch = units * UNIT;
  openScratch(grid, thread);
  for (let first = chunk * chunkUnits, end = min(first + chunkUnits, units); first < end; first += tile) {
    const width = min(tile, end - first);
    transformTile(plan, u + first * UNIT, pitch, width, false);
    transformTile(plan, w + first * UNIT, pitch, width, false);
    for (let row: usize = 0; row < rows; row++)
      for (let unit = first; unit < first + width; unit++) {
        const at = row * pitch + unit * UNIT, pair = factors + (unit * rows + row) * UNIT;
        const r = get(pair, 0), s = get(pair, 1);
        set(u + at, 0, addMul(mul(r, get(u + at, 0)), s, get(w + at, 0)));
        set(u + at, 1, addMul(mul(r, get(u + at, 1)), s, get(w + at, 1)));
      }
    transformTile(plan, u + first * UNIT, pitch, width, true);
  }
}

/** Transforms rows back along x, and writes `width` values of each, from column `left` on, plus `shift`. */
// prettier-ignore
export function returnRows(
  chunk: usize, thread: usize, grid: usize, rows: usize, chunkRows: usize, source: usize, left: usize, width: usize,
  target: usize, targetPitch: usize, shift: f64,
): void {
  const pitch = word(grid, F.GRID_ROW_UNITS) * UNIT;
  fftRows(chunk, thread, grid, source, source, rows, chunkRows, true);
  copyRectangle(chunk, thread, rows, chunkRows, width, source + left * 8, pitch, 8, target, targetPitch, shift);
}
