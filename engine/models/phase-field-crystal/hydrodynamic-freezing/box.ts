/** The grid: periodic along x, and along y periodic or between walls. Plain fields hold cell (i, j) at i + nx j. */
import type { Heap } from '../../../compute/heap';
import { frequency, RealFft } from '../../../numerics/fft/real-fft';

export interface Box {
  nx: number;
  ny: number;
  /** h */
  spacing: number;
  walls: boolean;
}

/** out ← Δ field, by five points, mirrored at walls. */
export function laplacian(
  { nx, ny, spacing, walls }: Box,
  field: Float64Array,
  out: Float64Array,
): Float64Array {
  for (let j = 0; j < ny; j++) {
    const below = nx * (j > 0 ? j - 1 : walls ? 0 : ny - 1);
    const above = nx * (j < ny - 1 ? j + 1 : walls ? j : 0);
    for (let i = 0, row = nx * j; i < nx; i++) {
      const beside = field[row + (i > 0 ? i - 1 : nx - 1)] + field[row + (i < nx - 1 ? i + 1 : 0)];
      out[row + i] = (beside + field[below + i] + field[above + i] - 4 * field[row + i]) / spacing ** 2;
    }
  }
  return out;
}

/** Transforms of two fields. A channel is made periodic by its mirror image. */
export class Spectra {
  readonly fft: RealFft;
  readonly data: Float64Array;
  readonly rows: number;

  constructor(
    heap: Heap,
    readonly box: Box,
  ) {
    this.rows = box.walls ? 2 * box.ny : box.ny;
    this.fft = new RealFft(heap, [box.nx, this.rows, 1]);
    this.data = this.fft.allocate(2);
  }

  /** A function of the wave vector, in the layout of a spectrum and with the 1/N of a pair of transforms. */
  symbol(value: (kx: number, ky: number) => number): Float64Array {
    const { fft, rows, box } = this;
    const table = new Float64Array(fft.fieldLength);
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i <= box.nx / 2; i++) {
        const [kx, ky] = [i / box.nx, frequency(j, rows) / rows].map(
          (turns) => (2 * Math.PI * turns) / box.spacing,
        );
        const at = fft.spectralIndexOf(i, j, 0);
        table[at] = table[at + 2] = value(kx, ky) / (box.nx * rows);
      }
    }
    return table;
  }

  /** The symbol of −Δ. */
  stiffness(kx: number, ky: number): number {
    const h = this.box.spacing;
    return (4 * (Math.sin((kx * h) / 2) ** 2 + Math.sin((ky * h) / 2) ** 2)) / h ** 2;
  }

  /** Transforms a plain field, whose mirror image has the given sign, into slot 0 or 1. */
  forward(field: Float64Array, slot = 0, parity = 1): Float64Array {
    const { nx, ny, walls } = this.box;
    const { pitch } = this.fft;
    const target = this.slot(slot);
    for (let j = 0; j < ny; j++) {
      target.set(field.subarray(j * nx, (j + 1) * nx), j * pitch);
      if (walls)
        for (let i = 0; i < nx; i++) target[(2 * ny - 1 - j) * pitch + i] = parity * field[j * nx + i];
    }
    this.fft.forward(target);
    return target;
  }

  inverse(out: Float64Array, slot = 0): Float64Array {
    const { nx, ny } = this.box;
    const source = this.slot(slot);
    this.fft.inverse(source);
    for (let j = 0; j < ny; j++)
      out.set(source.subarray(j * this.fft.pitch, j * this.fft.pitch + nx), j * nx);
    return out;
  }

  /** out ← the field with each frequency multiplied by a `symbol`. */
  filter(field: Float64Array, symbol: Float64Array, out: Float64Array): Float64Array {
    const spectrum = this.forward(field);
    for (let at = 0; at < spectrum.length; at++) spectrum[at] *= symbol[at];
    return this.inverse(out);
  }

  private slot(slot: number): Float64Array {
    return this.data.subarray(slot * this.fft.fieldLength, (slot + 1) * this.fft.fieldLength);
  }
}
