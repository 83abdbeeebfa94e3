// Records that the TypeScript side writes and the multipole kernels read. Both sides compile this file.

/** Gauss points on a panel. */
export const PANEL_POINTS = 8;
/** Within this many half-lengths of a panel's middle, its integrals are taken in closed form. */
export const NEAR_PANEL = 2.6;
export const MAX_TERMS = 48;
/** Tree nodes that one thread takes at a time. */
export const NODE_CHUNK = 32;

// A node of a tree: doubles. Nodes are in depth-first order, so a first child follows its parent.
export const NODE_X = 0;
export const NODE_Y = 1;
export const NODE_RADIUS = 2;
/** Its points are those from `NODE_FIRST` up to `NODE_END`. */
export const NODE_FIRST = 3;
export const NODE_END = 4;
/** The second child, or 0 in a leaf. */
export const NODE_SECOND = 5;
/** The edge on which all of it lies, or −1. */
export const NODE_EDGE = 6;
/** Half the length of its longest panel. */
export const NODE_PANEL = 7;
export const NODE_DOUBLES = 8;

/** A source: x, y, then the real and imaginary parts of its strengths a and b. */
export const SOURCE_DOUBLES = 6;
/** A target: x, y. Its result: the real and imaginary parts of F and of W. */
export const TARGET_DOUBLES = 2;
export const RESULT_DOUBLES = 4;
/** A panel: its middle, the vector from there to its end, and the Legendre coefficients of a and b. */
export const PANEL_DOUBLES = 4 + 4 * PANEL_POINTS;

// A set of sources or targets: 32-bit counts and addresses.
export const SET_NODE_COUNT = 0;
export const SET_NODES = 1;
export const SET_POINTS = 2;
export const SET_EXPANSIONS = 3;
/** 0 unless the sources lie on panels. */
export const SET_PANELS = 4;
export const SET_TERMS = 5;
