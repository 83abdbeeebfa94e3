/** Applies a case's preparation steps. No step changes the microstructure that it is given. */
import { setImmediate } from 'node:timers/promises';
import type { Vector3 } from '../declaration/outputs';
import { InputError } from '../errors';
import { requireGrid } from '../formats/limits';
import { reconstructGrains, renumber } from './grains';
import { countLabels, countPhase, UNINDEXED, VOID, type Microstructure } from './microstructure';
import type { Operation } from './operations-schema';
import { growInto, regrid } from './regrid';

type Step<Type> = Extract<Operation, { type: Type }>;

function refusal(step: number, key: string, message: string): InputError {
  return new InputError([{ path: ['geometry', 'operations', step, key], message }]);
}

function nextSize(size: Vector3, operation: Operation, step: number): Vector3 {
  switch (operation.type) {
    case 'crop':
      if (size.some((count, axis) => operation.start[axis] + operation.size[axis] > count))
        throw refusal(step, 'size', `reaches outside the grid of ${size.join(' × ')}`);
      return operation.size;
    case 'resample':
      return operation.size;
    case 'extrude':
      return [size[0], size[1], size[2] * operation.layers];
    case 'buffer':
      return size.map(
        (count, axis) => count + ('xyz'[axis] === operation.axis ? operation.layers : 0),
      ) as Vector3;
    default:
      return size;
  }
}

/** The grid that the steps will leave, known before any of them runs. */
export function sizeAfter(size: Vector3, operations: Operation[]): Vector3 {
  return operations.reduce((before, operation, step) => {
    const after = nextSize(before, operation, step);
    if (after !== before) requireGrid(`geometry.operations.${step}`, after);
    return after;
  }, size);
}

function noted(structure: Microstructure, ...notes: (string | false)[]): Microstructure {
  return { ...structure, warnings: [...structure.warnings, ...notes.filter((note) => note !== false)] };
}

function relabel(structure: Microstructure, to: number, where: (voxel: number) => boolean): Microstructure {
  const phase = structure.phase.map((number, voxel) => (where(voxel) ? to : number));
  return {
    ...structure,
    phase,
    ...renumber(structure.grain.map((grain, voxel) => (phase[voxel] < 0 ? -1 : grain))),
  };
}

function share(count: number, { phase }: Microstructure): string {
  return `${count} of ${phase.length} points (${Number(((100 * count) / phase.length).toPrecision(2))}%)`;
}

function voidUnindexed(structure: Microstructure): Microstructure {
  const count = countPhase(structure.phase, UNINDEXED);
  if (count === 0) return structure;
  const voided = relabel(structure, VOID, (voxel) => structure.phase[voxel] === UNINDEXED);
  return noted(voided, `${share(count, structure)} are not indexed and were made void.`);
}

export function fillUnindexed(structure: Microstructure): Microstructure {
  const count = countPhase(structure.phase, UNINDEXED);
  if (count === 0) return structure;
  const filled = growInto(structure, (voxel) => structure.phase[voxel] === UNINDEXED);
  const note = `${share(count, structure)} are not indexed and were filled from their nearest indexed neighbours.`;
  // Points that voids enclose have no neighbour to be filled from.
  return voidUnindexed(noted(filled, note));
}

function discardPoints(
  structure: Microstructure,
  { field, below = -Infinity, above = Infinity }: Step<'discard-points'>,
  step: number,
): Microstructure {
  const maps = structure.quality ?? [];
  const values = maps.find(({ output }) => output.name === field)?.values;
  const known = maps.map(({ output }) => output.name).join(', ') || 'none';
  if (!values) throw refusal(step, 'field', `is not one of this file's quality maps, which are: ${known}`);
  return relabel(
    structure,
    UNINDEXED,
    (voxel) => structure.phase[voxel] >= 0 && (values[voxel] < below || values[voxel] > above),
  );
}

function removePhase(
  structure: Microstructure,
  { name }: Step<'remove-phase'>,
  step: number,
): Microstructure {
  const removed = structure.phases.findIndex((phase) => phase.name === name);
  if (removed < 0)
    throw refusal(
      step,
      'name',
      `is not one of the phases: ${structure.phases.map((phase) => phase.name).join(', ')}`,
    );
  const rest = relabel(structure, UNINDEXED, (voxel) => structure.phase[voxel] === removed);
  rest.phase = rest.phase.map((number) => (number > removed ? number - 1 : number));
  rest.phases = rest.phases.filter((_, index) => index !== removed);
  return noted(
    rest,
    `The phase ${name} was removed: ${share(countPhase(structure.phase, removed), structure)}.`,
  );
}

function mergeSmallGrains(
  structure: Microstructure,
  { minVoxels }: Step<'merge-small-grains'>,
  step: number,
): Microstructure {
  const { grain, grainCount } = structure;
  const voxels = countLabels(grain, grainCount);
  if (voxels.every((count) => count < minVoxels))
    throw refusal(step, 'minVoxels', 'is more than the largest grain has');
  const merged = growInto(structure, (voxel) => grain[voxel] >= 0 && voxels[grain[voxel]] < minVoxels);
  const left = countLabels(merged.grain, merged.grainCount).filter((count) => count < minVoxels).length;
  return noted(
    merged,
    `${grainCount - merged.grainCount} grains of fewer than ${minVoxels} voxels were merged into their neighbours.`,
    left > 0 && `${left} small grains stay, because only voids or unindexed points surround them.`,
  );
}

function resample(structure: Microstructure, size: Vector3): Microstructure {
  const ratios = size.map((count, axis) => structure.size[axis] / count);
  const resampled = regrid(structure, size, (axis, index) => Math.floor((index + 0.5) * ratios[axis]));
  resampled.spacing = structure.spacing.map((step, axis) => step * ratios[axis]) as Vector3;
  const lost = structure.grainCount - resampled.grainCount;
  return noted(
    resampled,
    `Resampled from ${structure.size.join(' × ')} to ${size.join(' × ')} by nearest point${lost > 0 ? `, which lost ${lost} grains` : ''}.`,
  );
}

function apply(structure: Microstructure, operation: Operation, step: number): Microstructure {
  const size = nextSize(structure.size, operation, step);
  switch (operation.type) {
    case 'fill-unindexed':
      return fillUnindexed(structure);
    case 'void-unindexed':
      return voidUnindexed(structure);
    case 'discard-points':
      return discardPoints(structure, operation, step);
    case 'remove-phase':
      return removePhase(structure, operation, step);
    case 'reconstruct-grains':
      return { ...structure, ...reconstructGrains({ size }, structure, operation.threshold) };
    case 'merge-small-grains':
      return mergeSmallGrains(structure, operation, step);
    case 'crop':
      return regrid(structure, size, (axis, index) => operation.start[axis] + index);
    case 'resample':
      return resample(structure, size);
    case 'extrude':
      return regrid(structure, size, (axis, index) =>
        axis === 2 ? Math.floor(index / operation.layers) : index,
      );
    case 'buffer': {
      const buffered = regrid(structure, size, (_, index) => index);
      const added = buffered.phase.length - structure.phase.length;
      return noted(
        buffered,
        `The void buffer takes ${share(added, buffered)}, and lowers means over the whole cell by that share.`,
      );
    }
  }
}

export async function applyOperations(
  original: Microstructure,
  operations: Operation[],
  signal?: AbortSignal,
): Promise<Microstructure> {
  let structure = original;
  for (const [step, operation] of operations.entries()) {
    await setImmediate();
    signal?.throwIfAborted();
    structure = apply(structure, operation, step);
  }
  return structure;
}
