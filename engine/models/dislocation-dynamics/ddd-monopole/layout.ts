// Tables of doubles that the TypeScript side writes and the kernels read. Both sides compile this file.

// A monopole, or a chord of a loop's outline. Those of one loop follow each other.
export const POLE_POSITION = 0;
export const POLE_ELEMENT = 3;
export const POLE_BURGERS = 6;
/** w = b × ξ */
export const POLE_MOMENT = 9;
export const POLE_NORMAL = 12;
/** The index of the first monopole of its loop, and of the one after its last. */
export const POLE_LOOP_START = 15;
export const POLE_LOOP_END = 16;
export const POLE_LENGTH = 18;

// Targets come in pairs, one in each lane: x, y and z, then a range of monopoles that both leave out.
export const PAIR_SKIP_START = 6;
export const PAIR_SKIP_END = 7;
export const PAIR_LENGTH = 8;
export const PAIR_CHUNK = 8;

/** Lane pairs for each pair of targets. */
export const STRESS_RESULTS = 6;
/** The stress function's 3 × 3 part, then its axial vector. */
export const POTENTIAL_RESULTS = 12;
export const DISPLACEMENT_RESULTS = 3;
