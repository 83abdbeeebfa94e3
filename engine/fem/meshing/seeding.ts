/** Spreads points at a given spacing: first on the corners where surfaces meet, then on their edges, on them, and between. */
import type { Vector3 } from '../../declaration/outputs';
import { distance, plus } from '../../numerics/vector3';
import type { PointSet } from './point-set';
import { settle, type Surface } from './surfaces';

/** Boxes of an octree that is finer than the mesh will be. There are too many to make an object of each. */
interface Sites {
  /** For each: x, y and z, half its diagonal, and the size there. */
  numbers: number[];
  /** Neighbouring sites share their lists. */
  near: Surface[][];
}
const SITE_LENGTH = 5;

// As fractions of the local size: the largest side of a site, the least distance between points (corners apart),
// and the least distance from a surface that a point is not on.
const SITE = 0.9;
const APART = 0.72;
const CORNERS_APART = 0.2;
const CLEAR = 0.38;

export class TooManyPoints extends Error {}

function touches(surface: Surface, point: Vector3, reach: number): boolean {
  const level = surface.level(point);
  if (!(Math.abs(level) < reach)) return false;
  return (
    surface.curved ||
    surface.covers(plus(point, surface.normal(point), -level), Math.sqrt(reach ** 2 - level ** 2))
  );
}

function sitesOf(
  half: Vector3,
  surfaces: Surface[],
  sizeAt: (point: Vector3) => number,
  random: () => number,
  limit: number,
): Sites {
  const sites: Sites = { numbers: [], near: [] };
  const visit = (centre: Vector3, sides: Vector3, candidates: Surface[]): void => {
    const size = sizeAt(centre);
    const radius = Math.sqrt(sides[0] ** 2 + sides[1] ** 2 + sides[2] ** 2) / 2;
    const reach = 1.3 * radius + CLEAR * size;
    const kept = candidates.filter(
      (surface) => Math.abs(surface.level(centre)) < reach && surface.covers(centre, reach),
    );
    const near = kept.length === candidates.length ? candidates : kept;
    const longest = Math.max(sides[0], sides[1], sides[2]);
    if (longest <= SITE * size) {
      const shaken = (axis: number): number => centre[axis] + 0.3 * sides[axis] * (random() - 0.5);
      sites.numbers.push(shaken(0), shaken(1), shaken(2), radius, size);
      if (sites.near.push(near) > limit) throw new TooManyPoints();
      return;
    }
    const halved = sides.map((side) => (side > 0.7 * longest ? side / 2 : side)) as Vector3;
    // An axis that is not halved has one part, at the centre.
    const x = (sides[0] - halved[0]) / 2,
      y = (sides[1] - halved[1]) / 2,
      z = (sides[2] - halved[2]) / 2;
    for (let k = z > 0 ? -1 : 1; k <= 1; k += 2)
      for (let j = y > 0 ? -1 : 1; j <= 1; j += 2)
        for (let i = x > 0 ? -1 : 1; i <= 1; i += 2)
          visit([centre[0] + i * x, centre[1] + j * y, centre[2] + k * z], halved, near);
  };
  visit([0, 0, 0], half.map((x) => 2 * x) as Vector3, surfaces);
  return sites;
}

/** Visits each choice of `count` more of the surfaces from `from` on. `chosen` is reused. */
function eachChoice(
  surfaces: Surface[],
  count: number,
  visit: (chosen: Surface[]) => void,
  chosen: Surface[] = [],
  from = 0,
): void {
  if (count === 0) return visit(chosen);
  for (let at = from; at + count <= surfaces.length; at++) {
    chosen.push(surfaces[at]);
    eachChoice(surfaces, count - 1, visit, chosen, at + 1);
    chosen.pop();
  }
}

export interface Seeding {
  surfaces: Surface[];
  sizeAt(point: Vector3): number;
  /** Space that is kept empty. */
  isReserved(point: Vector3): boolean;
  /** Beyond about this many it throws `TooManyPoints`. */
  mostPoints: number;
}

export function seed(
  set: PointSet,
  { surfaces, sizeAt, isReserved, mostPoints }: Seeding,
  random: () => number,
): void {
  const { cell } = set;
  /** The nearest covered point on all the surfaces, if it is within reach. */
  const project = (start: Vector3, onto: Surface[], reach: number): Vector3 | undefined => {
    const point = settle(start, onto, cell.tolerance);
    if (!point || distance(point, start) > reach) return undefined;
    return onto.every((surface) => surface.covers(point, 10 * cell.tolerance))
      ? cell.admit(point)
      : undefined;
  };
  const { numbers, near: nearSites } = sitesOf(cell.half, surfaces, sizeAt, random, 8 * mostPoints);
  for (const count of [3, 2, 1, 0])
    for (let site = 0, at = 0; site < nearSites.length; site++, at += SITE_LENGTH) {
      const near = nearSites[site];
      if (near.length < count) continue;
      const position: Vector3 = [numbers[at], numbers[at + 1], numbers[at + 2]];
      const size = numbers[at + 4];
      const [apart, reach] = [size * (count === 3 ? CORNERS_APART : APART), 1.3 * numbers[at + 3]];
      const touching = count > 0 ? near.filter((surface) => touches(surface, position, reach)) : near;
      eachChoice(touching, count, (onto) => {
        const point = count > 0 ? project(position, onto, reach) : position;
        if (!point || set.find(point, apart) >= 0 || isReserved(point)) return;
        const crowds = (other: Surface): boolean => {
          const level = Math.abs(other.level(point));
          return (
            level > cell.tolerance && level < CLEAR * size && !!project(point, [...onto, other], CLEAR * size)
          );
        };
        if (count === 3 || !near.some(crowds)) set.add(point, 0);
      });
    }
  if (set.points.length > mostPoints) throw new TooManyPoints();
}
