// Discrete Fourier transforms of a few points. Each reads units `from + k step` and writes units `to + j stride`,
// times the twiddle factors at `w`. The flags are constants where these are inlined. The inverse transform is the
// forward one with real and imaginary parts exchanged on the way in and out.
import { add, addMul, broadcast, get, mul, set, splat, sub, subMul } from '../../compute/simd.as';

// @inline
export function re(unit: usize, inverse: bool): v128 {
  return get(unit, inverse ? 1 : 0);
}
// @inline
export function im(unit: usize, inverse: bool): v128 {
  return get(unit, inverse ? 0 : 1);
}
// @inline
export function put(unit: usize, x: v128, y: v128, inverse: bool): void {
  set(unit, inverse ? 1 : 0, x);
  set(unit, inverse ? 0 : 1, y);
}
/** Stores (x + iy) times entry `j` of the complex table `w`. */
// @inline
export function putTimes(unit: usize, x: v128, y: v128, w: usize, j: usize, inverse: bool): void {
  const c = broadcast(w, 2 * j);
  const s = broadcast(w, 2 * j + 1);
  put(unit, subMul(mul(x, c), y, s), addMul(mul(y, c), x, s), inverse);
}
// @inline
function output(
  to: usize,
  stride: usize,
  j: usize,
  x: v128,
  y: v128,
  w: usize,
  twiddle: bool,
  inverse: bool,
): void {
  if (twiddle && j != 0) putTimes(to + j * stride, x, y, w, j, inverse);
  else put(to + j * stride, x, y, inverse);
}

// @inline
export function radix2(
  from: usize,
  step: usize,
  to: usize,
  stride: usize,
  w: usize,
  twiddle: bool,
  inverse: bool,
): void {
  const x0 = re(from, inverse),
    y0 = im(from, inverse);
  const x1 = re(from + step, inverse),
    y1 = im(from + step, inverse);
  output(to, stride, 0, add(x0, x1), add(y0, y1), w, twiddle, inverse);
  output(to, stride, 1, sub(x0, x1), sub(y0, y1), w, twiddle, inverse);
}

// @inline
export function radix3(
  from: usize,
  step: usize,
  to: usize,
  stride: usize,
  w: usize,
  twiddle: bool,
  inverse: bool,
): void {
  const x0 = re(from, inverse),
    y0 = im(from, inverse);
  const x1 = re(from + step, inverse),
    y1 = im(from + step, inverse);
  const x2 = re(from + 2 * step, inverse),
    y2 = im(from + 2 * step, inverse);
  const sumX = add(x1, x2),
    sumY = add(y1, y2);
  const sin60 = splat(0.8660254037844386);
  const oddX = mul(sin60, sub(x1, x2)),
    oddY = mul(sin60, sub(y1, y2));
  const evenX = subMul(x0, splat(0.5), sumX),
    evenY = subMul(y0, splat(0.5), sumY);
  output(to, stride, 0, add(x0, sumX), add(y0, sumY), w, twiddle, inverse);
  output(to, stride, 1, add(evenX, oddY), sub(evenY, oddX), w, twiddle, inverse);
  output(to, stride, 2, sub(evenX, oddY), add(evenY, oddX), w, twiddle, inverse);
}

/** The four-point transform of (x, y)₀…₃, written to outputs first, first + gap, first + 2 gap, first + 3 gap. */
// prettier-ignore
// @inline
function fourPoints(
  x0: v128, y0: v128, x1: v128, y1: v128, x2: v128, y2: v128, x3: v128, y3: v128,
  to: usize, stride: usize, first: usize, gap: usize, w: usize, twiddle: bool, inverse: bool,
): void {
  const ax = add(x0, x2), ay = add(y0, y2), bx = sub(x0, x2), by = sub(y0, y2);
  const cx = add(x1, x3), cy = add(y1, y3), dx = sub(x1, x3), dy = sub(y1, y3);
  output(to, stride, first, add(ax, cx), add(ay, cy), w, twiddle, inverse);
  output(to, stride, first + 2 * gap, sub(ax, cx), sub(ay, cy), w, twiddle, inverse);
  output(to, stride, first + gap, add(bx, dy), sub(by, dx), w, twiddle, inverse);
  output(to, stride, first + 3 * gap, sub(bx, dy), add(by, dx), w, twiddle, inverse);
}

// prettier-ignore
// @inline
export function radix4(from: usize, step: usize, to: usize, stride: usize, w: usize, twiddle: bool, inverse: bool): void {
  const p1 = from + step, p2 = p1 + step, p3 = p2 + step;
  fourPoints(
    re(from, inverse), im(from, inverse), re(p1, inverse), im(p1, inverse),
    re(p2, inverse), im(p2, inverse), re(p3, inverse), im(p3, inverse),
    to, stride, 0, 1, w, twiddle, inverse,
  );
}

