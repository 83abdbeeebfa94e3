// The pointwise parts of a step, two nodes at a time and a band of rows to a chunk.
import { add, addMul, get, mul, set, splat, sub, word } from '../../../compute/simd.as';
import * as L from './layout';

// @inline
function endRow(table: usize, chunk: usize): usize {
  return min((chunk + 1) * word(table, L.CHUNK_ROWS), word(table, L.ROWS));
}
/** The first node of a row of u. */
// @inline
function levelRow(table: usize, level: usize, row: usize): usize {
  return level + row * word(table, L.LEVEL_PITCH) + 8;
}
// @inline
function velocityRow(table: usize, row: usize): usize {
  return word(table, L.VELOCITY) + row * word(table, L.VELOCITY_PITCH);
}

/** Writes [u], which is 1 where u ≥ 0, into the field that the convolution turns into c. */
export function indicate(chunk: usize, _thread: usize, table: usize, level: usize): void {
  const bytes = word(table, L.COLUMNS) << 3;
  const zero = splat(0),
    one = splat(1);
  for (let row = chunk * word(table, L.CHUNK_ROWS); row < endRow(table, chunk); row++) {
    const u = levelRow(table, level, row),
      c = velocityRow(table, row);
    for (let at: usize = 0; at < bytes; at += 16) set(c + at, 0, v128.and(one, f64x2.ge(get(u + at), zero)));
  }
}

/** Adds the applied stress to c, and finds the largest |c|. */
export function addStress(chunk: usize, _thread: usize, table: usize, stress: f64): void {
  const bytes = word(table, L.COLUMNS) << 3;
  let largest = splat(0);
  for (let row = chunk * word(table, L.CHUNK_ROWS); row < endRow(table, chunk); row++) {
    const c = velocityRow(table, row);
    // The idle lane of an odd row.
    store<f64>(c + bytes, load<f64>(c));
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = add(get(c + at), splat(stress));
      set(c + at, 0, value);
      largest = f64x2.pmax(largest, f64x2.abs(value));
    }
  }
  store<f64>(
    word(table, L.SPEEDS) + (chunk << 3),
    max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)),
  );
}

/** The square of how far a neighbour lies above the node, or below it where `flip` has the sign bit. */
// @inline
function upwindSquare(neighbour: v128, own: v128, flip: v128, zero: v128): v128 {
  const rise = f64x2.pmax(zero, v128.xor(sub(neighbour, own), flip));
  return mul(rise, rise);
}

/** u + Δt c |∇u| by Osher–Sethian, or by Rouy–Tourin, which keeps only the steeper side of each axis. */
export function moveFront(
  chunk: usize,
  _thread: usize,
  table: usize,
  level: usize,
  next: usize,
  step: f64,
  inverseDx2: f64,
  inverseDy2: f64,
  rouyTourin: bool,
): void {
  const bytes = word(table, L.COLUMNS) << 3,
    rows = word(table, L.ROWS);
  const zero = splat(0),
    signBit = splat(-0.0);
  for (let row = chunk * word(table, L.CHUNK_ROWS); row < endRow(table, chunk); row++) {
    const u = levelRow(table, level, row),
      north = levelRow(table, level, (row + 1) % rows),
      south = levelRow(table, level, (row + rows - 1) % rows);
    const c = velocityRow(table, row),
      target = levelRow(table, next, row);
    for (let at: usize = 0; at < bytes; at += 16) {
      const own = get(u + at),
        speed = get(c + at);
      const flip = v128.and(speed, signBit);
      const e = upwindSquare(get(u + at + 8), own, flip, zero),
        w = upwindSquare(get(u + at - 8), own, flip, zero),
        n = upwindSquare(get(north + at), own, flip, zero),
        s = upwindSquare(get(south + at), own, flip, zero);
      const alongX = rouyTourin ? f64x2.pmax(e, w) : add(e, w),
        alongY = rouyTourin ? f64x2.pmax(n, s) : add(n, s);
      const gradient = f64x2.sqrt(addMul(mul(alongX, splat(inverseDx2)), alongY, splat(inverseDy2)));
      set(target + at, 0, addMul(own, mul(splat(step), speed), gradient));
    }
    store<f64>(target - 8, load<f64>(target + bytes - 8));
    store<f64>(target + bytes, load<f64>(target));
  }
}
