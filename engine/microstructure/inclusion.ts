import { fromBungeDegrees } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import { InputError } from '../errors';
import type { InclusionGeometry } from './geometry';
import { VOID, voxelCount, type Microstructure } from './microstructure';
import { flattened, radiusOfShare, voxelsInSphere } from './periodic';

/** One ellipsoid in the middle of a single crystal. In a columnar grid it is a cylinder. */
export function generateInclusion({
  size,
  spacing,
  content,
  fraction,
  aspect,
  euler,
  inclusionEuler,
}: InclusionGeometry): Microstructure {
  const box = flattened(size.map((cells, axis) => (cells * spacing[axis]) / aspect[axis]) as Vector3, size);
  const radius = radiusOfShare(fraction, box);
  const refuse = (message: string): InputError =>
    new InputError([{ path: ['geometry', 'fraction'], message }]);
  if (box.some((length) => length > 0 && 2 * radius > length))
    throw refuse('is too high: this shape would reach outside the cell');
  const inside = voxelsInSphere(size, box, [0.5, 0.5, 0.5], radius);
  if (inside.length === 0) throw refuse('is too low to fill one voxel; refine the grid');

  const isVoid = content === 'void';
  const phase = new Int8Array(voxelCount(size));
  for (const voxel of inside) phase[voxel] = isVoid ? VOID : 1;
  const grain = Int32Array.from(phase);
  const reached = inside.length / phase.length;
  return {
    size,
    spacing,
    yDown: false,
    phases: (isVoid ? ['Matrix'] : ['Matrix', 'Inclusion']).map((name) => ({ name, symmetry: 'unknown' })),
    phase,
    grain,
    grainCount: isVoid ? 1 : 2,
    orientations: Float64Array.from([euler, inclusionEuler].flatMap(fromBungeDegrees)),
    orientationIndex: grain,
    warnings:
      Math.abs(reached / fraction - 1) > 0.1
        ? [`On this grid the ${content} takes ${reached.toPrecision(2)} of the volume, not ${fraction}.`]
        : [],
  };
}
