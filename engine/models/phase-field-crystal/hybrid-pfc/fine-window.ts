/** A window ω in which the density is stepped atom by atom, inside a buffer that the amplitudes fill. */
import type { Vector3 } from '../../../declaration/outputs';
import { erf } from '../../../numerics/error-function';
import { energyDensity, windowedBoundaryEnergy, type Bulk } from '../analysis/boundary-energy';
import { wrap } from '../lattices';
import { Convolution, type Pair } from '../spectral/convolution';
import { fastLength, SpectralGrid } from '../spectral/grid';
import { Reconstruction } from '../spectral/reconstruction';
import type { Plane } from '../spectral/separable-map';
import type { Rectangle } from '../spectral/window';
import type { CoarseModel } from './coarse';
import { Demodulation } from './demodulation';
import { Frame, samplesOf } from './frame';
import type { HybridSetup } from './setup';

export class FineWindow {
  readonly frame: Frame;
  readonly demodulation?: Demodulation;
  readonly convolution: Convolution;
  readonly spacing: Vector3;
  private readonly spans: boolean[];
  /** For measurements only, and made at the first. */
  private tapered?: { grid: SpectralGrid; psi: Float64Array; energy: Float64Array };
  private rebuilt?: Reconstruction;

  constructor(
    private readonly coarse: CoarseModel,
    readonly rectangle: Rectangle,
    private readonly setup: HybridSetup,
    initial: (point: Vector3) => number,
  ) {
    const { model, timeStep, kernel, box, fineSize, buffer } = setup;
    const spacing = (this.spacing = box.map((length, axis) => length / fineSize[axis]) as Vector3);
    const spans = (this.spans = rectangle.size.map((count, axis) => count === fineSize[axis]));
    const margin = spans.map((whole, axis) => (whole ? 0 : buffer[axis])) as Pair;
    this.frame = new Frame(coarse, rectangle, margin, spacing);
    const { outer, plane } = this.frame;
    // Only ω is kept, so whatever wraps around has crossed two buffers.
    const padded = outer.size.map((count, axis) =>
      spans[axis] ? count : fastLength(count + margin[axis]),
    ) as Pair;
    this.convolution = new Convolution(coarse.grid.heap, {
      model,
      timeStep,
      kernel,
      spacing,
      size: outer.size,
      padded,
    });
    if (setup.coupling === 'two-way')
      this.demodulation = new Demodulation(coarse, rectangle, spans, spacing, setup.map);
    const [xs, ys] = samplesOf(outer, spacing);
    ys.forEach((y, j) => xs.forEach((x, i) => (plane.values[i + plane.pitch * j] = initial([x, y, 0]))));
  }

  /** Steps 2 to 5 of the coupling, after the amplitudes have advanced. */
  step(): void {
    const { frame, convolution, rectangle } = this;
    if (convolution.fourier) convolution.fourier.stepPlane(frame.plane, frame.outer.size, frame.margin);
    else this.convolveInSpace();
    frame.fillMargin();
    this.demodulation?.read(frame.plane, frame.placeOf(rectangle.first));
  }

  private convolveInSpace(): void {
    const { frame, convolution, rectangle } = this;
    const { meanDensity, delta } = this.setup.model;
    const { u, w, result, pitch } = convolution;
    const { plane, outer, margin } = frame;
    const planes = [plane.values.byteOffset, 8 * plane.pitch, u.byteOffset, w.byteOffset, 8 * pitch];
    frame.overRows('departures', outer.size, ...planes, meanDensity, delta);
    convolution.apply();
    frame.write(rectangle, { values: result, pitch }, margin[0] + pitch * margin[1], [1, 1], meanDensity);
  }

  /** The mass in ω beyond what the amplitudes put there, over the area of the box. */
  excessMass(): number {
    const { frame, rectangle, coarse } = this;
    this.rebuilt ??= new Reconstruction(coarse.grid.heap, coarse.plane(), samplesOf(rectangle, this.spacing));
    const sum = ({ values, pitch }: Plane, first: number): number => {
      let total = 0;
      for (let j = 0; j < rectangle.size[1]; j++)
        for (let i = 0; i < rectangle.size[0]; i++) total += values[first + i + j * pitch];
      return total;
    };
    const [nx, ny] = this.setup.fineSize;
    return (sum(frame.plane, frame.placeOf(rectangle.first)) - sum(this.rebuilt.update(), 0)) / (nx * ny);
  }

  /** The mean free energy density in ω and, given the bulk's values, the energy of a boundary along y at `x`. */
  energies(boundary?: { bulk: Bulk; x: number }): { mean: number; boundary?: number } {
    const { model } = this.setup;
    const { outer, margin, plane } = this.frame;
    const [nx, ny] = outer.size;
    if (!this.tapered) {
      const grid = new SpectralGrid(
        this.coarse.grid.heap,
        [nx, ny, 1],
        [nx * this.spacing[0], ny * this.spacing[1], 1],
      );
      this.tapered = { grid, psi: grid.allocate(), energy: grid.allocate() };
    }
    const { grid, psi, energy } = this.tapered;
    // The window is not periodic, so the density fades to its mean across the buffer before it is transformed.
    const [alongX, alongY] = outer.size.map((count, axis) =>
      Array.from({ length: count }, (_, i) =>
        this.spans[axis] ? 1 : (1 + erf(7 * (Math.min(i, count - 1 - i) / margin[axis] - 0.5))) / 2,
      ),
    );
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++)
        psi[i + grid.pitch * j] =
          model.meanDensity + alongX[i] * alongY[j] * (plane.values[i + plane.pitch * j] - model.meanDensity);
    energyDensity(grid, model, psi, energy);
    let sum = 0;
    for (let j = margin[1]; j < ny - margin[1]; j++)
      for (let i = margin[0]; i < nx - margin[0]; i++) sum += energy[i + grid.pitch * j];
    return {
      mean: sum / (this.rectangle.size[0] * this.rectangle.size[1]),
      boundary:
        boundary &&
        windowedBoundaryEnergy(
          grid,
          model,
          { psi, energy },
          boundary.bulk,
          boundary.x - outer.first[0] * this.spacing[0],
        ),
    };
  }

  /** Writes ω into a picture of the whole box, by linear interpolation if the picture's grid is not the fine one. */
  paint(picture: Float32Array, size: Vector3): void {
    const { rectangle, frame } = this;
    const [columns, rows] = [0, 1].map((axis) => {
      const ratio = this.setup.fineSize[axis] / size[axis];
      const first = Math.ceil(rectangle.first[axis] / ratio);
      const count = this.spans[axis]
        ? size[axis]
        : Math.floor((rectangle.first[axis] + rectangle.size[axis] - 1) / ratio) - first + 1;
      return Array.from({ length: count }, (_, index) => {
        const place = (first + index) * ratio - frame.outer.first[axis];
        const low = Math.floor(place);
        return {
          to: wrap(first + index, size[axis]),
          low,
          high: (low + 1) % frame.outer.size[axis],
          share: place - low,
        };
      });
    });
    const { values, pitch } = frame.plane;
    for (const row of rows)
      for (const { to, low, high, share } of columns) {
        const along = (j: number): number =>
          (1 - share) * values[low + pitch * j] + share * values[high + pitch * j];
        picture[to + size[0] * row.to] = (1 - row.share) * along(row.low) + row.share * along(row.high);
      }
  }
}
