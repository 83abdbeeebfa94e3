import { nonlinearity, type DensityModel } from '../density-model';
import { wrap } from '../lattices';
import { Convolution, type KernelChoice, type Pair } from '../spectral/convolution';
import { fastLength, type SpectralGrid } from '../spectral/grid';
import type { Stepper } from '../spectral/stepper';
import type { Rectangle } from '../spectral/window';

export interface LocalUpdate {
  kernel: KernelChoice;
  /** ψ is Ψ₀ outside the box, instead of periodic. */
  walls: boolean;
  /** Only these points change. By default, all do. */
  window?: Rectangle;
}

/** Twice the rectangle keeps anything from wrapping around, unless the box itself is to wrap sooner. */
export function paddedSize(size: Pair, box: number[], walls: boolean): Pair {
  return size.map((count, axis) => Math.min(fastLength(2 * count), walls ? Infinity : box[axis])) as Pair;
}

/**
 * The step as a convolution. Only the change from a background is convolved; the background's own step is known.
 * It is the liquid Ψ₀, or for a window the initial state, whose frozen part then acts exactly (equation B.2).
 */
export class ConvolutionStepper implements Stepper {
  readonly convolution: Convolution;
  private readonly size: Pair;
  private readonly windowed: boolean;
  /** For each point that changes: its place in `fields`, and the background before and after a step. */
  private readonly places: Int32Array;
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  /** `fields` holds the initial state, in the grid's heap. */
  constructor(
    private readonly grid: SpectralGrid,
    readonly fields: Float64Array,
    private readonly model: DensityModel,
    timeStep: number,
    { kernel, walls, window }: LocalUpdate,
  ) {
    const [nx, ny] = grid.size;
    const { first, size } = window ?? { first: [0, 0], size: [nx, ny] };
    const padded = paddedSize(size, grid.size, walls);
    this.size = size;
    this.windowed = window !== undefined;
    this.convolution = new Convolution(grid.heap, {
      model,
      timeStep,
      kernel,
      spacing: grid.spacing,
      size,
      padded,
    });
    this.places = Int32Array.from(
      { length: size[0] * size[1] },
      (_, index) =>
        wrap(first[0] + (index % size[0]), nx) +
        grid.pitch * wrap(first[1] + Math.floor(index / size[0]), ny),
    );
    if (window) {
      const whole = new ConvolutionStepper(grid, grid.heap.float64(fields), model, timeStep, {
        kernel: { form: 'fft' },
        walls,
      });
      whole.advance(1);
      this.before = Float64Array.from(this.places, (at) => fields[at]);
      this.after = Float64Array.from(this.places, (at) => whole.fields[at]);
    } else this.before = this.after = new Float64Array(this.places.length).fill(model.meanDensity);
  }

  advance(steps: number): void {
    const { fields, places, before, after, model } = this;
    const { u, w, result, pitch, fourier } = this.convolution;
    const [width, height] = this.size;
    if (fourier && !this.windowed) {
      const plane = { values: fields, pitch: this.grid.pitch };
      for (let step = 0; step < steps; step++) fourier.stepPlane(plane, this.size, [0, 0]);
      return;
    }
    for (let step = 0; step < steps; step++) {
      for (let j = 0, index = 0; j < height; j++)
        for (let at = j * pitch, end = at + width; at < end; at++, index++) {
          u[at] = fields[places[index]] - before[index];
          w[at] = nonlinearity(model, fields[places[index]]) - nonlinearity(model, before[index]);
        }
      this.convolution.apply();
      for (let j = 0, index = 0; j < height; j++)
        for (let at = j * pitch, end = at + width; at < end; at++, index++)
          fields[places[index]] = after[index] + result[at];
    }
  }
}
