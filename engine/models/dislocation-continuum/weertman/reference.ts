/** The analytic function η_ref that carries the tails, so that the unknown v = u − η_ref vanishes outside the box. */
import type { Wells } from './potential';
import type { Settings } from './schema';

export interface Reference {
  /** a_l and a_r of equation (12), and their mean. For the Laplacian, the widths of a tanh with those tails. */
  leftLength: number;
  rightLength: number;
  meanLength: number;
  slip(x: number): number;
  /** |∂x|η_ref, or −∂xx η_ref. */
  elasticStress(x: number): number;
}

const { PI } = Math;

export function referenceOf(wells: Wells, { operator, tails, referenceWidth }: Settings): Reference {
  const [leftLength, rightLength] = [wells.leftCurvature, wells.rightCurvature].map((curvature) =>
    operator === 'laplacian' ? 2 / Math.sqrt(curvature) : (2 * PI) / curvature,
  );
  const lengths = { leftLength, rightLength, meanLength: (leftLength + rightLength) / 2 };
  const width = referenceWidth * lengths.meanLength;
  const jump = wells.left - wells.right;
  const middle = (wells.left + wells.right) / 2;
  if (operator === 'laplacian')
    return {
      ...lengths,
      slip: (x) => middle - (jump / 2) * Math.tanh(x / width),
      elasticStress: (x) => (-jump * Math.tanh(x / width)) / (width * Math.cosh(x / width)) ** 2,
    };

  // Equations (36) and (37). The printed (36e) lacks the factor 2 of the last term.
  const refined = tails === 'refined';
  const odd = (jump * ((refined ? 1 / referenceWidth : 0) - 1)) / (2 * PI ** 2);
  const even = refined ? (jump * (rightLength - leftLength)) / (4 * PI ** 2 * width) : 0;
  return {
    ...lengths,
    slip(x) {
      const y = x / width;
      const q = Math.sqrt(1 + y * y);
      return middle - (jump / PI) * Math.atan(2 * PI * y) + (odd * y) / q ** 2 + even / q;
    },
    elasticStress(x) {
      const y = x / width;
      const q = Math.sqrt(1 + y * y);
      const core = (-4 * PI * jump * y) / (1 + (2 * PI * y) ** 2);
      return (core + (2 * odd * y) / q ** 4 + (2 * even * (q - y * Math.asinh(y))) / (PI * q ** 3)) / width;
    },
  };
}
