import { fromBungeDegrees } from '../crystal/orientation';
import { InputError } from '../errors';
import type { LaminateGeometry } from './geometry';
import { voxelCount, type Microstructure } from './microstructure';

/** Flat layers, each one grain. A voxel belongs to the layer that holds its centre. */
export function generateLaminate({ size, spacing, normal, layers }: LaminateGeometry): Microstructure {
  const axis = 'xyz'.indexOf(normal);
  let total = 0;
  const tops = layers.map(({ thickness }) => (total += thickness));
  const layerAt = Array.from({ length: size[axis] }, (_, index) =>
    tops.findIndex((top) => (index + 0.5) / size[axis] < top / total),
  );
  const lost = layers.findIndex((_, index) => !layerAt.includes(index));
  if (lost >= 0)
    throw new InputError([
      {
        path: ['geometry', 'layers', lost, 'thickness'],
        message: `is thinner than a voxel; refine the grid along ${normal}`,
      },
    ]);

  const stride = [1, size[0], size[0] * size[1]][axis];
  const grain = new Int32Array(voxelCount(size)).map(
    (_, voxel) => layerAt[Math.floor(voxel / stride) % size[axis]],
  );
  const phaseCount = Math.max(...layers.map(({ phase }) => phase));
  return {
    size,
    spacing,
    yDown: false,
    phases: Array.from({ length: phaseCount }, (_, index) => ({
      name: `Phase ${index + 1}`,
      symmetry: 'unknown',
    })),
    phase: Int8Array.from(grain, (index) => layers[index].phase - 1),
    grain,
    grainCount: layers.length,
    orientations: Float64Array.from(layers.flatMap(({ euler }) => fromBungeDegrees(euler))),
    orientationIndex: grain,
    warnings: [],
  };
}
