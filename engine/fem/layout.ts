// Tables that the TypeScript side writes and the kernels read. Both sides compile this file.

// A space: 32-bit words. An entry is one function at one quadrature point.
export const SPACE_PATCH_STARTS = 0;
export const SPACE_PATCH_OF_POINT = 1;
export const SPACE_VOLUMES = 2;
export const SPACE_ENTRY_STARTS = 3;
export const SPACE_FUNCTIONS = 4;
export const SPACE_GRADIENTS = 5;
/** For each function, where its entries start in the next two tables: their points, and the entries themselves. */
export const SPACE_USE_STARTS = 6;
export const SPACE_USE_POINTS = 7;
export const SPACE_USE_ENTRIES = 8;

// The tangent of a point, in doubles: dP = A : dF + Z d(ln J̄), where J̄ is the dilatation of its patch. A comes first.
export const TANGENT_DILATATION = 81;
/** d(ln J̄) is the sum of this tensor : dF over the points of the patch. */
export const TANGENT_VOLUME_SHARE = 90;
export const TANGENT_LENGTH = 99;
