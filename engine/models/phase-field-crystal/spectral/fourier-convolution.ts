/** R∗u + S∗w by transforms on a padded grid. */
import { stepFactors, type DensityModel } from '../density-model';
import type { SpectralGrid } from './grid';
import type { Plane } from './separable-map';

export class FourierConvolution {
  readonly result: Float64Array;
  /** Of u and w. The first becomes the result. */
  private readonly spectra: Float64Array;
  private readonly factors: Float64Array;

  constructor(
    private readonly grid: SpectralGrid,
    private readonly model: DensityModel,
    timeStep: number,
  ) {
    const [kx, ky] = grid.wavenumbers;
    this.spectra = grid.allocate(2);
    this.result = grid.part(this.spectra, 0);
    this.factors = grid.allocate();
    grid.forEachWave((_, i, j) => {
      const [r, s] = stepFactors(model, timeStep, kx[i] ** 2 + ky[j] ** 2);
      const at = 4 * ((i >> 1) * ky.length + j) + (i & 1);
      this.factors[at] = r / grid.points;
      this.factors[at + 2] = s / grid.points;
    });
  }

  /** `inputs` holds u and then w. */
  apply(inputs: Float64Array): void {
    this.grid.alongX(inputs, this.spectra, false);
    this.convolveColumns();
    this.grid.alongX(this.result, this.result, true);
  }

  /** Steps a density about the background Ψ₀, in place and except in a margin. Neither u nor w is stored on the way. */
  stepPlane({ values, pitch }: Plane, [width, height]: number[], [left, bottom]: number[]): void {
    const { heap, table, chunkRows, size } = this.grid;
    const { meanDensity, delta } = this.model;
    const [u, w] = this.addresses();
    // prettier-ignore
    heap.run(
      'transformDepartures', Math.ceil(size[1] / chunkRows), table, size[1], chunkRows, width, height,
      values.byteOffset, 8 * pitch, u, w, meanDensity, delta,
    );
    this.convolveColumns();
    const rows = height - 2 * bottom;
    // prettier-ignore
    heap.run(
      'returnRows', Math.ceil(rows / chunkRows), table, rows, chunkRows, u + 8 * this.grid.pitch * bottom, left,
      width - 2 * left, values.byteOffset + 8 * (left + pitch * bottom), 8 * pitch, meanDensity,
    );
  }

  private addresses(): number[] {
    return [this.spectra.byteOffset, this.spectra.byteOffset + this.result.byteLength];
  }

  private convolveColumns(): void {
    const { grid, factors } = this;
    const chunkUnits = grid.chunkUnits(1);
    const chunks = Math.ceil(grid.pitch / 4 / chunkUnits);
    grid.heap.run('convolveColumns', chunks, grid.table, chunkUnits, ...this.addresses(), factors.byteOffset);
  }
}
