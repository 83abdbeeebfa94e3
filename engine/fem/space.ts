/**
 * A discretisation as a list of quadrature points, each with its own list of functions and their gradients. Standard
 * elements, hierarchical bases and periodic cells then share one assembly. Each function carries a vector unknown.
 */
import type { Heap } from '../compute/heap';
import type { BlockMatrix } from '../numerics/sparse/block-matrix';
import { ROW_CHUNK } from '../numerics/sparse/layout';
import type { Coarsening } from '../numerics/sparse/multigrid';
import { productPattern, transposed, type Pattern } from '../numerics/sparse/pattern';
import { quadrature } from './elements';
import { boundsOf, cornersOf, positionOf, type Mesh } from './mesh';

export interface Space {
  /** x, y and z of each function, for ordering them; NaN for one that reaches everywhere. */
  positions: Float64Array;
  volumes: Float64Array;
  /** The functions of each point. */
  entries: Pattern;
  /** Three for each entry, in the reference configuration. */
  gradients: Float64Array;
  /** Where each patch of consecutive points starts, and where the last ends. F-bar averages over a patch. */
  patches: Uint32Array;
  /** Nested coarser spaces for multigrid, finest first. */
  coarsenings?: Coarsening[];
}

/** The nodes of a periodic box that are images of each other share a function, counted from 0. */
function periodicFunctions(mesh: Mesh): Int32Array {
  const { low, high } = boundsOf(mesh);
  const numbers = new Map<string, number>();
  return new Int32Array(mesh.nodes.length / 3).map((_, node) => {
    const key = positionOf(mesh.nodes, node)
      .map((x, axis) => Math.round((1e8 * (x - low[axis])) / (high[axis] - low[axis])) % 1e8)
      .join();
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  });
}

/**
 * Standard elements, each its own patch. In a periodic box the nodes carry the fluctuation, and three more functions,
 * x, y and z, carry the columns of the mean displacement gradient.
 */
export function meshSpace(mesh: Mesh, periodic = false): Space {
  const functionOf = periodic
    ? periodicFunctions(mesh)
    : new Int32Array(mesh.nodes.length / 3).map((_, node) => node);
  const nodal = functionOf.reduce((most, number) => Math.max(most, number + 1), 0);
  const positions = new Float64Array(3 * (nodal + (periodic ? 3 : 0))).fill(NaN);
  functionOf.forEach((number, node) => positions.set(positionOf(mesh.nodes, node), 3 * number));
  const [volumes, columns, gradients, starts, patches]: number[][] = [[], [], [], [0], [0]];
  mesh.grain.forEach((_, element) => {
    const corners = cornersOf(mesh, element);
    for (const point of quadrature(
      mesh.shape,
      corners.map((node) => positionOf(mesh.nodes, node)),
    )) {
      volumes.push(point.volume);
      columns.push(
        ...corners.map((node) => functionOf[node]),
        ...(periodic ? [nodal, nodal + 1, nodal + 2] : []),
      );
      gradients.push(...point.gradients.flat(), ...(periodic ? [1, 0, 0, 0, 1, 0, 0, 0, 1] : []));
      starts.push(columns.length);
    }
    patches.push(volumes.length);
  });
  const entries = { starts: Uint32Array.from(starts), columns: Uint32Array.from(columns) };
  return {
    positions,
    volumes: Float64Array.from(volumes),
    entries,
    gradients: Float64Array.from(gradients),
    patches: Uint32Array.from(patches),
  };
}

/** Functions are coupled if they share a point or, where the dilatation is averaged, a patch. */
export function couplingOf({ entries, patches, positions }: Space, averaged: boolean): Pattern {
  const groups = averaged ? { ...entries, starts: patches.map((point) => entries.starts[point]) } : entries;
  const count = positions.length / 3;
  const uses = transposed(groups, count);
  return productPattern(uses, groups, count);
}

/** A space in a heap whose module re-exports the kernels of assembly.as.ts. */
export class Assembly {
  readonly table: number;
  private readonly work: number;

  constructor(
    private readonly heap: Heap,
    private readonly space: Space,
  ) {
    const { patches, volumes, entries, gradients, positions } = space;
    const patchOfPoint = new Uint32Array(volumes.length);
    for (let patch = 0; patch + 1 < patches.length; patch++)
      patchOfPoint.fill(patch, patches[patch], patches[patch + 1]);
    const uses = transposed(entries, positions.length / 3);
    const tables = [
      patches,
      patchOfPoint,
      volumes,
      entries.starts,
      entries.columns,
      gradients,
      uses.starts,
      uses.columns,
      uses.sources,
    ];
    this.table = heap.uint32(
      tables.map(
        (table) => (table instanceof Float64Array ? heap.float64(table) : heap.uint32(table)).byteOffset,
      ),
    ).byteOffset;
    this.work = heap.allocatePerThread(256).address;
  }

  /** From the nominal stress of each point, by rows. Both arrays may hold several instants. */
  forces(stresses: Float64Array, forces: Float64Array): void {
    const [functions, points] = [this.space.positions.length / 3, this.space.volumes.length];
    const chunks = (Math.ceil(functions / ROW_CHUNK) * forces.length) / (3 * functions);
    this.heap.run(
      'assembleForces',
      chunks,
      this.table,
      functions,
      points,
      stresses.byteOffset,
      forces.byteOffset,
    );
  }

  /** From the tangent of each point, as in layout.ts. */
  stiffness(tangents: Float64Array, averaged: boolean, matrix: BlockMatrix): void {
    this.heap.run(
      'assembleStiffness',
      matrix.chunks,
      this.table,
      tangents.byteOffset,
      +averaged,
      matrix.table,
      ...matrix.scratch,
      this.work,
    );
  }
}
