/** Maps one plane to another by a band matrix along each axis: convolutions, interpolation and filters. */
import type { Heap } from '../../../compute/heap';
import { wrap } from '../lattices';

export interface Band {
  /** Points along the source's axis, which wraps around. */
  inputs: number;
  /** The first input of each output. They do not decrease, and may lie outside the axis. */
  starts: number[];
  /** For each output, or one list for all. No list is longer than the axis. */
  weights: ArrayLike<number>[];
}

/** Rows of doubles in a heap. */
export interface Plane {
  values: Float64Array;
  pitch: number;
}

/** Multiplications that are worth handing to another thread. */
const CHUNK_WORK = 200_000;

export function allocatePlane(heap: Heap, width: number, height: number): Plane {
  const pitch = 8 * Math.ceil(width / 8);
  return { values: heap.float64(pitch * height), pitch };
}

function writeBand(heap: Heap, { inputs, starts, weights }: Band): number {
  const taps = weights[0].length;
  const table = heap.float64(taps * weights.length);
  weights.forEach((row, output) => table.set(row, taps * output));
  const wrapped = heap.uint32(starts.map((start) => wrap(start, inputs)));
  const stride = weights.length > 1 ? 8 * taps : 0;
  return heap.uint32([inputs, starts.length, taps, wrapped.byteOffset, table.byteOffset, stride]).byteOffset;
}

export class SeparableMap {
  private readonly bands: number[];
  private readonly chunkRows: number[];
  private readonly width: number;
  private readonly height: number;
  private readonly source: { firstRow: number; rows: number; allRows: number };
  private readonly between: Plane;

  /** `scratch` may be shared by maps. It is as wide as the result and as high as the source. */
  constructor(
    private readonly heap: Heap,
    x: Band,
    y: Band,
    scratch?: Plane,
  ) {
    [this.width, this.height] = [x.starts.length, y.starts.length];
    const first = y.starts[0];
    const rows = Math.min(y.inputs, y.starts[this.height - 1] + y.weights[0].length - first);
    this.source = { firstRow: wrap(first, y.inputs), rows, allRows: y.inputs };
    const local = { inputs: rows, starts: y.starts.map((start) => start - first), weights: y.weights };
    this.bands = [writeBand(heap, x), writeBand(heap, local)];
    this.chunkRows = [x, y].map(
      ({ weights }) => 4 * Math.ceil(CHUNK_WORK / (4 * this.width * weights[0].length)),
    );
    this.between = scratch ?? allocatePlane(heap, this.width, rows);
  }

  /** An odd width writes one more value in each row. */
  apply(source: Plane, target: Plane, accumulate = false): void {
    const { heap, bands, chunkRows } = this;
    const { firstRow, rows, allRows } = this.source;
    const [between, pitch] = [this.between.values.byteOffset, 8 * this.between.pitch];
    // prettier-ignore
    heap.run(
      'bandAlongX', Math.ceil(rows / chunkRows[0]), bands[0], rows, chunkRows[0],
      source.values.byteOffset, 8 * source.pitch, firstRow, allRows, between, pitch,
    );
    // prettier-ignore
    heap.run(
      'bandAlongY', Math.ceil(this.height / chunkRows[1]), bands[1], chunkRows[1], this.width + (this.width & 1),
      between, pitch, target.values.byteOffset, 8 * target.pitch, +accumulate,
    );
  }
}
