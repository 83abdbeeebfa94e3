/**
 * The step R∗u + S∗w on a rectangle, where u and w are the changes of ψ and n(ψ) from a background (equation 9,
 * with S = Q∗R combined beforehand because Q alone has a long tail).
 */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { stepFactors, type DensityModel } from '../density-model';
import { FourierConvolution } from './fourier-convolution';
import { fastLength, SpectralGrid } from './grid';
import { kernelOf, singularTerms, sparseTerms, truncationError, withSum, type Taps } from './kernel-terms';
import { allocatePlane, SeparableMap, type Band, type Plane } from './separable-map';

export type KernelChoice =
  { form: 'fft' } | { form: 'sparse'; cutoff: number } | { form: 'svd'; rank: number; cutoff: number };

export type Pair = [number, number];

export interface ConvolutionSetup {
  model: DensityModel;
  timeStep: number;
  kernel: KernelChoice;
  spacing: Vector3;
  size: Pair;
  /** The rectangle is padded with zeros to this period. Without padding, the convolution is cyclic. */
  padded: Pair;
}

/** The kernels have decayed to rounding within half this length, or half this many points. */
const KERNEL_PERIOD = { length: 128, points: 256 };

export class Convolution {
  /** Write u and w here before each `apply`. */
  readonly u: Float64Array;
  readonly w: Float64Array;
  readonly result: Float64Array;
  readonly pitch: number;
  /** The relative Frobenius error of the truncated R. */
  readonly kernelError: number = 0;
  readonly apply: () => void;
  /** If the kernel's form is `fft`. */
  readonly fourier?: FourierConvolution;

  constructor(heap: Heap, { model, timeStep, kernel, spacing, size, padded }: ConvolutionSetup) {
    const gridOf = ([nx, ny]: number[]): SpectralGrid =>
      new SpectralGrid(heap, [nx, ny, 1], [nx * spacing[0], ny * spacing[1], 1]);
    const grid = gridOf(padded);
    const inputs = grid.allocate(2);
    [this.u, this.w, this.pitch] = [grid.part(inputs, 0), grid.part(inputs, 1), grid.pitch];

    if (kernel.form === 'fft') {
      const fourier = (this.fourier = new FourierConvolution(grid, model, timeStep));
      this.result = fourier.result;
      this.apply = () => fourier.apply(inputs);
      return;
    }

    const period = (axis: number): number =>
      Math.min(
        padded[axis],
        fastLength(Math.max(KERNEL_PERIOD.points, KERNEL_PERIOD.length / spacing[axis])),
      );
    const kernelGrid = gridOf([period(0), period(1)]);
    const scratch = allocatePlane(heap, size[0], padded[1]);
    const band = ({ first, weights }: Taps, axis: number): Band => ({
      inputs: padded[axis],
      starts: Array.from({ length: size[axis] }, (_, i) => i + first),
      weights: [weights],
    });
    const passes: { map: SeparableMap; source: Plane }[] = [];
    for (const [factor, values] of [this.u, this.w].entries()) {
      const exact = kernelOf(kernelGrid, (k2) => stepFactors(model, timeStep, k2)[factor]);
      const terms =
        kernel.form === 'svd'
          ? singularTerms(exact, kernel.rank, kernel.cutoff)
          : sparseTerms(exact, kernel.cutoff);
      if (factor === 0) this.kernelError = truncationError(exact, terms);
      for (const [x, y] of withSum(terms, 1 - factor))
        passes.push({
          map: new SeparableMap(heap, band(x, 0), band(y, 1), scratch),
          source: { values, pitch: grid.pitch },
        });
    }
    this.result = grid.allocate();
    const target = { values: this.result, pitch: grid.pitch };
    this.apply = () => passes.forEach(({ map, source }, index) => map.apply(source, target, index > 0));
  }
}

/** About how long one step takes for each point of the padded rectangle. */
export function convolutionSeconds(kernel: KernelChoice): number {
  return kernel.form === 'fft' ? 1.5e-8 : kernel.form === 'svd' ? 1e-7 * kernel.rank : 8e-6;
}
