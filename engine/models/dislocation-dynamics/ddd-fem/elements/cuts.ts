/** The slipped regions as they lie in the meshed cell. In a periodic body one region may appear as several images. */
import type { Vector3 } from '../../../../declaration/outputs';
import { planeSurface, type Surface } from '../../../../fem/meshing/surfaces';
import { contains, type Point2 } from '../../../../numerics/polygons';
import { SegmentTree } from '../../../../numerics/segment-tree';
import { minus, plus } from '../../../../numerics/vector3';
import { periodsOf } from '../body';
import { toPlane, toSpace, type Plane } from '../loops';
import { isLine } from '../slip/domain';
import { edgesOf, lifted } from '../slip/polyline';
import { allArcs, polygonsOf, treeOf, type Arc, type Slip } from '../slip/region';
import { intoTile, isPeriodOf, unfolded } from '../slip/tile';
import type { Problem } from './problem';

export interface Cut {
  region: number;
  /** The region's plane, shifted by periods. There are several where the slip repeats in that plane. */
  planes: Plane[];
  surface: Surface;
  /** The region's coordinates of a point. */
  flat(point: Vector3): Point2;
  /** The distance in the plane from the region's contours. */
  fromContours(point: Vector3): number;
  holds(point: Vector3): boolean;
}

/** A straight piece of a dislocation line. */
export interface LineSegment {
  cut: Cut;
  plane: Plane;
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
  const {
    plane: own,
    domain: { lattice },
  } = systems[region];
  const corners = polygons.flat().map((point) => toSpace(own, point));
  const tree = treeOf(unfolded(lattice, polygons).flatMap((points) => edgesOf({ points, closed: true })));
  // An image matters while its domain of integration, or the fine mesh round it, reaches into the cell.
  const reach = Math.max(settings.domainRadius * coreWidth, 4 * spacing);
  const reachesCell = (shift: Vector3): boolean =>
    body.size.every((side, axis) =>
      [-1, 1].every((sign) =>
        corners.some((corner) => sign * (corner[axis] + shift[axis]) < side / 2 + reach),
      ),
    );
  const groups: Plane[][] = [];
  for (const shift of periodsOf(body, 2).filter(reachesCell)) {
    const plane = { ...own, origin: plus(own.origin, shift) };
    const group = groups.find(([first]) => isPeriodOf(lattice, first, minus(plane.origin, first.origin)));
    if (group) group.push(plane);
    else groups.push([plane]);
  }
  return groups.map((planes) => {
    const flat = (point: Vector3): Point2 => intoTile(lattice, toPlane(planes[0], point));
    const fromContours = (point: Vector3): number => tree.nearest(lifted(flat(point))).distance;
    const holds = (point: Vector3): boolean => contains(polygons, flat(point));
    const covers = (point: Vector3, near: number): boolean =>
      tree.nearest(lifted(flat(point)), near + MARGIN * spacing).segment >= 0 || holds(point);
    return {
      region,
      planes,
      surface: planeSurface(planes[0].origin, own.normal, covers),
      flat,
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
      .flatMap((arc) =>
        cut.planes.flatMap((plane) => edgesOf(arc).map((_, start) => ({ cut, plane, arc, start }))),
      ),
  );
  const endsOf = ({ arc: { points }, start }: LineSegment): Point2[] => [
    points[start],
    points[(start + 1) % points.length],
  ];
  const lines = new SegmentTree(
    segments.map(
      (segment) => endsOf(segment).map((end) => toSpace(segment.plane, end)) as [Vector3, Vector3],
    ),
  );
  return { slips, arcs, cuts, segments, lines };
}
