/** The full-field runs that a method asks for. */
import { refuse } from '../../../errors';
import type { LoadPath } from '../../../loading/load-path';
import type { Geometry } from '../../../microstructure/geometry';
import type { Parameters } from './schema';

/** The paper's equations 16 and 17. */
export const STRESS_DIRECTIONS = {
  'lateral-stress': (ratio: number) => [ratio, ratio, 1, 0, 0, 0] as const,
  'shear-stress': (ratio: number) => [1, 1, 1, 0, 0, ratio] as const,
};

export function stressRatioLoad(kind: keyof typeof STRESS_DIRECTIONS, ratio: number): LoadPath {
  return {
    segments: [
      {
        type: 'stress-direction',
        direction: [...STRESS_DIRECTIONS[kind](ratio)],
        rate: 9e-4,
        duration: 100,
        steps: 30,
      },
    ],
  };
}

/** A calibration has a dense cell, then one for each porosity. */
export function cellsOf({ method, geometry }: Parameters): Geometry[] {
  if (method.type !== 'calibration') return [geometry];
  if (geometry.source !== 'voronoi') refuse(['method'], 'varying the porosity needs a generated polycrystal');
  if (geometry.voids === 0) refuse(['geometry', 'voids'], 'must be at least 1 for the porosity to be varied');
  return [{ ...geometry, voids: 0 }, ...method.porosities.map((porosity) => ({ ...geometry, porosity }))];
}
