/** The paper's baseline: bilinear finite elements on a periodic mesh of squares, solved by sparse Cholesky factors. */
import type { Heap } from '../../../compute/heap';
import { SolverError } from '../../../errors';
import { matrixOf, type Matrix } from '../../../numerics/matrix';
import { BlockMatrix } from '../../../numerics/sparse/block-matrix';
import { Cholesky } from '../../../numerics/sparse/cholesky';
import { normalModulus, type BodyField, type FaceProblem, type ImageMethod, type Slab } from './slab';

export interface ElementMesh {
  layers: number;
  width: number;
  height: number;
  /** Of one element. Unknown 2c + axis belongs to its corner c, which is c % 2 along x and c >> 1 along y. */
  stiffness: Matrix;
}

export function layerCount({ height, period, nodes }: Slab): number {
  return Math.max(2, Math.round((height / period) * nodes));
}

export function meshOf(slab: Slab): ElementMesh {
  const layers = layerCount(slab);
  const sides = [slab.period / slab.nodes, slab.height / layers];
  const [mu, lambda] = [slab.shearModulus, normalModulus(slab) - 2 * slab.shearModulus];
  const sign = (corner: number, axis: number): number => 2 * ((corner >> axis) & 1) - 1;
  /** ∫ ∂ᵢNₐ ∂ⱼN_b, exactly. */
  const overlap = (a: number, i: number, b: number, j: number): number =>
    sign(a, i) *
    sign(b, j) *
    (i !== j ? 1 / 4 : (sides[1 - i] / sides[i]) * (sign(a, 1 - i) === sign(b, 1 - i) ? 1 / 3 : 1 / 6));
  const stiffness = matrixOf(8, (row, column) => {
    const [a, i, b, j] = [row >> 1, row % 2, column >> 1, column % 2];
    return (
      lambda * overlap(a, i, b, j) +
      mu * (overlap(a, j, b, i) + (i === j ? overlap(a, 0, b, 0) + overlap(a, 1, b, 1) : 0))
    );
  });
  return { layers, width: sides[0], height: sides[1], stiffness };
}

/** Interpolates in the element that holds each point. `nodal` gives a component of a node's displacement. */
export function elementField(
  slab: Slab,
  { layers, width, height }: ElementMesh,
  nodal: (column: number, level: number, axis: number) => number,
): BodyField {
  const { nodes, shearModulus: mu } = slab;
  const bulk = normalModulus(slab) - mu;
  /** u, ∂u/∂x and ∂u/∂y, for x and then for y. */
  const local = new Float64Array(6);
  const interpolate = (x: number, y: number): void => {
    const cell = Math.floor(x / width),
      level = Math.max(0, Math.min(layers - 1, Math.floor(y / height)));
    const s = x / width - cell,
      t = y / height - level;
    const left = ((cell % nodes) + nodes) % nodes,
      right = (left + 1) % nodes;
    for (let axis = 0; axis < 2; axis++) {
      const start = nodal(left, level, axis),
        along = nodal(right, level, axis) - start,
        up = nodal(left, level + 1, axis) - start;
      const twist = nodal(right, level + 1, axis) - start - along - up;
      local[3 * axis] = start + s * along + t * up + s * t * twist;
      local[3 * axis + 1] = (along + t * twist) / width;
      local[3 * axis + 2] = (up + s * twist) / height;
    }
  };
  return {
    stressAt(xy) {
      const stresses = new Float64Array(1.5 * xy.length);
      for (let point = 0; 2 * point < xy.length; point++) {
        interpolate(xy[2 * point], xy[2 * point + 1]);
        stresses[3 * point] = bulk * (local[1] + local[5]);
        stresses[3 * point + 1] = mu * (local[5] - local[1]);
        stresses[3 * point + 2] = mu * (local[2] + local[4]);
      }
      return stresses;
    },
    displacementAt: (xy) =>
      xy.map((_, at) => {
        interpolate(xy[at - (at % 2)], xy[at - (at % 2) + 1]);
        return local[3 * (at % 2)];
      }),
  };
}

/** The nodes of an element, which are numbered along x first. */
function cornersOf(element: number, nodes: number): number[] {
  const right = element + 1 - (element % nodes === nodes - 1 ? nodes : 0);
  return [element, right, element + nodes, right + nodes];
}

