/** A slipped region: the primary object, of which lines, steps and cuts are views. */
import type { Vector3 } from '../../../../declaration/outputs';
import type { Point2, PolygonBooleans, Region } from '../../../../numerics/polygons';
import { SegmentTree } from '../../../../numerics/segment-tree';
import type { Plane } from '../loops';
import type { Contour, EdgeKind, GlideDomain } from './domain';
import { edgesOf, gap, lengthOfLine, lifted, mix, moved, resampled, type Polyline } from './polyline';
import { isOnTileBorder, remainderOf, successorsOf } from './tile';

/** What does not change while a region grows. */
export interface SlipSystem {
  plane: Plane;
  burgers: Vector3;
  domain: GlideDomain;
}

/** A straight edge that a region shares with one on another plane. The region lies on its left. */
export interface Seam {
  ends: [Point2, Point2];
  partner: number;
  /** In space, from the seam into the partner. */
  intoPartner: Vector3;
}

/** It is plain data, so that a checkpoint can hold it. The slipped side of each contour is on the left. */
export interface Slip {
  contours: Contour[];
  seams: Seam[];
}

export interface Fineness {
  /** Between the points of a mobile line. */
  spacing: number;
  booleans: PolygonBooleans;
}

/** A longest run of edges of one kind. */
export interface Arc extends Polyline {
  kind: EdgeKind;
}

export const polygonsOf = ({ contours }: Slip): Region => contours.map(({ points }) => points);

export function arcsOf({ points, kinds }: Contour): Arc[] {
  const count = points.length;
  const starts = Array.from(kinds.keys()).filter((at) => kinds[at] !== kinds[(at + count - 1) % count]);
  if (starts.length === 0) return [{ points, closed: true, kind: kinds[0] }];
  return starts.map((start, at) => {
    const length = (starts[at + 1] ?? starts[0] + count) - start + 1;
    return {
      points: Array.from({ length }, (_, step) => points[(start + step) % count]),
      closed: false,
      kind: kinds[start],
    };
  });
}

export const allArcs = ({ contours }: Slip): Arc[] => contours.flatMap(arcsOf);

function contourFrom(arcs: Arc[]): Contour {
  const edges = arcs.flatMap((arc) => edgesOf(arc).map(([point]) => ({ point, kind: arc.kind })));
  return { points: edges.map(({ point }) => point), kinds: edges.map(({ kind }) => kind) };
}

export const treeOf = (edges: [Point2, Point2][]): SegmentTree =>
  new SegmentTree(edges.map(([from, to]) => [lifted(from), lifted(to)]));

// In spacings: an edge this close to a border lies on it, and a mobile arc shorter than this is too short to be one.
const CONTACT = 0.02;
const SHORTEST_ARC = 0.25;

/** Puts the ends of the seams among the points, in place of those that they nearly meet. */
function withSeamEnds(polygon: Point2[], seams: Seam[], reach: number): Point2[] {
  const points = [...polygon];
  for (const end of seams.flatMap(({ ends }) => ends)) {
    const { segment } = treeOf(edgesOf({ points, closed: true })).nearest(lifted(end), reach);
    if (segment < 0) continue;
    const same = [segment, (segment + 1) % points.length].find((at) => gap(points[at], end) < reach);
    if (same === undefined) points.splice(segment + 1, 0, end);
    else points[same] = end;
  }
  return points;
}

/** A mobile arc with even points. One that is too short joins the border beside it, unless it goes on in another tile. */
function evened(arc: Arc, neighbours: EdgeKind[], spacing: number, keepCorners: boolean): Arc {
  const length = lengthOfLine(arc);
  // A single edge could not leave a tile's border and come back to it.
  if (neighbours.every((kind) => kind === 'wrap'))
    return { ...arc, ...resampled(arc, Math.min(spacing, length / 2), keepCorners) };
  if (arc.closed || neighbours.includes('wrap') || length > SHORTEST_ARC * spacing)
    return { ...arc, ...resampled(arc, spacing, keepCorners) };
  return {
    ...arc,
    kind: neighbours.includes('pinned')
      ? 'pinned'
      : (neighbours.find((kind) => kind !== 'joined') ?? 'joined'),
  };
}

/** Finds what each edge of these polygons is from where it lies, and spaces the points of the mobile ones evenly. */
export function slipOf(
  polygons: Region,
  { domain }: SlipSystem,
  seams: Seam[],
  { spacing, booleans }: Fineness,
  keepCorners = false,
): Slip {
  const kinds = [...domain.borders.flatMap((border) => border.kinds), ...seams.map((): EdgeKind => 'joined')];
  const borders = treeOf([
    ...domain.borders.flatMap(({ points }) => edgesOf({ points, closed: true })),
    ...seams.map(({ ends }) => ends),
  ]);
  const kindOf = ([from, to]: [Point2, Point2]): EdgeKind => {
    const [middle, ...ends] = [0.5, 0, 1].map(
      (t) => borders.nearest(lifted(mix(from, to, t)), CONTACT * spacing).segment,
    );
    if (Math.min(middle, ...ends) >= 0) return kinds[middle];
    return isOnTileBorder(domain.lattice, [from, to], 4 * booleans.resolution) ? 'wrap' : 'mobile';
  };
  const contours = polygons.map((polygon) => {
    const points = withSeamEnds(polygon, seams, CONTACT * spacing);
    const arcs = arcsOf({ points, kinds: edgesOf({ points, closed: true }).map(kindOf) });
    return arcs.map((arc, at) => {
      const neighbours = [1, arcs.length - 1].map((step) => arcs[(at + step) % arcs.length].kind);
      return arc.kind === 'mobile' ? evened(arc, neighbours, spacing, keepCorners) : arc;
    });
  });
  // Rounding must not part the ends that meet across a tile's border.
  const mobile = contours.flat().filter(({ kind }) => kind === 'mobile');
  successorsOf(domain.lattice, mobile, CONTACT * spacing).forEach((next, at) => {
    const [end, points] = [mobile[at].points[mobile[at].points.length - 1], mobile[next]?.points];
    if (points) points[0] = moved(points[0], remainderOf(domain.lattice, moved(end, points[0], -1)), 1);
  });
  return { contours: contours.map(contourFrom).filter(({ points }) => points.length > 2), seams };
}
