/** The parts of the free energy at one composition. */
import { inner } from '../../../numerics/matrix';
import { goldenSection } from '../../../numerics/search';
import { sum } from '../../../numerics/statistics';
import type { Alloy, Component } from './schema';

/** All concentrations, from all but the last. */
export function withBalance(fractions: number[]): number[] {
  return [...fractions, Math.max(0, 1 - sum(fractions))];
}

/** A composition with the share `purity` of one component, and equal shares of the others. */
export function richIn(main: number, purity: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === main ? purity : (1 - purity) / (count - 1)));
}

/** The weights h_i of the components' correlations. They add up to 1. */
export function weights(interpolation: Alloy['interpolation'], c: number[]): number[] {
  const squares = inner(c, c);
  return c.map((own, i) => {
    if (interpolation === 'H0') return own;
    // 3c² − 2c³ + 2c Σ c_j c_k, where the concentrations add up to 1.
    if (interpolation === 'H1') return own * (1 + own - squares);
    if (interpolation === 'H2') return (own * own) / squares;
    const difference = c[(i + 1) % 3] - c[(i + 2) % 3];
    return (own ** 2 / 4) * (15 * (1 - own) * (1 + own - difference ** 2) + own * (9 * own ** 2 - 5));
  });
}

/** Ĉ_i(k): the envelope of the peaks. */
export function correlation({ peaks }: Component, temperature: number, k: number): number {
  let least = Infinity;
  for (const { wavenumber, width, transition } of peaks) {
    const [hot, off] = [temperature / transition, (k - wavenumber) / width];
    least = Math.min(least, hot * hot + (off * off) / 2);
  }
  return Math.exp(-least);
}

/** Ĉ_eff(k) */
export function effectiveCorrelation(alloy: Alloy, temperature: number, c: number[]): (k: number) => number {
  const h = weights(alloy.interpolation, c);
  return (k) =>
    alloy.components.reduce((total, own, i) => total + h[i] * correlation(own, temperature, k), 0);
}

/** ωF_mix, which is the whole energy of the liquid. */
export function liquidEnergy({ omega, components }: Alloy, c: number[]): number {
  return omega * sum(c.map((own, i) => (own > 0 ? own * Math.log(own / components[i].reference) : 0)));
}

export type Structure = 'square' | 'fcc' | 'bcc';

/** The length of the shortest reciprocal vectors, in units of q = 2π/a. */
export const FIRST_SHELL: Record<Structure, number> = { square: 1, fcc: Math.sqrt(3), bcc: Math.SQRT2 };

export function firstPeaks({ components }: Alloy): [number, number] {
  const positions = components.map(({ peaks }) => peaks[0].wavenumber);
  return [Math.min(...positions), Math.max(...positions)];
}

/** The q that puts the first shell on the top of the weighted first peaks. */
export function peakWavenumber(alloy: Alloy, temperature: number, c: number[]): number {
  const components = alloy.components.map((own) => ({ ...own, peaks: own.peaks.slice(0, 1) }));
  const height = effectiveCorrelation({ ...alloy, components }, temperature, c);
  const [low, high] = firstPeaks(alloy);
  const step = (high - low) / 200;
  let best = low;
  for (let i = 1; i <= 200; i++) if (height(low + i * step) > height(best)) best = low + i * step;
  return goldenSection((k) => -height(k), best - step, best + step) / FIRST_SHELL[alloy.lattice];
}
