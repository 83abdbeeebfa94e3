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
