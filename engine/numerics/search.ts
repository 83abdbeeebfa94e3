/** Roots and minima of a function of one variable. */

/** The point between `a` and `b` at which `f` changes sign; by default to the last bit. `f` may jump, or be infinite. */
export function bisect(f: (x: number) => number, a: number, b: number, halvings = 100): number {
  const positive = f(a) > 0;
  for (let halving = 0; halving < halvings; halving++) {
    const middle = (a + b) / 2;
    if (middle === a || middle === b) break;
    if (f(middle) > 0 === positive) a = middle;
    else b = middle;
  }
  return (a + b) / 2;
}

/** A root of `f` between `a` and `b`, by Brent's mix of interpolation and bisection. NaN if `f` keeps its sign. */
export function brent(f: (x: number) => number, a: number, b: number, tolerance: number): number {
  let [fa, fb] = [f(a), f(b)];
  if (!(fa * fb <= 0)) return NaN;
  // b is the best point, a the one before it, and the root lies between b and c.
  let [c, fc, step, earlier] = [a, fa, b - a, b - a];
  for (let iteration = 0; iteration < 200; iteration++) {
    if (fb * fc > 0) [c, fc, step, earlier] = [a, fa, b - a, b - a];
    if (Math.abs(fc) < Math.abs(fb)) [a, fa, b, fb, c, fc] = [b, fb, c, fc, b, fb];
    const half = (c - b) / 2;
    if (fb === 0 || Math.abs(half) <= tolerance) break;
    const secant = (fb * (a - b)) / (fb - fa);
    const quadratic =
      ((a - b) * fb * fc) / ((fa - fb) * (fa - fc)) + ((c - b) * fa * fb) / ((fc - fa) * (fc - fb));
    const trial = a === c ? secant : quadratic;
    const trusted = trial / half > 0 && trial / half < 1.5 && Math.abs(trial) < Math.abs(earlier) / 2;
    [earlier, step] = trusted ? [step, trial] : [half, half];
    [a, fa] = [b, fb];
    b += Math.abs(step) > tolerance ? step : Math.sign(half) * tolerance;
    fb = f(b);
  }
  return b;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Where `f`, which has one minimum between `a` and `b`, is least. Each section narrows the bracket by 0.618. */
export function goldenSection(f: (x: number) => number, a: number, b: number, sections = 45): number {
  let [c, d] = [b - GOLDEN * (b - a), a + GOLDEN * (b - a)];
  let [atC, atD] = [f(c), f(d)];
  for (let section = 0; section < sections; section++) {
    if (atC < atD) {
      [b, d, atD] = [d, c, atC];
      atC = f((c = b - GOLDEN * (b - a)));
    } else {
      [a, c, atC] = [c, d, atD];
      atD = f((d = a + GOLDEN * (b - a)));
    }
  }
  return atC < atD ? c : d;
}

/** The apex of the parabola through points `index − 1`, `index` and `index + 1`, or the point itself at an end. */
export function apex(x: ArrayLike<number>, y: ArrayLike<number>, index: number): { x: number; y: number } {
  const [before, after] = [x[index - 1] - x[index], x[index + 1] - x[index]];
  const [left, right] = [(y[index - 1] - y[index]) / before, (y[index + 1] - y[index]) / after];
  const bend = (right - left) / (after - before);
  const slope = left - bend * before;
  const shift = -slope / (2 * bend);
  if (!(shift >= before && shift <= after)) return { x: x[index], y: y[index] };
  return { x: x[index] + shift, y: y[index] + (slope * shift) / 2 };
}

/** The interval of an increasing list that holds `value`; the first or last interval beyond its ends. */
export function intervalOf(knots: ArrayLike<number>, value: number): number {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The straight line between the neighbouring points of a table, and its end values beyond it. */
export function interpolate(x: ArrayLike<number>, y: ArrayLike<number>, at: number): number {
  const i = intervalOf(x, at);
  return y[i] + (y[i + 1] - y[i]) * Math.min(1, Math.max(0, (at - x[i]) / (x[i + 1] - x[i])));
}

/** The first index of the largest magnitude. */
export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++)
    if (Math.abs(values[index]) > Math.abs(values[best])) best = index;
  return best;
}

/** The largest magnitude, or NaN if there is one among the values. */
export function maxNorm(values: ArrayLike<number>): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}
