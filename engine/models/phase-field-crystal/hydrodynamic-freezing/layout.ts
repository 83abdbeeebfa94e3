// A level of the multigrid, which the TypeScript side writes and the kernels read.

// Its fields, in order. Each has a ring of ghost cells. The unknowns, at the new time:
export const RHO = 0;
export const KAPPA = 1;
export const MU = 2;
export const U = 3;
export const V = 4;
export const UNKNOWNS = 5;
/** Coefficients, from the old time. */
export const OLD_RHO = 5;
export const VORTICITY = 6;
/** Five fields each, in the order of the unknowns: S of N = S, the residual, and a coarse level's first iterate. */
export const SOURCE = 7;
export const RESIDUAL = 12;
export const START = 17;
export const FIELD_COUNT = 22;

// Its table: doubles.
export const NX = 0;
export const NY = 1;
export const ROW_BYTES = 2;
export const FIELD_BYTES = 3;
/** The address of cell (0, 0) of the first field. */
export const ORIGIN = 4;
export const CHUNK_ROWS = 5;
export const SUMS = 6;
export const SPACING = 7;
export const STEP = 8;
export const VISCOSITY = 9;
/** 1 for the non-local energy. */
export const NONLOCAL = 10;
/** The linear term of μ′: α = 1 − ε, or 2jₑ. */
export const LINEAR = 11;
export const WALLS = 12;
export const BOTTOM_SPEED = 13;
export const TOP_SPEED = 14;
