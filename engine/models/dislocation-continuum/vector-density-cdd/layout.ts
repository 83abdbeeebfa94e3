// Tables that the TypeScript side writes and the kernels read. Both sides compile this file.
// Slip systems are held two to a vector: a quantity of c components is stored as [pair][node][c][lane].

export const SYSTEMS = 12;
export const PAIRS = 6;
/** A node shares an element with 8 pairs of opposite neighbours. */
export const NEIGHBOUR_PAIRS = 8;
/** Nodes, or pairs of modes, in a chunk. */
export const CHUNK = 512;

// One entry of a transport stencil: the 2 × 2 block, the in-plane gradient and the in-plane Laplacian.
export const STENCIL_BLOCK = 0;
export const STENCIL_GRADIENT = 3;
export const STENCIL_LAPLACIAN = 5;
export const STENCIL_ENTRY = 6;
/** The centre, then one of each pair of neighbours. */
export const STENCIL_LENGTH = STENCIL_ENTRY * (NEIGHBOUR_PAIRS + 1);
/** Vectors of scratch for each node in a transport solve. */
export const TRANSPORT_SCRATCH = 8;

// The symbols of a mode: ∫N∇N over i, 1/∫NN, 1/∫∇N·∇N, then the elastic stiffness and its inverse by rows.
export const MODE_GRADIENT = 0;
export const MODE_INVERSE_MASS = 3;
export const MODE_INVERSE_LAPLACIAN = 4;
export const MODE_STIFFNESS = 5;
export const MODE_COMPLIANCE = 14;
export const MODE_LENGTH = 23;

/** A corner of an element: its place among a node's neighbours, its function's value, and that function's gradient. */
export const CORNER_LENGTH = 5;

// A reaction: two systems and a product, their common line in the frame of each, and two signs.
export const REACTION_SYSTEMS = 0;
export const REACTION_LINES = 3;
export const REACTION_SIGN = 9;
export const REACTION_PRODUCT_SIGN = 10;
export const REACTION_LENGTH = 11;
export const COLLINEAR_PAIRS = 6;
export const GLISSILE_PAIRS = 24;
