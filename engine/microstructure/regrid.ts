/** Operations that rearrange voxels. Each new voxel copies an old one, so nothing is ever averaged. */
import type { Vector3 } from '../declaration/outputs';
import { renumber } from './grains';
import { VOID, voxelCount, type Microstructure } from './microstructure';

/** Voxel `v` of the result is voxel `sourceOf[v]` of the original, or void where that is −1. */
export function gather(original: Microstructure, size: Vector3, sourceOf: Int32Array): Microstructure {
  const pick = <T extends Int8Array | Int32Array | Float32Array>(into: T, values: T, absent: number): T => {
    for (let voxel = 0; voxel < into.length; voxel++)
      into[voxel] = sourceOf[voxel] < 0 ? absent : values[sourceOf[voxel]];
    return into;
  };
  const count = sourceOf.length;
  return {
    ...original,
    size,
    phase: pick<Int8Array>(new Int8Array(count), original.phase, VOID),
    ...renumber(pick<Int32Array>(new Int32Array(count), original.grain, -1)),
    orientationIndex: pick<Int32Array>(new Int32Array(count), original.orientationIndex, 0),
    quality: original.quality?.map(({ output, values }) => ({
      output,
      values: pick<Float32Array>(new Float32Array(count), values, NaN),
    })),
  };
}

/** `oldIndex` gives, along an axis, the old layer that a new one copies. Layers outside the old grid are void. */
export function regrid(
  original: Microstructure,
  size: Vector3,
  oldIndex: (axis: number, index: number) => number,
): Microstructure {
  const [nx, ny] = original.size;
  const [xs, ys, zs] = size.map((count, axis) =>
    Array.from({ length: count }, (_, index) => oldIndex(axis, index)).map((old) =>
      old < original.size[axis] ? old : -1,
    ),
  );
  const sourceOf = new Int32Array(voxelCount(size));
  let voxel = 0;
  for (const z of zs)
    for (const y of ys)
      for (const x of xs) sourceOf[voxel++] = x < 0 || y < 0 || z < 0 ? -1 : x + nx * (y + ny * z);
  return gather(original, size, sourceOf);
}

/**
 * Replaces the voxels that `isTarget` accepts by the nearest solid voxel that it does not, counting steps through
 * faces. Targets that no such voxel reaches stay as they are. The quality maps keep what was measured.
 */
export function growInto(original: Microstructure, isTarget: (voxel: number) => boolean): Microstructure {
  const { size, phase } = original;
  const [nx, ny] = size;
  const sourceOf = new Int32Array(phase.length).map((_, voxel) => (isTarget(voxel) ? -1 : voxel));
  const queue = new Int32Array(phase.length);
  let length = 0;
  for (let voxel = 0; voxel < phase.length; voxel++)
    if (sourceOf[voxel] >= 0 && phase[voxel] >= 0) queue[length++] = voxel;
  const reach = (from: number, to: number): void => {
    if (sourceOf[to] >= 0) return;
    sourceOf[to] = sourceOf[from];
    queue[length++] = to;
  };
  for (let head = 0; head < length; head++) {
    const voxel = queue[head];
    const x = voxel % nx;
    const y = Math.floor(voxel / nx) % ny;
    if (x > 0) reach(voxel, voxel - 1);
    if (x < nx - 1) reach(voxel, voxel + 1);
    if (y > 0) reach(voxel, voxel - nx);
    if (y < ny - 1) reach(voxel, voxel + nx);
    if (voxel >= nx * ny) reach(voxel, voxel - nx * ny);
    if (voxel + nx * ny < phase.length) reach(voxel, voxel + nx * ny);
  }
  for (let voxel = 0; voxel < phase.length; voxel++) if (sourceOf[voxel] < 0) sourceOf[voxel] = voxel;
  return { ...gather({ ...original, quality: undefined }, size, sourceOf), quality: original.quality };
}
