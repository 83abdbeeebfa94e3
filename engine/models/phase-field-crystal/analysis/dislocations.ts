/** Dislocations that pierce a plane, gathered from the closure failures of small circuits. */
import type { Vector3 } from '../../../declaration/outputs';
import { nearestImage, wrap } from '../lattices';

export interface Dislocation {
  position: Vector3;
  /** ∮ du around an anticlockwise circuit. */
  burgers: Vector3;
}

/** Buckets points of a periodic box, and returns a function that lists those within `reach` of a place. */
function neighbourSearch(points: Vector3[], box: Vector3, reach: number): (place: Vector3) => number[] {
  const [nx, ny] = box.map((length) => Math.max(1, Math.floor(length / reach)));
  const bucketOf = (place: Vector3, di: number, dj: number): number =>
    wrap(Math.floor((place[0] * nx) / box[0]) + di, nx) +
    nx * wrap(Math.floor((place[1] * ny) / box[1]) + dj, ny);
  const buckets = new Map<number, number[]>();
  points.forEach((point, index) => {
    const key = bucketOf(point, 0, 0);
    if (!buckets.get(key)?.push(index)) buckets.set(key, [index]);
  });
  return (place) => {
    const keys = new Set([-1, 0, 1].flatMap((dj) => [-1, 0, 1].map((di) => bucketOf(place, di, dj))));
    const near = (index: number): boolean =>
      Math.hypot(...place.map((value, axis) => nearestImage(points[index][axis] - value, box[axis]))) <=
      reach;
    return [...keys].flatMap((key) => buckets.get(key) ?? []).filter(near);
  };
}

/** Adds up the parts within `reach` of each other, and drops the sums that are shorter than `least`. */
export function mergeCores(parts: Dislocation[], box: Vector3, reach: number, least: number): Dislocation[] {
  const positions = parts.map(({ position }) => position);
  const around = neighbourSearch(positions, box, reach);
  const taken = new Uint8Array(parts.length);
  const cores: Dislocation[] = [];
  positions.forEach((seed, first) => {
    if (taken[first]) return;
    const members = around(seed).filter((index) => !taken[index]);
    for (const index of members) taken[index] = 1;
    const total = (value: (part: Dislocation, axis: number) => number): Vector3 =>
      [0, 1, 2].map((axis) => members.reduce((sum, index) => sum + value(parts[index], axis), 0)) as Vector3;
    const burgers = total((part, axis) => part.burgers[axis]);
    const shift = total((part, axis) => nearestImage(part.position[axis] - seed[axis], box[axis]));
    const position = seed.map((value, axis) =>
      wrap(value + shift[axis] / members.length, box[axis]),
    ) as Vector3;
    if (Math.hypot(...burgers) >= least) cores.push({ position, burgers });
  });
  return cores;
}
