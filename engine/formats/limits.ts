/** The stated limits of the readers. Past them a file is refused before anything is allocated. */
import { requireMemory } from '../compute/machine';
import type { Vector3 } from '../declaration/outputs';
import { fileError } from './source-file';

/** 512³. */
export const MAX_POINTS = 2 ** 27;
export const MAX_PHASES = 100;
/** For formats that are held in memory while they are decoded. */
export const MAX_BINARY_BYTES = 2 ** 31 - 1;
/** Of XML elements, YAML collections and HDF5 groups. */
export const MAX_NESTING = 32;

/** What reading and preparing need at most for one point with its own orientation. */
const BYTES_PER_POINT = 130;

/** Checks a grid that a header claims. Returns its number of points. */
export function requireGrid(path: string, size: Vector3, line?: number): number {
  const grid = `a grid of ${size.join(' × ')}`;
  if (!size.every((count) => Number.isInteger(count) && count > 0))
    throw fileError(path, `${grid} is impossible: the counts must be positive whole numbers`, line);
  const points = size[0] * size[1] * size[2];
  if (points > MAX_POINTS)
    throw fileError(path, `${grid} is too large: the limit is ${MAX_POINTS} points`, line);
  requireMemory(points * BYTES_PER_POINT, `${path}: ${grid}`, []);
  return points;
}

export function requirePhaseCount(path: string, count: number, line?: number): void {
  if (count > MAX_PHASES) throw fileError(path, `has ${count} phases, and the limit is ${MAX_PHASES}`, line);
}
