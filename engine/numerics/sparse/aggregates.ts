/** Groups strongly coupled nodes, and gives each group the six rigid motions as its coarse unknowns. */
import type { BlockMatrix } from './block-matrix';

export const MODES = 6;
/** A coupling is strong if its block is at least this fraction of the row's largest: on the mesh, and below it. */
const STRONG = [0.3, 0.12];

/** The unknowns of one level. */
export interface Level {
  /** The rows of a node: one on the mesh, and two (translation and rotation) on coarser levels. */
  span: number;
  /** x, y and z of each row. NaN for one that reaches everywhere, which stays on its own. */
  positions: Float64Array;
  /** For each unknown, its value in each rigid motion. */
  modes: Float64Array;
}

/** Zero in fixed unknowns. */
export function rigidModes({ fixed }: BlockMatrix, positions: Float64Array): Level {
  const modes = new Float64Array(MODES * positions.length);
  for (let row = 0; row < fixed.length; row++)
    for (let axis = 0; axis < 3; axis++) {
      if ((fixed[row] >> axis) & 1) continue;
      const [first, next, last] = [MODES * (3 * row + axis), (axis + 1) % 3, (axis + 2) % 3];
      modes[first + axis] = 1;
      modes[first + 3 + next] = positions[3 * row + last] || 0;
      modes[first + 3 + last] = -positions[3 * row + next] || 0;
    }
  return { span: 1, positions, modes };
}

/** For each node, its strongly coupled neighbours, the strongest first. */
function strongNeighbours(
  { pattern: { starts, columns }, values, rows }: BlockMatrix,
  { span, positions }: Level,
): number[][] {
  const squares: number[] = [];
  return Array.from({ length: rows / span }, (_, node) => {
    const [row, found] = [span * node, [] as number[]];
    if (Number.isNaN(positions[3 * row])) return found;
    let largest = 0;
    for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
      const column = columns[slot];
      let square = 0;
      if (column !== row && column % span === 0 && !Number.isNaN(positions[3 * column]))
        for (let at = 9 * slot; at < 9 * slot + 9; at++) square += values[at] ** 2;
      squares[slot - starts[row]] = square;
      largest = Math.max(largest, square);
    }
    for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
      const square = squares[slot - starts[row]];
      if (square > 0 && square === largest) found.unshift(columns[slot] / span);
      else if (square > STRONG[span - 1] ** 2 * largest) found.push(columns[slot] / span);
    }
    return found;
  });
}

/** The rows of each aggregate. A node whose neighbours are all free founds one, and the rest join their strongest. */
export function aggregatesOf(matrix: BlockMatrix, level: Level): number[][] {
  const neighbours = strongNeighbours(matrix, level);
  const founded = new Int32Array(neighbours.length).fill(-1);
  const aggregates: number[][] = [];
  neighbours.forEach((near, node) => {
    if (founded[node] >= 0 || near.some((other) => founded[other] >= 0)) return;
    for (const member of [node, ...near]) founded[member] = aggregates.length;
    aggregates.push([]);
  });
  neighbours.forEach((near, node) => {
    const leader = founded[node] >= 0 ? node : (near.find((other) => founded[other] >= 0) as number);
    for (let row = 0; row < level.span; row++) aggregates[founded[leader]].push(level.span * node + row);
  });
  return aggregates;
}

/**
 * Makes the modes orthonormal on each aggregate, in place, by Gram and Schmidt. They are then the tentative
 * prolongation, and the triangular factors are the modes of the level that is returned. A mode that an aggregate is
 * too small to carry becomes zero, and its coarse unknown is fixed.
 */
export function orthonormalise(
  { modes, positions }: Level,
  aggregates: number[][],
): { coarse: Level; fixed: Uint32Array } {
  const coarse = {
    span: 2,
    positions: new Float64Array(6 * aggregates.length),
    modes: new Float64Array(MODES * MODES * aggregates.length),
  };
  const fixed = new Uint32Array(2 * aggregates.length);
  aggregates.forEach((rows, aggregate) => {
    const unknowns: number[] = [];
    for (const row of rows) for (let axis = 0; axis < 3; axis++) unknowns.push(MODES * (3 * row + axis));
    const inner = (a: number, b: number): number => {
      let sum = 0;
      for (const at of unknowns) sum += modes[at + a] * modes[at + b];
      return sum;
    };
    for (let mode = 0; mode < MODES; mode++) {
      const before = inner(mode, mode);
      for (let earlier = 0; earlier < mode; earlier++) {
        const share = (coarse.modes[MODES * (MODES * aggregate + earlier) + mode] = inner(earlier, mode));
        for (const at of unknowns) modes[at + mode] -= share * modes[at + earlier];
      }
      const after = inner(mode, mode);
      const length = after > 1e-20 * before ? Math.sqrt(after) : 0;
      coarse.modes[MODES * (MODES * aggregate + mode) + mode] = length;
      for (const at of unknowns) modes[at + mode] *= length && 1 / length;
      if (length === 0) fixed[2 * aggregate + Math.floor(mode / 3)] |= 1 << (mode % 3);
    }
    for (let at = 0; at < 6; at++) coarse.positions[6 * aggregate + at] = positions[3 * rows[0] + (at % 3)];
  });
  return { coarse, fixed };
}
