/** How the nodes of a solid follow from its unknowns. */
import type { Vector3 } from '../../declaration/outputs';
import type { Weights } from '../../numerics/sparse/pattern';
import { indexOfLargest } from '../../numerics/search';
import { cross, distance, lengthOf, minus } from '../../numerics/vector3';
import { positionOf } from '../mesh';
import type { Cell } from '../meshing/cell';

export interface Supports {
  /** Each node's displacement as a sum of rows. Without it, each node is its own row. */
  ties?: Weights;
  /** Of each row; NaN for one that belongs to no node. */
  positions: Float64Array;
  /** For each row, bit i is set if its unknown i is zero. */
  fixed: Uint32Array;
  /** Added to each node. */
  prescribed: Float64Array;
}

export const ALL_AXES = 7;

export function unsupported(nodes: Float64Array): Supports {
  return {
    positions: nodes,
    fixed: new Uint32Array(nodes.length / 3),
    prescribed: new Float64Array(nodes.length),
  };
}

/** Six unknowns of three nodes far apart, which stop rigid motion and carry no force under balanced loads. */
export function floating(nodes: Float64Array): Supports {
  const supports = unsupported(nodes);
  const points = Array.from(supports.fixed, (_, node) => positionOf(nodes, node));
  const best = (score: (point: Vector3) => number): number => indexOfLargest(points.map(score));
  const mainAxis = (vector: Vector3): number => 1 << indexOfLargest(vector.map(Math.abs));
  const first = best(lengthOf);
  const second = best((point) => distance(point, points[first]));
  const span = minus(points[second], points[first]);
  const swing = (point: Vector3): Vector3 => cross(span, minus(point, points[first]));
  const third = best((point) => lengthOf(swing(point)));
  supports.fixed[first] = ALL_AXES;
  supports.fixed[second] = ALL_AXES - mainAxis(span);
  supports.fixed[third] = mainAxis(swing(points[third]));
  return supports;
}

/**
 * For a cell that is periodic along x and y, and perhaps z. A node of an upper face follows its twin, plus the growth of
 * that period. The three growths are the last rows. They are free, so loads on the faces set the mean stress.
 */
export function periodic(nodes: Float64Array, { half, periodic: axes }: Cell): Supports {
  const rowOf = new Map<string | number, number>();
  const positions: number[] = [];
  const tied = Array.from({ length: nodes.length / 3 }, (_, node) => {
    const point = positionOf(nodes, node);
    const crossed = [0, 1, 2].filter((axis) => axes[axis] && point[axis] === half[axis]);
    for (const axis of crossed) point[axis] = -half[axis];
    const key = point.some((x, axis) => x === -half[axis]) ? point.join() : node;
    if (!rowOf.has(key)) rowOf.set(key, positions.push(...point) / 3 - 1);
    return { row: rowOf.get(key) as number, crossed };
  });
  const growth = rowOf.size;
  const starts = new Uint32Array(tied.length + 1);
  tied.forEach(({ crossed }, node) => (starts[node + 1] = starts[node] + 1 + crossed.length));
  const columns = Uint32Array.from(
    tied.flatMap(({ row, crossed }) => [row, ...crossed.map((axis) => growth + axis)]),
  );
  const fixed = new Uint32Array(growth + (axes[2] ? 3 : 2));
  // One node stops translation, and three components of the growths stop rotation.
  [fixed[0], fixed[growth], fixed[growth + 1]] = [ALL_AXES, 6, 4];
  return {
    ties: { starts, columns, weights: new Float64Array(columns.length).fill(1) },
    positions: new Float64Array(3 * fixed.length).map((_, at) => positions[at] ?? NaN),
    fixed,
    prescribed: new Float64Array(nodes.length),
  };
}
