/** A uniform linear elastic body of bricks, factorised once for many loads. The heap needs sparse.as.ts and assembly.as.ts. */
import type { Heap } from '../../compute/heap';
import { SolverError } from '../../errors';
import { gaussLegendre } from '../../numerics/legendre';
import type { Matrix } from '../../numerics/matrix';
import { BlockMatrix } from '../../numerics/sparse/block-matrix';
import { Cholesky } from '../../numerics/sparse/cholesky';
import { productPattern, transposed, type Pattern } from '../../numerics/sparse/pattern';
import { TANGENT_LENGTH } from '../layout';
import { Assembly, type Space } from '../space';
import { brickCount, BrickPoint, type BrickMesh } from './brick';

/** Nodes that share a brick. */
export function brickCoupling(mesh: BrickMesh): Pattern {
  const starts = new Uint32Array(brickCount(mesh) + 1).map((_, brick) => mesh.nodesPerBrick * brick);
  const bricks = { starts, columns: Uint32Array.from(mesh.cells) };
  return productPattern(transposed(bricks, mesh.nodes.length / 3), bricks, mesh.nodes.length / 3);
}

/** Full integration: 8 points in a linear brick, and 27 in a quadratic one. */
function spaceOf(mesh: BrickMesh): Space {
  const { nodesPerBrick: size, cells } = mesh;
  const order = size === 8 ? 2 : 3;
  const { points, weights } = gaussLegendre(order);
  const point = new BrickPoint(mesh);
  const count = order ** 3 * brickCount(mesh);
  const [volumes, gradients, columns] = [
    new Float64Array(count),
    new Float64Array(3 * size * count),
    new Uint32Array(size * count),
  ];
  for (let index = 0; index < count; index++) {
    const brick = Math.floor(index / order ** 3);
    const [i, j, k] = [1, order, order ** 2].map((stride) => Math.floor(index / stride) % order);
    point.moveTo(brick, [points[i], points[j], points[k]]).writeGradients(gradients, 3 * size * index);
    volumes[index] = point.jacobian * weights[i] * weights[j] * weights[k];
    if (!(volumes[index] > 0)) throw new SolverError(`Brick ${brick} is inverted.`);
    columns.set(cells.subarray(size * brick, size * (brick + 1)), size * index);
  }
  const starts = new Uint32Array(count + 1).map((_, index) => size * index);
  return {
    positions: mesh.nodes,
    volumes,
    gradients,
    entries: { starts, columns },
    patches: Uint32Array.of(0, count),
  };
}

export class BrickSolid {
  private readonly factor: Cholesky;
  private readonly work: Float64Array;
  /** The stiffness's rows of the supported nodes, from before it was constrained. */
  private readonly supports: { node: number; columns: Uint32Array; blocks: Float64Array }[] = [];

  /** `stiffness` is Voigt's matrix. In `fixed`, bit i of a node is set if its displacement i is prescribed. */
  constructor(
    heap: Heap,
    mesh: BrickMesh,
    stiffness: Matrix,
    private readonly fixed: Uint32Array,
  ) {
    const pattern = brickCoupling(mesh);
    const matrix = new BlockMatrix(heap, pattern, fixed);
    const free = heap.scope();
    const space = spaceOf(mesh);
    const voigt = (pair: number): number =>
      pair % 4 === 0 ? pair / 4 : 6 - Math.floor(pair / 3) - (pair % 3);
    const moduli = Array.from({ length: 81 }, (_, at) => stiffness[voigt(Math.floor(at / 9))][voigt(at % 9)]);
    const tangents = heap.float64(TANGENT_LENGTH * space.volumes.length);
    space.volumes.forEach((_, point) => tangents.set(moduli, TANGENT_LENGTH * point));
    new Assembly(heap, space).stiffness(tangents, false, matrix);
    free();
    fixed.forEach((bits, node) => {
      const [first, last] = [pattern.starts[node], pattern.starts[node + 1]];
      if (bits)
        this.supports.push({
          node,
          columns: pattern.columns.slice(first, last),
          blocks: matrix.values.slice(9 * first, 9 * last),
        });
    });
    matrix.constrain();
    this.factor = new Cholesky(matrix, mesh.nodes);
    if (!this.factor.factor()) throw new SolverError('The body’s stiffness is not positive definite.');
    this.work = heap.float64(mesh.nodes.length);
  }

  /** `prescribed` counts only where it is fixed. The reactions are what the supports add to `forces`. */
  solve(
    forces: Float64Array,
    prescribed: Float64Array,
  ): { displacements: Float64Array; reactions: Float64Array } {
    const { work, fixed } = this;
    const isFixed = (unknown: number): boolean =>
      ((fixed[Math.floor(unknown / 3)] >> (unknown % 3)) & 1) === 1;
    work.set(forces);
    this.forEachSupportEntry((row, column, entry) => {
      if (isFixed(row)) work[column] -= entry * prescribed[row];
    });
    for (const { node } of this.supports)
      for (let row = 3 * node; row < 3 * node + 3; row++) if (isFixed(row)) work[row] = prescribed[row];
    this.factor.solve(work, work);
    const reactions = forces.map((force, unknown) => (isFixed(unknown) ? -force : 0));
    this.forEachSupportEntry((row, column, entry) => {
      if (isFixed(row)) reactions[row] += entry * work[column];
    });
    return { displacements: work.slice(), reactions };
  }

  private forEachSupportEntry(visit: (row: number, column: number, entry: number) => void): void {
    for (const { node, columns, blocks } of this.supports)
      for (let slot = 0, at = 0; slot < columns.length; slot++)
        for (let i = 0; i < 3; i++)
          for (let j = 0; j < 3; j++) visit(3 * node + i, 3 * columns[slot] + j, blocks[at++]);
  }
}
