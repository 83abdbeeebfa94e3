/** Moves and weights the centres of a tessellation so that its grains get given sizes. */
import { setImmediate } from 'node:timers/promises';
import { normalDeviate } from '../numerics/random';
import type { Vector3 } from '../declaration/outputs';
import { countLabels, voxelCount } from './microstructure';
import { dimensionOf, PeriodicBins, radiusOfShare, squaredDistance } from './periodic';
import { tessellate } from './tessellate';

/** Each grain's share of the volume, for log-normal diameters that are cut off at three standard deviations. */
export function drawShares(count: number, spread: number, box: Vector3, random: () => number): Float64Array {
  const volumes = new Float64Array(count).map(() =>
    Math.exp(dimensionOf(box) * spread * Math.max(-3, Math.min(normalDeviate(random), 3))),
  );
  const total = volumes.reduce((sum, volume) => sum + volume);
  return volumes.map((volume) => volume / total);
}

const RELAXATION_STEPS = 150;

/**
 * Wen and Zabaras's relaxation, eqs. (56) and (57): overlapping spheres repel with F = ⟨rᵢ + rⱼ − d⟩, and move at
 * F/V until they come to rest. The step is limited for each sphere by its contacts, which keeps it stable.
 */
export async function relaxCentres(
  start: Vector3[],
  shares: Float64Array,
  box: Vector3,
  signal?: AbortSignal,
): Promise<Vector3[]> {
  const radii = shares.map((share) => radiusOfShare(share, box));
  const largest = radii.reduce((most, radius) => Math.max(most, radius));
  const timeStep = 0.5 / shares.length;
  let centres = start;
  for (let step = 0, moving = true; moving && step < RELAXATION_STEPS; step++) {
    await setImmediate();
    signal?.throwIfAborted();
    const before = centres;
    const bins = new PeriodicBins(box, 2 * largest);
    before.forEach((centre, index) => bins.add(index, centre));
    moving = false;
    centres = before.map((centre, i) => {
      const force = [0, 0, 0];
      let contacts = 0;
      bins.forEachNear(centre, (j) => {
        const square = squaredDistance(centre, before[j], box);
        if (square === 0 || square >= (radii[i] + radii[j]) ** 2) return;
        contacts++;
        for (let axis = 0; axis < 3; axis++) {
          const gap = centre[axis] - before[j][axis];
          force[axis] +=
            (gap - Math.round(gap)) * box[axis] * ((radii[i] + radii[j]) / Math.sqrt(square) - 1);
        }
      });
      const mobility = Math.min(timeStep / shares[i], 0.5, 2 / (contacts + 1));
      moving ||= mobility * Math.hypot(...force) > 2e-3 * radii[i];
      return centre.map((at, axis) =>
        box[axis] ? (((at + (mobility * force[axis]) / box[axis]) % 1) + 1) % 1 : at,
      ) as Vector3;
    });
  }
  return centres;
}

const WEIGHT_STEPS = 40;
/** Volumes are measured on a grid that has no more voxels than this for each grain. */
const VOXELS_PER_GRAIN = 400;

/** The root-mean-square relative error of the grains' volumes, weighted by volume. */
export function volumeError(cellOf: Int32Array, shares: Float64Array): number {
  const voxels = countLabels(cellOf, shares.length);
  return Math.sqrt(
    shares.reduce((sum, share, index) => sum + (voxels[index] / cellOf.length - share) ** 2 / share, 0),
  );
}

/** Laguerre weights that give each cell its share. A cell's volume grows by about V/r² for each unit of weight. */
export async function fitWeights(
  centres: Vector3[],
  shares: Float64Array,
  size: Vector3,
  box: Vector3,
  signal?: AbortSignal,
): Promise<Float64Array<ArrayBuffer>> {
  const wanted = Math.max(VOXELS_PER_GRAIN * centres.length, 32 ** 3);
  const scale = Math.min((wanted / voxelCount(size)) ** (1 / dimensionOf(box)), 1);
  const coarse = size.map((count) => Math.ceil(count * scale)) as Vector3;
  const squares = Float64Array.from(shares, (share) => radiusOfShare(share, box) ** 2);
  const weights = squares.slice();
  for (let step = 0; step < WEIGHT_STEPS; step++) {
    await setImmediate();
    signal?.throwIfAborted();
    const cellOf = tessellate(coarse, box, centres, weights);
    if (volumeError(cellOf, shares) < 0.015) break;
    countLabels(cellOf, shares.length).forEach((voxels, index) => {
      weights[index] += 0.7 * squares[index] * Math.max(1 - voxels / (cellOf.length * shares[index]), -1);
    });
  }
  return weights;
}
