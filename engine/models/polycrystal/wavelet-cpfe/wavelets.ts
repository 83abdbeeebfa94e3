/** Lifted wavelets on the hierarchy: ψ = 2φ − a N_a − a′ N_b for the midpoint of (a, b), with ∫ψ = 0. */
import type { Hierarchy } from '../../../fem/hierarchy';

export class Wavelets {
  /** ∫N of each node's hat at the node's own scale. It falls eightfold with each finer scale. */
  private readonly integrals: Float64Array;
  /** The midpoints of each scale. */
  private readonly byScale: number[][] = [];

  /** Every element around each of `midpoints` must have been split. */
  constructor(
    private readonly hierarchy: Hierarchy,
    midpoints: Iterable<number>,
  ) {
    const { corners, scales, nodeScales, parents } = hierarchy;
    this.integrals = new Float64Array(hierarchy.nodeCount);
    const volumes = new Float64Array(scales.length);
    const unused = new Float64Array(12);
    for (let element = 0; element < scales.length; element++) {
      volumes[element] =
        scales[element] > 0 ? volumes[parents[element]] / 8 : hierarchy.gradientsOf(element, unused);
      for (let at = 4 * element; at < 4 * element + 4; at++)
        if (nodeScales[corners[at]] === scales[element]) this.integrals[corners[at]] += volumes[element] / 4;
    }
    for (const node of midpoints) (this.byScale[nodeScales[node]] ??= []).push(node);
  }

  /** a = ∫φ/∫N for an end of a midpoint, where N is one scale coarser. */
  lifting(node: number, end: number): number {
    const { nodeScales } = this.hierarchy;
    return (this.integrals[node] * 8 ** (nodeScales[node] - 1 - nodeScales[end])) / this.integrals[end];
  }

  /** From nodal values, three for each node, to details at the midpoints and coarse values. In place. */
  forward(values: Float64Array): Float64Array {
    for (const nodes of this.byScale.filter(Boolean).reverse()) {
      for (const node of nodes)
        for (let at = 3 * node; at < 3 * node + 3; at++)
          values[at] = (values[at] - this.hierarchy.meanOfEnds(values, at)) / 2;
      this.lift(nodes, values, 1);
    }
    return values;
  }

  inverse(values: Float64Array): Float64Array {
    for (const nodes of this.byScale.filter(Boolean)) {
      this.lift(nodes, values, -1);
      for (const node of nodes)
        for (let at = 3 * node; at < 3 * node + 3; at++)
          values[at] = 2 * values[at] + this.hierarchy.meanOfEnds(values, at);
    }
    return values;
  }

  private lift(nodes: number[], values: Float64Array, sign: number): void {
    for (const node of nodes)
      for (let side = 0; side < 2; side++) {
        const end = this.hierarchy.ends[2 * node + side];
        const factor = sign * this.lifting(node, end);
        for (let axis = 0; axis < 3; axis++) values[3 * end + axis] += factor * values[3 * node + axis];
      }
  }
}

/** Adds the midpoints whose detail exceeds `threshold` to `kept`, largest first, with their missing ancestors. */
export function select(
  { ends, nodeScales }: Hierarchy,
  details: Float64Array,
  among: number[],
  threshold: number,
  kept: ReadonlySet<number>,
  limit: number,
): Set<number> {
  const chosen = new Set(kept);
  const activate = (node: number): void => {
    if (nodeScales[node] === 0 || chosen.has(node)) return;
    chosen.add(node);
    activate(ends[2 * node]);
    activate(ends[2 * node + 1]);
  };
  const sized = among.map((node) => [
    node,
    Math.max(Math.abs(details[3 * node]), Math.abs(details[3 * node + 1]), Math.abs(details[3 * node + 2])),
  ]);
  for (const [node] of sized
    .filter(([, size]) => size > threshold)
    .sort((a, b) => b[1] - a[1] || a[0] - b[0]))
    if (chosen.size < limit) activate(node);
  return chosen;
}
