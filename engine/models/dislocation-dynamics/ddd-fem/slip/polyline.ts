/** Open and closed chains of points in a plane. */
import type { Vector3 } from '../../../../declaration/outputs';
import type { Point2 } from '../../../../numerics/polygons';
import { intervalOf } from '../../../../numerics/search';

export interface Polyline {
  points: Point2[];
  closed: boolean;
}

export const gap = (a: Point2, b: Point2): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
export const moved = ([u, v]: Point2, [du, dv]: Point2, factor: number): Point2 => [
  u + factor * du,
  v + factor * dv,
];
export const mix = (a: Point2, b: Point2, t: number): Point2 => [
  a[0] + t * (b[0] - a[0]),
  a[1] + t * (b[1] - a[1]),
];
export const lifted = ([u, v]: Point2): Vector3 => [u, v, 0];

export function directionOf(from: Point2, to: Point2): Point2 {
  const length = gap(from, to) || 1;
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

export function edgesOf({ points, closed }: Polyline): [Point2, Point2][] {
  return points
    .slice(0, closed ? undefined : -1)
    .map((point, at) => [point, points[(at + 1) % points.length]]);
}

export const lengthOfLine = (line: Polyline): number =>
  edgesOf(line).reduce((sum, edge) => sum + gap(...edge), 0);

/** The directions of the edges before and after each point. An end has the same twice. */
function bendsOf(line: Polyline): [Point2, Point2][] {
  const directions = edgesOf(line).map((edge) => directionOf(...edge));
  const last = directions.length - 1;
  return line.points.map((_, at) => [
    directions[at > 0 ? at - 1 : line.closed ? last : 0],
    directions[Math.min(at, last)],
  ]);
}

const turnOf = ([before, after]: [Point2, Point2]): number =>
  Math.acos(Math.max(-1, Math.min(1, before[0] * after[0] + before[1] * after[1])));

/** To the right of the line at each point, which is outwards where the slipped side is on the left. */
export function normalsOf(line: Polyline): Point2[] {
  return bendsOf(line).map(([before, after]) => {
    const [u, v] = directionOf([0, 0], moved(before, after, 1));
    return [v, -u];
  });
}

/** A cubic through the points does not round off bends sharper than this. */
const CORNER = Math.PI / 4;
const FEWEST_ROUND_A_LOOP = 8;

function withoutLongEdges(line: Polyline, longest: number): Polyline {
  const points = edgesOf(line).flatMap(([from, to]) => {
    const pieces = Math.ceil(gap(from, to) / longest - 1e-4);
    return Array.from({ length: pieces }, (_, piece) => mix(from, to, piece / pieces));
  });
  return {
    closed: line.closed,
    points: line.closed ? points : [...points, line.points[line.points.length - 1]],
  };
}

/**
 * Evenly spaced points on a cubic through the old ones, so that a loop loses no area by being resampled. The ends stay,
 * and with `keepCorners` so do corners that are not crowded.
 */
export function resampled(original: Polyline, spacing: number, keepCorners: boolean): Polyline {
  const line = withoutLongEdges(original, (keepCorners ? 0.25 : 2) * spacing);
  const [edges, bends] = [edgesOf(line), bendsOf(line)];
  const lengths = edges.map((edge) => gap(...edge));
  const knots = [0];
  for (const length of lengths) knots.push(knots[knots.length - 1] + length);
  const total = knots[edges.length];
  if (!(total > 0)) return original;

  /** That of the parabola through a point and its neighbours, seen from one of its edges. */
  const tangentAt = (point: number, side: 0 | 1): Point2 => {
    const at = point % bends.length;
    if (turnOf(bends[at]) > CORNER) return bends[at][side];
    const [before, after] = [
      lengths[(at + lengths.length - 1) % lengths.length],
      lengths[at % lengths.length],
    ];
    return directionOf([0, 0], mix(...bends[at], before / (before + after)));
  };
  const pointAt = (along: number): Point2 => {
    const edge = intervalOf(knots, along);
    const t = (along - knots[edge]) / lengths[edge];
    const bulge = lengths[edge] * t * (1 - t);
    const base = mix(...edges[edge], t * t * (3 - 2 * t));
    return moved(moved(base, tangentAt(edge, 1), bulge * (1 - t)), tangentAt(edge + 1, 0), -bulge * t);
  };

  const anchors = line.closed ? [] : [0];
  bends.forEach((bend, at) => {
    const [previous, end] = [anchors[anchors.length - 1] ?? -Infinity, total + (anchors[0] ?? Infinity)];
    if (
      keepCorners &&
      turnOf(bend) > CORNER / 2 &&
      Math.min(knots[at] - previous, end - knots[at]) > 0.6 * spacing
    )
      anchors.push(knots[at]);
  });
  if (anchors.length === 0) anchors.push(0);
  const step = line.closed ? Math.min(spacing, total / FEWEST_ROUND_A_LOOP) : spacing;
  const points = anchors.flatMap((start, at) => {
    const length = (anchors[at + 1] ?? total + anchors[0]) - start;
    const pieces = Math.max(1, Math.round(length / step));
    return Array.from({ length: pieces }, (_, piece) => pointAt((start + (piece * length) / pieces) % total));
  });
  return {
    closed: line.closed,
    points: line.closed ? points : [...points, line.points[line.points.length - 1]],
  };
}
