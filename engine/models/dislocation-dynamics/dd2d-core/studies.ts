import type { ReadyStudy } from '../../../declaration/model';

/** A sweep of listed values, which change in step, with realisations of the sources and obstacles at each. */
export function sweep(
  result: string,
  realisations: number,
  factors: Record<string, unknown[]> = {},
): ReadyStudy['design'] {
  return {
    kind: 'sweep',
    factors: Object.entries(factors).map(([path, values]) => ({ scale: 'list', path, values })),
    sampling: 'together',
    realisations,
    seeds: ['defects.seed'],
    result,
  };
}
