/** Points in a periodic cell. Positions are fractions of its edges, and `box` gives the edges' lengths. */
import type { Vector3 } from '../declaration/outputs';

export function squaredDistance(a: Vector3, b: Vector3, box: Vector3): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = a[axis] - b[axis];
    sum += ((gap - Math.round(gap)) * box[axis]) ** 2;
  }
  return sum;
}

/** The box without the axes that have one voxel, along which the structure is columnar. */
export function flattened(box: Vector3, size: Vector3): Vector3 {
  return box.map((length, axis) => (size[axis] > 1 ? length : 0)) as Vector3;
}

export function dimensionOf(box: Vector3): number {
  return Math.max(box.filter(Boolean).length, 1);
}

/** The radius of the sphere, or in a flattened box the circle or segment, that takes this share of the box. */
export function radiusOfShare(share: number, box: Vector3): number {
  const volume = box.reduce((product, length) => product * (length || 1), share);
  return [volume / 2, Math.sqrt(volume / Math.PI), Math.cbrt((3 * volume) / (4 * Math.PI))][
    dimensionOf(box) - 1
  ];
}

/** Finds the points that may lie within `reach` of a position. */
export class PeriodicBins {
  private readonly counts: number[];
  private readonly bins = new Map<number, number[]>();

  constructor(box: Vector3, reach: number) {
    this.counts = box.map((length) => Math.max(1, Math.min(Math.floor(length / reach), 1024)));
  }

  private layerOf(position: Vector3, axis: number): number {
    return Math.floor(position[axis] * this.counts[axis]) % this.counts[axis];
  }

  add(index: number, position: Vector3): void {
    const key =
      this.layerOf(position, 0) + 1024 * (this.layerOf(position, 1) + 1024 * this.layerOf(position, 2));
    if (!this.bins.get(key)?.push(index)) this.bins.set(key, [index]);
  }

  forEachNear(position: Vector3, visit: (index: number) => void): void {
    const [xs, ys, zs] = this.counts.map((count, axis) =>
      [0, 1, -1].slice(0, count).map((step) => (this.layerOf(position, axis) + step + count) % count),
    );
    for (const z of zs)
      for (const y of ys) for (const x of xs) this.bins.get(x + 1024 * (y + 1024 * z))?.forEach(visit);
  }
}

/** The voxels whose centres lie within a sphere. */
export function voxelsInSphere(size: Vector3, box: Vector3, centre: Vector3, radius: number): number[] {
  const [xs, ys, zs] = size.map((count, axis) => {
    const half = box[axis] ? Math.ceil((radius / box[axis]) * count) + 1 : count;
    const first = Math.floor(centre[axis] * count) - half;
    return Array.from(
      { length: Math.min(2 * half + 1, count) },
      (_, k) => (((first + k) % count) + count) % count,
    );
  });
  const voxels: number[] = [];
  const position: Vector3 = [0, 0, 0];
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        position[0] = (x + 0.5) / size[0];
        position[1] = (y + 0.5) / size[1];
        position[2] = (z + 0.5) / size[2];
        if (squaredDistance(centre, position, box) <= radius ** 2)
          voxels.push(x + size[0] * (y + size[1] * z));
      }
    }
  }
  return voxels;
}
