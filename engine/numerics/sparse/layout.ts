// Tables that the TypeScript side writes and the kernels read, as 32-bit words. Both sides compile this file.

/** A 3 × 3 block, by rows. */
export const BLOCK_BYTES = 72;
export const ROW_CHUNK = 256;
export const VECTOR_CHUNK = 16384;

// A matrix in compressed rows. The values are blocks, or in an interpolation single weights.
export const MATRIX_ROWS = 0;
export const MATRIX_STARTS = 1;
export const MATRIX_COLUMNS = 2;
export const MATRIX_VALUES = 3;

// A supernode: consecutive block columns of the factor, stored as a dense panel by rows. Its own rows come first.
export const PANEL_WIDTH = 0;
export const PANEL_HEIGHT = 1;
export const PANEL_ROWS = 2;
export const PANEL_VALUES = 3;
/** Triples: an earlier panel, and the range of its rows that are columns of this one. */
export const PANEL_UPDATES = 4;
export const PANEL_UPDATE_COUNT = 5;
export const PANEL_WORDS = 6;
/** The rows of a panel that one task gathers. */
export const TASK_ROWS = 96;
