/** Level lines of values on a grid of nodes, by marching squares. Lengths are in nodes. */

export interface Contours {
  /** x and y of the start and of the end of each segment, which has the higher values on its left. */
  segments: Float64Array;
  /** The segments of each connected line, by index and in order. */
  lines: number[][];
  /** Where the values reach the level. */
  area: number;
}

/** The corners of a cell anticlockwise. Side k runs from corner k to the next. */
const CORNER_X = [0, 1, 1, 0, 0];
const CORNER_Y = [0, 0, 1, 1, 0];

/** `startingAt` gives the segment that starts on a side of a cell, and `ends` the side on which each segment ends. */
function chain(startingAt: Map<number, number>, ends: number[]): number[][] {
  const entered = new Set(ends);
  const openStarts = [...startingAt.keys()].filter((side) => !entered.has(side));
  const lines = [];
  for (const start of [...openStarts, ...startingAt.keys()]) {
    const line = [];
    for (let side = start, segment; (segment = startingAt.get(side)) !== undefined; side = ends[segment]) {
      startingAt.delete(side);
      line.push(segment);
    }
    if (line.length > 0) lines.push(line);
  }
  return lines;
}

/** x runs fastest. A periodic grid has cells between its last and first nodes too. Cells with a NaN are skipped. */
export function contoursOf(
  values: ArrayLike<number>,
  [nx, ny]: number[],
  level: number,
  periodic: boolean,
): Contours {
  const segments: number[] = [];
  const startingAt = new Map<number, number>();
  const ends: number[] = [];
  const v = new Float64Array(5);
  const nodes = new Int32Array(4);
  let area = 0;
  const crossing = (side: number, corners: number[]): number =>
    corners[side] + ((corners[side + 1] - corners[side]) * v[side]) / (v[side] - v[side + 1]);
  const sideId = (side: number): number => 2 * nodes[[0, 1, 3, 0][side]] + (side % 2);

  for (let j = 0; j < (periodic ? ny : ny - 1); j++) {
    const [row, above] = [j * nx, ((j + 1) % ny) * nx];
    for (let i = 0; i < (periodic ? nx : nx - 1); i++) {
      const right = i + 1 === nx ? 0 : i + 1;
      const inside =
        +(values[row + i] >= level) +
        +(values[row + right] >= level) +
        +(values[above + i] >= level) +
        +(values[above + right] >= level);
      area += inside >> 2;
      if ((inside & 3) === 0) continue;
      nodes.set([row + i, row + right, above + right, above + i]);
      for (let corner = 0; corner <= 4; corner++) v[corner] = values[nodes[corner % 4]] - level;
      const centre = v[0] + v[1] + v[2] + v[3];
      if (Number.isNaN(centre)) continue;

      // The area is ∮ x dy, to which only the segments and the cell's right side contribute.
      if (v[1] >= 0) area += v[2] >= 0 ? 1 : crossing(1, CORNER_Y);
      else if (v[2] >= 0) area += 1 - crossing(1, CORNER_Y);
      for (let exit = 0; exit < 4; exit++) {
        if (!(v[exit] >= 0 && v[exit + 1] < 0)) continue;
        // At a saddle the centre decides which corners are joined.
        let entry = exit;
        do entry = (entry + (centre >= 0 ? 1 : 3)) % 4;
        while (!(v[entry] < 0 && v[entry + 1] >= 0));
        const x0 = crossing(exit, CORNER_X),
          y0 = crossing(exit, CORNER_Y);
        const x1 = crossing(entry, CORNER_X),
          y1 = crossing(entry, CORNER_Y);
        area += ((x0 + x1) * (y1 - y0)) / 2;
        segments.push(i + x0, j + y0, i + x1, j + y1);
        startingAt.set(sideId(exit), ends.length);
        ends.push(sideId(entry));
      }
    }
  }
  return { segments: Float64Array.from(segments), lines: chain(startingAt, ends), area };
}

/** The ends of the segments as x, y, 0, on a grid whose first node is at `first`. */
export function segmentPoints(segments: Float64Array, first: number[], spacing: number[]): Float64Array {
  const points = new Float64Array(1.5 * segments.length);
  for (let end = 0; 2 * end < segments.length; end++)
    for (let axis = 0; axis < 2; axis++)
      points[3 * end + axis] = first[axis] + spacing[axis] * segments[2 * end + axis];
  return points;
}
