import type { Vector3 } from '../../../declaration/outputs';
import type { Pair } from '../spectral/convolution';
import { Reconstruction, type Samples } from '../spectral/reconstruction';
import { allocatePlane, type Plane } from '../spectral/separable-map';
import { grown, type Rectangle } from '../spectral/window';
import type { CoarseModel } from './coarse';

const CHUNK_POINTS = 32_768;

export function samplesOf({ first, size }: Rectangle, spacing: Vector3): Samples {
  return size.map((count, axis) =>
    Array.from({ length: count }, (_, i) => (first[axis] + i) * spacing[axis]),
  ) as Samples;
}

/** A rectangle of the fine grid with a margin around it, which the amplitudes fill. */
export class Frame {
  readonly outer: Rectangle;
  readonly plane: Plane;
  private readonly strips: { rectangle: Rectangle; reconstruction: Reconstruction }[];

  constructor(
    private readonly coarse: CoarseModel,
    readonly inner: Rectangle,
    readonly margin: Pair,
    spacing: Vector3,
  ) {
    const { heap } = coarse.grid;
    const outer = (this.outer = grown(inner, margin));
    this.plane = allocatePlane(heap, ...outer.size);
    const [right, top] = [0, 1].map((axis) => inner.first[axis] + inner.size[axis]);
    const sides: Rectangle[] = [
      { first: outer.first, size: [margin[0], outer.size[1]] },
      { first: [right, outer.first[1]], size: [margin[0], outer.size[1]] },
      { first: [inner.first[0], outer.first[1]], size: [inner.size[0], margin[1]] },
      { first: [inner.first[0], top], size: [inner.size[0], margin[1]] },
    ];
    this.strips = sides
      .filter(({ size }) => size[0] * size[1] > 0)
      .map((rectangle) => ({
        rectangle,
        reconstruction: new Reconstruction(heap, coarse.plane(), samplesOf(rectangle, spacing)),
      }));
  }

  /** Steps 3 and 4 of the coupling: the margin takes the density that the amplitudes describe. */
  fillMargin(): void {
    for (const { rectangle, reconstruction } of this.strips)
      this.write(rectangle, reconstruction.update(), 0);
  }

  /** The place in the plane of a point of the fine grid. */
  placeOf([i, j]: Pair): number {
    return i - this.outer.first[0] + this.plane.pitch * (j - this.outer.first[1]);
  }

  /** Copies a rectangle from every `stride`th point of the source, starting at `from`, and adds `shift`. */
  write({ first, size }: Rectangle, source: Plane, from: number, stride: Pair = [1, 1], shift = 0): void {
    const { values, pitch } = this.plane;
    const origin = [source.values.byteOffset + 8 * from, 8 * source.pitch * stride[1], 8 * stride[0]];
    this.overRows(
      'copyRectangle',
      size,
      ...origin,
      values.byteOffset + 8 * this.placeOf(first),
      8 * pitch,
      shift,
    );
  }

  /** Runs a kernel of planes.as.ts. */
  overRows(kernel: string, [width, height]: Pair, ...args: number[]): void {
    const chunkRows = Math.ceil(CHUNK_POINTS / width);
    this.coarse.grid.heap.run(kernel, Math.ceil(height / chunkRows), height, chunkRows, width, ...args);
  }
}
