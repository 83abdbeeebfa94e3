/**
 * In a periodic body, some periods may lie in a glide plane. The slip then repeats in that plane, and one tile of it is
 * kept. Lines leave the tile at one border and go on from the opposite one.
 */
import type { Vector3 } from '../../../../declaration/outputs';
import type { Point2, Region } from '../../../../numerics/polygons';
import { cross, dot, lengthOf, normalise } from '../../../../numerics/vector3';
import { periodsOf, type Body } from '../body';
import type { Plane } from '../loops';
import { gap, moved, type Polyline } from './polyline';

/** None, one or two periods in the plane's coordinates, and for each the vector whose product with a point counts it. */
export interface Lattice {
  periods: Point2[];
  duals: Point2[];
}

/** In periods. The tile is a little off the plane's origin, so that no simple outline lies on its border. */
export const TILE_CENTRE = 0.0137;

export function latticeOf(body: Body, { first, second, normal }: Plane): Lattice {
  const [shortest, ...others] = periodsOf(body, 1)
    .slice(1)
    .filter((period) => Math.abs(dot(normalise(period), normal)) < 1e-9)
    .sort((a, b) => lengthOf(a) - lengthOf(b));
  if (!shortest) return { periods: [], duals: [] };
  const next = others.find((period) => lengthOf(cross(normalise(period), normalise(shortest))) > 1e-9);
  const periods = (next ? [shortest, next] : [shortest]).map((period): Point2 => [
    dot(period, first),
    dot(period, second),
  ]);
  const [[a, b], [c, d] = [-b, a]] = periods;
  const area = a * d - b * c;
  const duals: Point2[] = [
    [d / area, -c / area],
    [-b / area, a / area],
  ];
  return { periods, duals: duals.slice(0, periods.length) };
}

/** A point less the whole periods that bring it nearest to `centre` periods from the origin. */
function reduced({ periods, duals }: Lattice, point: Point2, centre: number): Point2 {
  return periods.reduce(
    (left, period, at) =>
      moved(left, period, -Math.round(duals[at][0] * point[0] + duals[at][1] * point[1] - centre)),
    point,
  );
}

export const intoTile = (lattice: Lattice, point: Point2): Point2 => reduced(lattice, point, TILE_CENTRE);

/** What is left of a vector without its whole periods. */
export const remainderOf = (lattice: Lattice, vector: Point2): Point2 => reduced(lattice, vector, 0);

/** Whether a shift in space maps the plane's slip onto itself. */
export function isPeriodOf(lattice: Lattice, { first, second, normal }: Plane, shift: Vector3): boolean {
  return (
    Math.hypot(dot(shift, normal), ...remainderOf(lattice, [dot(shift, first), dot(shift, second)])) <
    1e-8 * lengthOf(shift)
  );
}

export function isOnTileBorder({ duals }: Lattice, ends: Point2[], tolerance: number): boolean {
  return duals.some(([u, v]) =>
    [-0.5, 0.5].some((side) =>
      ends.every(
        (end) => Math.abs(u * end[0] + v * end[1] - TILE_CENTRE - side) < tolerance * Math.hypot(u, v),
      ),
    ),
  );
}

/** With its images, up to `reach` periods away. */
export function unfolded({ periods }: Lattice, polygons: Region, reach = 1): Region {
  const counts = Array.from({ length: 2 * reach + 1 }, (_, at) => at - reach);
  return periods.reduce(
    (all, period) =>
      counts.flatMap((count) => all.map((polygon) => polygon.map((point) => moved(point, period, count)))),
    polygons,
  );
}

/** For each line, the one that goes on from its end at the opposite border, or −1. */
export function successorsOf(lattice: Lattice, lines: Polyline[], tolerance: number): number[] {
  return lines.map(({ points, closed }) => {
    const end = points[points.length - 1];
    const misses = lines.map(({ points: [start], closed: loop }) =>
      closed || loop || gap(start, end) < tolerance
        ? Infinity
        : gap(remainderOf(lattice, moved(end, start, -1)), [0, 0]),
    );
    return Math.min(...misses) < tolerance ? misses.indexOf(Math.min(...misses)) : -1;
  });
}
