/** Convex bodies, by how far a ray runs in them. */
import type { Vector3 } from '../../../declaration/outputs';
import { plus, scaled } from '../../../numerics/vector3';
import type { Box } from '../ddd-core/network';
import { planeOf, type Plane } from './loop';

export interface Body {
  box: Box;
  volume: number;
  contains(x: Vector3): boolean;
  /** From a point inside, along a unit vector, to the surface. */
  reach(from: Vector3, direction: Vector3): number;
}

function reachInSlab({ low, high }: Box, axis: number, from: Vector3, direction: Vector3): number {
  return direction[axis] === 0
    ? Infinity
    : ((direction[axis] > 0 ? high : low)[axis] - from[axis]) / direction[axis];
}

/** Centred on the origin. */
export function cube(side: number): Body {
  const box: Box = { low: scaled([1, 1, 1], -side / 2), high: scaled([1, 1, 1], side / 2) };
  return {
    box,
    volume: side ** 3,
    contains: (x) => x.every((part) => Math.abs(part) < side / 2),
    reach: (from, direction) => Math.min(...[0, 1, 2].map((axis) => reachInSlab(box, axis, from, direction))),
  };
}

/** About the z axis, from 0 to `length`. */
export function cylinder(radius: number, length: number): Body {
  const box: Box = { low: [-radius, -radius, 0], high: [radius, radius, length] };
  return {
    box,
    volume: Math.PI * radius ** 2 * length,
    contains: ([x, y, z]) => x * x + y * y < radius ** 2 && z > 0 && z < length,
    reach(from, direction) {
      const across = direction[0] ** 2 + direction[1] ** 2;
      const outward = from[0] * direction[0] + from[1] * direction[1];
      const room = radius ** 2 - from[0] ** 2 - from[1] ** 2;
      return Math.min(
        room / (outward + Math.sqrt(outward ** 2 + across * room)),
        reachInSlab(box, 2, from, direction),
      );
    },
  };
}

/** The plane through a point inside, with its centre in the middle of the body's section, by halving chords in turn. */
export function sectionThrough(body: Body, point: Vector3, normal: Vector3, direction: Vector3): Plane {
  const plane = planeOf(point, normal, direction);
  for (let turn = 0; turn < 40; turn++) {
    const axis = turn % 2 ? plane.first : plane.second;
    plane.centre = plus(
      plane.centre,
      axis,
      (body.reach(plane.centre, axis) - body.reach(plane.centre, scaled(axis, -1))) / 2,
    );
  }
  return plane;
}
