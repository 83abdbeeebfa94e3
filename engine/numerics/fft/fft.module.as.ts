// The kernels of `RealFft`. A model's module re-exports them, to transform the fields in its own heap.
import { word } from '../../compute/simd.as';
import * as L from './layout';
import { openScratch, transformTile } from './lines.as';
import { forwardRowTile, inverseRowTile } from './rows.as';

const UNIT: usize = L.UNIT_BYTES;

function rowRange(
  grid: usize,
  buffer: usize,
  source: usize,
  target: usize,
  rows: usize,
  inverse: bool,
): void {
  const pitch = word(grid, L.GRID_ROW_UNITS) * UNIT;
  const tileRows = 4 * word(grid, L.GRID_TILE_WIDTHS);
  for (let row: usize = 0; row < rows; row += tileRows) {
    const count = min(tileRows, rows - row);
    if (inverse) inverseRowTile(grid, buffer, target + row * pitch, count);
    else forwardRowTile(grid, buffer, source + row * pitch, target + row * pitch, count);
  }
}

function columnRange(
  grid: usize,
  axis: usize,
  data: usize,
  stride: usize,
  units: usize,
  inverse: bool,
): void {
  const width = word(grid, L.GRID_TILE_WIDTHS + axis);
  for (let unit: usize = 0; unit < units; unit += width)
    transformTile(
      word(grid, L.GRID_PLANS + axis),
      data + unit * UNIT,
      stride,
      min(width, units - unit),
      inverse,
    );
}

/** Along x, `chunkRows` of `rows` rows at a time. */
export function fftRows(
  chunk: usize,
  thread: usize,
  grid: usize,
  source: usize,
  target: usize,
  rows: usize,
  chunkRows: usize,
  inverse: bool,
): void {
  const offset = chunk * chunkRows * word(grid, L.GRID_ROW_UNITS) * UNIT;
  const count = min(chunkRows, rows - chunk * chunkRows);
  rowRange(grid, openScratch(grid, thread), source + offset, target + offset, count, inverse);
}

/** Along y or z, through blocks whose points are `units` apart, `chunkUnits` columns at a time. */
export function fftColumns(
  chunk: usize,
  thread: usize,
  grid: usize,
  axis: usize,
  data: usize,
  units: usize,
  chunkUnits: usize,
  inverse: bool,
): void {
  openScratch(grid, thread);
  const chunksPerBlock = (units + chunkUnits - 1) / chunkUnits;
  const first = (chunk % chunksPerBlock) * chunkUnits;
  const block = (chunk / chunksPerBlock) * units * word(word(grid, L.GRID_PLANS + axis), L.PLAN_LENGTH);
  columnRange(
    grid,
    axis,
    data + (block + first) * UNIT,
    units * UNIT,
    min(chunkUnits, units - first),
    inverse,
  );
}

/** Along x and y of one plane, while it is in the cache. */
export function fftPlanes(
  plane: usize,
  thread: usize,
  grid: usize,
  source: usize,
  target: usize,
  inverse: bool,
): void {
  const buffer = openScratch(grid, thread);
  const rows = word(word(grid, L.GRID_PLANS + 1), L.PLAN_LENGTH);
  const units = word(grid, L.GRID_ROW_UNITS);
  const offset = plane * rows * units * UNIT;
  if (inverse) columnRange(grid, 1, target + offset, units * UNIT, units, true);
  rowRange(grid, buffer, source + offset, target + offset, rows, inverse);
  if (!inverse) columnRange(grid, 1, target + offset, units * UNIT, units, false);
}
