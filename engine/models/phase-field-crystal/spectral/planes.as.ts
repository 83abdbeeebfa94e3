// Between rectangles of planes, `chunkRows` rows at a time. Pitches and strides are in bytes.
import { add, addMul, get, mul, set, splat, sub } from '../../../compute/simd.as';

/** target ← source + shift, taking the source's points `stride` apart. */
// prettier-ignore
export function copyRectangle(
  chunk: usize, _thread: usize, rows: usize, chunkRows: usize, width: usize,
  source: usize, sourcePitch: usize, stride: usize, target: usize, targetPitch: usize, shift: f64,
): void {
  const shifts = splat(shift);
  for (let row = chunk * chunkRows, last = min(row + chunkRows, rows); row < last; row++) {
    let from = source + row * sourcePitch, to = target + row * targetPitch;
    const end = to + width * 8;
    if (stride == 8) for (; to + 16 <= end; from += 16, to += 16) set(to, 0, add(get(from), shifts));
    for (; to < end; from += stride, to += 8) store<f64>(to, load<f64>(from) + shift);
  }
}

/** u = ψ − Ψ₀ and w = n(ψ) − n(Ψ₀), which is u (linear + u (quadratic + u/3)). */
// prettier-ignore
export function departures(
  chunk: usize, _thread: usize, rows: usize, chunkRows: usize, width: usize,
  source: usize, sourcePitch: usize, u: usize, w: usize, targetPitch: usize, mean: f64, delta: f64,
): void {
  const means = splat(mean), linear = splat(mean * (mean - delta)), quadratic = splat(mean - delta / 2), third = splat(1.0 / 3);
  for (let row = chunk * chunkRows, last = min(row + chunkRows, rows); row < last; row++) {
    const from = source + row * sourcePitch, to = row * targetPitch;
    for (let at: usize = 0; at < width * 8; at += 16) {
      let change = sub(get(from + at), means);
      // What follows a row of odd width is the convolution's padding.
      if (at + 8 == width * 8) change = f64x2.replace_lane(change, 1, 0);
      set(u + to + at, 0, change);
      set(w + to + at, 0, mul(change, addMul(linear, change, addMul(quadratic, change, third))));
    }
  }
}