/** The sparse solver has three unknowns a node. The third is held at zero. */
function assembled(
  heap: Heap,
  nodes: number,
  { layers, stiffness }: ElementMesh,
  fixed: Uint32Array,
): BlockMatrix {
  const [starts, columns] = [[0], [] as number[]];
  for (let level = 0; level <= layers; level++)
    for (let column = 0; column < nodes; column++) {
      const beside = [(column + nodes - 1) % nodes, column, (column + 1) % nodes].sort((a, b) => a - b);
      for (let other = Math.max(0, level - 1); other <= Math.min(layers, level + 1); other++)
        for (const at of beside) columns.push(other * nodes + at);
      starts.push(columns.length);
    }
  const matrix = new BlockMatrix(
    heap,
    { starts: Uint32Array.from(starts), columns: Uint32Array.from(columns) },
    fixed,
  );
  for (let element = 0; element < layers * nodes; element++) {
    const corners = cornersOf(element, nodes);
    for (let a = 0; a < 4; a++)
      for (let b = 0; b < 4; b++) {
        const block = 9 * columns.indexOf(corners[b], starts[corners[a]]);
        for (let i = 0; i < 2; i++)
          for (let j = 0; j < 2; j++) matrix.values[block + 3 * i + j] += stiffness[2 * a + i][2 * b + j];
      }
  }
  matrix.constrain();
  return matrix;
}

/** `held` marks the face values that are prescribed, which must be the same in every solution. */
export function sparseMethod(heap: Heap, slab: Slab, held: Uint8Array): ImageMethod {
  const { nodes } = slab;
  const mesh = meshOf(slab);
  const { layers, width, height, stiffness } = mesh;
  const unknownOf = (value: number): number =>
    3 * ((value % nodes) + (value >= 2 * nodes ? layers * nodes : 0)) + (Math.floor(value / nodes) % 2);
  const fixed = new Uint32Array((layers + 1) * nodes).fill(0b100);
  held.forEach(
    (isHeld, value) => (fixed[Math.floor(unknownOf(value) / 3)] |= isHeld << (unknownOf(value) % 3)),
  );
  // A layer that is free to slide is pinned at one node. Its loads balance, so that node bears nothing.
  if (!fixed.some((bits) => bits & 1)) fixed[0] |= 1;
  const matrix = assembled(heap, nodes, mesh, fixed);
  const positions = new Float64Array(3 * fixed.length).map(
    (_, at) => [(Math.floor(at / 3) % nodes) * width, Math.floor(at / 3 / nodes) * height, 0][at % 3],
  );
  const cholesky = new Cholesky(matrix, positions);
  if (!cholesky.factor()) throw new SolverError('The stiffness matrix of the finite elements is singular.');
  const [u, forces] = [heap.float64(3 * fixed.length), heap.float64(3 * fixed.length)];

  /** Adds `factor` times the nodal forces of the elements along the faces. */
  const addFaceForces = (factor: number): void => {
    for (const level of [0, layers - 1])
      for (let column = 0; column < nodes; column++) {
        const unknowns = cornersOf(level * nodes + column, nodes).flatMap((node) => [3 * node, 3 * node + 1]);
        for (let i = 0; i < 8; i++)
          for (let j = 0; j < 8; j++) forces[unknowns[i]] += factor * stiffness[i][j] * u[unknowns[j]];
      }
  };
  return {
    solve({ low, load }: FaceProblem, displacement) {
      u.fill(0);
      forces.fill(0);
      held.forEach((isHeld, value) => {
        if (isHeld) u[unknownOf(value)] = low[value];
        else forces[unknownOf(value)] = width * load[value];
      });
      addFaceForces(-1);
      matrix.zeroFixed(forces);
      cholesky.solve(forces, u);
      held.forEach((isHeld, value) => {
        if (isHeld) u[unknownOf(value)] = low[value];
        displacement[value] = u[unknownOf(value)];
      });
      forces.fill(0);
      addFaceForces(1 / width);
      return { traction: displacement.map((_, value) => forces[unknownOf(value)]), iterations: 0 };
    },
    bodyField: () =>
      elementField(slab, mesh, (column, level, axis) => u[3 * (level * nodes + column) + axis]),
  };
}
