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
 * w = Im(A* ∇A)/Ψ² in region X (equation 14), as the angle between opposite neighbours. That is exact for a
 * rotated grain, whose phase must later be carried across wide cells.
 */
export function measureGradients(mesh: Mesh, spacing: number, bulk: number, gradients: Float64Array): void {
  const { amplitudes: a, rings } = mesh;
  const angle = (to: number, from: number): number =>
    Math.atan2(a[to + 1] * a[from] - a[to] * a[from + 1], a[to] * a[from] + a[to + 1] * a[from + 1]) /
    (2 * spacing);
  for (let node = 1; node <= mesh.count; node++) {
    if (mesh.polar[node]) continue;
    const ring = NEIGHBOURS * node;
    const solid = mesh.intensity(node) > 3 * (WEAK * bulk) ** 2;
    for (let part = 0; part < 6; part += 2) {
      gradients[6 * node + part] = solid
        ? angle(6 * rings[ring + EAST] + part, 6 * rings[ring + WEST] + part)
        : 0;
      gradients[6 * node + part + 1] = solid
        ? angle(6 * rings[ring + NORTH] + part, 6 * rings[ring + SOUTH] + part)
        : 0;
    }
  }
}

/** Removes islands among the finest nodes: each follows the majority of the 5 × 5 around it. */
function majority(mesh: Mesh, smooth: Uint8Array, allowed: Uint8Array): Uint8Array {
  const { count, rings, level } = mesh;
  // Where the finest nodes end, the last one stands for those beyond.
  const step = (node: number, side: number): number => {
    const next = rings[NEIGHBOURS * node + side];
    return next === 0 || next > count || level[next] > 0 ? node : next;
  };
  const sumOfFive = (values: Uint8Array, ahead: number, behind: number): Uint8Array => {
    const sums = new Uint8Array(count + 1);
    for (let node = 1; node <= count; node++) {
      if (level[node] > 0) continue;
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
  };
  const votes = sumOfFive(sumOfFive(smooth, EAST, WEST), NORTH, SOUTH);
  for (let node = 1; node <= count; node++)
    votes[node] = level[node] > 0 ? smooth[node] : votes[node] > 12 ? allowed[node] : 0;
  return votes;
}

/**
 * Moves nodes between the regions. Only the finest can be in X, so the coarser ones that no longer belong in P stay
 * there for now, and are returned to be refined.
 */
export function splitRegions(mesh: Mesh, rule: SplitRule, spacing: number, bulk: number): number[] {
  const { count, rings, level, polar, gradients } = mesh;
  measureGradients(mesh, spacing, bulk, gradients);
  // Ψ_j, then |w_j|.
  const sizes = new Float64Array(6 * (count + 1));
  const peaks = [bulk, bulk, bulk].map((value) => value / 2);
  for (let node = 1; node <= count; node++)
    for (let j = 0; j < 3; j++) {
      const at = 6 * node + 2 * j;
      peaks[j] = Math.max(peaks[j], (sizes[6 * node + j] = mesh.modulus(node, j)));
      sizes[6 * node + 3 + j] = Math.sqrt(
        gradients[at] * gradients[at] + gradients[at + 1] * gradients[at + 1],
      );
    }

  const strong = new Uint8Array(count + 1);
  let smooth: Uint8Array = new Uint8Array(count + 1);
  for (let node = 1; node <= count; node++) {
    const [at, ring] = [6 * node, NEIGHBOURS * node];
    if (
      sizes[at] < rule.gamma * peaks[0] ||
      sizes[at + 1] < rule.gamma * peaks[1] ||
      sizes[at + 2] < rule.gamma * peaks[2]
    )
      continue;
    strong[node] = smooth[node] = 1;
    for (let part = 0; part < 6 && smooth[node]; part++) {
      const dx =
        mesh.valueAt(sizes, 6, rings[ring + EAST], part) - mesh.valueAt(sizes, 6, rings[ring + WEST], part);
      const dy =
        mesh.valueAt(sizes, 6, rings[ring + NORTH], part) - mesh.valueAt(sizes, 6, rings[ring + SOUTH], part);
      const limit = (part < 3 ? rule.modulusSlope : rule.phaseCurvature) * spacing * (2 << level[node]);
      if (dx * dx + dy * dy > limit * limit) smooth[node] = 0;
    }
  }
  for (let pass = 0; pass < FILTER_PASSES; pass++) smooth = majority(mesh, smooth, strong);

  const unsettled: number[] = [];
  for (let node = 1; node <= count; node++)
    if (level[node] === 0) polar[node] = smooth[node];
    else if (polar[node] && !smooth[node]) unsettled.push(node);
  return unsettled;
}
