// What the TypeScript side and the kernels agree on. Both sides compile this file.

/** Doubles of a field that a pointwise kernel takes at a time. */
export const CHUNK_LENGTH = 8192;

// A band matrix along one axis: 32-bit words.
export const BAND_INPUTS = 0;
export const BAND_OUTPUTS = 1;
export const BAND_TAPS = 2;
/** The first input of each output. Inputs wrap around. */
export const BAND_STARTS = 3;
export const BAND_WEIGHTS = 4;
/** Bytes from one output's weights to the next one's: 0 if all share them. */
export const BAND_WEIGHT_STRIDE = 5;
