/** The slipped regions as they lie in the meshed cell. In a periodic body one region may appear as several images. */
import type { Vector3 } from '../../../../declaration/outputs';
import { planeSurface, type Surface } from '../../../../fem/meshing/surfaces';
import { contains, type Point2 } from '../../../../numerics/polygons';
import { SegmentTree } from '../../../../numerics/segment-tree';
import { plus } from '../../../../numerics/vector3';
import { periodsOf } from '../body';
import { toPlane, toSpace, type Plane } from '../loops';
import { isLine } from '../slip/domain';
import { edgesOf, lifted } from '../slip/polyline';
import { allArcs, polygonsOf, treeOf, type Arc, type Slip } from '../slip/region';
import type { Problem } from './problem';

export interface Cut {
  region: number;
  /** The period by which it is shifted, and its shifted plane. */
  shift: Vector3;
  plane: Plane;
  surface: Surface;
  /** The distance in the plane from the region's contours, up to `limit`. */
  fromContours(point: Vector3, limit: number): number;
  holds(point: Vector3): boolean;
}

/** A straight piece of a dislocation line. */
export interface LineSegment {
  cut: Cut;
  arc: Arc;
  /** The arc's point at which it starts. */
  start: number;
}

export interface Cuts {
  slips: Slip[];
  /** Of each region. */
  arcs: Arc[][];
  cuts: Cut[];
  segments: LineSegment[];
  lines: SegmentTree;
}

/** The mesh follows a plane this many spacings beyond its region. */
const MARGIN = 0.5;

function imagesOf(
  { body, systems, spacing, settings, coreWidth }: Problem,
  slip: Slip,
  region: number,
): Cut[] {
  const polygons = polygonsOf(slip);
  const own = systems[region].plane;
  const corners = polygons.flat().map((point) => toSpace(own, point));
  const tree = treeOf(polygons.flatMap((points) => edgesOf({ points, closed: true })));
  // An image matters while its domain of integration, or the fine mesh round it, reaches into the cell.
  const reach = Math.max(settings.domainRadius * coreWidth, 4 * spacing);
  const reachesCell = (shift: Vector3): boolean =>
    body.size.every((side, axis) =>
      [-1, 1].every((sign) =>
        corners.some((corner) => sign * (corner[axis] + shift[axis]) < side / 2 + reach),
      ),
    );
  return periodsOf(body, 2)
    .filter(reachesCell)
    .map((shift) => {
      const plane = { ...own, origin: plus(own.origin, shift) };
      const fromContours = (point: Vector3, limit: number): number =>
        tree.nearest(lifted(toPlane(plane, point)), limit).distance;
      const holds = (point: Vector3): boolean => contains(polygons, toPlane(plane, point));
      const covers = (point: Vector3, near: number): boolean =>
        tree.nearest(lifted(toPlane(plane, point)), near + MARGIN * spacing).segment >= 0 || holds(point);
      return {
        region,
        shift,
        plane,
        surface: planeSurface(plane.origin, plane.normal, covers),
        fromContours,
        holds,
      };
    });
}

export function cutsOf(problem: Problem, slips: Slip[]): Cuts {
  const arcs = slips.map(allArcs);
  const cuts = slips.flatMap((slip, region) => imagesOf(problem, slip, region));
  const segments = cuts.flatMap((cut) =>
    arcs[cut.region]
      .filter(({ kind }) => isLine(kind))
      .flatMap((arc) => edgesOf(arc).map((_, start) => ({ cut, arc, start }))),
  );
  const endsOf = ({ arc: { points }, start }: LineSegment): Point2[] => [
    points[start],
    points[(start + 1) % points.length],
  ];
  const lines = new SegmentTree(
    segments.map(
      (segment) => endsOf(segment).map((end) => toSpace(segment.cut.plane, end)) as [Vector3, Vector3],
    ),
  );
  return { slips, arcs, cuts, segments, lines };
}
