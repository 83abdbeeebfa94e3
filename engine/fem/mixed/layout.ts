// Tables that the TypeScript side writes and the kernels read. Both sides compile this file.

export const ELEMENT_CHUNK = 1024;

// A solid: 32-bit words.
export const SOLID_ELEMENTS = 0;
export const SOLID_NODE_COUNT = 1;
export const SOLID_NODES = 2;
export const SOLID_STARTS = 3;
export const SOLID_CORNERS = 4;
export const SOLID_LABELS = 5;
/** For each label, c_ijkl at 27 j + 9 l + 3 i + k. */
export const SOLID_MODULI = 6;
/** For each number of corners, the address of its reference rule. */
export const SOLID_RULES = 7;
/** For each element, where its quadrature starts, in doubles. A point has its volume, then each corner's gradient. */
export const SOLID_QUADRATURE_STARTS = 8;
export const SOLID_QUADRATURE = 9;
/** For each node, where its uses start in the next two tables: their elements, and their places among the corners. */
export const SOLID_USE_STARTS = 10;
export const SOLID_USE_ELEMENTS = 11;
export const SOLID_USE_CORNERS = 12;

// The mean state of an element, in doubles.
export const STATE_VOLUME = 0;
/** u_k,i at 3 k + i. */
export const STATE_GRADIENT = 1;
export const STATE_STRESS = 10;
export const STATE_LENGTH = 19;

/** A corner's or a node's elastic force, then its configurational force. */
export const FORCE_LENGTH = 6;
export const WORK_BYTES = 512;
