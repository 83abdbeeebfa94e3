/** Quadrature on one element of each shape, from which the kernels map all others. */
import type { Vector3 } from '../../declaration/outputs';
import { quadrature, type QuadraturePoint } from '../elements';

// prettier-ignore
const CUBE: Vector3[] = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];

/** A linear triangle times a linear segment, with three points times two. */
function wedgeRule(): QuadraturePoint[] {
  // prettier-ignore
  const slopes = [[-1, -1], [1, 0], [0, 1]];
  return [-1, 1].flatMap((sign) =>
    [0, 1, 2].map((near) => {
      const triangle = [0, 1, 2].map((corner) => (corner === near ? 2 / 3 : 1 / 6));
      const segment = [-1, 1].map((end) => (1 + (end * sign) / Math.sqrt(3)) / 2);
      return {
        volume: 1 / 12,
        values: segment.flatMap((height) => triangle.map((value) => height * value)),
        gradients: segment.flatMap((height, end) =>
          slopes.map(([r, s], corner): Vector3 => [height * r, height * s, (2 * end - 1) * triangle[corner]]),
        ),
      };
    }),
  );
}

/** By the number of corners. */
export const REFERENCE_RULES: Record<number, QuadraturePoint[]> = {
  4: quadrature('tetrahedron', [CUBE[0], CUBE[1], CUBE[3], CUBE[4]]),
  5: quadrature('pyramid', [...CUBE.slice(0, 4), [0.5, 0.5, 1]]),
  6: wedgeRule(),
  8: quadrature('hexahedron', CUBE),
};
