/** Bricks of 8 and 20 nodes, in VTK's order, with natural coordinates from −1 to 1. */
import type { Vector3 } from '../../declaration/outputs';

export interface BrickMesh {
  nodesPerBrick: 8 | 20;
  /** x, y and z of each node. */
  nodes: Float64Array;
  cells: Int32Array;
}

/** The corners, then the middles of the edges. */
export const BRICK_NODES = '--- +-- ++- -+- --+ +-+ +++ -++ 0-- +0- 0+- -0- 0-+ +0+ 0++ -0+ --0 +-0 ++0 -+0'
  .split(' ')
  .map((signs) => [...signs].map((sign) => '-0+'.indexOf(sign) - 1) as Vector3);

export const brickCount = ({ cells, nodesPerBrick }: BrickMesh): number => cells.length / nodesPerBrick;

/** One place in one brick of a mesh. It is reused from place to place, and allocates nothing. */
export class BrickPoint {
  readonly values: Float64Array;
  /** Three for each node, by the natural coordinates. */
  readonly slopes: Float64Array;
  readonly position: Vector3 = [0, 0, 0];
  /** ∂x/∂r, ∂x/∂s and ∂x/∂t. */
  readonly tangents = new Float64Array(9);
  /** ∇r, ∇s and ∇t. */
  readonly duals = new Float64Array(9);
  jacobian = 0;

  constructor(private readonly mesh: BrickMesh) {
    this.values = new Float64Array(mesh.nodesPerBrick);
    this.slopes = new Float64Array(3 * mesh.nodesPerBrick);
  }

  moveTo(brick: number, place: Vector3): this {
    const { nodes, cells, nodesPerBrick } = this.mesh;
    const { values, slopes, position, tangents, duals } = this;
    this.evaluateFunctions(place);
    position.fill(0);
    tangents.fill(0);
    for (let node = 0; node < nodesPerBrick; node++)
      for (let axis = 0, first = 3 * cells[nodesPerBrick * brick + node]; axis < 3; axis++) {
        const x = nodes[first + axis];
        position[axis] += values[node] * x;
        for (let along = 0; along < 3; along++) tangents[3 * along + axis] += slopes[3 * node + along] * x;
      }
    for (let at = 0; at < 9; at++) {
      const a = (at - (at % 3) + 3) % 9;
      const b = (a + 3) % 9;
      duals[at] =
        tangents[a + ((at + 1) % 3)] * tangents[b + ((at + 2) % 3)] -
        tangents[a + ((at + 2) % 3)] * tangents[b + ((at + 1) % 3)];
    }
    this.jacobian = tangents[0] * duals[0] + tangents[1] * duals[1] + tangents[2] * duals[2];
    for (let at = 0; at < 9; at++) duals[at] /= this.jacobian;
    return this;
  }

  /** Writes ∇N of every node, from `at` on. */
  writeGradients(into: Float64Array, at: number): void {
    const { slopes, duals } = this;
    for (let first = 0; first < slopes.length; first += 3)
      for (let axis = 0; axis < 3; axis++)
        into[at + first + axis] =
          slopes[first] * duals[axis] +
          slopes[first + 1] * duals[3 + axis] +
          slopes[first + 2] * duals[6 + axis];
  }

  /** Trilinear functions, or the serendipity family's quadratic ones. */
  private evaluateFunctions(place: Vector3): void {
    const { values, slopes } = this;
    const [r, s, t] = place;
    for (let node = 0; node < values.length; node++) {
      const signs = BRICK_NODES[node];
      const a = signs[0] ? (1 + signs[0] * r) / 2 : 1 - r * r;
      const b = signs[1] ? (1 + signs[1] * s) / 2 : 1 - s * s;
      const c = signs[2] ? (1 + signs[2] * t) / 2 : 1 - t * t;
      const product = a * b * c;
      const quadraticCorner = values.length === 20 && node < 8;
      const factor = quadraticCorner ? signs[0] * r + signs[1] * s + signs[2] * t - 2 : 1;
      values[node] = product * factor;
      for (let axis = 0; axis < 3; axis++) {
        const others = axis === 0 ? b * c : axis === 1 ? a * c : a * b;
        const slope = signs[axis] ? signs[axis] / 2 : -2 * place[axis];
        slopes[3 * node + axis] = slope * others * factor + (quadraticCorner ? product * signs[axis] : 0);
      }
    }
  }
}
