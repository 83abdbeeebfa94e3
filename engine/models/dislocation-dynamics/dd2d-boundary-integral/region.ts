/** The slip planes of a polygon. They end where they come within a margin of the boundary. */
import {
  lineThrough,
  planeOn,
  type Line,
  type Plane,
  type PlaneEnd,
  type Region,
} from '../dd2d-core/crystal';
import { contains, endOf, nearestOn, type Edge, type Polygon } from './polygon';

type Span = [from: number, to: number];

/** Where `start + s rate` lies between two values. */
function spanBetween(start: number, rate: number, low: number, high: number): Span {
  if (Math.abs(rate) < 1e-14)
    return start > low && start < high ? [-Infinity, Infinity] : [Infinity, -Infinity];
  const [a, b] = [(low - start) / rate, (high - start) / rate];
  return a < b ? [a, b] : [b, a];
}

/** Where a line is within `margin` of an edge: in the strip beside it, or in a disc about either end. */
function spanNear(line: Line, edge: Edge, margin: number): Span | undefined {
  const [dx, dy] = [line.x - edge.x, line.y - edge.y];
  const along = spanBetween(
    dx * edge.cos + dy * edge.sin,
    line.cos * edge.cos + line.sin * edge.sin,
    0,
    edge.length,
  );
  const across = spanBetween(
    dy * edge.cos - dx * edge.sin,
    line.sin * edge.cos - line.cos * edge.sin,
    -margin,
    margin,
  );
  const discs = [[edge.x, edge.y], endOf(edge)].map(([x, y]): Span => {
    const middle = (x - line.x) * line.cos + (y - line.y) * line.sin;
    const half = Math.sqrt(margin ** 2 - ((y - line.y) * line.cos - (x - line.x) * line.sin) ** 2);
    return [middle - half, middle + half];
  });
  const spans = [[Math.max(along[0], across[0]), Math.min(along[1], across[1])], ...discs].filter(
    ([from, to]) => from < to,
  );
  return spans.length > 0
    ? [Math.min(...spans.map(([from]) => from)), Math.max(...spans.map(([, to]) => to))]
    : undefined;
}

/** The step is where the line cuts the edge, or beside the end of the plane if it only grazes it. */
function planeEnd(line: Line, s: number, edge: Edge, margin: number): PlaneEnd {
  const cut =
    ((edge.y - line.y) * edge.cos - (edge.x - line.x) * edge.sin) /
    (line.sin * edge.cos - line.cos * edge.sin);
  const at = Math.abs(cut - s) < 20 * margin ? cut : s;
  const { along } = nearestOn(edge, line.x + at * line.cos, line.y + at * line.sin);
  return { s, surface: { face: edge.index, along }, blocked: false };
}

function planesAlong(polygon: Polygon, line: Line, margin: number): Plane[] {
  const near = polygon.edges.flatMap((edge) => {
    const span = spanNear(line, edge, margin);
    return span ? [{ edge, from: span[0], to: span[1] }] : [];
  });
  near.sort((a, b) => a.from - b.from);
  const planes: Plane[] = [];
  let behind = near[0];
  for (const ahead of near) {
    const middle = (behind.to + ahead.from) / 2;
    if (ahead.from > behind.to && contains(polygon, line.x + middle * line.cos, line.y + middle * line.sin))
      planes.push(
        planeOn(
          line,
          planeEnd(line, behind.to, behind.edge, margin),
          planeEnd(line, ahead.from, ahead.edge, margin),
        ),
      );
    if (ahead.to > behind.to) behind = ahead;
  }
  return planes;
}

export function regionOf(polygon: Polygon, margin: number): Region {
  const { low, high, size, area } = polygon;
  return {
    area,
    planes(degrees, spacing) {
      const { x, y, cos, sin } = lineThrough([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2], degrees);
      const reach = Math.floor(size / 2 / spacing);
      const offsets = Array.from({ length: 2 * reach + 1 }, (_, index) => (index - reach) * spacing);
      return offsets.flatMap((offset) =>
        planesAlong(polygon, { x: x - offset * sin, y: y + offset * cos, cos, sin }, margin),
      );
    },
    planeThrough: (line) =>
      planesAlong(polygon, line, margin).find((plane) => plane.low.s <= 0 && plane.high.s >= 0),
  };
}
