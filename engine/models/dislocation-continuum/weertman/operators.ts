/** The discrete operators on 2m points: upwind advection, and Fourier multipliers on a box padded to 4m. */
import { ThreadPool } from '../../../compute/thread-pool';
import { RealFft } from '../../../numerics/fft/real-fft';
import { convolve } from '../convolution';
import type { Settings } from './schema';

/** Points that a stencil may reach beyond the box. */
export const GHOSTS = 3;

/** The weights of h D₊ at offsets −1 … 3, for orders 1 to 4. D₋ is the mirror image. */
export const STENCILS = [
  [0, -1, 1, 0, 0],
  [0, -3 / 2, 2, -1 / 2, 0],
  [-2 / 6, -3 / 6, 1, -1 / 6, 0],
  [-3 / 12, -10 / 12, 18 / 12, -6 / 12, 1 / 12],
];

/** S(k) of D₊. That of D₋ has the opposite real part. */
export function advectionSymbol(order: number, k: number, h: number): { re: number; im: number } {
  const symbol = { re: 0, im: 0 };
  STENCILS[order - 1].forEach((weight, index) => {
    symbol.re += (weight * Math.cos(k * (index - 1) * h)) / h;
    symbol.im += (weight * Math.sin(k * (index - 1) * h)) / h;
  });
  return symbol;
}

export function elasticSymbol(operator: Settings['operator'], k: number, h: number): number {
  return operator === 'laplacian' ? (2 - 2 * Math.cos(k * h)) / h ** 2 : k;
}

/** The transform and its buffers. One line gives threads nothing to share, so it has a pool of one. */
export class PaddedBox {
  private readonly fft: RealFft;
  private readonly work: Float64Array;
  /** Multipliers, as `RealFft` lays out a spectrum. */
  readonly elastic: Float64Array;
  readonly preconditioner: Float64Array;

  constructor(readonly points: number) {
    this.fft = new RealFft(new ThreadPool(1).createHeap('continuum'), [2 * points, 1, 1]);
    [this.work, this.elastic, this.preconditioner] = [0, 1, 2].map(() => this.fft.allocate());
  }

  /** Sets the multiplier of frequency `p`, from 0 to 2m. */
  set(symbol: Float64Array, p: number, re: number, im: number): void {
    const at = this.fft.spectralIndexOf(p, 0, 0);
    const scale = 0.5 / this.points;
    symbol[at] = scale * re;
    symbol[at + 2] = p === this.points ? 0 : scale * im;
  }

  /** Pads with zeros, multiplies the transform and crops, as in equation (45). */
  apply(symbol: Float64Array, source: Float64Array, target: Float64Array): void {
    this.work.fill(0, this.points).set(source);
    convolve(this.fft, this.work, symbol);
    target.set(this.work.subarray(0, this.points));
  }
}
