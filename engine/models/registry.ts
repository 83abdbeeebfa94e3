import type { Model } from '../declaration/model';
import { weertman } from './dislocation-continuum/weertman/model';
import { polycrystalFft } from './polycrystal/polycrystal-fft/model';

/** Every model, in the gallery's order. */
// prettier-ignore
export const MODELS: readonly Model[] = [
  polycrystalFft,
  weertman,
];
