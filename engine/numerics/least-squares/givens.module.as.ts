// Row-wise QR by Givens rotations, after George and Heath. Row c of R holds `width` entries from its diagonal on, and
// then a tail for the border's columns and the right-hand side.
import { addMul, get, mul, real, set, splat, subMul, word } from '../../compute/simd.as';

/** Below this a square underflows. */
const NEGLIGIBLE: f64 = 1e-140;

/** Covers whole pairs, so an odd count needs a zero after both rows. */
// @inline
function rotate(upper: usize, lower: usize, count: usize, cos: v128, sin: v128): void {
  for (let at: usize = 0, end = count << 3; at < end; at += 16) {
    const a = get(upper + at),
      b = get(lower + at);
    set(upper + at, 0, addMul(mul(cos, a), sin, b));
    set(lower + at, 0, subMul(mul(cos, b), sin, a));
  }
}

/** Rotates `row`, which spans columns `first` up to `end`, into R. What is left of it is in `tail`. */
export function absorbRow(
  _chunk: usize,
  _thread: usize,
  factor: usize,
  ends: usize,
  width: usize,
  tailLength: usize,
  row: usize,
  tail: usize,
  first: usize,
  end: usize,
): void {
  for (let column = first; column < end; column++) {
    const entry = row + (column << 3);
    const x = load<f64>(entry);
    if (abs(x) > NEGLIGIBLE) {
      const upper = factor + ((column * (width + tailLength)) << 3);
      const pivot = real(upper, 0);
      const scale = 1 / sqrt(pivot * pivot + x * x);
      const cos = splat(pivot * scale),
        sin = splat(x * scale);
      end = max(end, word(ends, column));
      store<u32>(ends + (column << 2), u32(end));
      rotate(upper, entry, end - column, cos, sin);
      rotate(upper + (width << 3), tail, tailLength, cos, sin);
    }
    store<f64>(entry, 0);
  }
}
