/** Finds the elements of a mixed mesh that hold many points: the points are sorted into a grid, and each element looks there. */
import { transposed } from '../../numerics/sparse/pattern';
import { boundsOf } from '../mesh';
import type { MixedMesh } from './mesh';

/** Tetrahedra that fill each shape, by its number of corners. */
// prettier-ignore
const PARTS: Record<number, number[][]> = {
  4: [[0, 1, 2, 3]],
  5: [[0, 1, 2, 4], [0, 2, 3, 4]],
  6: [[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]],
  8: [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]],
};
/** Warped faces leave slits between the parts, so a point may lie this far outside one, in its own coordinates. */
const SLACK = 0.02;

export interface Places {
  /** For each point; −1 outside the mesh. */
  elements: Int32Array;
  /** Four for each point, which interpolate linearly. */
  nodes: Uint32Array;
  weights: Float64Array;
}

/** Gives each candidate to this tetrahedron if it lies deeper in it than in any before. */
function offer(
  { nodes: x }: MixedMesh,
  element: number,
  four: number[],
  points: Float64Array,
  candidates: number[],
  places: Places,
  depths: Float64Array,
): void {
  const a = 3 * four[0],
    b = 3 * four[1],
    c = 3 * four[2],
    d = 3 * four[3];
  const ux = x[b] - x[a],
    uy = x[b + 1] - x[a + 1],
    uz = x[b + 2] - x[a + 2];
  const vx = x[c] - x[a],
    vy = x[c + 1] - x[a + 1],
    vz = x[c + 2] - x[a + 2];
  const wx = x[d] - x[a],
    wy = x[d + 1] - x[a + 1],
    wz = x[d + 2] - x[a + 2];
  const scale = 1 / (ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx));
  if (!(scale > 0 && scale < Infinity)) return;
  for (const point of candidates) {
    const px = points[3 * point] - x[a],
      py = points[3 * point + 1] - x[a + 1],
      pz = points[3 * point + 2] - x[a + 2];
    const r = scale * (px * (vy * wz - vz * wy) + py * (vz * wx - vx * wz) + pz * (vx * wy - vy * wx));
    const s = scale * (px * (wy * uz - wz * uy) + py * (wz * ux - wx * uz) + pz * (wx * uy - wy * ux));
    const t = scale * (px * (uy * vz - uz * vy) + py * (uz * vx - ux * vz) + pz * (ux * vy - uy * vx));
    const depth = Math.min(1 - r - s - t, r, s, t);
    if (depth <= depths[point]) continue;
    depths[point] = depth;
    places.elements[point] = element;
    for (let corner = 0; corner < 4; corner++) places.nodes[4 * point + corner] = four[corner];
    places.weights[4 * point] = 1 - r - s - t;
    places.weights[4 * point + 1] = r;
    places.weights[4 * point + 2] = s;
    places.weights[4 * point + 3] = t;
  }
}

export function locate(mesh: MixedMesh, points: Float64Array): Places {
  const { nodes, starts, corners } = mesh;
  const count = points.length / 3;
  const side = Math.max(32, Math.ceil(Math.cbrt(count)));
  const { low, high } = boundsOf(mesh);
  const binOf = (x: number, axis: number): number =>
    Math.max(0, Math.min(side - 1, Math.floor((side * (x - low[axis])) / (high[axis] - low[axis]))));
  const columns = new Uint32Array(count).map(
    (_, at) =>
      binOf(points[3 * at], 0) + side * (binOf(points[3 * at + 1], 1) + side * binOf(points[3 * at + 2], 2)),
  );
  const bins = transposed({ starts: new Uint32Array(count + 1).map((_, at) => at), columns }, side ** 3);
  const places = {
    elements: new Int32Array(count).fill(-1),
    nodes: new Uint32Array(4 * count),
    weights: new Float64Array(4 * count),
  };
  const depths = new Float64Array(count).fill(-SLACK);

  const [from, to] = [new Float64Array(3), new Float64Array(3)];
  const within = (point: number, axis: number): boolean =>
    points[3 * point + axis] >= from[axis] && points[3 * point + axis] <= to[axis];
  for (let element = 0; element + 1 < starts.length; element++) {
    const first = starts[element];
    for (let axis = 0; axis < 3; axis++) {
      from[axis] = to[axis] = nodes[3 * corners[first] + axis];
      for (let at = first + 1; at < starts[element + 1]; at++) {
        from[axis] = Math.min(from[axis], nodes[3 * corners[at] + axis]);
        to[axis] = Math.max(to[axis], nodes[3 * corners[at] + axis]);
      }
    }
    const candidates = [];
    const left = binOf(from[0], 0),
      right = binOf(to[0], 0),
      front = binOf(from[1], 1),
      back = binOf(to[1], 1);
    for (let k = binOf(from[2], 2), top = binOf(to[2], 2); k <= top; k++)
      for (let j = front; j <= back; j++)
        for (
          let row = side * (j + side * k), slot = bins.starts[row + left];
          slot < bins.starts[row + right + 1];
          slot++
        ) {
          const point = bins.columns[slot];
          if (depths[point] < 0 && within(point, 0) && within(point, 1) && within(point, 2))
            candidates.push(point);
        }
    if (candidates.length > 0)
      for (const part of PARTS[starts[element + 1] - first])
        offer(
          mesh,
          element,
          part.map((corner) => corners[first + corner]),
          points,
          candidates,
          places,
          depths,
        );
  }
  return places;
}
