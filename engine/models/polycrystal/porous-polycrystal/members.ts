/** The full-field runs that a method asks for. */
import { InputError } from '../../../errors';
import type { LoadPath } from '../../../loading/load-path';
import { geometrySchema, type Geometry } from '../../../microstructure/geometry';
import { validate } from '../../../project/validation';
import type { Parameters } from './schema';

export interface Member {
  /** What a series varies. */
  value: number;
  geometry: Geometry;
  loading: LoadPath;
}

type Vary = Extract<Parameters['method'], { type: 'series' }>['vary'];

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

function vary({ geometry, loading }: Parameters, what: Vary, value: number): Member {
  if (what === 'lateral-stress' || what === 'shear-stress')
    return { value, geometry, loading: stressRatioLoad(what, value) };
  if (geometry.source !== 'voronoi' && !(geometry.source === 'inclusion' && what === 'resolution'))
    throw new InputError([
      { path: ['method'], message: `varying the ${what} needs a generated polycrystal` },
    ]);
  if (what === 'porosity' && value > 0 && geometry.source === 'voronoi' && geometry.voids === 0)
    throw new InputError([
      { path: ['geometry', 'voids'], message: 'must be at least 1 for the porosity to be varied' },
    ]);
  const size = geometry.size.map((cells) => (cells > 1 ? value : 1));
  const change =
    what === 'resolution' ? { size } : what === 'porosity' && value === 0 ? { voids: 0 } : { [what]: value };
  try {
    return { value, geometry: validate(geometrySchema, { ...geometry, ...change }), loading };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError([
      { path: ['method'], message: `${value} does not suit the ${what}: ${error.issues[0].message}` },
    ]);
  }
}

export function membersOf(parameters: Parameters): Member[] {
  const { method, geometry, loading } = parameters;
  switch (method.type) {
    case 'analytical':
      return [];
    case 'full-field':
      return [{ value: 0, geometry, loading }];
    case 'calibration':
      return [0, ...method.porosities].map((porosity) => vary(parameters, 'porosity', porosity));
    case 'series':
      return method.values.map((value) => vary(parameters, method.vary, value));
  }
}
