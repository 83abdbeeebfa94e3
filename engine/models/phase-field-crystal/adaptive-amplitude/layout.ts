// What the TypeScript side and the kernels agree on. Both sides compile this file.

/** Entries of a list that a kernel takes at a time. */
export const CHUNK_NODES = 2048;
/** Runs of nodes that a kernel takes at a time, and the most nodes in a run, which keeps it in the cache. */
export const CHUNK_RUNS = 64;
export const LONGEST_RUN = 128;

/** Doubles of a node: Re and Im of A₁, A₂ and A₃. */
export const AMPLITUDE_LENGTH = 6;
/** Singles of a vector that has a value for each amplitude, such as Ψ₁, Ψ₂ and Ψ₃, and padding. */
export const LANES = 4;

// A node's eight neighbours at its own spacing: 32-bit indices. Node 0 is the liquid, and stands for a missing one.
export const EAST = 0;
export const WEST = 1;
export const NORTH = 2;
export const SOUTH = 3;
export const NORTH_EAST = 4;
export const SOUTH_WEST = 5;
export const SOUTH_EAST = 6;
export const NORTH_WEST = 7;
export const NEIGHBOURS = 8;

// What is frozen at a polar node of spacing h: vectors.
/** (w + k)/4h, along x and then y. */
export const FROZEN_WAVE = 0;
/** |w|² + 2k·w */
export const FROZEN_STRETCH = 2;
export const FROZEN_DIVERGENCE = 3;
/** 1/h² */
export const FROZEN_INVERSE_AREA = 4;
export const FROZEN_LENGTH = 5;
