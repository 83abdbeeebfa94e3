// The table of counts that the kernels read. A row of u has a copy of its last node before it and of its first after it.

export const COLUMNS = 0;
export const ROWS = 1;
export const CHUNK_ROWS = 2;
/** In bytes. */
export const LEVEL_PITCH = 3;
export const VELOCITY_PITCH = 4;
export const VELOCITY = 5;
/** The largest |c| of each chunk. */
export const SPEEDS = 6;
