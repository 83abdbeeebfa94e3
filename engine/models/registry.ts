import type { Model } from '../declaration/model';
import { polycrystalFft } from './polycrystal/polycrystal-fft/model';

/** Every model, in the gallery's order. */
export const MODELS: readonly Model[] = [polycrystalFft];
