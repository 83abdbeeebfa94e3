/** Curves that a mesh follows with its edges. */
import type { Vector3 } from '../../declaration/outputs';
import { between, distance } from '../../numerics/vector3';
import type { Cell } from './cell';
import { settle, type Surface } from './surfaces';

export interface Curve {
  /** It lies in the covered part of this flat surface. */
  plane: Surface;
  points: Vector3[];
  closed: boolean;
}

export const segmentCountOf = ({ points, closed }: Curve): number => points.length - (closed ? 0 : 1);

/** Moves each point, within the curve's plane, onto the surfaces that it misses by less than `reach`. */
export function snapped(curve: Curve, surfaces: Surface[], reach: number, { tolerance }: Cell): Curve {
  const points = curve.points.map((start) => {
    let [point, onto] = [start, [curve.plane]];
    for (const surface of surfaces) {
      if (surface === curve.plane || Math.abs(surface.level(start)) > reach || !surface.covers(start, reach))
        continue;
      const moved = settle(start, [...onto, surface], tolerance);
      if (moved && distance(moved, start) < 2 * reach) [point, onto] = [moved, [...onto, surface]];
    }
    return point;
  });
  return { ...curve, points };
}

/** The part of a segment that lies in the cell, if any. */
function clippedSegment(from: Vector3, to: Vector3, cell: Cell): Vector3[] {
  let [enter, leave] = [0, 1];
  for (const face of cell.faces) {
    const [start, end] = [from, to].map((point) =>
      Math.abs(face.level(point)) > cell.tolerance ? face.level(point) : 0,
    );
    if (start > 0) enter = Math.max(enter, end < 0 ? start / (start - end) : 1);
    if (end > 0) leave = Math.min(leave, start < 0 ? start / (start - end) : 0);
  }
  if (enter >= leave) return [];
  const ends = [enter > 0 ? between(from, to, enter) : from, leave < 1 ? between(from, to, leave) : to];
  return ends.map((end) => cell.admit(end) ?? end);
}

/** The pieces of a curve that lie in the cell. */
export function clipped(curve: Curve, cell: Cell): Curve[] {
  const { points } = curve;
  const admitted = points.map((point) => cell.admit(point));
  const outside = admitted.indexOf(undefined);
  if (outside < 0) return [{ ...curve, points: admitted as Vector3[] }];
  const pieces: Vector3[][] = [];
  for (let step = 0, continues = false; step < segmentCountOf(curve); step++) {
    const from = curve.closed ? (outside + step) % points.length : step;
    const to = (from + 1) % points.length;
    const part = clippedSegment(points[from], points[to], cell);
    if (part.length > 0 && continues) pieces[pieces.length - 1].push(part[1]);
    else if (part.length > 0) pieces.push(part);
    continues = part.length > 0 && admitted[to] !== undefined;
  }
  return pieces.map((piece) => ({ ...curve, points: piece, closed: false }));
}
