/** The paper's errors (44, 45): squared L² norms over those of the reference, in per cent. */
import type { Hierarchy } from '../../../fem/hierarchy';
import { holdersOf } from './enrichment';
import type { State } from './simulation';

export type Solution = Pick<State, 'leaves' | 'stresses' | 'coefficients'>;

/** `map` is the root mean square of |σ − σ_ref| in each leaf. The reference's leaves must be the finer ones. */
export function errorsOf(
  hierarchy: Hierarchy,
  solution: Solution,
  reference: Solution,
): { stress: number; displacement: number; map: Float32Array } {
  const holders = holdersOf(hierarchy, solution.leaves, reference.leaves);
  const exact = hierarchy.toNodal(reference.coefficients);
  const gap = hierarchy.toNodal(solution.coefficients).map((value, at) => value - exact[at]);
  const [squares, volumes] = [0, 1].map(() => new Float64Array(solution.leaves.length));
  const unused = new Float64Array(12);
  const integral = (values: Float64Array, leaf: number): number => {
    let total = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = 4 * leaf; at < 4 * leaf + 4; at++) {
        sum += values[3 * hierarchy.corners[at] + axis];
        total += values[3 * hierarchy.corners[at] + axis] ** 2;
      }
      total += sum * sum;
    }
    return total / 20;
  };
  let [stressNorm, displacementGap, displacementNorm] = [0, 0, 0];
  reference.leaves.forEach((leaf, point) => {
    const volume = hierarchy.gradientsOf(leaf, unused),
      holder = holders[point];
    for (let entry = 0; entry < 6; entry++) {
      const weight = entry < 3 ? volume : 2 * volume;
      squares[holder] +=
        weight * (solution.stresses[6 * holder + entry] - reference.stresses[6 * point + entry]) ** 2;
      stressNorm += weight * reference.stresses[6 * point + entry] ** 2;
    }
    volumes[holder] += volume;
    displacementGap += volume * integral(gap, leaf);
    displacementNorm += volume * integral(exact, leaf);
  });
  return {
    stress: (100 * squares.reduce((sum, square) => sum + square)) / (stressNorm || 1),
    displacement: (100 * displacementGap) / (displacementNorm || 1),
    map: Float32Array.from(squares, (square, leaf) => Math.sqrt(square / volumes[leaf])),
  };
}
