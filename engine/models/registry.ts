import type { Model } from '../declaration/model';

/** Every model, in the gallery's order. */
export const MODELS: readonly Model[] = [];
