// What the TypeScript side and the kernels agree on. Both sides compile this file.

/** No concentration falls below this. */
export const FLOOR = 1e-4;

// A grid: 32-bit words. Sizes are in bytes.
export const ROWS = 0;
export const CHUNK_ROWS = 1;
export const WIDTH = 2;
export const PITCH = 3;
export const COMPONENTS = 4;
export const DIMENSIONS = 5;

// The coefficients: doubles. `PER_COMPONENT` of them follow for each component.
export const ETA = 0;
export const CHI = 1;
export const OMEGA = 2;
export const FIRST_COMPONENT = 3;
export const PER_COMPONENT = 3;
export const LOG_REFERENCE = 0;
export const MOBILITY = 1;
export const KAPPA = 2;
