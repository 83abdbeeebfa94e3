// What the TypeScript side and the kernels both know.

// The fields, in order. Those that are transformed together are adjacent.
export const RHO_A = 0;
export const RHO_B = 1;
/** The spectra of both. */
export const SPECTRA = 2;
/** χ∗(1 + n); χ∗ρ_B, which becomes c; C_A∗n; C_B∗n. */
export const SMOOTH = 4;
export const COMPOSITION = 5;
export const CORRELATED_A = 6;
export const CORRELATED_B = 7;
/** c and ξ_B n, which become ∇²c and Σ Cᵢ∗(ξᵢn). */
export const SECOND = 8;
/** F_n, and the two terms that χ smooths; their spectra become those of μ_A/τ and μ_B/τ. */
export const FORCES = 10;
/** Per pair of waves: k² and χ̂; then Ĉ_A and Ĉ_B. */
export const WAVES = 13;
export const KERNELS = 14;
export const FIELD_COUNT = 15;

// The constants: doubles.
export const FIELDS = 0;
export const FIELD_BYTES = 1;
export const ROW_BYTES = 2;
export const NX = 3;
export const NY = 4;
export const CHUNK_ROWS = 5;
export const SUMS = 6;
/** The address of the penalty on the lattice, along x. */
export const PENALTY = 7;
export const CUBIC = 8;
export const QUARTIC = 9;
export const MIXING = 10;
export const REFERENCE = 11;
export const GRADIENT = 12;
export const SMOOTHING = 13;
export const WELL_WIDTH = 14;
/** For each solid, the address of its peaks as (k, −1/2σ²), and their number. */
export const PEAKS = 15;
// These follow the state.
export const TEMPERATURE = 19;
export const ENTHALPY = 20;
export const WELL_DEPTH = 21;
export const PEAK_HEIGHTS = 22;
export const UNIT_KX = 24;
export const UNIT_KY = 25;
export const CONSTANT_COUNT = 26;
