// The level that this thread is working on, and differences on it. An `at` is the byte offset of a pair of cells.
import { add, get, mul, real, splat, sub } from '../../../compute/simd.as';
import * as H from './layout';

export let table: usize = 0;
export let rowBytes: usize = 0;
export let lineBytes: usize = 0;
export let firstRow: usize = 0;
export let endRow: usize = 0;
let origin: usize = 0;
let fieldBytes: usize = 0;

export function openLevel(level: usize, chunk: usize): void {
  table = level;
  rowBytes = usize(real(level, H.ROW_BYTES));
  lineBytes = usize(real(level, H.NX)) << 3;
  origin = usize(real(level, H.ORIGIN));
  fieldBytes = usize(real(level, H.FIELD_BYTES));
  firstRow = chunk * usize(real(level, H.CHUNK_ROWS));
  endRow = min(firstRow + usize(real(level, H.CHUNK_ROWS)), usize(real(level, H.NY)));
}

// @inline
export function field(index: usize): usize {
  return origin + index * fieldBytes;
}

/** 2h ∂/∂x and 2h ∂/∂y, by central differences. */
// @inline
export function acrossX(cell: usize): v128 {
  return sub(get(cell + 8), get(cell - 8));
}
// @inline
export function acrossY(cell: usize, row: usize): v128 {
  return sub(get(cell + row), get(cell - row));
}

/** h² times the five-point Laplacian. */
// @inline
export function laplacian(cell: usize, row: usize): v128 {
  const around = add(add(get(cell + 8), get(cell - 8)), add(get(cell + row), get(cell - row)));
  return sub(around, mul(splat(4), get(cell)));
}

/** Fills the ghosts that copy this chunk's rows. At a wall a velocity averages to the wall's; the rest is mirrored. */
// prettier-ignore
export function fillGhosts(index: usize): void {
  const base = field(index), rows = usize(real(table, H.NY)), walls = real(table, H.WALLS) != 0;
  for (let j = firstRow; j < endRow; j++) {
    const line = base + j * rowBytes;
    store<f64>(line - 8, load<f64>(line + lineBytes - 8));
    store<f64>(line + lineBytes, load<f64>(line));
    if (j != 0 && j != rows - 1) continue;
    const below = walls == (j == 0), ghost = below ? base - rowBytes : base + rows * rowBytes;
    const sign = walls && (index == H.U || index == H.V) ? -1.0 : 1.0;
    const wall = walls && index == H.U ? 2 * real(table, below ? H.BOTTOM_SPEED : H.TOP_SPEED) : 0.0;
    for (let x: usize = 0; x < lineBytes; x += 8) store<f64>(ghost + x, wall + sign * load<f64>(line + x));
  }
}
