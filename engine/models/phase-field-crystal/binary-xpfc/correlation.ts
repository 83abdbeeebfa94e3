import type { Alloy } from './schema';

/** Ĉ(k) of one solid and its slope: the envelope of its peaks, less the well at k = 0. */
export function correlation(
  alloy: Alloy,
  solid: 'alpha' | 'beta',
  temperature: number,
  k: number,
): [number, number] {
  const { peaks, meltingScale } = alloy[solid];
  let [exponent, rate] = [-Infinity, 0];
  for (const { wavenumber, width } of peaks) {
    const candidate = -((k - wavenumber) ** 2) / (2 * width * width);
    if (candidate > exponent) [exponent, rate] = [candidate, (wavenumber - k) / (width * width)];
  }
  const peak = Math.exp(exponent - temperature / meltingScale);
  const well =
    alloy.wellDepth && (alloy.wellDepth / temperature) * Math.exp((-k * k) / (2 * alloy.wellWidth ** 2));
  return [peak - well, rate * peak + (well * k) / alloy.wellWidth ** 2];
}

export function enthalpyAt({ enthalpy, enthalpySlope }: Alloy, temperature: number): number {
  return enthalpy + enthalpySlope * temperature;
}
