// Between levels: the mean of four cells down, and linear interpolation up.
import {
  accumulate,
  add,
  broadcast,
  firstLanes,
  get,
  mul,
  real,
  secondLanes,
  set,
  splat,
  sub,
} from '../../../compute/simd.as';
import * as H from './layout';
import { endRow, field, fillGhosts, firstRow, lineBytes, openLevel, rowBytes } from './level.as';

// @inline
function fieldOf(level: usize, index: usize): usize {
  return usize(real(level, H.ORIGIN)) + index * usize(real(level, H.FIELD_BYTES));
}

/** `count` fields of `fine` from `from` into those of `coarse` from `to`. */
// prettier-ignore
export function restrict(chunk: usize, _thread: usize, coarse: usize, fine: usize, from: usize, to: usize, count: usize): void {
  openLevel(coarse, chunk);
  const fineRow = usize(real(fine, H.ROW_BYTES));
  for (let index: usize = 0; index < count; index++) {
    for (let j = firstRow; j < endRow; j++) {
      let source = fieldOf(fine, from + index) + 2 * j * fineRow;
      for (let at = field(to + index) + j * rowBytes, end = at + lineBytes; at < end; at += 16, source += 32) {
        const left = add(get(source, 0), get(source + fineRow, 0)), right = add(get(source, 1), get(source + fineRow, 1));
        set(at, 0, mul(splat(0.25), add(firstLanes(left, right), secondLanes(left, right))));
      }
    }
    if (to + index <= usize(H.OLD_RHO)) fillGhosts(to + index);
  }
}

/**
 * The full approximation scheme's source, N(restricted iterate) + restricted residual. On entry S is the
 * restricted residual r, and the residual r − N, so the source is 2S − residual. Also keeps the iterate.
 */
// prettier-ignore
export function coarseSource(chunk: usize, _thread: usize, level: usize): void {
  openLevel(level, chunk);
  for (let index: usize = 0; index < usize(H.UNKNOWNS); index++) {
    const source = field(H.SOURCE + index), rest = field(H.RESIDUAL + index), start = field(H.START + index), value = field(index);
    for (let j = firstRow; j < endRow; j++) {
      for (let at = j * rowBytes, end = at + lineBytes; at < end; at += 16) {
        accumulate(source + at, 0, sub(get(source + at), get(rest + at)));
      }
    }
    // With the ghosts beside these rows, and beyond the first and the last.
    const from = firstRow * rowBytes - 16 - (firstRow == 0 ? rowBytes : 0);
    const to = endRow * rowBytes - 16 + (endRow == usize(real(level, H.NY)) ? rowBytes : 0);
    memory.copy(start + from, value + from, to - from);
  }
}

/** A fine cell gains half its coarse cell's correction, and a quarter of that of the nearer neighbour along each axis. */
// prettier-ignore
export function prolong(chunk: usize, _thread: usize, fine: usize, coarse: usize): void {
  openLevel(fine, chunk);
  const coarseRow = usize(real(coarse, H.ROW_BYTES)), quarter = splat(0.25);
  for (let index: usize = 0; index < usize(H.UNKNOWNS); index++) {
    const value = fieldOf(coarse, index), start = fieldOf(coarse, H.START + index);
    for (let j = firstRow; j < endRow; j++) {
      let cell = (j >> 1) * coarseRow, beyond = j & 1 ? cell + coarseRow : cell - coarseRow;
      for (let at = field(index) + j * rowBytes, end = at + lineBytes; at < end; at += 16, cell += 8, beyond += 8) {
        const before = sub(get(value + cell - 8), get(start + cell - 8)), after = sub(get(value + cell), get(start + cell));
        const vertical = sub(broadcast(value + beyond), broadcast(start + beyond));
        // (west, own) + (own, east), and the own cell once more.
        accumulate(at, 0, mul(quarter, add(add(before, after), add(firstLanes(after, after), vertical))));
      }
    }
    fillGhosts(index);
  }
}
