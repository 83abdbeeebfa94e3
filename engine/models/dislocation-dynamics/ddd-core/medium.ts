/** An infinite elastic solid, as the segment kernels need it. */
import type { Heap } from '../../../compute/heap';
import { once } from '../../../declaration/check';
import { gaussLegendre } from '../../../numerics/legendre';
import { invert, type Matrix } from '../../../numerics/matrix';
import { tabulateGradient, type GradientTable } from './gradient-table';
import * as layout from './layout';
import { anisotropyOf } from './mura';
import { averagedModuli, isotropicVoigt, voigtIndex, type IsotropicModuli } from './stiffness';

export interface Medium {
  stiffness: Matrix;
  /** If given, segments use the closed form and not the table. */
  isotropic?: IsotropicModuli;
  anisotropy: number;
  coreRadius: number;
  /** The relative error that quadrature and interpolation aim at, for one pair. */
  accuracy: number;
  table(): GradientTable;
}

export function mediumOf(elasticity: Matrix | IsotropicModuli, coreRadius: number, accuracy: number): Medium {
  const [stiffness, isotropic] = Array.isArray(elasticity)
    ? [elasticity]
    : [isotropicVoigt(elasticity), elasticity];
  // Distant sides of a loop nearly cancel, which magnifies the table's error but not the quadrature's.
  const table = once(() => tabulateGradient(stiffness, accuracy / 10));
  return { stiffness, isotropic, anisotropy: anisotropyOf(stiffness), coreRadius, accuracy, table };
}

/** The core changes the field by about 3a²/r², so beyond this distance it is ignored. */
export const coreRange = ({ coreRadius, accuracy }: Medium): number => coreRadius * Math.sqrt(3 / accuracy);

/**
 * The distance, in half lengths of a piece, from which `count` Gauss points are enough. Their error falls as ρ^(−2 count),
 * where ρ sizes the ellipse about the piece that is free of singularities. Anisotropy brings those nearer.
 */
export function gaussReach({ accuracy, anisotropy }: Medium, count: number): number {
  const rho = (10 / accuracy) ** (1 / (2 * count));
  return Math.max(rho + 1 / rho, Math.sqrt(anisotropy) * (rho - 1 / rho)) / 2;
}

/**
 * Returns the address of its table, as in layout.ts. An open line's stress is not unique: the multipoles expand Mura's
 * formula, and ParaDiS sums the isotropic formula (2). In a crystal, the difference is taken with the averaged moduli.
 */
export function storeMedium(heap: Heap, medium: Medium, openLines: 'mura' | 'paradis'): number {
  const { stiffness, isotropic, coreRadius } = medium;
  const values = heap.float64(layout.MEDIUM_LENGTH);
  values[layout.MEDIUM_CORE_SQUARED] = coreRadius ** 2;
  values[layout.MEDIUM_CORE_RANGE] = coreRange(medium) ** 2;
  for (let count = 1; count <= layout.MAX_GAUSS_POINTS; count++) {
    const { points, weights } = gaussLegendre(count);
    values[layout.MEDIUM_REACHES + count - 1] = gaussReach(medium, count) ** 2;
    values.set(
      points.flatMap((place, at) => [place, weights[at]]),
      layout.MEDIUM_RULES + count * (count - 1),
    );
  }
  for (let at = 0; at < 54; at++) {
    const [row, pair] = [Math.floor(at / 9), at % 9];
    values[layout.MEDIUM_TO_STRESS + at] = isotropic
      ? (+(row === pair) * isotropic.shearModulus) / (8 * Math.PI)
      : stiffness[row][voigtIndex(Math.floor(pair / 3), pair % 3)];
  }
  const { shearModulus, poissonRatio } = isotropic ?? averagedModuli(stiffness);
  if (isotropic) {
    values[layout.MEDIUM_POISSON_FACTOR] = 2 / (1 - poissonRatio);
    if (openLines === 'mura') values[layout.MEDIUM_END_FACTOR] = 1 / (1 - poissonRatio);
  } else {
    if (openLines === 'paradis')
      values[layout.MEDIUM_END_FACTOR] = -shearModulus / (8 * Math.PI * (1 - poissonRatio));
    values.set(invert(stiffness).flat(), layout.MEDIUM_COMPLIANCE);
    const table = medium.table();
    values[layout.MEDIUM_TABLE] = heap.uint32(new Uint32Array(table.values.buffer)).byteOffset;
    values[layout.MEDIUM_TABLE_CELLS] = table.cells;
    values[layout.MEDIUM_CORE_MOMENTS] = heap.float64(table.coreMoments).byteOffset;
  }
  return values.byteOffset;
}
