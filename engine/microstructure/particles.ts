/** Equal spherical voids and inclusions at random places in a polycrystal. In a columnar grid they are cylinders. */
import type { Vector3 } from '../declaration/outputs';
import { InputError } from '../errors';
import { VOID, type Microstructure } from './microstructure';
import { flattened, PeriodicBins, radiusOfShare, squaredDistance, voxelsInSphere } from './periodic';

export interface Particles {
  kind: 'voids' | 'inclusions';
  count: number;
  fraction: number;
  insideGrains: boolean;
  /** The phase and the grain of the particle with this index. */
  labelsOf(index: number): { phase: number; grain: number };
}

const MAX_MISSES = 20_000;

/**
 * Draws centres, three numbers each, and rejects those within 2.5 radii of an earlier one or touching a void. Inside
 * grains, a shell one voxel thick around the particle must belong to one grain instead.
 */
export function addParticles(
  structure: Microstructure,
  { kind, count, fraction, insideGrains, labelsOf }: Particles,
  random: () => number,
): void {
  if (count === 0) return;
  const { size, spacing, phase, grain, grainCount } = structure;
  const box = flattened(size.map((cells, axis) => cells * spacing[axis]) as Vector3, size);
  const radius = radiusOfShare(fraction / count, box);
  const shell = Math.max(...flattened(spacing, size));
  const apart = insideGrains ? 2 * radius : 2.5 * radius;
  const bins = new PeriodicBins(box, apart);
  const centres: Vector3[] = [];
  const fits = (candidate: Vector3): boolean => {
    let free = true;
    bins.forEachNear(
      candidate,
      (index) => (free &&= squaredDistance(centres[index], candidate, box) >= apart ** 2),
    );
    if (!free) return false;
    if (!insideGrains)
      return (
        kind === 'voids' ||
        voxelsInSphere(size, box, candidate, radius).every((voxel) => phase[voxel] !== VOID)
      );
    const around = voxelsInSphere(size, box, candidate, radius + shell);
    const host = grain[around[0]];
    return host >= 0 && host < grainCount && around.every((voxel) => grain[voxel] === host);
  };

  let filled = 0;
  for (let misses = 0; centres.length < count;) {
    const candidate: Vector3 = [random(), random(), random()];
    if (!fits(candidate)) {
      if (++misses < MAX_MISSES) continue;
      const message = `is too high to keep ${count} ${kind} apart${insideGrains ? ' and inside grains' : ''}: only ${centres.length} fit`;
      throw new InputError([
        { path: ['geometry', kind === 'voids' ? 'porosity' : 'inclusionFraction'], message },
      ]);
    }
    misses = 0;
    const labels = labelsOf(centres.length);
    for (const voxel of voxelsInSphere(size, box, candidate, radius)) {
      phase[voxel] = labels.phase;
      grain[voxel] = labels.grain;
      filled++;
    }
    bins.add(centres.length, candidate);
    centres.push(candidate);
  }
  const reached = filled / phase.length;
  if (Math.abs(reached / fraction - 1) > 0.1)
    structure.warnings.push(
      `The ${kind} take ${reached.toPrecision(2)} of the volume, not ${fraction}, because the grid is too coarse for them.`,
    );
}
