/** The same microstructure on another grid. */
import type { Vector3 } from '../declaration/outputs';
import { buildMicrostructure } from '../microstructure/build';
import type { Geometry } from '../microstructure/geometry';
import { memberOf } from '../project/json-schema';
import type { Subject } from './method';
import { keyOf } from './parameters';

export interface Regridder {
  size: Vector3;
  grains: number;
  /** The case with `factor` times the voxels along each edge. An edge of one voxel stays so. */
  scaled(factor: number): { parameters: unknown; size: Vector3 };
}

/** A generator draws its shapes anew on the other grid; a file, or what was prepared by voxel, is resampled. */
function onGrid(geometry: Geometry, size: Vector3): Geometry {
  if (geometry.source === 'single-crystal') return geometry;
  if (geometry.source === 'file' || (geometry.source === 'voronoi' && geometry.operations.length > 0))
    return { ...geometry, operations: [...geometry.operations, { type: 'resample', size }] };
  const spacing = geometry.spacing.map(
    (length, axis) => (length * geometry.size[axis]) / size[axis],
  ) as Vector3;
  return { ...geometry, size, spacing };
}

/** Undefined for a model without a voxel microstructure. */
export async function regridderOf({ model, parameters }: Subject): Promise<Regridder | undefined> {
  const key = keyOf(model, 'microstructure');
  if (!key) return undefined;
  const geometry = memberOf(parameters, key) as Geometry;
  const { size, grainCount } = await buildMicrostructure(geometry);
  return {
    size,
    grains: grainCount,
    scaled(factor) {
      const next = size.map((cells) => (cells > 1 ? Math.max(2, Math.round(factor * cells)) : 1)) as Vector3;
      const same = next.every((cells, axis) => cells === size[axis]);
      return {
        size: next,
        parameters: same ? parameters : { ...(parameters as object), [key]: onGrid(geometry, next) },
      };
    },
  };
}
