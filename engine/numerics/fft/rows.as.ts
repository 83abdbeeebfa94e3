// Real transforms along x. Rows a and b are transformed together as a + ib, which works for any length, so one
// unit carries four rows. Rows past the end of the field repeat its last row.
import { add, firstLanes, get, mul, secondLanes, set, splat, sub, word } from '../../compute/simd.as';
import * as L from './layout';
import { transformTile } from './lines.as';

const UNIT: usize = L.UNIT_BYTES;

/** Stores two vectors, each with a lane per row, as two adjacent values of each row. */
// @inline
function storeTransposed(row0: usize, row1: usize, offset: usize, first: v128, second: v128): void {
  set(row0 + offset, 0, firstLanes(first, second));
  set(row1 + offset, 0, secondLanes(first, second));
}

/** Turns `rows` real rows at `source` into their half spectra at `target`, which may be the same place. */
export function forwardRowTile(grid: usize, buffer: usize, source: usize, target: usize, rows: usize): void {
  const plan = word(grid, L.GRID_PLANS);
  const n = word(plan, L.PLAN_LENGTH);
  const pitch = word(grid, L.GRID_ROW_UNITS) * UNIT;
  const width = (rows + 3) >> 2;
  const stride = width * UNIT;
  const last = (rows - 1) * pitch;

  for (let pair: usize = 0; pair < 2 * width; pair++) {
    const row0 = source + min(2 * pair * pitch, last);
    const row1 = source + min((2 * pair + 1) * pitch, last);
    for (let offset: usize = 0, point = buffer + 16 * pair; offset < 8 * n; offset += 16, point += 2 * stride)
      storeTransposed(point, point + stride, 0, get(row0 + offset), get(row1 + offset));
  }
  transformTile(plan, buffer, stride, width, false);

  // A(k) = (Z(k) + conj Z(n − k))/2 and B(k) = (Z(k) − conj Z(n − k))/2i.
  const half = splat(0.5);
  for (let unit: usize = 0; unit < width; unit++) {
    const a0 = target + min(4 * unit * pitch, last),
      a1 = target + min((4 * unit + 1) * pitch, last);
    const b0 = target + min((4 * unit + 2) * pitch, last),
      b1 = target + min((4 * unit + 3) * pitch, last);
    const line = buffer + unit * UNIT;
    for (let k: usize = 0, offset: usize = 0; offset < pitch; k += 2, offset += UNIT) {
      const next = k + 1 < n ? k + 1 : 0;
      const z0 = line + k * stride,
        mirror0 = line + (k == 0 ? 0 : n - k) * stride;
      const z1 = line + next * stride,
        mirror1 = line + (next == 0 ? 0 : n - next) * stride;
      const x0 = mul(half, get(z0, 0)),
        y0 = mul(half, get(z0, 1));
      const u0 = mul(half, get(mirror0, 0)),
        v0 = mul(half, get(mirror0, 1));
      const x1 = mul(half, get(z1, 0)),
        y1 = mul(half, get(z1, 1));
      const u1 = mul(half, get(mirror1, 0)),
        v1 = mul(half, get(mirror1, 1));
      storeTransposed(b0, b1, offset, add(y0, v0), add(y1, v1));
      storeTransposed(b0, b1, offset + 16, sub(u0, x0), sub(u1, x1));
      storeTransposed(a0, a1, offset, add(x0, u0), add(x1, u1));
      storeTransposed(a0, a1, offset + 16, sub(y0, v0), sub(y1, v1));
    }
  }
}

/** Z(k) = A + iB and Z(n − k) = conj A + i conj B. Where k is its own mirror, A and B are real. */
// @inline
function combine(
  line: usize,
  stride: usize,
  n: usize,
  k: usize,
  ax: v128,
  ay: v128,
  bx: v128,
  by: v128,
): void {
  const z = line + k * stride;
  if (k == 0 || 2 * k == n) {
    set(z, 0, ax);
    set(z, 1, bx);
  } else if (k + k < n) {
    const mirror = line + (n - k) * stride;
    set(z, 0, sub(ax, by));
    set(z, 1, add(bx, ay));
    set(mirror, 0, add(ax, by));
    set(mirror, 1, sub(bx, ay));
  }
}

/** Turns `rows` half spectra into real rows, in place. */
export function inverseRowTile(grid: usize, buffer: usize, data: usize, rows: usize): void {
  const plan = word(grid, L.GRID_PLANS);
  const n = word(plan, L.PLAN_LENGTH);
  const pitch = word(grid, L.GRID_ROW_UNITS) * UNIT;
  const width = (rows + 3) >> 2;
  const stride = width * UNIT;
  const last = (rows - 1) * pitch;

  for (let unit: usize = 0; unit < width; unit++) {
    const a0 = data + min(4 * unit * pitch, last),
      a1 = data + min((4 * unit + 1) * pitch, last);
    const b0 = data + min((4 * unit + 2) * pitch, last),
      b1 = data + min((4 * unit + 3) * pitch, last);
    const line = buffer + unit * UNIT;
    for (let k: usize = 0, offset: usize = 0; offset < pitch; k += 2, offset += UNIT) {
      const ax0 = get(a0 + offset, 0),
        ay0 = get(a0 + offset, 1),
        ax1 = get(a1 + offset, 0),
        ay1 = get(a1 + offset, 1);
      const bx0 = get(b0 + offset, 0),
        by0 = get(b0 + offset, 1),
        bx1 = get(b1 + offset, 0),
        by1 = get(b1 + offset, 1);
      // prettier-ignore
      combine(line, stride, n, k, firstLanes(ax0, ax1), firstLanes(ay0, ay1), firstLanes(bx0, bx1), firstLanes(by0, by1));
      // prettier-ignore
      combine(line, stride, n, k + 1, secondLanes(ax0, ax1), secondLanes(ay0, ay1), secondLanes(bx0, bx1), secondLanes(by0, by1));
    }
  }
  transformTile(plan, buffer, stride, width, true);

  // An odd row is stored with one more value, which must not be left over from another tile.
  if (n & 1) memory.fill(buffer + n * stride, 0, stride);
  for (let pair: usize = 0; pair < 2 * width; pair++) {
    const row0 = data + min(2 * pair * pitch, last);
    const row1 = data + min((2 * pair + 1) * pitch, last);
    for (let offset: usize = 0, point = buffer + 16 * pair; offset < 8 * n; offset += 16, point += 2 * stride)
      storeTransposed(row0, row1, offset, get(point), get(point + stride));
  }
}
