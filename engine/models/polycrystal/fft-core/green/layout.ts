// The tables of a `GreenOperator`, which the TypeScript side writes and the kernels read.

// 32-bit words.
export const NX = 0;
export const NY = 1;
export const NZ = 2;
export const ROW_BYTES = 3;
export const FIELD_BYTES = 4;
/** Six fields: the components 11, 22, 33, 23, 13, 12. */
export const TENSOR = 5;
/** Three fields on the voxels' corners: force, then displacement. */
export const VECTOR = 6;
export const SCRATCH = 7;
export const SCRATCH_STRIDE = 8;
export const CHUNK_ROWS = 9;
/** Per axis, two tables over the frequencies: the symbol of a difference along it, and of an average. */
export const DIFFERENCE = 10;
export const AVERAGE = 13;
/** Nine doubles by rows, which take differences along the grid's axes to the gradient in the deformed cell. */
export const METRIC = 16;
/** 1 if the stress is made to vanish on the Nyquist planes. */
export const RELAX_NYQUIST = 17;
