/** Meshes of one kind of linear element, with grains and named faces. */
import type { Vector3 } from '../declaration/outputs';
import { quadrature } from './elements';

export interface Mesh {
  shape: 'tetrahedron' | 'hexahedron';
  /** x, y and z of each node. */
  nodes: Float64Array;
  /** The corners of each element, in VTK's order. */
  cells: Int32Array;
  /** The grain of each element, from 0. */
  grain: Int32Array;
  grainCount: number;
  /** The nodes of the named faces that a file brings. */
  faces: Map<string, Int32Array>;
}

/** The corners of each side of an element, in order around it. */
// prettier-ignore
export const SIDES = {
  tetrahedron: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]],
  hexahedron: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
};

function cornerCount({ shape }: Pick<Mesh, 'shape'>): number {
  return shape === 'tetrahedron' ? 4 : 8;
}

export function cornersOf(mesh: Mesh, element: number): number[] {
  const count = cornerCount(mesh);
  return Array.from(mesh.cells.subarray(count * element, count * (element + 1)));
}

export function positionOf(nodes: ArrayLike<number>, node: number): Vector3 {
  return [nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2]];
}

export function boundsOf({ nodes }: Pick<Mesh, 'nodes'>): { low: Vector3; high: Vector3 } {
  const [low, high] = [positionOf(nodes, 0), positionOf(nodes, 0)];
  nodes.forEach((value, at) => {
    low[at % 3] = Math.min(low[at % 3], value);
    high[at % 3] = Math.max(high[at % 3], value);
  });
  return { low, high };
}

/** The elements whose Jacobian is not positive at every quadrature point. */
export function invertedElements(mesh: Mesh): number[] {
  return Array.from(mesh.grain.keys()).filter((element) => {
    const corners = cornersOf(mesh, element).map((node) => positionOf(mesh.nodes, node));
    const reach = Math.max(
      ...corners.map((corner) => Math.hypot(...corner.map((x, axis) => x - corners[0][axis]))),
    );
    return quadrature(mesh.shape, corners).some(({ volume }) => !(volume > 1e-12 * reach ** 3));
  });
}

/** Drops the nodes that no element uses. */
export function compacted(mesh: Mesh): Mesh {
  const numbers = new Int32Array(mesh.nodes.length / 3).fill(-1);
  for (const node of mesh.cells) numbers[node] = 0;
  let count = 0;
  numbers.forEach((mark, node) => mark === 0 && (numbers[node] = count++));
  const renumbered = (nodes: Int32Array): Int32Array =>
    nodes.map((node) => numbers[node]).filter((node) => node >= 0);
  return {
    ...mesh,
    nodes: mesh.nodes.filter((_, at) => numbers[Math.floor(at / 3)] >= 0),
    cells: renumbered(mesh.cells),
    faces: new Map([...mesh.faces].map(([name, nodes]) => [name, renumbered(nodes)])),
  };
}

/** A brick for each voxel whose grain is not negative. x runs fastest. */
export function brickMesh(
  [nx, ny, nz]: Vector3,
  spacing: Vector3,
  grainOf: (voxel: number, at: Vector3) => number,
): Mesh {
  const [row, layer] = [nx + 1, (nx + 1) * (ny + 1)];
  const nodes = new Float64Array(3 * layer * (nz + 1));
  for (let node = 0; 3 * node < nodes.length; node++)
    nodes.set(
      [
        (node % row) * spacing[0],
        Math.floor((node % layer) / row) * spacing[1],
        Math.floor(node / layer) * spacing[2],
      ],
      3 * node,
    );
  const [cells, grains]: number[][] = [[], []];
  for (let voxel = 0; voxel < nx * ny * nz; voxel++) {
    const [i, j, k] = [voxel % nx, Math.floor(voxel / nx) % ny, Math.floor(voxel / (nx * ny))];
    const grain = grainOf(voxel, [i, j, k]);
    if (grain < 0) continue;
    grains.push(grain);
    for (const up of [0, layer])
      for (const offset of [0, 1, row + 1, row]) cells.push(i + row * j + layer * k + up + offset);
  }
  const grainCount = grains.reduce((most, grain) => Math.max(most, grain + 1), 0);
  return compacted({
    shape: 'hexahedron',
    nodes,
    cells: Int32Array.from(cells),
    grain: Int32Array.from(grains),
    grainCount,
    faces: new Map(),
  });
}

/** Six tetrahedra for each brick. Every side is cut through its lowest-numbered node, so neighbours conform. */
export function toTetrahedra(mesh: Mesh): Mesh {
  if (mesh.shape === 'tetrahedron') return mesh;
  const cells = Array.from(mesh.grain.keys()).flatMap((element) => {
    const corners = cornersOf(mesh, element);
    const apex = Math.min(...corners);
    const opposite = SIDES.hexahedron
      .map((side) => side.map((corner) => corners[corner]))
      .filter((side) => !side.includes(apex));
    return opposite.flatMap((side) => {
      const [a, b, c, d] = side.map((_, index) => side[(index + side.indexOf(Math.min(...side))) % 4]);
      return [apex, a, b, c, apex, a, c, d];
    });
  });
  const grain = new Int32Array(6 * mesh.grain.length).map(
    (_, element) => mesh.grain[Math.floor(element / 6)],
  );
  return { ...mesh, shape: 'tetrahedron', cells: Int32Array.from(cells), grain };
}

/** For each side of each element, the element beyond it, or −1 on the surface. */
export function neighboursOf(mesh: Mesh): Int32Array {
  const sides = SIDES[mesh.shape];
  const beyond = new Int32Array(sides.length * mesh.grain.length).fill(-1);
  const open = new Map<string, number>();
  mesh.grain.forEach((_, element) => {
    const corners = cornersOf(mesh, element);
    sides.forEach((side, index) => {
      const key = side
        .map((corner) => corners[corner])
        .sort((a, b) => a - b)
        .join();
      const [own, other] = [sides.length * element + index, open.get(key)];
      if (other === undefined) return void open.set(key, own);
      [beyond[own], beyond[other]] = [Math.floor(other / sides.length), element];
      open.delete(key);
    });
  });
  return beyond;
}

/** Groups of up to `limit` elements that hang together by their sides and that `joins` allows. */
export function clusters(
  mesh: Mesh,
  limit = Infinity,
  joins = (_a: number, _b: number): boolean => true,
): number[][] {
  const beyond = neighboursOf(mesh);
  const sides = SIDES[mesh.shape].length;
  const taken = new Uint8Array(mesh.grain.length);
  const groups: number[][] = [];
  for (let seed = 0; seed < taken.length; seed++) {
    if (taken[seed]) continue;
    taken[seed] = 1;
    const group = [seed];
    for (const element of group)
      for (const next of beyond.subarray(sides * element, sides * (element + 1)))
        if (next >= 0 && !taken[next] && group.length < limit && joins(element, next)) {
          taken[next] = 1;
          group.push(next);
        }
    groups.push(group);
  }
  return groups;
}
