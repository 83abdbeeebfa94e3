/** Stiffness of any symmetry, as Voigt's 6 × 6 matrix in the order 11, 22, 33, 23, 13, 12. */
import { stiffness } from '../../../crystal/elasticity';
import type { Elasticity } from '../../../crystal/material';
import { rotate, type Quaternion } from '../../../crystal/orientation';
import type { Vector3 } from '../../../declaration/outputs';
import { identity, matrixOf, product, transpose, type Matrix } from '../../../numerics/matrix';

// prettier-ignore
export const VOIGT_PAIRS = [[0, 0], [1, 1], [2, 2], [1, 2], [0, 2], [0, 1]];
export const voigtIndex = (i: number, j: number): number => (i === j ? i : 6 - i - j);

export interface IsotropicModuli {
  shearModulus: number;
  poissonRatio: number;
}

export function voigtStiffness(elasticity: Elasticity): Matrix {
  const mandel = stiffness(elasticity);
  const factor = (index: number): number => (index > 2 ? Math.SQRT2 : 1);
  return matrixOf(6, (i, j) => mandel[i][j] / (factor(i) * factor(j)));
}

export function isotropicVoigt({ shearModulus, poissonRatio }: IsotropicModuli): Matrix {
  const youngsModulus = 2 * shearModulus * (1 + poissonRatio);
  return voigtStiffness({ symmetry: 'isotropic', youngsModulus, poissonRatio });
}

/** From the crystal's axes to the sample's. */
export function rotatedStiffness(voigt: Matrix, orientation: Quaternion): Matrix {
  const r = transpose(identity(3).map((axis) => rotate(orientation, axis as Vector3)));
  const bond = matrixOf(6, (row, column) => {
    const [[i, j], [k, l]] = [VOIGT_PAIRS[row], VOIGT_PAIRS[column]];
    return r[i][k] * r[j][l] + (k === l ? 0 : r[i][l] * r[j][k]);
  });
  return product(product(bond, voigt), transpose(bond));
}

/** Voigt's average over all orientations. */
export function averagedModuli(c: Matrix): IsotropicModuli {
  const normal = c[0][0] + c[1][1] + c[2][2];
  const coupling = c[0][1] + c[0][2] + c[1][2];
  const bulk = (normal + 2 * coupling) / 9;
  const shearModulus = (normal - coupling + 3 * (c[3][3] + c[4][4] + c[5][5])) / 15;
  return { shearModulus, poissonRatio: (3 * bulk - 2 * shearModulus) / (6 * bulk + 2 * shearModulus) };
}

/** By the pivots of Gaussian elimination. */
export function isPositiveDefinite(matrix: Matrix): boolean {
  const rows = matrix.map((row) => [...row]);
  return rows.every((leading, pivot) => {
    for (const row of rows.slice(pivot + 1)) {
      const factor = row[pivot] / leading[pivot];
      leading.forEach((value, column) => (row[column] -= factor * value));
    }
    return leading[pivot] > 1e-9 * matrix[pivot][pivot] && leading[pivot] > 0;
  });
}
