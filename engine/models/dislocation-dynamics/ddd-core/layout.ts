// Tables of doubles that the TypeScript side writes and the segment kernels read. Both sides compile this file.

/** The gradient of mura.ts in single precision, padded to whole vectors. */
export const TABLE_NODE_FLOATS = 20;
/** x, y and z, then the ten cubic monomials. */
export const CORE_MONOMIALS = 13;
export const MAX_GAUSS_POINTS = 6;

// A medium.
export const MEDIUM_CORE_SQUARED = 0;
/** The squared distance beyond which the core is ignored. */
export const MEDIUM_CORE_RANGE = 1;
/** The address of the gradient's table, or 0 for the isotropic formula. */
export const MEDIUM_TABLE = 2;
export const MEDIUM_TABLE_CELLS = 3;
export const MEDIUM_CORE_MOMENTS = 4;
/** 2 / (1 − ν) */
export const MEDIUM_POISSON_FACTOR = 5;
/** For 1, 2, … points: the squared distance, over the squared half length, from which the Gauss rule is enough. */
export const MEDIUM_REACHES = 6;
/** The place and weight of each point of each rule, one rule after another. */
export const MEDIUM_RULES = 12;
/** 6 × 9: the stress from what the kernels sum. */
export const MEDIUM_TO_STRESS = 54;
/** The factor on the end terms, and for the anisotropic field the 6 × 6 compliance that makes them a strain. */
export const MEDIUM_END_FACTOR = 108;
export const MEDIUM_COMPLIANCE = 109;
export const MEDIUM_LENGTH = 145;

// A source: a straight piece of line, its start first. A target starts alike, and is a point if its vector is zero.
export const PIECE_VECTOR = 3;
export const SOURCE_BURGERS = 6;
export const SOURCE_LENGTH_SQUARED = 9;
export const SOURCE_STRENGTH = 10;
export const SOURCE_LENGTH = 28;
/** The number of the target's cell, or −1 if it sees every source. */
export const TARGET_CELL = 6;
/** The address of that cell's Taylor coefficients. */
export const TARGET_SERIES = 7;
export const TARGET_LENGTH = 8;
export const TARGET_CHUNK = 8;
/** At a point, the stress. Along a piece, ∫(1 − u) σ du and then ∫u σ du. */
export const RESULT_LENGTH = 12;

// Sources that are sorted into a cube of cells, with x fastest.
export const BINS_SOURCES = 0;
/** The address of each cell's first source, and of the end of the last, as words. */
export const BINS_STARTS = 1;
export const BINS_SIDE = 2;
/** Cells within this many cells are neighbours. */
export const BINS_GAP = 3;
/** If not 0, only sources within this distance count, each at its nearest periodic image. */
export const BINS_CUTOFF = 4;
/** Pairs whose middles are farther apart than this are dropped at once. */
export const BINS_SEARCH_RADIUS = 5;
export const BINS_PERIODS = 6;

export const SCRATCH_BYTES = 1024;
