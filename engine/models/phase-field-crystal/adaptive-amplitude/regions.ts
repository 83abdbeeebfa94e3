/** The split into the Cartesian region X and the polar region P (Table I). */
import { EAST, NEIGHBOURS, NORTH, SOUTH, WEST } from './layout';
import type { Mesh } from './mesh';

export interface SplitRule {
  gamma: number;
  modulusSlope: number;
  phaseCurvature: number;
}

/** Below this share of the bulk modulus a phase means little, and its gradient is left at 0. */
const WEAK = 0.25;
const FILTER_PASSES = 2;

/**
 * w = Im(A* ∇A)/Ψ² at a node of region X (equation 14), as the angle between opposite neighbours. That is exact for
 * a rotated grain, whose phase must later be carried across wide cells.
 */
function measureGradient(
  mesh: Mesh,
  node: number,
  spacing: number,
  bulk: number,
  gradients: Float64Array,
): void {
  const { amplitudes: a, rings } = mesh;
  const solid = mesh.intensity(node) > 3 * (WEAK * bulk) ** 2;
  for (let part = 0; part < 6; part++) {
    const re = part & 6;
    const to = 6 * rings[NEIGHBOURS * node + (part & 1 ? NORTH : EAST)] + re;
    const from = 6 * rings[NEIGHBOURS * node + (part & 1 ? SOUTH : WEST)] + re;
    gradients[6 * node + part] = solid
      ? Math.atan2(a[to + 1] * a[from] - a[to] * a[from + 1], a[to] * a[from] + a[to + 1] * a[from + 1]) /
        (2 * spacing)
      : 0;
  }
}

export function measureGradients(mesh: Mesh, spacing: number, bulk: number, gradients: Float64Array): void {
  for (let node = 1; node <= mesh.count; node++)
    if (!mesh.polar[node]) measureGradient(mesh, node, spacing, bulk, gradients);
}

/** Each of the listed nodes gets the sum of five values along one axis. Where the finest nodes end, the last stands for those beyond. */
function sumOfFive(
  mesh: Mesh,
  nodes: Int32Array,
  values: Uint8Array,
  ahead: number,
  behind: number,
): Uint8Array {
  const { count, rings, level } = mesh;
  const step = (node: number, side: number): number => {
    const next = rings[NEIGHBOURS * node + side];
    return next === 0 || next > count || level[next] > 0 ? node : next;
  };
  const sums = new Uint8Array(count + 1);
  for (let entry = 0; entry < nodes.length; entry++) {
    const node = nodes[entry];
    const after = step(node, ahead);
    const before = step(node, behind);
    sums[node] =
      values[node] +
      values[after] +
      values[step(after, ahead)] +
      values[before] +
      values[step(before, behind)];
  }
  return sums;
}

/** Removes islands among `nodes`, which are of the finest: each follows the majority of the 5 × 5 around it. */
function filterIslands(mesh: Mesh, nodes: Int32Array, smooth: Uint8Array, allowed: Uint8Array): void {
  const votes = sumOfFive(mesh, nodes, sumOfFive(mesh, nodes, smooth, EAST, WEST), NORTH, SOUTH);
  for (let entry = 0; entry < nodes.length; entry++)
    smooth[nodes[entry]] = votes[nodes[entry]] > 12 ? allowed[nodes[entry]] : 0;
}

/** Whether each of three values, one for each amplitude, changes around a node by at most `slope` in unit length. */
function isFlat(mesh: Mesh, node: number, values: Float64Array, slope: number, spacing: number): boolean {
  const { rings } = mesh;
  const ring = NEIGHBOURS * node;
  const limit = slope * spacing * (2 << mesh.level[node]);
  for (let j = 0; j < 3; j++) {
    const dx =
      mesh.valueAt(values, 3, rings[ring + EAST], j) - mesh.valueAt(values, 3, rings[ring + WEST], j);
    const dy =
      mesh.valueAt(values, 3, rings[ring + NORTH], j) - mesh.valueAt(values, 3, rings[ring + SOUTH], j);
    if (dx * dx + dy * dy > limit * limit) return false;
  }
  return true;
}

/** Ψ_j of every node, and 1 where all three reach the share γ of their peaks. */
function strongNodes(mesh: Mesh, gamma: number, bulk: number): { moduli: Float64Array; strong: Uint8Array } {
  const { count } = mesh;
  const moduli = mesh.scratch('moduli', 3);
  const strong = new Uint8Array(count + 1);
  const peaks = new Float64Array(3).fill(bulk / 2);
  for (let node = 1; node <= count; node++)
    for (let j = 0; j < 3; j++) {
      const modulus = (moduli[3 * node + j] = mesh.modulus(node, j));
      if (modulus > peaks[j]) peaks[j] = modulus;
    }
  const [first, second, third] = peaks.map((peak) => gamma * peak);
  for (let node = 1, at = 3; node <= count; node++, at += 3)
    if (moduli[at] >= first && moduli[at + 1] >= second && moduli[at + 2] >= third) strong[node] = 1;
  return { moduli, strong };
}

/**
 * Moves nodes between the regions. Only the finest can be in X, so the coarser ones that no longer belong in P stay
 * there for now, and are returned to be refined.
 */
export function splitRegions(mesh: Mesh, rule: SplitRule, spacing: number, bulk: number): number[] {
  const { count, rings, level, polar, gradients } = mesh;
  const { moduli, strong } = strongNodes(mesh, rule.gamma, bulk);

  // Measuring w is the dearest part, so it is done only in and beside what may be in P.
  const slopes = mesh.scratch('phase slopes', 3);
  const known = new Uint8Array(count + 1);
  const measure = (node: number): void => {
    if (node === 0 || node > count || known[node]) return;
    known[node] = 1;
    if (!polar[node]) measureGradient(mesh, node, spacing, bulk, gradients);
    for (let j = 0, at = 6 * node; j < 3; j++, at += 2)
      slopes[3 * node + j] = Math.sqrt(gradients[at] * gradients[at] + gradients[at + 1] * gradients[at + 1]);
  };
  const measureAround = (node: number): void => {
    measure(node);
    for (let side = EAST; side <= SOUTH; side++) measure(rings[NEIGHBOURS * node + side]);
  };
  for (const parent of mesh.parents) measure(parent);

  const smooth = new Uint8Array(count + 1);
  const finest = new Int32Array(count);
  let length = 0;
  for (let node = 1; node <= count; node++) {
    if (level[node] === 0 && moduli[3 * node] > WEAK * bulk) finest[length++] = node;
    if (!strong[node] || !isFlat(mesh, node, moduli, rule.modulusSlope, spacing)) continue;
    measureAround(node);
    smooth[node] = +isFlat(mesh, node, slopes, rule.phaseCurvature, spacing);
  }
  for (let pass = 0; pass < FILTER_PASSES; pass++)
    filterIslands(mesh, finest.subarray(0, length), smooth, strong);

  const unsettled: number[] = [];
  for (let node = 1; node <= count; node++) {
    if (smooth[node] || polar[node]) measureAround(node);
    if (level[node] > 0 && polar[node] && !smooth[node]) unsettled.push(node);
  }
  for (let node = 1; node <= count; node++) if (level[node] === 0) polar[node] = smooth[node];
  return unsettled;
}
