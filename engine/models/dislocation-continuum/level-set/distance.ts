/** Signed distances, positive in the slipped region. */
import { contoursOf } from '../../../numerics/contours';
import { spacingOf } from './box';
import type { Box } from './schema';

/** The square of the distance from the origin to the segment from (x0, y0) to (x1, y1). */
export function squaredDistance(x0: number, y0: number, x1: number, y1: number): number {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const along = Math.min(1, Math.max(0, -(x0 * dx + y0 * dy) / (dx * dx + dy * dy) || 0));
  return (x0 + along * dx) ** 2 + (y0 + along * dy) ** 2;
}

/**
 * The distance to the zero contour of `level`, with its sign. Nodes beside a segment measure it directly, and sweeps
 * in both directions hand each node's nearest segment on to its neighbours.
 */
export function redistance(level: Float64Array, box: Box): Float64Array {
  const [[nx, ny], [dx, dy]] = [box.nodes, spacingOf(box)];
  const { segments } = contoursOf(level, box.nodes, 0, true);
  if (segments.length === 0) return level;
  const nearest = new Int32Array(nx * ny).fill(-1);
  const squares = new Float64Array(nx * ny).fill(Infinity);
  const nodeAt = (i: number, j: number): number => ((i + nx) % nx) + nx * ((j + ny) % ny);
  const offer = (i: number, j: number, at: number): void => {
    const node = nodeAt(i, j);
    if (at < 0 || at === nearest[node]) return;
    const x = i + nx * Math.round((segments[at] - i) / nx);
    const y = j + ny * Math.round((segments[at + 1] - j) / ny);
    const square = squaredDistance(
      (segments[at] - x) * dx,
      (segments[at + 1] - y) * dy,
      (segments[at + 2] - x) * dx,
      (segments[at + 3] - y) * dy,
    );
    if (square >= squares[node]) return;
    squares[node] = square;
    nearest[node] = at;
  };
  for (let at = 0; at < segments.length; at += 4)
    for (let b = -1; b <= 2; b++)
      for (let a = -1; a <= 2; a++) offer(Math.floor(segments[at]) + a, Math.floor(segments[at + 1]) + b, at);
  for (const side of [1, -1, 1, -1])
    for (let count = 0; count < nx * ny; count++) {
      const node = side > 0 ? count : nx * ny - 1 - count;
      const i = node % nx;
      const j = (node - i) / nx;
      offer(i, j, nearest[nodeAt(i - side, j)]);
      for (let a = -1; a <= 1; a++) offer(i, j, nearest[nodeAt(i + a, j - side)]);
    }
  return squares.map((square, node) =>
    level[node] >= 0 ? Math.sqrt(square) : -Math.max(Math.sqrt(square), 1e-12 * dx),
  );
}
