/** A periodic grid whose fields live in a heap of the module `phase-field`. Point i lies at i times the spacing. */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { RealFft } from '../../../numerics/fft/real-fft';
import { CHUNK_LENGTH } from './layout';

export const KERNEL_MODULE = 'phase-field';

/** The least even length from `length` up that has no prime factor above 5. */
export function fastLength(length: number): number {
  for (let candidate = Math.max(2, 2 * Math.ceil(length / 2 - 1e-9)); ; candidate += 2) {
    let rest = candidate;
    for (const factor of [2, 3, 5]) while (rest % factor === 0) rest /= factor;
    if (rest === 1) return candidate;
  }
}

/** Runs a kernel of pointwise.as.ts or forces.as.ts over `length` doubles. */
export function runPointwise(heap: Heap, kernel: string, length: number, ...args: number[]): void {
  heap.run(kernel, Math.ceil(length / CHUNK_LENGTH), length, ...args);
}

export class SpectralGrid extends RealFft {
  readonly spacing: Vector3;
  readonly points: number;
  /** Along each axis, by index. The Nyquist wave counts as negative. */
  readonly wavenumbers: Float64Array[];

  constructor(
    heap: Heap,
    size: Vector3,
    readonly box: Vector3,
  ) {
    super(heap, size);
    this.spacing = box.map((length, axis) => length / size[axis]) as Vector3;
    this.points = size[0] * size[1] * size[2];
    this.wavenumbers = size.map((n, axis) =>
      Float64Array.from({ length: n }, (_, i) => (2 * Math.PI * (2 * i < n ? i : i - n)) / box[axis]),
    );
  }

  /** One of several fields that were allocated together, or `count` of them. */
  part(fields: Float64Array, index: number, count = 1): Float64Array {
    return fields.subarray(index * this.fieldLength, (index + count) * this.fieldLength);
  }

  /** Visits each point, with its place in a field. `point` is reused. */
  forEachPoint(visit: (at: number, point: Vector3) => void): void {
    const { size, spacing, pitch } = this;
    const point: Vector3 = [0, 0, 0];
    for (let row = 0; row < size[1] * size[2]; row++) {
      point[1] = (row % size[1]) * spacing[1];
      point[2] = Math.floor(row / size[1]) * spacing[2];
      for (let i = 0; i < size[0]; i++) {
        point[0] = i * spacing[0];
        visit(row * pitch + i, point);
      }
    }
  }

  /** Visits each wave of the half spectrum, with the place of its real part. The imaginary part is 2 further on. */
  forEachWave(visit: (at: number, i: number, j: number, k: number) => void): void {
    const [nx, ny, nz] = this.size;
    for (let k = 0, row = 0; k < nz; k++)
      for (let j = 0; j < ny; j++, row += this.pitch)
        for (let i = 0; 2 * i <= nx; i++) visit(row + 2 * i - (i & 1), i, j, k);
  }

  /** A table for the kernels, with two numbers for each wave, from the wave's |k|². */
  tabulate(pair: (k2: number) => [number, number]): Float64Array {
    const [kx, ky, kz] = this.wavenumbers;
    const table = this.allocate();
    this.forEachWave((at, i, j, k) => {
      [table[at], table[at + 2]] = pair(kx[i] ** 2 + ky[j] ** 2 + kz[k] ** 2);
    });
    return table;
  }

  /** Applies the isotropic operator with the given symbol. */
  filter(source: Float64Array, target: Float64Array, symbol: (k2: number) => number): void {
    const [kx, ky, kz] = this.wavenumbers;
    this.forward(source, target);
    this.forEachWave((at, i, j, k) => {
      const factor = symbol(kx[i] * kx[i] + ky[j] * ky[j] + kz[k] * kz[k]) / this.points;
      target[at] *= factor;
      target[at + 2] *= factor;
    });
    this.inverse(target);
  }

  /** Convolves with a Gaussian of the given width, whose symbol is a product of one factor for each axis. */
  smooth(source: Float64Array, target: Float64Array, width: number): void {
    const [x, y, z] = this.wavenumbers.map((ks) => ks.map((k) => Math.exp(-0.5 * (width * k) ** 2)));
    this.forward(source, target);
    for (let row = 0; row < y.length * z.length; row++) {
      const across = (y[row % y.length] * z[Math.floor(row / y.length)]) / this.points;
      for (let i = 0; 2 * i <= x.length; i++) {
        const at = row * this.pitch + 2 * i - (i & 1);
        target[at] *= across * x[i];
        target[at + 2] *= across * x[i];
      }
    }
    this.inverse(target);
  }

  derivative(source: Float64Array, target: Float64Array, axis: number): void {
    const factors = this.wavenumbers[axis].map((k, i) => (2 * i === this.size[axis] ? 0 : k / this.points));
    this.forward(source, target);
    this.forEachWave((at, i, j, k) => {
      const factor = factors[axis === 0 ? i : axis === 1 ? j : k];
      const re = target[at];
      target[at] = -factor * target[at + 2];
      target[at + 2] = factor * re;
    });
    this.inverse(target);
  }

  /** Fourier interpolation onto a grid of the same box that is nowhere coarser. `scratch` is a field of this grid. */
  interpolate(source: Float64Array, scratch: Float64Array, finer: SpectralGrid, target: Float64Array): void {
    // A Nyquist wave is shared equally between the two waves that the finer grid can tell apart.
    const images = this.size.map((n, axis) =>
      Array.from({ length: n }, (_, i) => {
        const shifted = i + finer.size[axis] - n;
        return 2 * i < n || shifted === i ? [i] : 2 * i === n ? [i, shifted] : [shifted];
      }),
    );
    this.forward(source, scratch);
    target.fill(0);
    this.forEachWave((at, i, j, k) => {
      const share = 1 / (this.points * images[0][i].length * images[1][j].length * images[2][k].length);
      for (const z of images[2][k])
        for (const y of images[1][j]) {
          const to = finer.spectralIndexOf(i, y, z);
          target[to] = share * scratch[at];
          target[to + 2] = share * scratch[at + 2];
        }
    });
    finer.inverse(target);
  }

  mean(value: (at: number) => number): number {
    let total = 0;
    for (let row = 0; row < this.fieldLength; row += this.pitch) {
      let sum = 0;
      for (let at = row, end = row + this.size[0]; at < end; at++) sum += value(at);
      total += sum;
    }
    return total / this.points;
  }

  /** A value for each point, without the padding of the rows. */
  collect(value: (at: number) => number): Float32Array {
    const values = new Float32Array(this.points);
    for (let row = 0, index = 0; row < this.fieldLength; row += this.pitch)
      for (let at = row, end = row + this.size[0]; at < end; at++) values[index++] = value(at);
    return values;
  }
}
