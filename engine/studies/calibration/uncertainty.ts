/** How well the data determine each variable, from the linearised fit. */
import { inner, invert, matrixOf, type Matrix } from '../../numerics/matrix';
import { student95 } from '../../numerics/statistics';

/** No tensile test is more accurate than this share of its stress, however closely the model follows it. */
const LEAST_ERROR = 1e-3;
/** A smooth misfit counts as this many independent errors at the least, beyond one for each variable. */
const FEWEST_SPARE = 3;

export interface Uncertainty {
  /** Of the 95% interval, in the variables. */
  halfWidths: number[];
  correlations: Matrix;
  independentPoints: number;
}

/**
 * A model misses a curve in long stretches, so neighbouring residuals are not independent. With their lag-one
 * autocorrelation ρ, n points count as n (1 − ρ)/(1 + ρ).
 */
function independentPointsOf(residuals: number[]): number {
  const rho = Math.max(0, inner(residuals.slice(1), residuals) / inner(residuals, residuals) || 0);
  return (residuals.length * (1 - rho)) / (1 + rho);
}

/** `rows` are the sensitivities. The residuals are scaled so that their norm is the relative RMS misfit. */
export function uncertaintyOf(rows: Matrix, residuals: number[]): Uncertainty {
  const count = rows.length;
  const independentPoints = Math.min(
    residuals.length,
    Math.max(count + FEWEST_SPARE, independentPointsOf(residuals)),
  );
  const spare = Math.max(1, independentPoints - count);
  const variance = Math.max(inner(residuals, residuals), LEAST_ERROR ** 2) / spare;
  // The small shift turns a variable without effect into a very wide interval instead of a division by zero.
  const covariance = invert(matrixOf(count, (i, j) => inner(rows[i], rows[j]) + (i === j ? 1e-14 : 0)));
  return {
    halfWidths: covariance.map((row, index) => student95(spare) * Math.sqrt(variance * Math.abs(row[index]))),
    correlations: matrixOf(
      count,
      (i, j) => covariance[i][j] / Math.sqrt(Math.abs(covariance[i][i] * covariance[j][j])),
    ),
    independentPoints,
  };
}
