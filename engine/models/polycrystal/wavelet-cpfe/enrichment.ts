/** The space of the starting mesh's functions and a set of active midpoints, on the leaves that it needs. */
import { cornerAreas } from '../../../fem/conditions';
import { EDGES, type Hierarchy } from '../../../fem/hierarchy';
import type { Space } from '../../../fem/space';
import type { Coarsening } from '../../../numerics/sparse/multigrid';
import type { Loads } from '../cpfe-core/body';
import type { Boundary } from '../cpfe-core/boundary';

/**
 * Both bases span the same space. `hierarchical` is the paper's: a midpoint's unknown is a correction to the mean of
 * its ends. In `nodal` it is the displacement itself, which gives a sparser matrix and suits multigrid.
 */
export type Basis = 'nodal' | 'hierarchical';

/** What stays the same through a run. */
export interface Ground {
  hierarchy: Hierarchy;
  /** The F-bar patches of the starting mesh. */
  patches: number[][];
  boundary: Boundary;
  basis: Basis;
  /** For each node so far, a bit for each condition that prescribes it. */
  marks: number[];
}

type Expansion = Map<number, number>;

export class Enrichment {
  readonly leaves: number[] = [];
  /** The node of each function. */
  readonly nodes: number[] = [];
  private readonly patchStarts = [0];
  private readonly functionOf: Int32Array;
  private readonly expansions = new Map<number, Expansion>();

  /** `midpoints` must hold the ends of each of its members, unless they are in the starting mesh. */
  constructor(
    readonly ground: Ground,
    readonly midpoints: ReadonlySet<number>,
  ) {
    const { hierarchy, patches } = ground;
    for (const patch of patches) this.collect(patch);
    this.functionOf = new Int32Array(hierarchy.nodeCount).fill(-1);
    for (const leaf of this.leaves)
      for (let corner = 4 * leaf; corner < 4 * leaf + 4; corner++) {
        const node = hierarchy.corners[corner];
        if (this.functionOf[node] < 0 && this.isActive(node))
          this.functionOf[node] = this.nodes.push(node) - 1;
      }
  }

  isActive(node: number): boolean {
    return this.ground.hierarchy.nodeScales[node] === 0 || this.midpoints.has(node);
  }

  /** An element is split if an active function is not linear on it. */
  isSplit(element: number): boolean {
    const { hierarchy } = this.ground;
    const { corners } = hierarchy;
    return EDGES.some(([a, b]) =>
      this.midpoints.has(hierarchy.midpointOf(corners[4 * element + a], corners[4 * element + b]) ?? -1),
    );
  }

  space(): Space {
    const { hierarchy, basis } = this.ground;
    const volumes = new Float64Array(this.leaves.length);
    const starts = new Uint32Array(this.leaves.length + 1);
    const [columns, gradients]: number[][] = [[], []];
    const own = new Float64Array(12);
    this.leaves.forEach((leaf, point) => {
      volumes[point] = hierarchy.gradientsOf(leaf, own);
      for (let corner = 0; corner < 4; corner++) {
        const add = (weight: number, number: number): void => {
          let entry = columns.indexOf(number, starts[point]);
          if (entry < 0) [entry] = [columns.push(number) - 1, gradients.push(0, 0, 0)];
          for (let axis = 0; axis < 3; axis++) gradients[3 * entry + axis] += weight * own[3 * corner + axis];
        };
        const node = hierarchy.corners[4 * leaf + corner];
        if (basis === 'nodal' && this.functionOf[node] >= 0) add(1, this.functionOf[node]);
        else this.expansion(node).forEach(add);
      }
      starts[point + 1] = columns.length;
    });
    return {
      positions: this.gather(hierarchy.nodes),
      volumes,
      entries: { starts, columns: Uint32Array.from(columns) },
      gradients: Float64Array.from(gradients),
      patches: Uint32Array.from(this.patchStarts),
      coarsenings: basis === 'nodal' ? this.coarsenings() : [],
    };
  }

  /** A midpoint is prescribed where both of its ends are, by one condition, and then its correction is zero. */
  fixedAt(node: number): number {
    const { hierarchy, boundary, marks } = this.ground;
    for (let next = marks.length; next <= node; next++)
      marks.push(marks[hierarchy.ends[2 * next]] & marks[hierarchy.ends[2 * next + 1]]);
    return (
      marks[node] &&
      boundary.conditions.reduce((bits, { axis }, index) => bits | (((marks[node] >> index) & 1) << axis), 0)
    );
  }

  /** Visits the loaded triangles at every scale that the active functions need, with the traction times the area. */
  visitTractions(
    visit: (corners: number[], midpoints: number[], axis: number, force: number, split: boolean) => void,
  ): void {
    const { hierarchy, boundary } = this.ground;
    const descend = (corners: number[], axis: number, force: number): void => {
      const midpoints = corners.map(
        (node, index) => hierarchy.midpointOf(node, corners[(index + 1) % 3]) ?? -1,
      );
      const split = midpoints.some((node) => this.midpoints.has(node));
      visit(corners, midpoints, axis, force, split);
      if (!split) return;
      corners.forEach((node, index) =>
        descend([node, midpoints[index], midpoints[(index + 2) % 3]], axis, force / 4),
      );
      descend(midpoints, axis, force / 4);
    };
    for (const { prescribed, sides, axis, value } of boundary.conditions)
      if (!prescribed)
        for (const side of sides) descend(side, axis, 3 * value * cornerAreas(hierarchy.nodes, side)[0]);
  }

