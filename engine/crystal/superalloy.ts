/** The γ/γ′ superalloy law: what its precipitates make of each slip system (Wen and Zabaras, equations 46–51). */
import type { Plasticity } from './material';

export type Superalloy = Extract<Plasticity, { law: 'superalloy' }>;

/** In MPa and mm, the units of the law's coefficients. */
export interface SuperalloyConstants {
  /** κ₀ for a family's τ₀. */
  initialThreshold(tau0: number): number;
  /** μb, both weighted by volume over γ′ and γ. */
  lineStress: number;
  /** Z₀, the storage of dislocations at precipitates. */
  storage: number;
  /** C_χ, the rate at which the back stress saturates. */
  backStressRate: number;
}

const NANOMETRE = 1e-6;
const MICROMETRE = 1e-3;

export function superalloyConstants({
  precipitates,
  strengthening,
  moduli,
}: Superalloy): SuperalloyConstants {
  const { f1, f2, f3, d1, d2, d3, grainSize } = precipitates;
  const { cp1, cp2, cp3, cgr, nk, kDelta } = strengthening;
  const matrix = 1 - f1 - f2 - f3;
  const [share1, share2, share3] = [f1, f2, f3].map((fraction) => fraction / (fraction + matrix));
  const psi =
    cp1 * Math.sqrt(share1 / (d1 * NANOMETRE)) +
    cp2 * Math.sqrt(share2 / (d2 * NANOMETRE)) +
    cp3 * Math.sqrt(share3 * d3 * NANOMETRE) +
    cgr / Math.sqrt(grainSize * MICROMETRE);
  const mu = (1 - matrix) * moduli.precipitateShear + matrix * moduli.matrixShear;
  const burgers = ((1 - matrix) * moduli.precipitateBurgers + matrix * moduli.matrixBurgers) * NANOMETRE;
  const secondaryGap = d2 * NANOMETRE * (f2 ** (-1 / 3) - 1);
  return {
    initialThreshold: (tau0) => (tau0 ** nk + psi ** nk) ** (1 / nk),
    lineStress: mu * burgers,
    storage: (2 * kDelta) / (burgers * secondaryGap),
    backStressRate: 123.93 - 433.98 * share2 + 384.06 * share2 ** 2,
  };
}
