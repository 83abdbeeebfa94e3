/** Fits the analytical law to full-field strengths: τ₀ to the dense cell, then q to the porous ones. */
import type { Stage } from '../../../loading/stages';
import { bisect, goldenSection } from '../../../numerics/search';
import { peakStress } from './analytical';
import { GaugeLaw, type GaugeConstants } from './gauge-law';

export interface Strength {
  porosity: number;
  peak: number;
}

const Q_RANGE = [0.2, 6];

/** Returns the constants, or why they cannot be had. */
export function calibrate(
  given: GaugeConstants,
  [dense, ...porous]: Strength[],
  stages: Stage[],
  component: number,
): GaugeConstants | string {
  const peak = (constants: GaugeConstants, porosity: number): number =>
    peakStress(new GaugeLaw(constants, porosity), stages, component);
  const [low, high] = [given.tau0 / 30, given.tau0 * 30];
  if (peak({ ...given, tau0: high }, 0) < 1.05 * dense.peak)
    return 'the dense cell did not flow enough under this load';
  if (peak({ ...given, tau0: low }, 0) > dense.peak)
    return 'the dense cell is far weaker than the given τ₀ suggests';
  const tau0 = bisect((value) => peak({ ...given, tau0: value }, 0) - dense.peak, low, high);

  const misfit = (q: number): number =>
    porous.reduce((sum, cell) => sum + (peak({ ...given, tau0, q }, cell.porosity) - cell.peak) ** 2, 0);
  const largest = Math.min(Q_RANGE[1], 0.95 / Math.max(...porous.map(({ porosity }) => porosity)));
  const q = goldenSection(misfit, Q_RANGE[0], largest, 25);
  return q < 1.001 * Q_RANGE[0] || q > 0.999 * largest
    ? 'no q between 0.2 and 6 fits the porous cells'
    : { ...given, tau0, q };
}
