// Tables that the TypeScript side writes and the kernels read. Both sides compile this file.

// The sum of one loop's series: doubles.
export const SUM_PERIOD_X = 0;
export const SUM_PERIOD_Y = 1;
export const SUM_BURGERS = 2;
/** Addresses and counts from here on. The modes are 0 ≤ j ≤ ROWS and |k| ≤ COLUMNS. */
export const SUM_ROWS = 5;
export const SUM_COLUMNS = 6;
/** The jump's transform for a unit Burgers vector, as a complex number for each mode. */
export const SUM_SHAPE = 7;
export const SUM_MATERIALS = 8;
export const SUM_MATERIAL_COUNT = 9;
/** From the loop downwards, then from the loop upwards. */
export const SUM_SLABS = 10;
export const SUM_SLABS_BELOW = 11;
export const SUM_SLAB_COUNT = 12;
/** In order of falling reach. */
export const SUM_LEVELS = 13;
export const SUM_LEVEL_COUNT = 14;
/** x and y of each point. */
export const SUM_POINTS = 15;
/** Rows whose j is the same modulo this share a chunk, and modes fold onto a map with this many points a side. */
export const SUM_FOLD = 16;
/** The doubles that each chunk writes, and where the first chunk's start. */
export const SUM_OUTPUT_LENGTH = 17;
export const SUM_OUTPUT = 18;

// A slab is a layer, or its part on one side of the loop.
export const SLAB_THICKNESS = 0;
export const SLAB_MATERIAL = 1;
export const SLAB_LENGTH = 2;

// A level is a height at which stresses are wanted.
export const LEVEL_SLAB = 0;
/** From the slab's face that is nearer the loop. */
export const LEVEL_DEPTH = 1;
/** The largest |η| that matters there. */
export const LEVEL_REACH = 2;
export const LEVEL_WEIGHT = 3;
/** A level without points is a map: six complex numbers for each k modulo the fold. A point gets six doubles. */
export const LEVEL_FIRST_POINT = 4;
export const LEVEL_POINT_COUNT = 5;
export const LEVEL_OUTPUT = 6;
export const LEVEL_LENGTH = 7;

/** Scratch memory of a thread, in complex 3 × 3 matrices. */
export const WORK_MATRICES = 12;
export const MATERIAL_MATRICES = 2;
export const SLAB_MATRICES = 5;
