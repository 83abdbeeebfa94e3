/** The least-squares exponent p of y ∝ xᵖ; NaN for fewer than two points. */
export function fittedExponent(xs: number[], ys: number[]): number {
  const [u, v] = [xs, ys].map((values) => {
    const logs = values.map(Math.log);
    const mean = logs.reduce((a, b) => a + b, 0) / logs.length;
    return logs.map((value) => value - mean);
  });
  return u.reduce((sum, x, i) => sum + x * v[i], 0) / u.reduce((sum, x) => sum + x * x, 0);
}
