// Discrete Fourier transforms of a few points, each for a run of `bytes` adjacent units. Point 0 is read at
// `first` and point k at `first + base + k step`, so a negative step reverses the points and gives the inverse
// transform. Output j goes to `to + j stride`, times twiddle factor j of the table `w`, if there is one.
import { add, addMul, broadcast, get, mul, set, splat, sub, subMul } from '../../compute/simd.as';
import { UNIT_BYTES } from './layout';

// @inline
export function re(unit: usize): v128 {
  return get(unit, 0);
}
// @inline
export function im(unit: usize): v128 {
  return get(unit, 1);
}
// @inline
export function put(unit: usize, x: v128, y: v128): void {
  set(unit, 0, x);
  set(unit, 1, y);
}
/** Stores (x + iy) times entry `j` of the complex table `w`. */
// @inline
export function putTimes(unit: usize, x: v128, y: v128, w: usize, j: usize): void {
  const c = broadcast(w, 2 * j);
  const s = broadcast(w, 2 * j + 1);
  put(unit, subMul(mul(x, c), y, s), addMul(mul(y, c), x, s));
}
// @inline
function output(to: usize, stride: usize, j: usize, x: v128, y: v128, w: usize): void {
  if (j != 0 && w != 0) putTimes(to + j * stride, x, y, w, j);
  else put(to + j * stride, x, y);
}

// prettier-ignore
export function radix2(bytes: usize, first: usize, base: usize, step: usize, to: usize, stride: usize, w: usize): void {
  for (const end = first + bytes; first < end; first += UNIT_BYTES, to += UNIT_BYTES) {
    const p1 = first + base + step, x0 = re(first), y0 = im(first), x1 = re(p1), y1 = im(p1);
    put(to, add(x0, x1), add(y0, y1));
    output(to, stride, 1, sub(x0, x1), sub(y0, y1), w);
  }
}

// prettier-ignore
export function radix3(bytes: usize, first: usize, base: usize, step: usize, to: usize, stride: usize, w: usize): void {
  const sin60 = splat(0.8660254037844386), half = splat(0.5);
  for (const end = first + bytes; first < end; first += UNIT_BYTES, to += UNIT_BYTES) {
    const p1 = first + base + step, p2 = p1 + step, x0 = re(first), y0 = im(first);
    const x1 = re(p1), y1 = im(p1), x2 = re(p2), y2 = im(p2), sumX = add(x1, x2), sumY = add(y1, y2);
    const oddX = mul(sin60, sub(x1, x2)), oddY = mul(sin60, sub(y1, y2));
    const evenX = subMul(x0, half, sumX), evenY = subMul(y0, half, sumY);
    put(to, add(x0, sumX), add(y0, sumY));
    output(to, stride, 1, add(evenX, oddY), sub(evenY, oddX), w);
    output(to, stride, 2, sub(evenX, oddY), add(evenY, oddX), w);
  }
}

/** The four-point transform of (x, y)₀…₃, written to outputs j, j + gap, j + 2 gap and j + 3 gap. */
// prettier-ignore
// @inline
function fourPoints(
  x0: v128, y0: v128, x1: v128, y1: v128, x2: v128, y2: v128, x3: v128, y3: v128,
  to: usize, stride: usize, j: usize, gap: usize, w: usize,
): void {
  const ax = add(x0, x2), ay = add(y0, y2), bx = sub(x0, x2), by = sub(y0, y2);
  const cx = add(x1, x3), cy = add(y1, y3), dx = sub(x1, x3), dy = sub(y1, y3);
  output(to, stride, j, add(ax, cx), add(ay, cy), w);
  output(to, stride, j + 2 * gap, sub(ax, cx), sub(ay, cy), w);
  output(to, stride, j + gap, add(bx, dy), sub(by, dx), w);
  output(to, stride, j + 3 * gap, sub(bx, dy), add(by, dx), w);
}

// prettier-ignore
export function radix4(bytes: usize, first: usize, base: usize, step: usize, to: usize, stride: usize, w: usize): void {
  for (const end = first + bytes; first < end; first += UNIT_BYTES, to += UNIT_BYTES) {
    const p1 = first + base + step, p2 = p1 + step, p3 = p2 + step;
    fourPoints(re(first), im(first), re(p1), im(p1), re(p2), im(p2), re(p3), im(p3), to, stride, 0, 1, w);
  }
}

