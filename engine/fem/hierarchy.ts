/** Nested tetrahedral meshes. A tetrahedron is split into eight through its edge midpoints, when first asked for. */
import { positionOf, type Mesh } from './mesh';

// prettier-ignore
export const EDGES = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/** Corners 0 to 3 are the parent's, and 4 to 9 the midpoints of `EDGES`. All keep the parent's sense. */
// prettier-ignore
const OUTER = [[0, 4, 5, 6], [4, 1, 7, 8], [5, 7, 2, 9], [6, 8, 9, 3]];
/** Each diagonal of the inner octahedron, then the ring around it. */
// prettier-ignore
const DIAGONALS = [[4, 9, 5, 6, 8, 7], [5, 8, 4, 7, 9, 6], [6, 7, 4, 5, 9, 8]];

const KEY_BASE = 2 ** 26;

/** Nodes and tetrahedra are only ever added, and a midpoint comes after both of its ends. */
export class Hierarchy {
  readonly nodes: number[];
  /** The two ends of each midpoint; −1 for a node of the starting mesh. */
  readonly ends: number[];
  readonly nodeScales: number[];
  readonly corners: number[];
  readonly scales: number[];
  /** For each tetrahedron, its parent or −1, and the element of the starting mesh that holds it. */
  readonly parents: number[];
  readonly roots: number[];
  /** The tetrahedra that were split, in order. Splitting them again rebuilds the same hierarchy. */
  readonly splits: number[] = [];
  private readonly firstChildren: number[];
  private readonly midpoints = new Map<number, number>();

  constructor(readonly mesh: Mesh) {
    const filled = (count: number, value: number): number[] => Array.from({ length: count }, () => value);
    const [nodes, elements] = [mesh.nodes.length / 3, mesh.grain.length];
    this.nodes = Array.from(mesh.nodes);
    this.ends = filled(2 * nodes, -1);
    this.nodeScales = filled(nodes, 0);
    this.corners = Array.from(mesh.cells);
    this.scales = filled(elements, 0);
    this.parents = filled(elements, -1);
    this.firstChildren = filled(elements, -1);
    this.roots = Array.from(mesh.grain.keys());
  }

  get nodeCount(): number {
    return this.nodeScales.length;
  }

  /** The midpoint of an edge, if a tetrahedron on it has been split. */
  midpointOf(a: number, b: number): number | undefined {
    return this.midpoints.get(a < b ? a * KEY_BASE + b : b * KEY_BASE + a);
  }

  /** The first of eight consecutive children. */
  childrenOf(element: number): number {
    if (this.firstChildren[element] < 0) this.split(element);
    return this.firstChildren[element];
  }

  /** Writes the gradients of the four corner functions at `at`, and returns the volume. */
  gradientsOf(element: number, gradients: Float64Array, at = 0): number {
    const { nodes, corners } = this;
    const o = 3 * corners[4 * element],
      p = 3 * corners[4 * element + 1],
      q = 3 * corners[4 * element + 2],
      r = 3 * corners[4 * element + 3];
    let jacobian = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3,
        k = (i + 2) % 3;
      const aj = nodes[p + j] - nodes[o + j],
        bj = nodes[q + j] - nodes[o + j],
        cj = nodes[r + j] - nodes[o + j];
      const ak = nodes[p + k] - nodes[o + k],
        bk = nodes[q + k] - nodes[o + k],
        ck = nodes[r + k] - nodes[o + k];
      gradients[at + 3 + i] = bj * ck - bk * cj;
      gradients[at + 6 + i] = cj * ak - ck * aj;
      gradients[at + 9 + i] = aj * bk - ak * bj;
      gradients[at + i] = -(gradients[at + 3 + i] + gradients[at + 6 + i] + gradients[at + 9 + i]);
      jacobian += (nodes[p + i] - nodes[o + i]) * gradients[at + 3 + i];
    }
    for (let index = at; index < at + 12; index++) gradients[index] /= jacobian;
    return jacobian / 6;
  }

  /** From hierarchical coefficients, three for each node and zero beyond their end, to nodal values. */
  toNodal(coefficients: Float64Array): Float64Array {
    const values = new Float64Array(3 * this.nodeCount);
    values.set(coefficients);
    for (let at = this.mesh.nodes.length; at < values.length; at++) values[at] += this.meanOfEnds(values, at);
    return values;
  }

  /** The mean, over the ends of a midpoint, of the component at index `at`. */
  meanOfEnds(values: Float64Array, at: number): number {
    const node = Math.floor(at / 3),
      axis = at % 3;
    return this.ends[2 * node] < 0
      ? 0
      : (values[3 * this.ends[2 * node] + axis] + values[3 * this.ends[2 * node + 1] + axis]) / 2;
  }

  private split(element: number): void {
    const { nodes, corners } = this;
    const scale = this.scales[element] + 1;
    const points = corners.slice(4 * element, 4 * element + 4);
    for (const [from, to] of EDGES)
      points.push(
        this.midpointOf(points[from], points[to]) ?? this.addMidpoint(points[from], points[to], scale),
      );
    const squares = DIAGONALS.map(([from, to]) =>
      positionOf(nodes, points[from]).reduce(
        (sum, x, axis) => sum + (x - nodes[3 * points[to] + axis]) ** 2,
        0,
      ),
    );
    const shortest = Math.min(...squares) * (1 + 1e-9);
    const [from, to, ...ring] = DIAGONALS[squares.findIndex((square) => square <= shortest)];
    this.firstChildren[element] = this.scales.length;
    this.splits.push(element);
    for (let child = 0; child < 8; child++) {
      for (const corner of child < 4 ? OUTER[child] : [from, to, ring[child % 4], ring[(child + 1) % 4]])
        corners.push(points[corner]);
      this.scales.push(scale);
      this.parents.push(element);
      this.roots.push(this.roots[element]);
      this.firstChildren.push(-1);
    }
  }

  private addMidpoint(a: number, b: number, scale: number): number {
    for (let axis = 0; axis < 3; axis++)
      this.nodes.push((this.nodes[3 * a + axis] + this.nodes[3 * b + axis]) / 2);
    this.ends.push(a, b);
    this.midpoints.set(Math.min(a, b) * KEY_BASE + Math.max(a, b), this.nodeCount);
    return this.nodeScales.push(scale) - 1;
  }
}

/** Siblings follow each other. Named faces are not carried over. */
export function refineUniformly(mesh: Mesh): Mesh {
  const hierarchy = new Hierarchy(mesh);
  mesh.grain.forEach((_, element) => hierarchy.childrenOf(element));
  return {
    ...mesh,
    nodes: Float64Array.from(hierarchy.nodes),
    cells: Int32Array.from(hierarchy.corners.slice(mesh.cells.length)),
    grain: Int32Array.from(hierarchy.roots.slice(mesh.grain.length), (root) => mesh.grain[root]),
    faces: new Map(),
  };
}
