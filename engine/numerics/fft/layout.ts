// Tables that the TypeScript side writes and the kernels read. Both sides compile this file.

/** Two complex numbers that are transformed side by side, stored as re, re, im, im. */
export const UNIT_BYTES = 32;

// A plan for one length: 32-bit words.
export const PLAN_LENGTH = 0;
export const PLAN_PASS_COUNT = 1;
/** Bluestein's method only, else 0: the plan of the padded length. */
export const PLAN_PADDED = 2;
export const PLAN_CHIRP = 3;
export const PLAN_CHIRP_SPECTRUM = 4;
export const PLAN_PASSES = 5;
export const PASS_RADIX = 0;
/** Forward, then inverse. */
export const PASS_TWIDDLES = 1;
export const PASS_ROOTS = 3;
export const PASS_WORDS = 4;

// A grid: 32-bit words. The first two entries are each followed by those for y and z.
export const GRID_PLANS = 0;
/** How many units are transformed at a time. */
export const GRID_TILE_WIDTHS = 3;
export const GRID_ROW_UNITS = 6;
export const GRID_SCRATCH = 7;
export const GRID_SCRATCH_STRIDE = 8;
/** The scratch of a thread is this many buffers of `GRID_BUFFER_BYTES` each. */
export const SCRATCH_BUFFERS = 5;
export const GRID_BUFFER_BYTES = 9;
