/** Where the crystals of an initial state lie, and how they are turned. */
import type { Vector3 } from '../../declaration/outputs';
import { dot } from '../../numerics/vector3';
import { DEGREE, nearestImage, rotated, type Lattice } from './lattices';

export interface Grain {
  /** A lattice site, about which the grain is turned. */
  centre: Vector3;
  radius: number;
  /** In radians. */
  angle: number;
  axis?: Vector3;
}

export interface GrainMap {
  box: Vector3;
  grains: Grain[];
  /** The grain that holds a point at the start, or −1. */
  grainAt(point: Vector3): number;
  /** The grain that is expected to grow over a point. */
  ownerOf(point: Vector3): number;
}

export function offsetFrom({ centre }: Grain, point: Vector3, box: Vector3): Vector3 {
  return [
    nearestImage(point[0] - centre[0], box[0]),
    nearestImage(point[1] - centre[1], box[1]),
    nearestImage(point[2] - centre[2], box[2]),
  ];
}

export function wavesOf({ angle, axis }: Grain, waves: Vector3[]): Vector3[] {
  return waves.map((wave) => rotated(wave, angle, axis));
}

/** A nucleus as the user gives it, with its angle in degrees. */
export interface Nucleus {
  centre: [number, number];
  radius: number;
  angle: number;
  z?: number;
  axis?: Vector3;
}

export function grainsOf(nuclei: Nucleus[], lattice: Lattice, box: Vector3): Grain[] {
  const solid = lattice.dimensions === 3;
  return nuclei.map(({ centre, radius, angle, z = box[2] / 2, axis }) => ({
    centre: [...centre, solid ? z : 0],
    radius,
    angle: angle * DEGREE,
    axis: solid ? axis : undefined,
  }));
}

/** Discs or spheres. Where they overlap the nearer centre wins, so large ones make a Voronoi polycrystal. */
export function nucleiMap(box: Vector3, grains: Grain[]): GrainMap {
  const nearest = (point: Vector3, inside: boolean): number => {
    let found = -1;
    let least = Infinity;
    for (let index = 0; index < grains.length; index++) {
      const offset = offsetFrom(grains[index], point, box);
      const squared = dot(offset, offset);
      if (squared >= least || (inside && squared > grains[index].radius ** 2)) continue;
      found = index;
      least = squared;
    }
    return found;
  };
  return { box, grains, grainAt: (point) => nearest(point, true), ownerOf: (point) => nearest(point, false) };
}

export interface Bicrystal {
  n: number;
  m: number;
  repeats: number;
  rows: number;
  liquidGap: number;
}

/** Each grain's rotation, and the box in which both are periodic without strain. */
export function bicrystalCell(
  lattice: Lattice,
  { n, m, repeats, rows }: Bicrystal,
): { angle: number; box: Vector3 } {
  const stretch = lattice.name === 'triangular' ? Math.sqrt(3) : 1;
  const height = (lattice.constant * Math.hypot(n, stretch * m)) / (lattice.name === 'triangular' ? 2 : 1);
  return {
    angle: Math.atan2(n, stretch * m),
    box: [2 * stretch * repeats * height, rows * height, lattice.cell[2]],
  };
}

/** Symmetric tilt boundaries, one in the middle of the box and one on its periodic edge. */
export function bicrystalMap(lattice: Lattice, bicrystal: Bicrystal): GrainMap {
  const { angle, box } = bicrystalCell(lattice, bicrystal);
  const centre: Vector3 = [box[0] / 2, box[1] / 2, 0];
  // The slack keeps rounding from moving a grid point that lies on a boundary.
  const across = (x: number): number => nearestImage(x - centre[0] + 1e-9, box[0]);
  const ownerOf = ([x]: Vector3): number => (across(x) < 0 ? 0 : 1);
  const inGap = (x: number): boolean =>
    Math.abs(nearestImage(x, box[0] / 2)) < bicrystal.liquidGap / 2 - 1e-9;
  return {
    box,
    grains: [angle, -angle].map((turn) => ({ centre, radius: Infinity, angle: turn })),
    grainAt: (point) => (inGap(point[0]) ? -1 : ownerOf(point)),
    ownerOf,
  };
}
