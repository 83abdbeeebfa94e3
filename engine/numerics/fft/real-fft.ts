import type { Heap } from '../../compute/heap';
import type { Vector3 } from '../../declaration/outputs';
import { SCRATCH_BUFFERS, UNIT_BYTES } from './layout';
import { createPlan, workingLength } from './plan';

/** A tile and its two buffers should stay in the first-level cache. */
const TILE_UNITS = 384;
/** Enough work, in units, to be worth handing to another thread. */
const CHUNK_UNITS = 4096;
/** A plane up to this size stays in the second-level cache between its x and y transforms. */
const CACHED_PLANE_BYTES = 600_000;

/** Doubles from one row of a field to the next: room for the half spectrum, in whole units. */
export function rowPitch(nx: number): number {
  return 4 * Math.ceil((Math.floor(nx / 2) + 1) / 2);
}

/** The signed frequency of index `index` of `length`. The Nyquist frequency is positive. */
export function frequency(index: number, length: number): number {
  return 2 * index > length ? index - length : index;
}

/**
 * Real-to-complex transforms of periodic fields of any size, in double precision, on SIMD and threads.
 *
 * A field holds value (i, j, k) at `i + pitch (j + ny k)`. Its spectrum takes the same place: each row holds the
 * frequencies 0 … nx/2 two at a time, as re, re, im, im. The rest of a row is padding, with any finite content.
 * Neither direction is normalised. The heap's module must re-export fft.module.as.ts.
 */
export class RealFft {
  readonly pitch: number;
  /** Doubles in one field. */
  readonly fieldLength: number;
  /** The address of the grid's table (see layout.ts), for kernels that do more to rows or columns in the cache. */
  readonly table: number;
  /** How many rows are transformed along x in one chunk. */
  readonly chunkRows: number;
  private readonly tileWidths: number[];

  constructor(
    readonly heap: Heap,
    readonly size: Vector3,
  ) {
    this.pitch = rowPitch(size[0]);
    this.fieldLength = this.pitch * size[1] * size[2];
    const lengths = size.map(workingLength);
    this.tileWidths = lengths.map((length) =>
      Math.max(2, Math.min(16, 2 * Math.round(TILE_UNITS / length / 2))),
    );
    // The odd size keeps the buffers from competing for the same cache sets.
    const bufferBytes =
      UNIT_BYTES * (Math.max(...lengths.map((n, axis) => (n + 1) * this.tileWidths[axis])) + 6);
    const scratch = heap.allocatePerThread(SCRATCH_BUFFERS * bufferBytes);
    const plans = size.map((length) => createPlan(heap, length));
    const table = [
      ...plans,
      ...this.tileWidths,
      this.pitch / 4,
      scratch.address,
      scratch.stride,
      bufferBytes,
    ];
    this.table = heap.uint32(table).byteOffset;
    const tileRows = 4 * this.tileWidths[0];
    this.chunkRows = tileRows * Math.ceil((4 * CHUNK_UNITS) / this.pitch / tileRows);
  }

  /** `count` fields, one after another, which can be transformed in one call. */
  allocate(count = 1): Float64Array {
    return this.heap.float64(count * this.fieldLength);
  }

  /** The place in a field of the voxel `i + nx (j + ny k)`. */
  indexOf(voxel: number): number {
    const nx = this.size[0];
    return Math.floor(voxel / nx) * this.pitch + (voxel % nx);
  }

  /** The place in a spectrum of the real part of frequency (i, j, k). Its imaginary part is 2 further on. */
  spectralIndexOf(i: number, j: number, k: number): number {
    return (j + this.size[1] * k) * this.pitch + 2 * i - (i % 2);
  }

  /** Σ f(x) exp(−i q·x) of each field, in place unless `spectra` is given. */
  forward(fields: Float64Array, spectra = fields): void {
    this.alongXY(fields, spectra, false);
    this.along(2, spectra, false);
  }

  /** Σ F(q) exp(i q·x) of each spectrum, in place. */
  inverse(spectra: Float64Array): void {
    this.along(2, spectra, true);
    this.alongXY(spectra, spectra, true);
  }

  /** The part of either transform that runs along x. The inverse works in place. */
  alongX(source: Float64Array, target: Float64Array, inverse: boolean): void {
    const { heap, table, chunkRows } = this;
    const rows = source.length / this.pitch;
    const chunks = Math.ceil(rows / chunkRows);
    heap.run('fftRows', chunks, table, source.byteOffset, target.byteOffset, rows, chunkRows, +inverse);
  }

  /** How many units are transformed along y or z in one chunk. */
  chunkUnits(axis: 1 | 2): number {
    const width = this.tileWidths[axis];
    return width * Math.ceil(CHUNK_UNITS / this.size[axis] / width);
  }

  private alongXY(source: Float64Array, target: Float64Array, inverse: boolean): void {
    const plane = this.pitch * this.size[1];
    if (this.size[2] > 1 && this.size[1] >= 8 && 8 * plane <= CACHED_PLANE_BYTES) {
      const planes = source.length / plane;
      this.heap.run('fftPlanes', planes, this.table, source.byteOffset, target.byteOffset, +inverse);
      return;
    }
    if (inverse) this.along(1, target, true);
    this.alongX(source, target, inverse);
    if (!inverse) this.along(1, target, false);
  }

  private along(axis: 1 | 2, data: Float64Array, inverse: boolean): void {
    const length = this.size[axis];
    if (length === 1) return;
    const units = (this.pitch / 4) * (axis === 2 ? this.size[1] : 1);
    const chunkUnits = this.chunkUnits(axis);
    const chunks = (data.length / (4 * units * length)) * Math.ceil(units / chunkUnits);
    this.heap.run('fftColumns', chunks, this.table, axis, data.byteOffset, units, chunkUnits, +inverse);
  }
}
