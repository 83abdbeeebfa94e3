/** A periodic polycrystal. One stream of random numbers gives the grains, then their sizes, the voids, and the rest. */
import type { Vector3 } from '../declaration/outputs';
import type { ReadOptions } from '../formats/source-file';
import { seededRandom } from '../numerics/random';
import { drawGrains, orientationsOfSeeds } from './draw-grains';
import type { VoronoiGeometry } from './geometry';
import { drawShares, fitWeights, relaxCentres, volumeError } from './grain-sizes';
import { countLabels, VOID, type Microstructure } from './microstructure';
import { addParticles } from './particles';
import { flattened } from './periodic';
import { tessellate } from './tessellate';
import { textureSampler } from './texture';

export { drawGrains };

/** Elongated grains are equiaxed ones in a box that is shortened by the same ratios. */
async function growGrains(
  { size, spacing, aspect, sizes }: VoronoiGeometry,
  drawn: Vector3[],
  random: () => number,
  warnings: string[],
  signal?: AbortSignal,
): Promise<Int32Array> {
  const whole = size.map((cells, axis) => (cells * spacing[axis]) / aspect[axis]) as Vector3;
  if (sizes.type === 'voronoi') return tessellate(size, whole, drawn);
  const box = flattened(whole, size);
  const shares = drawShares(drawn.length, sizes.spread, box, random);
  const centres = await relaxCentres(drawn, shares, box, signal);
  if (sizes.type === 'relaxed') return tessellate(size, box, centres);
  const grain = tessellate(size, box, centres, await fitWeights(centres, shares, size, box, signal));
  const error = volumeError(grain, shares);
  if (error > 0.1)
    warnings.push(
      `The grains miss their volumes by ${Math.round(100 * error)}% (root mean square). A finer grid helps.`,
    );
  return grain;
}

/** Each grain in turn goes to the phase that has the smallest part of its share so far. */
function sharePhases(voxels: Int32Array, fractions: number[], warnings: string[]): Int8Array {
  const filled = fractions.map(() => 0);
  const phaseOf = Int8Array.from(voxels, (count) => {
    const progress = filled.map((volume, phase) => (volume + count / 2) / fractions[phase]);
    const phase = progress.indexOf(Math.min(...progress));
    filled[phase] += count;
    return phase;
  });
  const [wanted, reached] = [fractions, filled].map((parts) =>
    parts.map((part) => part / parts.reduce((sum, other) => sum + other)),
  );
  if (wanted.some((share, phase) => Math.abs(reached[phase] / share - 1) > 0.1))
    warnings.push(
      `With so few grains the phase fractions are ${reached.map((share) => share.toFixed(3)).join(', ')}.`,
    );
  return phaseOf;
}

export async function generateVoronoi(
  geometry: VoronoiGeometry,
  options: ReadOptions = {},
): Promise<Microstructure> {
  const { size, spacing, grains, texture, phaseFractions, voids, porosity, inclusions, inclusionFraction } =
    geometry;
  const sampler = texture.type === 'random' ? undefined : await textureSampler(texture, options);
  const warnings = [...(sampler?.warnings ?? [])];
  const random = seededRandom(geometry.seed);
  const seeds = drawGrains(grains, random);
  const grain = await growGrains(
    geometry,
    seeds.map(({ centre }) => centre),
    random,
    warnings,
    options.signal,
  );
  const voxels = countLabels(grain, grains);
  const empty = voxels.filter((count) => count === 0).length;
  if (empty > 0) warnings.push(`${empty} of the ${grains} grains are too small to hold a voxel.`);
  const phaseOf = sharePhases(voxels, phaseFractions, warnings);
  const phase = new Int8Array(grain.length).map((_, voxel) => phaseOf[grain[voxel]]);
  const structure: Microstructure = {
    size,
    spacing,
    yDown: false,
    phases: phaseFractions.map(
      (_, index) =>
        sampler?.phaseAt?.(index) ?? {
          name: phaseFractions.length > 1 ? `Phase ${index + 1}` : 'Grains',
          symmetry: 'unknown',
        },
    ),
    phase,
    grain,
    grainCount: grains,
    orientations: new Float64Array(4 * (grains + inclusions)),
    orientationIndex: grain,
    warnings,
  };

  const insideGrains = geometry.placement === 'inside-grains';
  addParticles(
    structure,
    {
      kind: 'voids',
      count: voids,
      fraction: porosity,
      insideGrains,
      labelsOf: () => ({ phase: VOID, grain: -1 }),
    },
    random,
  );
  const labelsOf = (index: number): { phase: number; grain: number } => ({
    phase: phaseFractions.length,
    grain: grains + index,
  });
  addParticles(
    structure,
    { kind: 'inclusions', count: inclusions, fraction: inclusionFraction, insideGrains, labelsOf },
    random,
  );
  if (inclusions > 0) structure.phases.push({ name: 'Inclusions', symmetry: 'unknown' });
  structure.grainCount += inclusions;

  structure.orientations.set(orientationsOfSeeds([...seeds, ...drawGrains(inclusions, random)]));
  if (sampler)
    phaseOf.forEach((number, index) => structure.orientations.set(sampler.draw(number, random), 4 * index));
  return structure;
}
