/** The unit cell in one or two dimensions, and the differences on it. */
import type { SparseRows } from '../../../numerics/least-squares/sparse-rows';

export class CellGrid {
  readonly count: number;
  /** The neighbours of node i are at `sides` i + side, the one ahead and then the one behind for each axis. */
  readonly neighbours: Int32Array;
  readonly sides: number;
  /** The one-sided differences that the last `upwindSquare` kept, each pointing away from the node. */
  private readonly kept = new Float64Array(4);

  /** Between walls the nodes are cell centres, and each is its own neighbour across a wall. */
  constructor(
    readonly dimensions: number,
    readonly nodes: number,
    readonly walls = false,
  ) {
    this.count = nodes ** dimensions;
    const sides = (this.sides = 2 * dimensions);
    this.neighbours = Int32Array.from({ length: sides * this.count }, (_, at) => {
      const node = Math.floor(at / sides);
      const stride = at % sides < 2 ? 1 : nodes;
      const index = Math.floor(node / stride) % nodes;
      const next = index + (at % 2 ? -1 : 1);
      if (walls && (next < 0 || next === nodes)) return node;
      return node + stride * (((next + nodes) % nodes) - index);
    });
  }

  sample(f: (x: number, y: number) => number): Float64Array {
    const { nodes } = this;
    const shift = this.walls ? 0.5 : 0;
    return Float64Array.from({ length: this.count }, (_, node) =>
      f(
        ((node % nodes) + shift) / nodes,
        this.dimensions > 1 ? (Math.floor(node / nodes) + shift) / nodes : 0,
      ),
    );
  }

  /** An order of `fields` fields that gives a narrow band. A periodic axis is folded: 0, N − 1, 1, N − 2 … */
  order(fields: number): Int32Array {
    const { nodes, count } = this;
    const layer = count / nodes;
    return Int32Array.from({ length: fields * count }, (_, at) => {
      const rank = Math.floor(at / fields);
      const turn = Math.floor(rank / layer);
      const index = this.walls ? turn : turn % 2 ? nodes - (turn + 1) / 2 : turn / 2;
      return (at % fields) * count + index * layer + (rank % layer);
    });
  }

  /**
   * The Engquist–Osher |Du + p|² of the field that starts at `offset`. It looks towards lower values, or towards
   * higher ones if `uphill`.
   */
  upwindSquare(
    u: Float64Array,
    offset: number,
    node: number,
    slope: ArrayLike<number>,
    uphill = false,
  ): number {
    const { sides, neighbours, nodes, kept } = this;
    let square = 0;
    for (let side = 0; side < sides; side++) {
      const rise = (u[offset + neighbours[sides * node + side]] - u[offset + node]) * nodes;
      const difference = side & 1 ? rise - slope[side >> 1] : rise + slope[side >> 1];
      kept[side] = difference > 0 === uphill ? difference : 0;
      square += kept[side] * kept[side];
    }
    return square;
  }

  /** Adds `factor` times the derivative of the last `upwindSquare`. */
  addUpwind(jacobian: SparseRows, offset: number, node: number, factor: number): void {
    const { sides, neighbours, kept } = this;
    let own = 0;
    for (let side = 0; side < sides; side++) {
      const weight = 2 * factor * kept[side] * this.nodes;
      jacobian.add(offset + neighbours[sides * node + side], weight);
      own -= weight;
    }
    jacobian.add(offset + node, own);
  }

  laplacian(u: Float64Array, offset: number, node: number): number {
    let sum = 0;
    for (let side = 0; side < this.sides; side++)
      sum += u[offset + this.neighbours[this.sides * node + side]] - u[offset + node];
    return sum * this.nodes ** 2;
  }

  addLaplacian(jacobian: SparseRows, offset: number, node: number, factor: number): void {
    const weight = factor * this.nodes ** 2;
    for (let side = 0; side < this.sides; side++)
      jacobian.add(offset + this.neighbours[this.sides * node + side], weight);
    jacobian.add(offset + node, -this.sides * weight);
  }
}
