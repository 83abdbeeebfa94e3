/** A slipped region: the primary object, of which lines, steps and cuts are views. */
import type { Vector3 } from '../../../../declaration/outputs';
import type { Point2, PolygonBooleans, Region } from '../../../../numerics/polygons';
import { SegmentTree } from '../../../../numerics/segment-tree';
import type { Plane } from '../loops';
import type { Contour, EdgeKind, GlideDomain } from './domain';
import { edgesOf, gap, lengthOfLine, lifted, mix, resampled, type Polyline } from './polyline';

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

/** The longest runs of a contour's edges that `classOf` gives the same value. */
export function runsOf<T>(
  { points, kinds }: Contour,
  classOf: (kind: EdgeKind) => T,
): (Polyline & { kind: T })[] {
  const count = points.length;
  const starts = Array.from(kinds.keys()).filter(
    (at) => classOf(kinds[at]) !== classOf(kinds[(at + count - 1) % count]),
  );
  if (starts.length === 0) return [{ points, closed: true, kind: classOf(kinds[0]) }];
  return starts.map((start, at) => {
    const length = (starts[at + 1] ?? starts[0] + count) - start + 1;
    return {
      points: Array.from({ length }, (_, step) => points[(start + step) % count]),
      closed: false,
      kind: classOf(kinds[start]),
    };
  });
}

export const arcsOf = (contour: Contour): Arc[] => runsOf(contour, (kind) => kind);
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

/** Finds what each edge of these polygons is from where it lies, and spaces the points of the mobile ones evenly. */
export function slipOf(
  polygons: Region,
  { domain }: SlipSystem,
  seams: Seam[],
  { spacing }: Fineness,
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
    return Math.min(middle, ...ends) < 0 ? 'mobile' : kinds[middle];
  };
  const contours = polygons.map((polygon) => {
    const points = withSeamEnds(polygon, seams, CONTACT * spacing);
    const arcs = arcsOf({ points, kinds: edgesOf({ points, closed: true }).map(kindOf) });
    return contourFrom(
      arcs.map((arc, at) => {
        if (arc.kind !== 'mobile') return arc;
        if (arc.closed || lengthOfLine(arc) > SHORTEST_ARC * spacing)
          return { ...arc, ...resampled(arc, spacing, keepCorners) };
        const neighbours = [
          arcs[(at + 1) % arcs.length].kind,
          arcs[(at + arcs.length - 1) % arcs.length].kind,
        ];
        return {
          ...arc,
          kind: neighbours.includes('pinned')
            ? 'pinned'
            : (neighbours.find((kind) => kind !== 'joined') ?? 'joined'),
        };
      }),
    );
  });
  return { contours: contours.filter(({ points }) => points.length > 2), seams };
}
