/** A linear elastic solid on a mixed mesh, which may be cut. */
import type { Heap } from '../../compute/heap';
import { SolverError } from '../../errors';
import { aggregationMultigrid } from '../../numerics/sparse/aggregation';
import { BlockMatrix, describeMatrix, heapVectors } from '../../numerics/sparse/block-matrix';
import { conjugateGradients } from '../../numerics/sparse/conjugate-gradients';
import { ROW_CHUNK } from '../../numerics/sparse/layout';
import { productPattern, transposed, type Pattern, type Weights } from '../../numerics/sparse/pattern';
import { ELEMENT_CHUNK, FORCE_LENGTH, STATE_LENGTH, WORK_BYTES } from './layout';
import type { MixedMesh } from './mesh';
import { REFERENCE_RULES } from './reference';
import type { Supports } from './supports';

const MOST_ITERATIONS = 3000;

export interface Equilibrium {
  /** Three for each node, without the offsets. */
  displacements: Float64Array;
  /** Of each element, as in layout.ts. */
  states: Float64Array;
  /** Three for each node: the strain energy released when that node of the mesh is moved through the material. */
  configurationalForces: Float64Array;
  energy: number;
  unknowns: number;
  iterations: number;
}

const RULE_TABLES = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((count) =>
  (REFERENCE_RULES[count] ?? []).flatMap(({ volume, gradients }) => [volume, ...gradients.flat()]),
);

/** From c_ijkl in the order of its indices to the kernels' order. */
const reordered = (c: number[]): number[] =>
  c.map((_, at) => {
    const [j, l, i, k] = [27, 9, 3, 1].map((stride) => Math.floor(at / stride) % 3);
    return c[27 * i + 9 * j + 3 * k + l];
  });

/** It lives in a heap of the module `elasticity`, which its owner frees. */
export class ElasticSolid {
  readonly volume: number;
  /** The quadrature points whose Jacobian is not positive. */
  readonly inverted: number;
  /** The elements at each node. */
  readonly uses: Pattern;
  private readonly table: number;
  private readonly work: number;
  private readonly chunks: number;

  /** `moduli` holds c_ijkl for each label. */
  constructor(
    private readonly heap: Heap,
    private readonly mesh: MixedMesh,
    moduli: number[][],
  ) {
    const { nodes, starts, corners, labels } = mesh;
    const places = new Uint32Array(starts.length);
    for (let element = 0; element < labels.length; element++)
      places[element + 1] = places[element] + RULE_TABLES[starts[element + 1] - starts[element]].length;
    const uses = (this.uses = transposed({ starts, columns: corners }, nodes.length / 3));
    const rules = heap.uint32(RULE_TABLES.map((rule) => heap.float64(rule).byteOffset));
    const tables = [
      heap.float64(nodes),
      ...[starts, corners, labels].map((table) => heap.uint32(table)),
      ...[
        heap.float64(moduli.flatMap(reordered)),
        rules,
        heap.uint32(places),
        heap.float64(places[labels.length]),
      ],
      ...[uses.starts, uses.columns, uses.sources].map((table) => heap.uint32(table)),
    ];
    this.table = heap.uint32([
      labels.length,
      nodes.length / 3,
      ...tables.map(({ byteOffset }) => byteOffset),
    ]).byteOffset;
    this.work = heap.allocatePerThread(WORK_BYTES).address;
    this.chunks = Math.ceil(labels.length / ELEMENT_CHUNK);
    const totals = heap.float64(2 * this.chunks);
    heap.run('mapElements', this.chunks, this.table, totals.byteOffset, this.work);
    [this.volume, this.inverted] = [0, 1].map((part) =>
      totals.reduce((sum, value, at) => (at % 2 === part ? sum + value : sum), 0),
    );
  }