  loads(): Loads {
    const forces = new Float64Array(3 * this.nodes.length);
    this.visitTractions((corners, _, axis, force, split) => {
      if (!split)
        for (const node of corners)
          this.expansion(node).forEach(
            (weight, number) => (forces[3 * number + axis] += (weight * force) / 3),
          );
    });
    return {
      fixed: this.nodes.map((node) => this.fixedAt(node)),
      displacements: this.toUnknowns(this.ground.boundary.loads.displacements),
      forces,
    };
  }

  /** From hierarchical coefficients by node. */
  toUnknowns(coefficients: Float64Array): Float64Array {
    return this.gather(
      this.ground.basis === 'nodal' ? this.ground.hierarchy.toNodal(coefficients) : coefficients,
    );
  }

  toCoefficients(unknowns: Float64Array): Float64Array {
    const { hierarchy, basis } = this.ground;
    const values = new Float64Array(3 * this.functionOf.length);
    this.nodes.forEach((node, number) => values.set(unknowns.subarray(3 * number, 3 * number + 3), 3 * node));
    if (basis === 'hierarchical') return values;
    return values.map((value, at) =>
      this.functionOf[Math.floor(at / 3)] < 0 ? 0 : value - hierarchy.meanOfEnds(values, at),
    );
  }

  private gather(byNode: ArrayLike<number>): Float64Array {
    return new Float64Array(3 * this.nodes.length).map(
      (_, at) => byNode[3 * this.nodes[Math.floor(at / 3)] + (at % 3)] ?? 0,
    );
  }

  /** The siblings that are not split stay one patch. */
  private collect(siblings: number[]): void {
    const split = siblings.filter((element) => this.isSplit(element));
    if (split.length < siblings.length)
      this.patchStarts.push(this.leaves.push(...siblings.filter((element) => !split.includes(element))));
    for (const element of split)
      this.collect(
        [0, 1, 2, 3, 4, 5, 6, 7].map((child) => this.ground.hierarchy.childrenOf(element) + child),
      );
  }

  /** The value of each function at a node. */
  private expansion(node: number): Expansion {
    const known = this.expansions.get(node);
    if (known) return known;
    const { hierarchy, basis } = this.ground;
    const active = this.functionOf[node] >= 0;
    const values: Expansion = new Map(active ? [[this.functionOf[node], 1]] : []);
    if (hierarchy.nodeScales[node] > 0 && (!active || basis === 'hierarchical'))
      for (const end of hierarchy.ends.slice(2 * node, 2 * node + 2))
        this.expansion(end).forEach((weight, number) =>
          values.set(number, (values.get(number) ?? 0) + weight / 2),
        );
    this.expansions.set(node, values);
    return values;
  }

  /** Each coarsening drops the functions of the finest scale that is left. */
  private coarsenings(): Coarsening[] {
    const { nodeScales, ends } = this.ground.hierarchy;
    const found: Coarsening[] = [];
    let fine = this.nodes;
    for (let scale = fine.reduce((most, node) => Math.max(most, nodeScales[node]), 0); scale > 0; scale--) {
      const kept = Uint32Array.from(fine.keys()).filter((row) => nodeScales[fine[row]] < scale);
      const coarse = Array.from(kept, (row) => fine[row]);
      const rowOf = new Map(coarse.map((node, row) => [node, row]));
      const [starts, columns, weights]: number[][] = [[0], [], []];
      for (const node of fine) {
        const sources = nodeScales[node] < scale ? [node] : [ends[2 * node], ends[2 * node + 1]];
        for (const source of sources)
          weights[columns.push(rowOf.get(source) as number) - 1] = 1 / sources.length;
        starts.push(columns.length);
      }
      found.push({
        kept,
        prolongation: {
          starts: Uint32Array.from(starts),
          columns: Uint32Array.from(columns),
          weights: Float64Array.from(weights),
        },
      });
      fine = coarse;
    }
    return found;
  }
}

/** Every midpoint up to a scale. */
export function uniformMidpoints(hierarchy: Hierarchy, scale: number): Set<number> {
  for (let element = 0; element < hierarchy.scales.length; element++)
    if (hierarchy.scales[element] < scale) hierarchy.childrenOf(element);
  return new Set(
    Array.from(hierarchy.nodeScales.keys()).filter(
      (node) => hierarchy.nodeScales[node] > 0 && hierarchy.nodeScales[node] <= scale,
    ),
  );
}

/** For each of the finer leaves, the place among `leaves` of the one that holds it. */
export function holdersOf(
  { parents }: Hierarchy,
  leaves: ArrayLike<number>,
  finer: ArrayLike<number>,
): Int32Array {
  const places = new Int32Array(parents.length).fill(-1);
  for (let place = 0; place < leaves.length; place++) places[leaves[place]] = place;
  return Int32Array.from(finer, (leaf) => {
    let holder = leaf;
    while (places[holder] < 0) holder = parents[holder];
    return places[holder];
  });
}
