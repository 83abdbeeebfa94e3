/** Periodic Voronoi and Laguerre cells on a grid, at a cost that hardly grows with the number of cells. */
import type { Vector3 } from '../declaration/outputs';
import { voxelCount } from './microstructure';
import { squaredDistance } from './periodic';

/** Blocks of up to this many voxels are searched directly. */
const LEAF_VOXELS = 27;

/**
 * Gives each voxel the centre with the least d² − weight, and of equal ones the first. The grid is halved again
 * and again, and each block keeps only the centres that could win somewhere in it.
 */
export function tessellate(
  size: Vector3,
  box: Vector3,
  centres: Vector3[],
  weights = new Float64Array(centres.length),
): Int32Array {
  const cellOf = new Int32Array(voxelCount(size));
  const distances = new Float64Array(centres.length);
  const position: Vector3 = [0, 0, 0];

  const search = (low: number[], high: number[], candidates: number[]): void => {
    for (let z = low[2]; z < high[2]; z++) {
      for (let y = low[1]; y < high[1]; y++) {
        for (let x = low[0]; x < high[0]; x++) {
          position[0] = (x + 0.5) / size[0];
          position[1] = (y + 0.5) / size[1];
          position[2] = (z + 0.5) / size[2];
          let least = Infinity;
          for (const index of candidates) {
            const power = squaredDistance(centres[index], position, box) - weights[index];
            if (power >= least) continue;
            least = power;
            cellOf[x + size[0] * (y + size[1] * z)] = index;
          }
        }
      }
    }
  };

  const split = (low: number[], high: number[], inherited: number[]): void => {
    const spans = low.map((start, axis) => ((high[axis] - start - 1) * box[axis]) / size[axis]);
    const reach =
      (1 + 1e-9) * 0.5 * Math.sqrt(spans[0] ** 2 + spans[1] ** 2 + spans[2] ** 2) + 1e-12 * Math.max(...box);
    for (let axis = 0; axis < 3; axis++) position[axis] = (low[axis] + high[axis]) / (2 * size[axis]);
    let bound = Infinity;
    for (const index of inherited) {
      distances[index] = Math.sqrt(squaredDistance(centres[index], position, box));
      bound = Math.min(bound, (distances[index] + reach) ** 2 - weights[index]);
    }
    const candidates = inherited.filter(
      (index) => Math.max(distances[index] - reach, 0) ** 2 - weights[index] <= bound,
    );
    const voxels = (high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]);
    if (voxels <= LEAF_VOXELS || candidates.length === 1) return search(low, high, candidates);
    const longest = spans.indexOf(Math.max(...spans));
    const halved = (corner: number[]): number[] =>
      corner.map((layer, axis) => (axis === longest ? (low[axis] + high[axis]) >> 1 : layer));
    split(low, halved(high), candidates);
    split(halved(low), high, candidates);
  };

  split([0, 0, 0], size, [...centres.keys()]);
  return cellOf;
}
