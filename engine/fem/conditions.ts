/** Named faces, the conditions on them, and whether they hold the body. */
import { cross } from '../numerics/vector3';
import { boundsOf, clusters, cornersOf, neighboursOf, positionOf, SIDES, type Mesh } from './mesh';

export const FACE_HELP =
  'x0, x1, y0, y1, z0 or z1 for a side of the bounding box; several together for an edge or a corner, such as x0y0z0; or a name from the mesh file.';

/** The nodes of a named face, or nothing if the name is unknown. */
export function faceNodes(mesh: Mesh, name: string): Int32Array | undefined {
  const named =
    mesh.faces.get(name) ??
    [...mesh.faces].find(([found]) => found.toLowerCase() === name.toLowerCase())?.[1];
  if (named || !/^([xyz][01]){1,3}$/.test(name)) return named;
  const { low, high } = boundsOf(mesh);
  const planes = [...name.matchAll(/(.)(.)/g)].map(([, letter, end]) => ['xyz'.indexOf(letter), +end]);
  return new Int32Array(mesh.nodes.length / 3)
    .map((_, node) => node)
    .filter((node) =>
      planes.every(
        ([axis, end]) =>
          Math.abs(mesh.nodes[3 * node + axis] - (end ? high : low)[axis]) <= 1e-7 * (high[axis] - low[axis]),
      ),
    );
}

/** The sides on the body's surface whose corners are all among `nodes`. */
export function surfaceSides(mesh: Mesh, nodes: Int32Array): number[][] {
  const member = new Set(nodes);
  const sides = SIDES[mesh.shape];
  const found: number[][] = [];
  neighboursOf(mesh).forEach((beyond, at) => {
    if (beyond >= 0) return;
    const corners = cornersOf(mesh, Math.floor(at / sides.length));
    const side = sides[at % sides.length].map((corner) => corners[corner]);
    if (side.every((node) => member.has(node))) found.push(side);
  });
  return found;
}

/** ∫N over a flat triangle or quadrilateral, for each of its corners. */
export function cornerAreas(nodes: ArrayLike<number>, side: number[]): number[] {
  const spans = side.map((node, index) => {
    const edge = (turn: number): [number, number, number] =>
      positionOf(nodes, side[(index + turn) % side.length]).map((x, axis) => x - nodes[3 * node + axis]) as [
        number,
        number,
        number,
      ];
    return Math.hypot(...cross(edge(1), edge(side.length - 1)));
  });
  const mean = spans.reduce((sum, span) => sum + span) / side.length;
  return spans.map((span) => (side.length === 3 ? span / 6 : (2 * mean + span) / 12));
}

const MOTIONS = [
  'move along x',
  'move along y',
  'move along z',
  'turn about an axis near x',
  'turn about an axis near y',
  'turn about an axis near z',
];

/** The first rigid motion of these nodes that the fixed components leave free. */
function freeMotionOf(
  positions: Float64Array,
  nodes: number[],
  fixed: ArrayLike<number>,
): string | undefined {
  const gram = MOTIONS.map(() => MOTIONS.map(() => 0));
  const { low, high } = boundsOf({
    nodes: Float64Array.from(nodes.flatMap((node) => positionOf(positions, node))),
  });
  const size = Math.hypot(...high.map((end, axis) => end - low[axis]));
  for (const node of nodes)
    for (let axis = 0; axis < 3; axis++) {
      if (!((fixed[node] >> axis) & 1)) continue;
      const [x, y, z] = positionOf(positions, node).map((value, along) => (value - low[along]) / size);
      const row = [
        [1, 0, 0, 0, z, -y],
        [0, 1, 0, -z, 0, x],
        [0, 0, 1, y, -x, 0],
      ][axis];
      row.forEach((a, i) => row.forEach((b, j) => (gram[i][j] += a * b)));
    }
  for (let pivot = 0; pivot < 6; pivot++) {
    if (gram[pivot][pivot] < 1e-9) return MOTIONS[pivot];
    for (let i = pivot + 1; i < 6; i++)
      gram[i] = gram[i].map((value, j) => value - (gram[i][pivot] * gram[pivot][j]) / gram[pivot][pivot]);
  }
  return undefined;
}

/**
 * Why the body is not held, if it is not. `fixed` has a bit for each prescribed component of each node. A piece that
 * shares only nodes or edges with the rest is held through them once the rest is.
 */
export function looseness(mesh: Mesh, fixed: ArrayLike<number>): string | undefined {
  const held = Uint8Array.from(fixed);
  const all = clusters(mesh).map((elements) => ({
    elements,
    nodes: [...new Set(elements.flatMap((element) => cornersOf(mesh, element)))],
  }));
  for (let pieces = all; pieces.length > 0;) {
    const loose = pieces.filter(
      ({ nodes }) => freeMotionOf(mesh.nodes, nodes, held) ?? nodes.forEach((node) => (held[node] = 7)),
    );
    if (loose.length === pieces.length) {
      const [{ elements, nodes }] = loose;
      const subject =
        all.length === 1
          ? 'the body'
          : `a separate piece of ${elements.length} elements, at (${positionOf(mesh.nodes, nodes[0]).join(', ')}),`;
      return `${subject} is free to ${freeMotionOf(mesh.nodes, nodes, held)}`;
    }
    pieces = loose;
  }
  return undefined;
}
