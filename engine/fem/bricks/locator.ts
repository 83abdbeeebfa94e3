/** Interpolates nodal tensors at any points, whose bricks it finds through a tree of bounding boxes. */
import type { Heap } from '../../compute/heap';
import type { Vector3 } from '../../declaration/outputs';
import { brickCount, BrickPoint, type BrickMesh } from './brick';
import * as L from './layout';

/** `bounds` are the lower corner and then the upper. */
interface Leaf {
  bounds: number[];
  brick: number;
}

/** Points in one call of the kernel. */
const BLOCK = 64 * L.POINT_CHUNK;

const LATTICE = Array.from({ length: L.LATTICE_PLACES }, (_, at): Vector3 => [
  (at % 3) - 1,
  (Math.floor(at / 3) % 3) - 1,
  Math.floor(at / 9) - 1,
]);

/** A curved edge bulges beyond its nodes, and a true surface beyond the edge. */
const MARGIN = 0.08;

function leafOf({ nodes, cells, nodesPerBrick }: BrickMesh, brick: number): Leaf {
  const own = Array.from(cells.subarray(nodesPerBrick * brick, nodesPerBrick * (brick + 1)));
  const spans = [0, 1, 2]
    .map((axis) => own.map((node) => nodes[3 * node + axis]))
    .map((xs) => [Math.min(...xs), Math.max(...xs)]);
  const [low, high] = [-MARGIN, 1 + MARGIN].map((share) =>
    spans.map(([from, to]) => from + share * (to - from)),
  );
  return { bounds: [...low, ...high], brick };
}

/** Appends the branch of these leaves to `branches`, and then its two halves. */
function addBranch(branches: number[][], leaves: Leaf[]): number[][] {
  const bounds = leaves[0].bounds.map((first, at) =>
    leaves.reduce((end, leaf) => (at < 3 ? Math.min : Math.max)(end, leaf.bounds[at]), first),
  );
  const branch = [...bounds, leaves[0].brick, 0];
  branches.push(branch);
  if (leaves.length === 1) return branches;
  const sizes = [0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]);
  const axis = sizes.indexOf(Math.max(...sizes));
  leaves.sort((a, b) => a.bounds[axis] + a.bounds[axis + 3] - b.bounds[axis] - b.bounds[axis + 3]);
  branch[L.BRANCH_SECOND_HALF] = addBranch(branches, leaves.slice(0, leaves.length >> 1)).length;
  return addBranch(branches, leaves.slice(leaves.length >> 1));
}

/** Six values for each node. */
export interface NodalTerm {
  values: Float64Array;
  factor: number;
}

/** The heap's module must export the kernel of locator.as.ts. */
export class BrickLocator {
  private readonly nodal: Float64Array;
  private readonly points: Float64Array;
  private readonly results: Float64Array;
  private readonly address: number;

  constructor(
    private readonly heap: Heap,
    mesh: BrickMesh,
  ) {
    const bricks = Array.from({ length: brickCount(mesh) }, (_, brick) => brick);
    const point = new BrickPoint(mesh);
    const tree = addBranch(
      [],
      bricks.map((brick) => leafOf(mesh, brick)),
    );
    const lattices = bricks.flatMap((brick) =>
      LATTICE.flatMap((place) => [...point.moveTo(brick, place).position, 0]),
    );
    const functions = LATTICE.flatMap((place) => [...point.moveTo(0, place).values]);
    const guesses = heap.allocatePerThread(8 * Math.max(L.GUESS_LENGTH * bricks.length, mesh.nodesPerBrick));
    this.nodal = heap.float64(2 * mesh.nodes.length);
    this.points = heap.float64(3 * BLOCK);
    this.results = heap.float64(6 * BLOCK);
    const tables = [
      heap.uint32(mesh.cells),
      ...[tree.flat(), lattices, functions].map((values) => heap.float64(values)),
      ...[this.nodal, this.points, this.results],
    ];
    this.address = heap.uint32([
      ...[mesh.nodesPerBrick, guesses.stride, guesses.address],
      ...tables.map(({ byteOffset }) => byteOffset),
    ]).byteOffset;
  }

  /** The sum of the terms at each point. A point outside the mesh takes it from the surface nearby. */
  interpolate([first, ...others]: NodalTerm[], points: Float64Array): Float64Array {
    const { nodal } = this;
    for (let at = 0; at < nodal.length; at++) nodal[at] = first.factor * first.values[at];
    for (const { values, factor } of others)
      for (let at = 0; at < nodal.length; at++) nodal[at] += factor * values[at];
    const result = new Float64Array(2 * points.length);
    for (let start = 0; 3 * start < points.length; start += BLOCK) {
      const count = Math.min(BLOCK, points.length / 3 - start);
      this.points.set(points.subarray(3 * start, 3 * (start + count)));
      this.heap.run('interpolateInBricks', Math.ceil(count / L.POINT_CHUNK), this.address, count);
      result.set(this.results.subarray(0, 6 * count), 6 * start);
    }
    return result;
  }
}
