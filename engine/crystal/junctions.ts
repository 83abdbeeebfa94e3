import { dot } from '../numerics/vector3';
import { parallel, type SlipSystem } from './slip-systems';

export type Junction = 'self' | 'coplanar' | 'hirth' | 'collinear' | 'glissile' | 'lomer';

/** How two octahedral slip systems of an FCC crystal interact, from their geometry. */
export function junctionOf(a: SlipSystem, b: SlipSystem): Junction {
  const perpendicular = (u: SlipSystem['normal'], v: SlipSystem['normal']): boolean =>
    Math.abs(dot(u, v)) < 1e-9;
  if (parallel(a.normal, b.normal)) return parallel(a.direction, b.direction) ? 'self' : 'coplanar';
  if (parallel(a.direction, b.direction)) return 'collinear';
  if (perpendicular(a.direction, b.direction)) return 'hirth';
  return perpendicular(a.direction, b.normal) || perpendicular(b.direction, a.normal) ? 'glissile' : 'lomer';
}
