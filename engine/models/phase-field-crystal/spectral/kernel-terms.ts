/** Real-space kernels of the convolution step, as sums of terms that each take one pass along x and one along y. */
import { SingularValueDecomposition } from 'ml-matrix';
import { maxNorm } from '../../../numerics/search';
import { wrap } from '../lattices';
import type { SpectralGrid } from './grid';

/** Weights at the lags from `first` up. */
export interface Taps {
  first: number;
  weights: number[];
}

export type Term = [x: Taps, y: Taps];

/** A kernel that is even along both axes of its periodic grid: `values[j][i]` at the lags (±i, ±j). */
export interface EvenKernel {
  size: [number, number];
  values: number[][];
}

export function kernelOf(grid: SpectralGrid, symbol: (k2: number) => number): EvenKernel {
  const [nx, ny] = grid.size;
  const response = grid.allocate();
  response[0] = 1;
  grid.filter(response, response, symbol);
  const values = Array.from({ length: (ny >> 1) + 1 }, (_, j) =>
    Array.from(response.subarray(j * grid.pitch, j * grid.pitch + (nx >> 1) + 1)),
  );
  return { size: [nx, ny], values };
}

/** Spreads the weights of the lags 0, 1, … over both signs, less the tail that is no larger than `floor`. */
function mirrored(half: number[], period: number, floor: number): Taps {
  let reach = half.length - 1;
  while (reach > 0 && Math.abs(half[reach]) <= floor) reach--;
  const weights = Array.from(
    { length: Math.min(period, 2 * reach + 1) },
    (_, i) => half[Math.abs(i - reach)],
  );
  return { first: -reach, weights };
}

/** One term for each row, without the entries below `cutoff` times the largest. */
export function sparseTerms({ size: [nx, ny], values }: EvenKernel, cutoff: number): Term[] {
  const floor = cutoff * maxNorm(values.map(maxNorm));
  const terms: Term[] = [];
  for (let lag = -(ny >> 1); lag < ny - (ny >> 1); lag++) {
    const row = values[Math.abs(lag)];
    if (maxNorm(row) > floor) terms.push([mirrored(row, nx, floor), { first: lag, weights: [1] }]);
  }
  return terms;
}

/** The leading terms of the singular value decomposition. */
export function singularTerms({ size: [nx, ny], values }: EvenKernel, rank: number, cutoff: number): Term[] {
  // With each lag weighted by how often it occurs, the quadrant has the singular values of the whole kernel.
  const weight = (lag: number, period: number): number => (wrap(2 * lag, period) === 0 ? 1 : Math.SQRT2);
  const quadrant = values.map((row, j) => row.map((value, i) => value * weight(i, nx) * weight(j, ny)));
  const svd = new SingularValueDecomposition(quadrant, { autoTranspose: true });
  const floor = cutoff * maxNorm(values.map(maxNorm));
  return svd.diagonal.slice(0, Math.min(rank, values.length, values[0].length)).map((sigma, index) => {
    const x = svd.rightSingularVectors.getColumn(index).map((value, i) => (sigma * value) / weight(i, nx));
    const y = svd.leftSingularVectors.getColumn(index).map((value, j) => value / weight(j, ny));
    return [mirrored(x, nx, floor / maxNorm(y)), mirrored(y, ny, floor / maxNorm(x))];
  });
}

/** Adds what truncation took from the kernel's sum to its centre, so that the step still conserves mass. */
export function withSum(terms: Term[], sum: number): Term[] {
  const total = ({ weights }: Taps): number => weights.reduce((a, b) => a + b);
  const missing = terms.reduce((rest, [x, y]) => rest - total(x) * total(y), sum);
  const centre = (weight: number): Taps => ({ first: 0, weights: [weight] });
  return [...terms, [centre(missing), centre(1)]];
}

/** The Frobenius norm of what the terms miss, relative to the kernel's. */
export function truncationError({ size: [nx, ny], values }: EvenKernel, terms: Term[]): number {
  const at = ({ first, weights }: Taps, lag: number): number => weights[lag - first] ?? 0;
  let [missed, whole] = [0, 0];
  for (let j = -(ny >> 1); j < ny - (ny >> 1); j++)
    for (let i = -(nx >> 1); i < nx - (nx >> 1); i++) {
      const exact = values[Math.abs(j)][Math.abs(i)];
      missed += terms.reduce((rest, [x, y]) => rest - at(x, i) * at(y, j), exact) ** 2;
      whole += exact ** 2;
    }
  return Math.sqrt(missed / whole);
}
