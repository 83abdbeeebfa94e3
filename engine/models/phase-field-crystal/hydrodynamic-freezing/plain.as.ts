// Between a level's fields and plain ones, which have no ghosts or padding.
import { add, get, mul, set, splat, sub } from '../../../compute/simd.as';
import * as H from './layout';
import { endRow, field, fillGhosts, firstRow, lineBytes, openLevel, rowBytes } from './level.as';

// prettier-ignore
export function writeField(chunk: usize, _thread: usize, level: usize, index: usize, plain: usize, factor: f64): void {
  openLevel(level, chunk);
  const scale = splat(factor);
  for (let j = firstRow; j < endRow; j++) {
    const from = plain + j * lineBytes, to = field(index) + j * rowBytes;
    for (let at: usize = 0; at < lineBytes; at += 16) set(to + at, 0, mul(scale, get(from + at)));
  }
  if (index < usize(H.UNKNOWNS)) fillGhosts(index);
}

// prettier-ignore
export function readField(chunk: usize, _thread: usize, level: usize, index: usize, plain: usize): void {
  openLevel(level, chunk);
  for (let j = firstRow; j < endRow; j++) memory.copy(plain + j * lineBytes, field(index) + j * rowBytes, lineBytes);
}

/** An unknown's first guess, from its values at the last two times. */
// prettier-ignore
export function extrapolate(chunk: usize, _thread: usize, level: usize, index: usize, last: usize, earlier: usize): void {
  openLevel(level, chunk);
  for (let j = firstRow; j < endRow; j++) {
    let to = field(index) + j * rowBytes;
    for (let at = j * lineBytes, end = at + lineBytes; at < end; at += 16, to += 16)
      set(to, 0, sub(add(get(last + at), get(last + at)), get(earlier + at)));
  }
  fillGhosts(index);
}

/** Takes an unknown as its last value, and that as the earlier one. */
// prettier-ignore
export function accept(chunk: usize, _thread: usize, level: usize, index: usize, last: usize, earlier: usize): void {
  openLevel(level, chunk);
  for (let j = firstRow; j < endRow; j++) {
    let from = field(index) + j * rowBytes;
    for (let at = j * lineBytes, end = at + lineBytes; at < end; at += 16, from += 16) {
      set(earlier + at, 0, get(last + at));
      set(last + at, 0, get(from));
    }
  }
}
