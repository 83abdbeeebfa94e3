/** Moves the lines of one region. Polygon Booleans then settle coalescence, obstacles and surfaces. */
import { signedArea, type Point2, type Region } from '../../../../numerics/polygons';
import type { Contour } from './domain';
import { directionOf, edgesOf, gap, moved, normalsOf } from './polyline';
import { allArcs, arcsOf, type Arc, type Fineness, type Slip, type SlipSystem } from './region';
import { successorsOf, unfolded } from './tile';

// In spacings. Gaps and strips narrower than twice the first close, and so do patches smaller than the second.
const CAPTURE = 0.2;
const SMALLEST_AREA = 0.7;
/** An end moves at most this many times as far along a border as its line advances. */
const MOST_SLIDE = 2;

/** Where an arc's end goes: along a seam, with its twin across a tile's border, or else on past the border, which then trims it. `away` leads out of the arc. */
function endOf(
  old: Point2,
  away: Point2,
  normal: Point2,
  advance: number,
  border: Arc,
  inward: Point2,
  spacing: number,
): Point2[] {
  if (border.kind !== 'joined') {
    const shifted = moved(old, normal, advance);
    if (border.kind === 'wrap') return [shifted, old];
    return [shifted, moved(shifted, away, MOST_SLIDE * Math.abs(advance) + 0.1 * spacing), old];
  }
  const cosine = inward[0] * normal[0] + inward[1] * normal[1];
  return [moved(old, inward, (advance * cosine) / Math.max(cosine ** 2, 1 / MOST_SLIDE ** 2))];
}

/** Of each point of a mobile arc. */
interface Move {
  advances: number[];
  normals: Point2[];
}

function advancedContour(contour: Contour, nextMove: () => Move, spacing: number): Point2[] {
  const arcs = arcsOf(contour);
  return arcs.flatMap((arc, at) => {
    const { points } = arc;
    const [before, after] = [arcs[(at + arcs.length - 1) % arcs.length], arcs[(at + 1) % arcs.length]];
    if (arc.kind !== 'mobile')
      return arc.closed ? points : points.slice(before.kind === 'mobile' ? 1 : 0, -1);
    const { advances, normals } = nextMove();
    const shifted = points.map((point, index) => moved(point, normals[index], advances[index]));
    if (arc.closed) {
      // A loop that passed through its own centre would come out with its old sense, so it is removed first.
      const area = signedArea(points);
      const change = edgesOf(arc).reduce((sum, edge, index) => sum + gap(...edge) * advances[index], 0);
      return change * area < 0 && Math.abs(area) - Math.abs(change) < SMALLEST_AREA * spacing ** 2
        ? []
        : shifted;
    }
    const last = points.length - 1;
    const backwards = directionOf(points[0], before.points[before.points.length - 2]);
    return [
      ...endOf(
        points[0],
        directionOf(points[1], points[0]),
        normals[0],
        advances[0],
        before,
        backwards,
        spacing,
      ).reverse(),
      ...shifted.slice(1, -1),
      ...endOf(
        points[last],
        directionOf(points[last - 1], points[last]),
        normals[last],
        advances[last],
        after,
        directionOf(points[last], after.points[1]),
        spacing,
      ),
    ];
  });
}

/** Without slivers and specks, of slipped or of unslipped plane. */
function tidied(polygons: Region, { domain }: SlipSystem, { spacing, booleans }: Fineness): Region {
  const rest = (region: Region): Region => booleans.difference(domain.surround, region);
  const opened = (region: Region): Region =>
    booleans.offset(booleans.offset(region, -CAPTURE * spacing), CAPTURE * spacing);
  const withoutSpecks = (region: Region): Region =>
    region.filter((polygon) => signedArea(polygon) < 0 || signedArea(polygon) > SMALLEST_AREA * spacing ** 2);
  const closed = rest(withoutSpecks(opened(rest(unfolded(domain.lattice, polygons)))));
  return booleans.intersection(withoutSpecks(opened(closed)), domain.area);
}

/** `advances` holds the outward move of each point of each mobile arc, in their order. */
export function glided(slip: Slip, system: SlipSystem, advances: number[][], fineness: Fineness): Region {
  if (advances.length === 0) return slip.contours.map(({ points }) => points);
  const mobile = allArcs(slip).filter(({ kind }) => kind === 'mobile');
  const moves = mobile.map((arc, at) => ({ advances: advances[at], normals: normalsOf(arc) }));
  successorsOf(system.domain.lattice, mobile, fineness.booleans.resolution).forEach((next, at) => {
    const [{ normals }, following] = [moves[at], moves[next]?.normals];
    if (following)
      following[0] = normals[normals.length - 1] = directionOf(
        [0, 0],
        moved(normals[normals.length - 1], following[0], 1),
      );
  });
  const polygons = slip.contours.map((contour) =>
    advancedContour(contour, () => moves.shift() as Move, fineness.spacing),
  );
  return tidied(
    polygons.filter((polygon) => polygon.length > 2),
    system,
    fineness,
  );
}