// prettier-ignore
// @inline
export function radix5(from: usize, step: usize, to: usize, stride: usize, w: usize, twiddle: bool, inverse: bool): void {
  const p1 = from + step, p2 = p1 + step, p3 = p2 + step, p4 = p3 + step;
  const cos72 = splat(0.30901699437494745), sin72 = splat(0.9510565162951535);
  const cos144 = splat(-0.8090169943749475), sin144 = splat(0.5877852522924731);
  const x0 = re(from, inverse), y0 = im(from, inverse);
  const ax = add(re(p1, inverse), re(p4, inverse)), ay = add(im(p1, inverse), im(p4, inverse));
  const bx = add(re(p2, inverse), re(p3, inverse)), by = add(im(p2, inverse), im(p3, inverse));
  const cx = sub(re(p1, inverse), re(p4, inverse)), cy = sub(im(p1, inverse), im(p4, inverse));
  const dx = sub(re(p2, inverse), re(p3, inverse)), dy = sub(im(p2, inverse), im(p3, inverse));
  output(to, stride, 0, add(x0, add(ax, bx)), add(y0, add(ay, by)), w, twiddle, inverse);
  let evenX = addMul(addMul(x0, cos72, ax), cos144, bx), evenY = addMul(addMul(y0, cos72, ay), cos144, by);
  let oddX = addMul(mul(sin72, cx), sin144, dx), oddY = addMul(mul(sin72, cy), sin144, dy);
  output(to, stride, 1, add(evenX, oddY), sub(evenY, oddX), w, twiddle, inverse);
  output(to, stride, 4, sub(evenX, oddY), add(evenY, oddX), w, twiddle, inverse);
  evenX = addMul(addMul(x0, cos144, ax), cos72, bx);
  evenY = addMul(addMul(y0, cos144, ay), cos72, by);
  oddX = subMul(mul(sin144, cx), sin72, dx);
  oddY = subMul(mul(sin144, cy), sin72, dy);
  output(to, stride, 2, add(evenX, oddY), sub(evenY, oddX), w, twiddle, inverse);
  output(to, stride, 3, sub(evenX, oddY), add(evenY, oddX), w, twiddle, inverse);
}

/** Sums of opposite points give the even outputs; their differences, turned by eighths, give the odd ones. */
// prettier-ignore
// @inline
export function radix8(from: usize, step: usize, to: usize, stride: usize, w: usize, twiddle: bool, inverse: bool): void {
  const half = 4 * step, p1 = from + step, p2 = p1 + step, p3 = p2 + step;
  const x0 = re(from, inverse), y0 = im(from, inverse), x4 = re(from + half, inverse), y4 = im(from + half, inverse);
  const sx0 = add(x0, x4), sy0 = add(y0, y4), dx0 = sub(x0, x4), dy0 = sub(y0, y4);
  const x2 = re(p2, inverse), y2 = im(p2, inverse), x6 = re(p2 + half, inverse), y6 = im(p2 + half, inverse);
  const sx2 = add(x2, x6), sy2 = add(y2, y6), dx2 = sub(y2, y6), dy2 = sub(x6, x2);
  const x1 = re(p1, inverse), y1 = im(p1, inverse), x5 = re(p1 + half, inverse), y5 = im(p1 + half, inverse);
  const sx1 = add(x1, x5), sy1 = add(y1, y5), dx1 = sub(x1, x5), dy1 = sub(y1, y5);
  const x3 = re(p3, inverse), y3 = im(p3, inverse), x7 = re(p3 + half, inverse), y7 = im(p3 + half, inverse);
  const sx3 = add(x3, x7), sy3 = add(y3, y7), dx3 = sub(x7, x3), dy3 = sub(y3, y7);
  fourPoints(sx0, sy0, sx1, sy1, sx2, sy2, sx3, sy3, to, stride, 0, 2, w, twiddle, inverse);
  const root = splat(Math.SQRT1_2);
  fourPoints(
    dx0, dy0, mul(root, add(dx1, dy1)), mul(root, sub(dy1, dx1)),
    dx2, dy2, mul(root, add(dx3, dy3)), mul(root, sub(dx3, dy3)),
    to, stride, 1, 2, w, twiddle, inverse,
  );
}

/** Any odd radix, by direct summation over pairs of opposite points. `roots` holds cos and sin of 2πk/radix. */
// prettier-ignore
// @inline
export function radixOdd(
  radix: usize, roots: usize, pairs: usize,
  from: usize, step: usize, to: usize, stride: usize, w: usize, twiddle: bool, inverse: bool,
): void {
  const half = radix >> 1, x0 = re(from, inverse), y0 = im(from, inverse);
  let sumX = x0, sumY = y0;
  for (let k: usize = 1, pair = pairs; k <= half; k++, pair += 64) {
    const a = from + k * step, b = from + (radix - k) * step;
    const x = add(re(a, inverse), re(b, inverse)), y = add(im(a, inverse), im(b, inverse));
    set(pair, 0, x);
    set(pair, 1, y);
    set(pair, 2, sub(re(a, inverse), re(b, inverse)));
    set(pair, 3, sub(im(a, inverse), im(b, inverse)));
    sumX = add(sumX, x);
    sumY = add(sumY, y);
  }
  put(to, sumX, sumY, inverse);
  for (let j: usize = 1; j <= half; j++) {
    let evenX = x0, evenY = y0, oddX = splat(0), oddY = splat(0);
    for (let pair = pairs, end = pairs + 64 * half, angle = j; pair < end; pair += 64) {
      const c = broadcast(roots, 2 * angle), s = broadcast(roots, 2 * angle + 1);
      evenX = addMul(evenX, c, get(pair, 0));
      evenY = addMul(evenY, c, get(pair, 1));
      oddX = addMul(oddX, s, get(pair, 2));
      oddY = addMul(oddY, s, get(pair, 3));
      angle = select<usize>(angle + j - radix, angle + j, angle + j >= radix);
    }
    output(to, stride, j, add(evenX, oddY), sub(evenY, oddX), w, twiddle, inverse);
    output(to, stride, radix - j, sub(evenX, oddY), add(evenY, oddX), w, twiddle, inverse);
  }
}
