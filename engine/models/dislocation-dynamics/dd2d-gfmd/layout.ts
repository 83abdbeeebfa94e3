// Records that the TypeScript side writes and the kernels read, as doubles. Both sides compile this file.

/** Points that one thread takes at a time. It is even, because they go in pairs. */
export const POINT_CHUNK = 64;

/** A dislocation: a complex exponential of its place, its height, and Γ = γπ/L. */
export const DISLOCATION_DOUBLES = 5;

/** A point of a series: the complex ratio, and the number of terms. */
export const SERIES_POINT_DOUBLES = 3;
/** Four complex series side by side: the real parts of two, their imaginary parts, and the same for two more. */
export const SERIES_DOUBLES = 8;

// What a relaxation step reports about the state that it started from.
export const REPORT_RESIDUAL = 0;
/** The sum of the reactions' sizes under the indenter, and the number of nodes there. */
export const REPORT_CONTACT_FORCE = 1;
export const REPORT_CONTACT_NODES = 2;
/** The sum of the reactions' sizes on both faces. */
export const REPORT_REACTION = 3;
export const REPORT_DOUBLES = 4;
