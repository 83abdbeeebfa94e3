/** The stress at any points of a solved mixed mesh. It is continuous within each material, and jumps between them. */
import type { Vector3 } from '../../declaration/outputs';
import { invert } from '../../numerics/matrix';
import { transposed, type Pattern } from '../../numerics/sparse/pattern';
import { boundsOf, positionOf } from '../mesh';
import { volumeOf } from '../meshing/tetrahedra';
import { STATE_LENGTH, STATE_STRESS, STATE_VOLUME } from './layout';
import { cornersOfElement, type MixedMesh } from './mesh';

/** Tetrahedra that fill each shape, by its number of corners. */
// prettier-ignore
const PARTS: Record<number, number[][]> = {
  4: [[0, 1, 2, 3]],
  5: [[0, 1, 2, 4], [0, 2, 3, 4]],
  6: [[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]],
  8: [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]],
};
/** Warped faces leave slits between the parts, so a point may lie this far outside one, in its own coordinates. */
const SLACK = 0.02;
/** 11, 22, 33, 23, 13 and 12 in a matrix by rows. */
const COMPONENTS = [0, 4, 8, 5, 2, 1];

interface Place {
  element: number;
  nodes: number[];
  weights: number[];
}

/** Sorts the points into a grid, and lets each element look for those that it holds. */
function locate(mesh: MixedMesh, points: Float64Array): (Place | undefined)[] {
  const { nodes, starts, corners } = mesh;
  const count = points.length / 3;
  const side = Math.max(32, Math.ceil(Math.cbrt(count)));
  const { low, high } = boundsOf(mesh);
  const binOf = (x: number, axis: number): number =>
    Math.max(0, Math.min(side - 1, Math.floor((side * (x - low[axis])) / (high[axis] - low[axis]))));
  const columns = new Uint32Array(count).map((_, at) =>
    [2, 1, 0].reduce((bin, axis) => side * bin + binOf(points[3 * at + axis], axis), 0),
  );
  const bins = transposed({ starts: new Uint32Array(count + 1).map((_, at) => at), columns }, side ** 3);
  const places = new Array<Place | undefined>(count).fill(undefined);
  const depths = new Float64Array(count).fill(-SLACK);

  function offer(element: number, point: number): void {
    const [p, own] = [positionOf(points, point), cornersOfElement(mesh, element)];
    for (const part of PARTS[own.length]) {
      const [a, b, c, d] = part.map((corner) => positionOf(nodes, own[corner]));
      const shares = [volumeOf(p, b, c, d), volumeOf(a, p, c, d), volumeOf(a, b, p, d), volumeOf(a, b, c, p)];
      const volume = shares[0] + shares[1] + shares[2] + shares[3];
      const depth = Math.min(shares[0], shares[1], shares[2], shares[3]) / volume;
      if (!(volume > 0 && depth > depths[point])) continue;
      depths[point] = depth;
      places[point] = {
        element,
        nodes: part.map((corner) => own[corner]),
        weights: shares.map((share) => share / volume),
      };
    }
  }

  const [from, to] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  const within = (point: number, axis: number): boolean =>
    points[3 * point + axis] >= from[axis] && points[3 * point + axis] <= to[axis];
  for (let element = 0; element + 1 < starts.length; element++) {
    for (let axis = 0; axis < 3; axis++) {
      from[axis] = Infinity;
      to[axis] = -Infinity;
      for (let at = starts[element]; at < starts[element + 1]; at++) {
        from[axis] = Math.min(from[axis], nodes[3 * corners[at] + axis]);
        to[axis] = Math.max(to[axis], nodes[3 * corners[at] + axis]);
      }
    }
    for (let k = binOf(from[2], 2); k <= binOf(to[2], 2); k++)
      for (let j = binOf(from[1], 1); j <= binOf(to[1], 1); j++) {
        const row = side * (j + side * k);
        for (
          let slot = bins.starts[row + binOf(from[0], 0)], end = bins.starts[row + binOf(to[0], 0) + 1];
          slot < end;
          slot++
        ) {
          const point = bins.columns[slot];
          if (depths[point] < 0 && within(point, 0) && within(point, 1) && within(point, 2))
            offer(element, point);
        }
      }
  }
  return places;
}

