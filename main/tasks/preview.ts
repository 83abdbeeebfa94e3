import { requireMemory } from '../../engine/compute/machine';
import type { Json } from '../../engine/declaration/solver';
import { decimate } from '../../engine/display/slices';
import { formatNumber } from '../../engine/format';
import { buildMicrostructure } from '../../engine/microstructure/build';
import { geometrySchema } from '../../engine/microstructure/geometry';
import { datasetOf, VOID, voxelCount } from '../../engine/microstructure/microstructure';
import { validate } from '../../engine/project/validation';
import type { MicrostructurePreview } from '../ipc/data';

/** 128³. */
const MAX_CELLS = 2 ** 21;
const BYTES_PER_VOXEL = 40;

export async function previewMicrostructure(geometry: Json): Promise<MicrostructurePreview> {
  const microstructure = await buildMicrostructure(validate(geometrySchema, geometry), {
    admit: (size) => requireMemory(BYTES_PER_VOXEL * voxelCount(size), `A grid of ${size.join(' × ')}`, []),
  });
  const { size, spacing, phase, grainCount, warnings } = microstructure;
  const counts = new Map<number, number>();
  for (const index of phase) counts.set(index, (counts.get(index) ?? 0) + 1);
  const fractionOf = (index: number): number => (counts.get(index) ?? 0) / phase.length;
  const phases = microstructure.phases.map(({ name, symmetry }, index) => ({
    name,
    symmetry,
    fraction: fractionOf(index),
  }));
  const shares = [...phases, ...(counts.has(VOID) ? [{ name: 'Void', fraction: fractionOf(VOID) }] : [])];
  const facts = [
    { label: 'Grid', value: `${size.join(' × ')} voxels` },
    {
      label: 'Extent',
      value: `${size.map((count, axis) => formatNumber(count * spacing[axis], 4)).join(' × ')} µm`,
    },
    { label: 'Grains', value: String(grainCount) },
    {
      label: 'Phases',
      value: shares.map(({ name, fraction }) => `${name} (${formatNumber(100 * fraction, 3)}%)`).join(', '),
    },
  ];
  return { ...decimate(datasetOf(microstructure), MAX_CELLS), facts, phases, warnings };
}
