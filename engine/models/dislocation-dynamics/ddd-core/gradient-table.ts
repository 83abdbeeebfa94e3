/** The gradient of the Green's function over directions, for interpolation: see `addGradient` in segment.as.ts. */
import type { Vector3 } from '../../../declaration/outputs';
import { gaussLegendre } from '../../../numerics/legendre';
import type { Matrix } from '../../../numerics/matrix';
import { factorial, multiIndices } from '../../../numerics/multi-index';
import { CORE_MONOMIALS, TABLE_NODE_FLOATS } from './layout';
import { exactGradient, GRADIENT_LENGTH, spiralDirections } from './mura';

const CELL_COUNTS = [16, 24, 32, 48, 64, 96, 128];

export interface GradientTable {
  /** Along each edge of a face, which has three more nodes. */
  cells: number;
  values: Float32Array;
  /** The mean over directions z of the gradient times x·z and (x·z)³: the coefficients of the core's monomials in x. */
  coreMoments: Float64Array;
  /** The root mean square error of interpolation, over that of the gradient. */
  error: number;
}

type Gradient = (x: Vector3) => Float64Array;

/** Face f is at 1 along axis f, and u and v run along the next two axes. */
function onFace(face: number, u: number, v: number): Vector3 {
  return [0, 1, 2].map((axis) => [1, u, v][(axis + 3 - face) % 3]) as Vector3;
}

/** At the middle of cells, where it is greatest. */
function interpolationError(gradientAt: Gradient, cells: number): number {
  const weights = [-1, 9, 9, -1].map((weight) => weight / 16);
  let [error, size] = [0, 0];
  spiralDirections(24).forEach(([u, v], index) => {
    const at = (i: number, j: number): Float64Array =>
      gradientAt(onFace(index % 3, u + (2 * i) / cells, v + (2 * j) / cells));
    const difference = at(0, 0);
    size += Math.hypot(...difference) ** 2;
    weights.forEach((first, i) =>
      weights.forEach((second, j) =>
        at(i - 1.5, j - 1.5).forEach((value, c) => (difference[c] -= first * second * value)),
      ),
    );
    error += Math.hypot(...difference) ** 2;
  });
  return Math.sqrt(error / size);
}

function coreMoments(gradientAt: Gradient, rings: number): Float64Array {
  const powers = multiIndices(3).filter(([a, b, c]) => (a + b + c) % 2 === 1);
  const multinomials = powers.map(
    ([a, b, c]) => factorial(a + b + c) / (factorial(a) * factorial(b) * factorial(c)),
  );
  const moments = new Float64Array(CORE_MONOMIALS * GRADIENT_LENGTH);
  const { points, weights } = gaussLegendre(rings);
  // The products are even, so half of each ring is enough.
  points.forEach((height, ring) => {
    for (let step = 0; step < rings; step++) {
      const [radius, turn] = [Math.sqrt(1 - height ** 2), (Math.PI * step) / rings];
      const z: Vector3 = [radius * Math.cos(turn), radius * Math.sin(turn), height];
      const gradient = gradientAt(z);
      powers.forEach(([a, b, c], term) => {
        const weight = (multinomials[term] * z[0] ** a * z[1] ** b * z[2] ** c * weights[ring]) / (2 * rings);
        gradient.forEach((value, at) => (moments[GRADIENT_LENGTH * term + at] += weight * value));
      });
    }
  });
  return moments;
}

/** The coarsest table that has the accuracy, or else the finest. */
export function tabulateGradient(stiffness: Matrix, accuracy: number): GradientTable {
  const gradientAt = exactGradient(stiffness, accuracy / 100);
  const cells =
    CELL_COUNTS.find((count) => interpolationError(gradientAt, count) < accuracy) ?? Math.max(...CELL_COUNTS);
  const side = cells + 3;
  const values = new Float32Array(3 * side * side * TABLE_NODE_FLOATS);
  const place = (node: number): number => (2 * ((node % side) - 1)) / cells - 1;
  for (let node = 0; node < 3 * side * side; node++)
    values.set(
      gradientAt(onFace(Math.floor(node / side ** 2), place(node), place(Math.floor(node / side)))),
      TABLE_NODE_FLOATS * node,
    );
  return {
    cells,
    values,
    coreMoments: coreMoments(gradientAt, Math.min(cells, 48)),
    error: interpolationError(gradientAt, cells),
  };
}
