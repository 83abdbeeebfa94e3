/** Nodal stresses: extrapolated from each brick's 2 × 2 × 2 Gauss points, where they are best, and averaged at the nodes. */
import type { Matrix } from '../../numerics/matrix';
import { scaled } from '../../numerics/vector3';
import { BRICK_NODES, brickCount, BrickPoint, type BrickMesh } from './brick';

const CORNERS = BRICK_NODES.slice(0, 8);
/** The trilinear function of each Gauss point at each node. */
const EXTRAPOLATION = Float64Array.from(
  BRICK_NODES.flatMap((node) =>
    CORNERS.map((signs) =>
      signs.reduce((product, sign, axis) => (product * (1 + Math.sqrt(3) * sign * node[axis])) / 2, 1),
    ),
  ),
);

export class StressRecovery {
  private readonly gradients: Float64Array;
  private readonly uses: Float64Array;

  /** `stiffness` is Voigt's matrix. */
  constructor(
    private readonly mesh: BrickMesh,
    private readonly stiffness: Matrix,
  ) {
    const point = new BrickPoint(mesh);
    const length = 3 * mesh.nodesPerBrick;
    this.gradients = new Float64Array(8 * length * brickCount(mesh));
    for (let index = 0; index < 8 * brickCount(mesh); index++)
      point
        .moveTo(index >> 3, scaled(CORNERS[index & 7], 1 / Math.sqrt(3)))
        .writeGradients(this.gradients, length * index);
    this.uses = new Float64Array(mesh.nodes.length / 3);
    for (const node of mesh.cells) this.uses[node]++;
  }

  /** 11, 22, 33, 23, 13 and 12 at each node. */
  stresses(displacements: Float64Array): Float64Array {
    const { cells, nodesPerBrick } = this.mesh;
    const nodal = new Float64Array(2 * displacements.length);
    const strains = new Float64Array(48);
    for (let brick = 0; brick < brickCount(this.mesh); brick++) {
      for (let point = 0; point < 8; point++) this.strainAt(brick, point, displacements, strains);
      for (let node = 0; node < nodesPerBrick; node++)
        for (let c = 0, first = 6 * cells[nodesPerBrick * brick + node]; c < 6; c++) {
          let sum = 0;
          for (let point = 0; point < 8; point++)
            sum += EXTRAPOLATION[8 * node + point] * strains[6 * point + c];
          nodal[first + c] += sum;
        }
    }
    this.uses.forEach((uses, node) => {
      for (let c = 0; c < 6; c++) strains[c] = nodal[6 * node + c] / uses;
      for (let row = 0; row < 6; row++) {
        let stress = 0;
        for (let c = 0; c < 6; c++) stress += this.stiffness[row][c] * strains[c];
        nodal[6 * node + row] = stress;
      }
    });
    return nodal;
  }

  private strainAt(brick: number, point: number, displacements: Float64Array, strains: Float64Array): void {
    const { cells, nodesPerBrick } = this.mesh;
    const { gradients } = this;
    let xx = 0,
      yy = 0,
      zz = 0,
      yz = 0,
      xz = 0,
      xy = 0;
    for (let node = 0, at = 3 * nodesPerBrick * (8 * brick + point); node < nodesPerBrick; node++, at += 3) {
      const first = 3 * cells[nodesPerBrick * brick + node];
      const u = displacements[first],
        v = displacements[first + 1],
        w = displacements[first + 2];
      xx += u * gradients[at];
      yy += v * gradients[at + 1];
      zz += w * gradients[at + 2];
      yz += v * gradients[at + 2] + w * gradients[at + 1];
      xz += u * gradients[at + 2] + w * gradients[at];
      xy += u * gradients[at + 1] + v * gradients[at];
    }
    const first = 6 * point;
    strains[first] = xx;
    strains[first + 1] = yy;
    strains[first + 2] = zz;
    strains[first + 3] = yz;
    strains[first + 4] = xz;
    strains[first + 5] = xy;
  }
}
