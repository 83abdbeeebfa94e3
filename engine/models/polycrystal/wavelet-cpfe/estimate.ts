/** The Jacobi estimate of the next scale: each candidate's linearised residual over its own stiffness. */
import { EDGES } from '../../../fem/hierarchy';
import { TANGENT_DILATATION, TANGENT_LENGTH, TANGENT_VOLUME_SHARE } from '../../../fem/layout';
import type { Points } from '../cpfe-core/points';
import type { Enrichment } from './enrichment';

/** A record holds a stress by rows, then for each component i the moduli A_iJiL. */
const RECORD = 36;

/** P + A : ∇δ + Z d(ln J̄) and the moduli, for each point. */
function linearisedRecords(
  { space, stresses, tangents, options, count }: Points,
  change: Float64Array,
): Float64Array {
  const { patches, entries, gradients, volumes } = space;
  const records = new Float64Array(RECORD * count);
  const slope = new Float64Array(9);
  for (let patch = 0; patch + 1 < patches.length; patch++) {
    let [dilatation, volume] = [0, 0];
    for (let point = patches[patch]; point < patches[patch + 1]; point++) {
      const at = TANGENT_LENGTH * point;
      slope.fill(0);
      for (let entry = entries.starts[point]; entry < entries.starts[point + 1]; entry++)
        for (let i = 0; i < 3; i++)
          for (let j = 0; j < 3; j++)
            slope[3 * i + j] += change[3 * entries.columns[entry] + i] * gradients[3 * entry + j];
      for (let row = 0; row < 9; row++) {
        let sum = stresses[9 * point + row];
        for (let column = 0; column < 9; column++) sum += tangents[at + 9 * row + column] * slope[column];
        records[RECORD * point + row] = sum;
        dilatation += tangents[at + TANGENT_VOLUME_SHARE + row] * slope[row];
      }
      volume += volumes[point];
    }
    for (let point = patches[patch]; point < patches[patch + 1]; point++)
      for (let row = 0, at = TANGENT_LENGTH * point; row < 9; row++) {
        const z = options.fBar ? tangents[at + TANGENT_DILATATION + row] : 0;
        records[RECORD * point + row] += z * dilatation;
        // A finer function changes the volume of its own patch, so it meets the bulk stiffness that F-bar moved out of A.
        for (let l = 0, first = row - (row % 3); l < 3; l++)
          records[RECORD * point + 9 + 3 * row + l] =
            tangents[at + 9 * row + first + l] +
            (z * tangents[at + TANGENT_VOLUME_SHARE + first + l] * volume) / volumes[point];
      }
  }
  return records;
}

/**
 * The estimated coefficients of the inactive midpoints, up to scale `scales`, whose ends are both active. `change`
 * solves the problem that is linearised at the points' last update. Children take their parent's stress and tangent.
 */
export function estimate(
  enrichment: Enrichment,
  points: Points,
  change: Float64Array,
  factor: number,
  scales: number,
): Map<number, number[]> {
  const { hierarchy } = enrichment.ground;
  const { corners } = hierarchy;
  const records = linearisedRecords(points, change);
  const pointOf = new Map(enrichment.leaves.map((leaf, point) => [leaf, point]));
  /** Three residuals, then three stiffnesses. */
  const sums = new Map<number, number[]>();
  const g = new Float64Array(12);

  const candidatesOf = (element: number): number[] => {
    if (hierarchy.scales[element] >= scales) return [];
    return EDGES.flatMap(([from, to]) => {
      const a = corners[4 * element + from],
        b = corners[4 * element + to];
      if (!enrichment.isActive(a) || !enrichment.isActive(b)) return [];
      hierarchy.childrenOf(element);
      const node = hierarchy.midpointOf(a, b) as number;
      return enrichment.isActive(node) ? [] : [node];
    });
  };
  const test = (child: number, candidates: number[], record: Float64Array): void => {
    const volume = hierarchy.gradientsOf(child, g);
    for (let corner = 0; corner < 4; corner++) {
      const node = corners[4 * child + corner];
      if (!candidates.includes(node)) continue;
      const sum = sums.get(node) ?? (sums.set(node, [0, 0, 0, 0, 0, 0]).get(node) as number[]);
      const x = g[3 * corner],
        y = g[3 * corner + 1],
        z = g[3 * corner + 2];
      for (let i = 0; i < 3; i++) {
        sum[i] -= volume * (record[3 * i] * x + record[3 * i + 1] * y + record[3 * i + 2] * z);
        for (let j = 0, at = 9 + 9 * i; j < 3; j++, at += 3)
          sum[3 + i] +=
            volume * g[3 * corner + j] * (record[at] * x + record[at + 1] * y + record[at + 2] * z);
      }
    }
  };
  /** Returns the element's mean record. */
  const visit = (element: number): Float64Array => {
    const point = pointOf.get(element);
    const candidates = candidatesOf(element);
    const mean =
      point === undefined ? new Float64Array(RECORD) : records.subarray(RECORD * point, RECORD * (point + 1));
    if (point !== undefined && candidates.length === 0) return mean;
    for (let first = hierarchy.childrenOf(element), child = first; child < first + 8; child++) {
      const record = point === undefined ? visit(child) : mean;
      if (point === undefined) for (let at = 0; at < RECORD; at++) mean[at] += record[at] / 8;
      if (candidates.length > 0) test(child, candidates, record);
    }
    return mean;
  };
  hierarchy.mesh.grain.forEach((_, root) => visit(root));
  enrichment.visitTractions((_, midpoints, axis, force) => {
    for (const sum of midpoints.map((node) => sums.get(node))) if (sum) sum[axis] += (factor * force) / 4;
  });
  for (const [node, sum] of sums)
    sums.set(
      node,
      [0, 1, 2].map((axis) =>
        (enrichment.fixedAt(node) >> axis) & 1 ? 0 : sum[axis] / Math.abs(sum[3 + axis]),
      ),
    );
  return sums;
}
