// Tables that the TypeScript side writes and the multipole kernels read. Both sides compile this file.

/** η^α_mh / α! for one α, at 3m + h, padded to whole lane pairs. */
export const MOMENT_BYTES = 80;
/** The six stresses of one Taylor coefficient. */
export const SERIES_BYTES = 48;
/** The kernel of mura.ts for one α + β. */
export const KERNEL_BYTES = 432;

// An expansion: words.
export const EXPANSION_ORDER = 0;
export const EXPANSION_TERMS = 1;
/** Three words for each monomial: its parent, the axis of its last factor, and that axis's power. */
export const EXPANSION_MONOMIALS = 2;
/** For each degree of β, how many degrees of α it receives from. */
export const EXPANSION_DEGREES = 3;
/** For each β and α, where α + β is in a kernel. */
export const EXPANSION_SUMS = 4;
/** Places on [0, 1] and weights of a Gauss rule that is exact to one degree above the order. */
export const EXPANSION_RULE = 5;
export const EXPANSION_RULE_POINTS = 6;

// Jobs are words, and a chunk is a run of them.
/** A leaf: its cell, its first source, the end of its sources, and the address of its moments. */
export const LEAF_WORDS = 4;
/** A shift: the table of its octant, and the addresses that it reads and adds to. */
export const SHIFT_WORDS = 3;
/** A translation: a kernel, whether it is mirrored, and three pairs of moments and series. A series of 0 is none. */
export const TRANSLATION_WORDS = 8;

// A grid of cells: doubles, which start with its corner.
export const GRID_CELL_SIZE = 3;
export const GRID_SIDE = 4;
