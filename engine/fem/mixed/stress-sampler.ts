/** The stress at any points of a solved mixed mesh. It is continuous within each material, and jumps between them. */
import type { Vector3 } from '../../declaration/outputs';
import type { Pattern } from '../../numerics/sparse/pattern';
import { cross, dot } from '../../numerics/vector3';
import { STATE_LENGTH, STATE_STRESS, STATE_VOLUME } from './layout';
import { locate } from './locate';
import type { MixedMesh } from './mesh';

/** 11, 22, 33, 23, 13 and 12 in a matrix by rows. */
const COMPONENTS = [0, 4, 8, 5, 2, 1];
/** A little damping of the slopes keeps thin patches tame. */
const DAMPING = 1e-3;

function centresOf({ nodes, starts, corners }: MixedMesh): Float64Array {
  const centres = new Float64Array(3 * (starts.length - 1));
  for (let element = 0; element + 1 < starts.length; element++)
    for (let at = starts[element]; at < starts[element + 1]; at++)
      for (let axis = 0; axis < 3; axis++)
        centres[3 * element + axis] +=
          nodes[3 * corners[at] + axis] / (starts[element + 1] - starts[element]);
  return centres;
}

export class StressSampler {
  private readonly recovered = new Map<number, number[]>();
  private readonly centres: Float64Array;

  /** `uses` gives the elements at each node, and `rim` the nodes on a surface or an interface. */
  constructor(
    private readonly mesh: MixedMesh,
    private readonly uses: Pattern,
    private readonly rim: Set<number>,
    private readonly states: Float64Array,
  ) {
    this.centres = centresOf(mesh);
  }

  /** Six for each point; NaN outside the mesh. */
  stress(points: Float64Array): Float64Array {
    const stress = new Float64Array(2 * points.length);
    const { elements, nodes, weights } = locate(this.mesh, points);
    for (let point = 0; point < elements.length; point++) {
      if (elements[point] < 0) stress.fill(NaN, 6 * point, 6 * point + 6);
      else
        for (let at = 4 * point; at < 4 * point + 4; at++) {
          const nodal = this.atNode(nodes[at], this.mesh.labels[elements[point]]);
          for (let c = 0; c < 6; c++) stress[6 * point + c] += weights[at] * nodal[c];
        }
    }
    return stress;
  }

  atNode(node: number, label: number): number[] {
    const key = node + label * (this.uses.starts.length - 1);
    let value = this.recovered.get(key);
    if (!value) this.recovered.set(key, (value = this.fitted(node, this.patchOf(node, label))));
    return value;
  }

  /** The material's elements at a node. On its rim the fit extrapolates, and takes their neighbours too. */
  private patchOf(node: number, label: number): number[] {
    const { starts, corners, labels } = this.mesh;
    const elementsAt = (own: number, add: (element: number) => unknown): void => {
      for (let use = this.uses.starts[own]; use < this.uses.starts[own + 1]; use++)
        if (labels[this.uses.columns[use]] === label) add(this.uses.columns[use]);
    };
    const patch: number[] = [];
    elementsAt(node, (element) => patch.push(element));
    if (!this.rim.has(node)) return patch;
    const [around, deeper] = [new Set<number>(), new Set<number>()];
    for (const element of patch)
      for (let at = starts[element]; at < starts[element + 1]; at++) around.add(corners[at]);
    for (const other of around) elementsAt(other, (element) => deeper.add(element));
    return [...deeper];
  }

  /** At the node, the linear function that best fits the mean stresses of the patch, weighted by volume. */
  private fitted(node: number, patch: number[]): number[] {
    const { centres, states } = this;
    const { total, middle, spread } = this.momentsOf(patch);
    const reach = middle.map((x, axis) => this.mesh.nodes[3 * node + axis] - x) as Vector3;
    const damping = DAMPING * (spread[0][0] + spread[1][1] + spread[2][2] + dot(reach, reach));
    for (let i = 0; i < 3; i++) spread[i][i] += damping;
    const cofactors = [0, 1, 2].map((i) => cross(spread[(i + 1) % 3], spread[(i + 2) % 3]));
    const slope = cofactors.map((row) => dot(row, reach) / dot(cofactors[0], spread[0]));
    const value = [0, 0, 0, 0, 0, 0];
    for (const element of patch) {
      let weight = 1;
      for (let axis = 0; axis < 3; axis++)
        weight += slope[axis] * (centres[3 * element + axis] - middle[axis]);
      weight *= states[STATE_LENGTH * element + STATE_VOLUME] / total;
      const stress = STATE_LENGTH * element + STATE_STRESS;
      for (let c = 0; c < 6; c++) value[c] += weight * states[stress + COMPONENTS[c]];
    }
    return value;
  }

  /** The volume of a patch, and the mean and covariance of its elements' centres. */
  // prettier-ignore
  private momentsOf(patch: number[]): { total: number; middle: number[]; spread: Vector3[] } {
    const { centres, states } = this;
    let total = 0, x0 = 0, y0 = 0, z0 = 0;
    for (const element of patch) {
      const volume = states[STATE_LENGTH * element + STATE_VOLUME];
      total += volume;
      x0 += volume * centres[3 * element];
      y0 += volume * centres[3 * element + 1];
      z0 += volume * centres[3 * element + 2];
    }
    const middle = [x0 / total, y0 / total, z0 / total];
    let xx = 0, yy = 0, zz = 0, yz = 0, xz = 0, xy = 0;
    for (const element of patch) {
      const share = states[STATE_LENGTH * element + STATE_VOLUME] / total, x = centres[3 * element] - middle[0];
      const y = centres[3 * element + 1] - middle[1], z = centres[3 * element + 2] - middle[2];
      xx += share * x * x; yy += share * y * y; zz += share * z * z;
      yz += share * y * z; xz += share * x * z; xy += share * x * y;
    }
    return { total, middle, spread: [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]] };
  }
}
