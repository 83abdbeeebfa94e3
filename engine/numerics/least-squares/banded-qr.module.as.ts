// Row-wise QR after George and Heath, with Householder reflections that take in four rows at a time. Row c of R holds
// `width` entries from its diagonal on, and then a tail for the border's columns and the right-hand side.
import { add, addMul, get, mul, real, set, splat, sub, subMul, word } from '../../compute/simd.as';

/** Below this a sum of squares may have underflowed. */
const NEGLIGIBLE: f64 = 1e-280;

/**
 * Applies I − τ v vᵀ, with v = (1, a, b, c, d), to a row of R and four rows that are `gap` bytes apart. It covers
 * whole pairs, so an odd count needs a zero after each row that takes part.
 */
// prettier-ignore
// @inline
function reflect(
  upper: usize, lower: usize, gap: usize, count: usize, tau: v128, a: v128, b: v128, c: v128, d: v128,
): void {
  for (const end = upper + (count << 3); upper < end; upper += 16, lower += 16) {
    const top = get(upper), first = get(lower), second = get(lower + gap);
    const third = get(lower + gap * 2), fourth = get(lower + gap * 3);
    const along = mul(tau, add(addMul(addMul(top, a, first), b, second), addMul(mul(c, third), d, fourth)));
    set(upper, 0, sub(top, along));
    set(lower, 0, subMul(first, a, along));
    set(lower + gap, 0, subMul(second, b, along));
    set(lower + gap * 2, 0, subMul(third, c, along));
    set(lower + gap * 3, 0, subMul(fourth, d, along));
  }
}

function move(from: usize, to: usize, count: usize): void {
  memory.copy(to, from, count << 3);
  memory.fill(from, 0, count << 3);
}

/** How far from the first of the four rows that one is whose entry is the largest. */
function largestOf(entry: usize, gap: usize): usize {
  let best: usize = 0;
  for (let offset = gap; offset < gap * 4; offset += gap)
    if (abs(real(entry + offset, 0)) > abs(real(entry + best, 0))) best = offset;
  return best;
}

/**
 * Reflects four rows into R. They lie between the columns `first` and `last`, and none spans more than `span`. What is
 * left of each is in its tail; `tails` is that of the first.
 */
// prettier-ignore
export function absorbRows(
  _chunk: usize, _thread: usize, factor: usize, ends: usize, width: usize, span: usize, tailLength: usize,
  rows: usize, tails: usize, gap: usize, first: usize, last: usize,
): void {
  for (let column = first; column < last; column++) {
    const entry = rows + (column << 3), upper = factor + ((column * (width + tailLength)) << 3);
    const upperTail = upper + (width << 3);
    last = max(last, word(ends, column));
    const count = min(last - column, span);
    if (word(ends, column) == 0) {
      // An empty row of R takes one of the four as it is. That leaves exact zeros, which end the work early.
      const offset = largestOf(entry, gap), pivot = real(entry + offset, 0);
      if (pivot * pivot > NEGLIGIBLE) {
        move(entry + offset, upper, count);
        move(tails + offset, upperTail, tailLength);
        store<u32>(ends + (column << 2), u32(column + count));
      }
    }
    const a = real(entry, 0), b = real(entry + gap, 0), c = real(entry + gap * 2, 0), d = real(entry + gap * 3, 0);
    const square = a * a + b * b + (c * c + d * d), pivot = real(upper, 0);
    if (square > NEGLIGIBLE) {
      const length = copysign(sqrt(pivot * pivot + square), pivot), scale = 1 / (pivot + length);
      const tau = splat((pivot + length) / length);
      const va = splat(a * scale), vb = splat(b * scale), vc = splat(c * scale), vd = splat(d * scale);
      reflect(upper, entry, gap, count, tau, va, vb, vc, vd);
      reflect(upperTail, tails, gap, tailLength, tau, va, vb, vc, vd);
      store<u32>(ends + (column << 2), u32(column + count));
    }
    for (let row = entry; row < entry + gap * 4; row += gap) store<f64>(row, 0);
  }
}
