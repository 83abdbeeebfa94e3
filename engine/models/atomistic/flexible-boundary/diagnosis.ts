/** How far a solution can be trusted. */
import { formatNumber } from '../../../format';
import { maxNorm } from '../../../numerics/search';
import { bondsOf, type Bond } from '../bonds';
import { positionOf } from '../lattice';
import type { Coupling } from './coupling';
import type { Spectrum } from './relaxation';

/** At this strain the stiffness of the paper's bonds is a quarter off the continuum's. */
const HARMONIC_STRAIN = 0.02;
/** In lattice constants. Neighbours that have moved so far against each other are changing partners. */
const REARRANGED = 0.5;

/** Of nearest neighbours, in lattice constants. */
function relativeMoves({ setup, regions }: Coupling, u: Float64Array): { bond: Bond; move: number[] }[] {
  const { dimension, spacing } = setup.crystal;
  return bondsOf(regions.cluster, 1).map((bond) => ({
    bond,
    move: [0, 1].map((c) =>
      c < dimension ? (u[dimension * bond.to + c] - u[dimension * bond.from + c]) / spacing : 0,
    ),
  }));
}

/** The largest strain of a bond between an atom and the continuum. */
export function interfaceStrain(coupling: Coupling, u: Float64Array): number {
  const crossing = relativeMoves(coupling, u).filter(({ bond }) => bond.to >= coupling.regions.cluster.free);
  return maxNorm(
    crossing.map(({ bond, move }) => positionOf(bond.offset).reduce((sum, e, c) => sum + e * move[c], 0)),
  );
}

/** The mean factor on the residual over the last four iterations. The first step is left out as a transient. */
export function observedRate(residuals: number[]): number | undefined {
  const tail = residuals.slice(1).slice(-5);
  return tail.length > 1 && tail[0] > 0
    ? (tail[tail.length - 1] / tail[0]) ** (1 / (tail.length - 1))
    : undefined;
}

export function spectrumWarnings({ rate, unstableModes }: Spectrum, state: string): string[] {
  const warnings: string[] = [];
  if (rate >= 1)
    warnings.push(
      `About ${state} the spectral radius is ${formatNumber(rate, 3)}, so the iteration is unstable there without relaxation. The defect may be unstable in the surrounding crystal, or need more atoms.`,
    );
  if (unstableModes > 0)
    warnings.push(
      `The atoms’ Hessian is indefinite in ${unstableModes} of its modes, so ${state} is a saddle point, not a minimum. A small point force can break its symmetry.`,
    );
  return warnings;
}

export function stateWarnings(coupling: Coupling, u: Float64Array): string[] {
  if (coupling.problem.atoms.linear) return [];
  const warnings: string[] = [];
  const strain = interfaceStrain(coupling, u);
  if (strain > HARMONIC_STRAIN)
    warnings.push(
      `Bonds at the interface are strained by up to ${formatNumber(100 * strain, 2)}%, where the linear continuum is a poor match for the atoms. Use more atoms or a lower load.`,
    );
  if (relativeMoves(coupling, u).some(({ move }) => Math.hypot(...move) > REARRANGED))
    warnings.push(
      'Atoms have changed neighbours. Bonds are listed once, in the perfect lattice, and the continuum can neither slip nor crack, so treat this structure with caution.',
    );
  return warnings;
}
