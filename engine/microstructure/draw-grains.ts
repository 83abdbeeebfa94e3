import type { Vector3 } from '../declaration/outputs';
import { fromBunge } from '../crystal/orientation';

export interface GrainSeed {
  /** As fractions of the cell's edges. */
  centre: Vector3;
  /** Bunge angles in radians. */
  euler: Vector3;
}

/** Six draws a grain: its centre, then a uniformly random orientation. */
export function drawGrains(count: number, random: () => number): GrainSeed[] {
  return Array.from({ length: count }, () => ({
    centre: [random(), random(), random()],
    euler: [2 * Math.PI * random(), Math.acos(2 * random() - 1), 2 * Math.PI * random()],
  }));
}

export function orientationsOfSeeds(seeds: GrainSeed[]): Float64Array {
  return Float64Array.from(seeds.flatMap(({ euler }) => fromBunge(...euler)));
}
