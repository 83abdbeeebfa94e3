/** The tables of locator.ts and locator.as.ts. */

// The locator's words, all addresses but the first two.
export const NODES_PER_BRICK = 0;
export const GUESS_STRIDE = 1;
export const GUESSES = 2;
export const CELLS = 3;
export const TREE = 4;
/** For each brick, x, y, z and a blank at the 27 places of {−1, 0, 1}³, with r running fastest. */
export const LATTICES = 5;
/** The brick's functions at the same places. */
export const FUNCTIONS = 6;
export const NODAL_VALUES = 7;
export const POINTS = 8;
export const RESULTS = 9;

// A branch's doubles. The first half of a branch follows it, and a leaf has no second half.
export const BRANCH_LOW = 0;
export const BRANCH_HIGH = 3;
export const BRANCH_BRICK = 6;
export const BRANCH_SECOND_HALF = 7;
export const BRANCH_LENGTH = 8;

/** A brick, and how far outside it the point seems to be. */
export const GUESS_LENGTH = 2;
export const LATTICE_PLACES = 27;
export const POINT_CHUNK = 64;
