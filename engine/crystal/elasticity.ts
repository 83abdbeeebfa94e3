/** Elastic constants as matrices. */
import { matrixOf, product, transpose, type Matrix } from '../numerics/matrix';
import type { Elasticity } from './material';

/** Lamé's constants. */
export interface Isotropic {
  lambda: number;
  mu: number;
}

export function fromBulkAndShear(bulk: number, mu: number): Isotropic {
  return { lambda: bulk - (2 * mu) / 3, mu };
}

export function bulkModulus({ lambda, mu }: Isotropic): number {
  return lambda + (2 * mu) / 3;
}

/** In Mandel's form, for a crystal whose unique axis is z. */
function mandelMatrix(c11: number, c12: number, c13: number, c33: number, c44: number, c66: number): Matrix {
  const diagonal = [c11, c11, c33, 2 * c44, 2 * c44, 2 * c66];
  return matrixOf(6, (i, j) => (i === j ? diagonal[i] : i > 2 || j > 2 ? 0 : i + j === 1 ? c12 : c13));
}

export function isotropicStiffness({ lambda, mu }: Isotropic): Matrix {
  return mandelMatrix(lambda + 2 * mu, lambda, lambda, lambda + 2 * mu, mu, mu);
}

/** The stiffness in the crystal frame, in Mandel's form. */
export function stiffness(elasticity: Elasticity): Matrix {
  if (elasticity.symmetry === 'isotropic') {
    const { youngsModulus: young, poissonRatio: nu } = elasticity;
    return isotropicStiffness(fromBulkAndShear(young / (3 - 6 * nu), young / (2 + 2 * nu)));
  }
  const { c11, c12, c44 } = elasticity;
  if (elasticity.symmetry === 'cubic') return mandelMatrix(c11, c12, c12, c11, c44, c44);
  return mandelMatrix(c11, c12, elasticity.c13, elasticity.c33, c44, (c11 - c12) / 2);
}

const [R2, R3, R6] = [2, 3, 6].map((value) => 1 / Math.sqrt(value));

/**
 * An orthonormal basis, as Mandel vectors: five deviators, then the identity. In it a cubic stiffness is diagonal,
 * and a hexagonal one only couples the second deviator, which is axial, to the identity.
 */
export const DEVIATORIC_BASIS: Matrix = [
  [-R2, R2, 0, 0, 0, 0],
  [-R6, -R6, 2 * R6, 0, 0, 0],
  [0, 0, 0, 1, 0, 0],
  [0, 0, 0, 0, 1, 0],
  [0, 0, 0, 0, 0, 1],
  [R3, R3, R3, 0, 0, 0],
];

export function inDeviatoricBasis(mandel: Matrix): Matrix {
  return product(product(DEVIATORIC_BASIS, mandel), transpose(DEVIATORIC_BASIS));
}

/** The bulk modulus, and the shear moduli along the five deviators. Their mean is Voigt's for a random texture. */
export function principalModuli(mandel: Matrix): { bulk: number; shear: number[] } {
  const matrix = inDeviatoricBasis(mandel);
  return { bulk: matrix[5][5] / 3, shear: [0, 1, 2, 3, 4].map((index) => matrix[index][index] / 2) };
}