// prettier-ignore
export function radix5(bytes: usize, first: usize, base: usize, step: usize, to: usize, stride: usize, w: usize): void {
  const cos72 = splat(0.30901699437494745), sin72 = splat(0.9510565162951535);
  const cos144 = splat(-0.8090169943749475), sin144 = splat(0.5877852522924731);
  for (const end = first + bytes; first < end; first += UNIT_BYTES, to += UNIT_BYTES) {
    const p1 = first + base + step, p2 = p1 + step, p3 = p2 + step, p4 = p3 + step, x0 = re(first), y0 = im(first);
    const ax = add(re(p1), re(p4)), ay = add(im(p1), im(p4)), cx = sub(re(p1), re(p4)), cy = sub(im(p1), im(p4));
    const bx = add(re(p2), re(p3)), by = add(im(p2), im(p3)), dx = sub(re(p2), re(p3)), dy = sub(im(p2), im(p3));
    put(to, add(x0, add(ax, bx)), add(y0, add(ay, by)));
    const even1X = addMul(addMul(x0, cos72, ax), cos144, bx), even1Y = addMul(addMul(y0, cos72, ay), cos144, by);
    const odd1X = addMul(mul(sin72, cx), sin144, dx), odd1Y = addMul(mul(sin72, cy), sin144, dy);
    output(to, stride, 1, add(even1X, odd1Y), sub(even1Y, odd1X), w);
    output(to, stride, 4, sub(even1X, odd1Y), add(even1Y, odd1X), w);
    const even2X = addMul(addMul(x0, cos144, ax), cos72, bx), even2Y = addMul(addMul(y0, cos144, ay), cos72, by);
    const odd2X = subMul(mul(sin144, cx), sin72, dx), odd2Y = subMul(mul(sin144, cy), sin72, dy);
    output(to, stride, 2, add(even2X, odd2Y), sub(even2Y, odd2X), w);
    output(to, stride, 3, sub(even2X, odd2Y), add(even2Y, odd2X), w);
  }
}

/** Sums of opposite points give the even outputs; their differences, turned by eighths, give the odd ones. */
// prettier-ignore
export function radix8(bytes: usize, first: usize, base: usize, step: usize, to: usize, stride: usize, w: usize): void {
  const half = step << 2, root = splat(Math.SQRT1_2);
  for (const end = first + bytes; first < end; first += UNIT_BYTES, to += UNIT_BYTES) {
    const p1 = first + base + step, p2 = p1 + step, p3 = p2 + step, p4 = p3 + step;
    const x0 = re(first), y0 = im(first), x4 = re(p4), y4 = im(p4);
    const sx0 = add(x0, x4), sy0 = add(y0, y4), dx0 = sub(x0, x4), dy0 = sub(y0, y4);
    const x2 = re(p2), y2 = im(p2), x6 = re(p2 + half), y6 = im(p2 + half);
    const sx2 = add(x2, x6), sy2 = add(y2, y6), dx2 = sub(y2, y6), dy2 = sub(x6, x2);
    const x1 = re(p1), y1 = im(p1), x5 = re(p1 + half), y5 = im(p1 + half);
    const sx1 = add(x1, x5), sy1 = add(y1, y5), dx1 = sub(x1, x5), dy1 = sub(y1, y5);
    const x3 = re(p3), y3 = im(p3), x7 = re(p3 + half), y7 = im(p3 + half);
    const sx3 = add(x3, x7), sy3 = add(y3, y7), dx3 = sub(x7, x3), dy3 = sub(y3, y7);
    fourPoints(sx0, sy0, sx1, sy1, sx2, sy2, sx3, sy3, to, stride, 0, 2, w);
    fourPoints(
      dx0, dy0, mul(root, add(dx1, dy1)), mul(root, sub(dy1, dx1)),
      dx2, dy2, mul(root, add(dx3, dy3)), mul(root, sub(dx3, dy3)),
      to, stride, 1, 2, w,
    );
  }
}

/** Any odd radix, by direct summation over pairs of opposite points. `roots` holds cos and sin of 2πk/radix. */
// prettier-ignore
export function radixOdd(
  radix: usize, roots: usize, pairs: usize,
  bytes: usize, first: usize, base: usize, step: usize, to: usize, stride: usize, w: usize,
): void {
  const half = radix >> 1;
  for (const end = first + bytes; first < end; first += UNIT_BYTES, to += UNIT_BYTES) {
    const x0 = re(first), y0 = im(first);
    let sumX = x0, sumY = y0;
    for (let k: usize = 1, pair = pairs; k <= half; k++, pair += 64) {
      const a = first + base + k * step, b = first + base + (radix - k) * step;
      const x = add(re(a), re(b)), y = add(im(a), im(b));
      put(pair, x, y);
      put(pair + UNIT_BYTES, sub(re(a), re(b)), sub(im(a), im(b)));
      sumX = add(sumX, x);
      sumY = add(sumY, y);
    }
    put(to, sumX, sumY);
    for (let j: usize = 1; j <= half; j++) {
      let evenX = x0, evenY = y0, oddX = splat(0), oddY = splat(0);
      for (let pair = pairs, last = pairs + 64 * half, angle = j; pair < last; pair += 64) {
        const c = broadcast(roots, 2 * angle), s = broadcast(roots, 2 * angle + 1);
        evenX = addMul(evenX, c, get(pair, 0));
        evenY = addMul(evenY, c, get(pair, 1));
        oddX = addMul(oddX, s, get(pair, 2));
        oddY = addMul(oddY, s, get(pair, 3));
        angle = select<usize>(angle + j - radix, angle + j, angle + j >= radix);
      }
      output(to, stride, j, add(evenX, oddY), sub(evenY, oddX), w);
      output(to, stride, radix - j, sub(evenX, oddY), add(evenY, oddX), w);
    }
  }
}