export class StressSampler {
  private readonly recovered = new Map<number, number[]>();

  /** `uses` gives the elements at each node. */
  constructor(
    private readonly mesh: MixedMesh,
    private readonly uses: Pattern,
    private readonly states: Float64Array,
  ) {}

  /** Six for each point; NaN outside the mesh. */
  stress(points: Float64Array): Float64Array {
    const stress = new Float64Array(2 * points.length);
    locate(this.mesh, points).forEach((place, point) => {
      if (!place) stress.fill(NaN, 6 * point, 6 * point + 6);
      place?.nodes.forEach((node, corner) => {
        const nodal = this.atNode(node, this.mesh.labels[place.element]);
        for (let c = 0; c < 6; c++) stress[6 * point + c] += place.weights[corner] * nodal[c];
      });
    });
    return stress;
  }

  /** A linear fit to the mean stresses of the material's elements round the node. */
  atNode(node: number, label: number): number[] {
    const key = node + (label * this.mesh.nodes.length) / 3;
    const known = this.recovered.get(key);
    if (known) return known;
    const { mesh, states } = this;
    const origin = positionOf(mesh.nodes, node);
    let patch = this.elementsAt(node, label);
    // At an interface or a surface the fit extrapolates, and needs a deeper patch.
    if (patch.length < this.uses.starts[node + 1] - this.uses.starts[node] || !this.surrounds(patch, origin))
      patch = [
        ...new Set(
          patch
            .flatMap((element) => cornersOfElement(mesh, element))
            .flatMap((other) => this.elementsAt(other, label)),
        ),
      ];
    const terms = patch.map((element) => [1, ...this.offsetOf(element, origin)]);
    const normal = [0, 1, 2, 3].map(() => [0, 0, 0, 0]);
    terms.forEach((term, at) => {
      for (let i = 0; i < 4; i++)
        for (let j = 0; j < 4; j++)
          normal[i][j] += states[STATE_LENGTH * patch[at] + STATE_VOLUME] * term[i] * term[j];
    });
    // A little damping of the slopes keeps thin patches tame.
    const damping = 1e-3 * (normal[1][1] + normal[2][2] + normal[3][3]);
    for (let i = 1; i < 4; i++) normal[i][i] += damping;
    const [filter] = invert(normal);
    const value = [0, 0, 0, 0, 0, 0];
    terms.forEach((term, at) => {
      const state = STATE_LENGTH * patch[at];
      const weight =
        states[state + STATE_VOLUME] *
        (filter[0] + filter[1] * term[1] + filter[2] * term[2] + filter[3] * term[3]);
      for (let c = 0; c < 6; c++) value[c] += weight * states[state + STATE_STRESS + COMPONENTS[c]];
    });
    this.recovered.set(key, value);
    return value;
  }

  private elementsAt(node: number, label: number): number[] {
    const { starts, columns } = this.uses;
    return Array.from(columns.subarray(starts[node], starts[node + 1])).filter(
      (element) => this.mesh.labels[element] === label,
    );
  }

  /** Whether the directions to the elements roughly cancel, as they do inside the solid. */
  private surrounds(patch: number[], origin: Vector3): boolean {
    const sum = [0, 0, 0];
    for (const offset of patch.map((element) => this.offsetOf(element, origin))) {
      const length = Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2);
      for (let axis = 0; axis < 3; axis++) sum[axis] += offset[axis] / length;
    }
    return Math.hypot(...sum) < 0.35 * patch.length;
  }

  private offsetOf(element: number, origin: Vector3): Vector3 {
    const { nodes, starts, corners } = this.mesh;
    const offset: Vector3 = [0, 0, 0];
    for (let at = starts[element]; at < starts[element + 1]; at++)
      for (let axis = 0; axis < 3; axis++)
        offset[axis] +=
          (nodes[3 * corners[at] + axis] - origin[axis]) / (starts[element + 1] - starts[element]);
    return offset;
  }
}
