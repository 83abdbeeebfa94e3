/** The amplitude free energy of Wei, Wang, Jiang and Zhang's equation 2.15. */
import type { Lattice } from '../lattices';

export interface AmplitudeModel {
  lattice: Lattice;
  b0: number;
  bx: number;
  tau: number;
  v: number;
}

/** Sets of reciprocal vectors that add up to zero: ±j stands for η_j or its conjugate, counted from 1. */
// prettier-ignore
const RESONANCES = {
  triangular: [[1, 2, 3]],
  bcc: [[-1, 2, 4], [-2, 3, 5], [-3, 1, 6], [-4, -5, -6], [1, -3, -4, -5], [2, -1, -5, -6], [3, -2, -6, -4]],
};

/** The amplitude φ₀ of the perfect crystal; NaN if there is none. */
export function bulkAmplitude({ lattice, b0, tau, v }: AmplitudeModel): number {
  const [cubic, quartic] = lattice.name === 'bcc' ? [2 * tau, 45 * v] : [tau, 15 * v];
  return (cubic + Math.sqrt(cubic * cubic - quartic * b0)) / quartic;
}

/** The energy density at place `at`, less its quadratic part. `parts` are Re η₁, Im η₁, Re η₂ and so on. */
export function anharmonicEnergy(
  { lattice, tau, v }: AmplitudeModel,
  parts: ArrayLike<number>[],
  at: number,
): number {
  let squares = 0;
  let fourths = 0;
  for (let j = 0; j < parts.length; j += 2) {
    const norm = parts[j][at] * parts[j][at] + parts[j + 1][at] * parts[j + 1][at];
    squares += norm;
    fourths += norm * norm;
  }
  let energy = 3 * v * (squares * squares - fourths / 2);
  for (const resonance of RESONANCES[lattice.name === 'bcc' ? 'bcc' : 'triangular']) {
    let re = 1;
    let im = 0;
    for (const member of resonance) {
      const j = 2 * Math.abs(member) - 2;
      const x = parts[j][at];
      const y = member < 0 ? -parts[j + 1][at] : parts[j + 1][at];
      const next = re * x - im * y;
      im = re * y + im * x;
      re = next;
    }
    energy += (resonance.length === 3 ? -4 * tau : 12 * v) * re;
  }
  return energy;
}

/** The liquid's energy is 0, so a positive value means that the crystal melts from its defects. */
export function bulkEnergy(model: AmplitudeModel): number {
  const amplitude = bulkAmplitude(model);
  const parts = model.lattice.shells[0].flatMap(() => [[amplitude], [0]]);
  return (parts.length / 2) * model.b0 * amplitude ** 2 + anharmonicEnergy(model, parts, 0);
}

/** C₁₁, C₁₂ and C₄₄ in units of the shear modulus C₄₄. */
export function elasticConstants({ name }: Lattice): [number, number, number] {
  return name === 'bcc' ? [2, 1, 1] : [3, 1, 1];
}
