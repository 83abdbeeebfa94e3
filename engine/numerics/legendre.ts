/** Legendre polynomials on [−1, 1], and the Gauss rules at their roots. */

/** P₀ … P_degree at `x`, and their derivatives. */
export function legendre(degree: number, x: number): { values: number[]; slopes: number[] } {
  const values = [1];
  const slopes = [0];
  for (let k = 0; k < degree; k++) {
    values.push(((2 * k + 1) * x * values[k] - (k > 0 ? k * values[k - 1] : 0)) / (k + 1));
    slopes.push((k + 1) * values[k] + x * slopes[k]);
  }
  return { values, slopes };
}

export interface QuadratureRule {
  points: number[];
  weights: number[];
}

/** Exact for polynomials up to degree 2 `count` − 1. The points increase. */
export function gaussLegendre(count: number): QuadratureRule {
  const points = Array.from({ length: count }, (_, index) => {
    let x = -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let iteration = 0; iteration < 8; iteration++) {
      const { values, slopes } = legendre(count, x);
      x -= values[count] / slopes[count];
    }
    return x;
  });
  return { points, weights: points.map((x) => 2 / ((1 - x * x) * legendre(count, x).slopes[count] ** 2)) };
}