  /**
   * `offsets` adds a displacement to each corner of each element, which is how a cut is opened: the matrix stays that of
   * the uncut mesh. `loads` are nodal forces. The tolerance refers to `energyScale` if the loads do more work
   * than that. It yields between iterations.
   */
  *solve(
    offsets: Float64Array,
    loads: Float64Array,
    supports: Supports,
    tolerance: number,
    energyScale = Infinity,
  ): Generator<void, Equilibrium> {
    const { heap, mesh } = this;
    const nodeCount = mesh.nodes.length / 3;
    const [u, shifts] = [heap.float64(supports.prescribed), heap.float64(offsets)];
    const { forces } = this.strain(u, shifts);
    const matrix = this.stiffness(supports);
    const vectors = heapVectors(heap, 3 * matrix.rows);
    const [b, x] = [vectors.create(), vectors.create()];
    const eachTie = (visit: (unknown: number, node: number, axis: number) => void): void => {
      const { ties } = supports;
      for (let node = 0; node < nodeCount; node++)
        for (let slot = ties?.starts[node] ?? node; slot < (ties?.starts[node + 1] ?? node + 1); slot++)
          for (let axis = 0; axis < 3; axis++) visit(3 * (ties?.columns[slot] ?? node) + axis, node, axis);
    };
    eachTie(
      (unknown, node, axis) => (b[unknown] += loads[3 * node + axis] - forces[FORCE_LENGTH * node + axis]),
    );
    matrix.zeroFixed(b);
    yield;
    const precondition = aggregationMultigrid(matrix, supports.positions);
    const multiply = (from: Float64Array, to: Float64Array): void => matrix.multiply(from, to);
    const { iterations, converged } = yield* conjugateGradients(
      vectors,
      multiply,
      precondition,
      b,
      x,
      tolerance,
      MOST_ITERATIONS,
      energyScale,
    );
    if (!converged) throw new SolverError(`Equilibrium was not found in ${iterations} iterations.`);
    eachTie((unknown, node, axis) => (u[3 * node + axis] += x[unknown]));
    const final = this.strain(u, shifts);
    return {
      displacements: u.slice(),
      states: final.states,
      configurationalForces: u.map((_, at) => final.forces[FORCE_LENGTH * Math.floor(at / 3) + 3 + (at % 3)]),
      energy: final.energy,
      unknowns: 3 * matrix.rows,
      iterations,
    };
  }

  private strain(
    u: Float64Array,
    offsets: Float64Array,
  ): { states: Float64Array; forces: Float64Array; energy: number } {
    const { heap, mesh, table, chunks } = this;
    const release = heap.scope();
    const lengths = [
      STATE_LENGTH * mesh.labels.length,
      FORCE_LENGTH * mesh.corners.length,
      chunks,
      (FORCE_LENGTH * u.length) / 3,
    ];
    const [states, atCorners, energies, atNodes] = lengths.map((length) => heap.float64(length));
    heap.run(
      'strainElements',
      chunks,
      table,
      ...[u, offsets, states, atCorners, energies].map(({ byteOffset }) => byteOffset),
      this.work,
    );
    heap.run(
      'gatherForces',
      Math.ceil(u.length / 3 / ROW_CHUNK),
      table,
      atCorners.byteOffset,
      atNodes.byteOffset,
    );
    const result = {
      states: states.slice(),
      forces: atNodes.slice(),
      energy: energies.reduce((sum, part) => sum + part),
    };
    release();
    return result;
  }

  private stiffness({ ties, fixed }: Supports): BlockMatrix {
    const { heap, mesh } = this;
    const nodeCount = mesh.nodes.length / 3;
    const pattern = productPattern(this.uses, { starts: mesh.starts, columns: mesh.corners }, nodeCount);
    const nodal = new BlockMatrix(heap, pattern, ties ? [] : fixed);
    heap.run('stiffnessRows', nodal.chunks, this.table, nodal.table, ...nodal.scratch, this.work);
    const matrix = ties ? tied(nodal, ties, fixed) : nodal;
    matrix.constrain();
    return matrix;
  }
}

/** Tᵀ K T, where every weight of T is 1. */
function tied({ heap, pattern, table }: BlockMatrix, ties: Weights, fixed: Uint32Array): BlockMatrix {
  const rows = fixed.length;
  const back = transposed(ties, rows);
  const matrix = new BlockMatrix(
    heap,
    productPattern(back, productPattern(pattern, ties, rows), rows),
    fixed,
  );
  const [down, up] = [back, ties].map((map) => describeMatrix(heap, map, heap.float64(ties.weights)));
  heap.run('coarsenRows', matrix.chunks, matrix.table, down, table, up, ...matrix.scratch);
  return matrix;
}
