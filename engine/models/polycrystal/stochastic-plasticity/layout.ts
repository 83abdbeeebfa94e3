// Tables of doubles that the TypeScript side writes and the kernels read. Both sides compile this file.
// Stresses are in MPa and lengths in µm. Under uniaxial stress only the first of the six strain components is used.

export const SYSTEMS = 12;

export const ALL_SYSTEMS = 0;
export const ONE_SYSTEM = 1;
export const QUANTUM = 2;
export const EULER = 3;
export const SEQUENTIAL = 4;

// The crystal and its load.
export const LAW_BURGERS = 0;
export const LAW_INVERSE_GRAIN = 1;
export const LAW_KINK_WIDTH = 2;
/** ν₀ h/b */
export const LAW_ATTEMPTS = 3;
/** ΔH₀/kT */
export const LAW_BARRIER = 4;
export const LAW_P = 5;
export const LAW_Q = 6;
export const LAW_PEIERLS = 7;
/** Δε* is the least of a cap, r δt*, and r/(r + r_null). */
export const LAW_FLUCTUATION = 8;
export const LAW_TIME_BOUND = 9;
export const LAW_NULL_RATE = 10;
/** The component that is plotted, and its sign. */
export const LAW_COMPONENT = 11;
export const LAW_SIGN = 12;
/** No coefficient of forest density or of squared resistance is larger. */
export const LAW_BOUND = 13;
export const LAW_RATES = 14;
/** The plotted stress for a unit of each elastic strain. */
export const LAW_STRESS = 20;
/** What a unit of slip counts as in the event rates. */
export const LAW_WEIGHTS = 26;
/** By component, then system: the resolved stress of a unit elastic strain, and the plastic strain of a unit slip. */
export const LAW_RESOLVE = 38;
export const LAW_SCHMID = 110;
/** By the system that causes it, then the one that feels it: forest density, and squared resistance. */
export const LAW_FOREST = 182;
export const LAW_HARDENING = 326;
export const LAW_LENGTH = 470;

// One run, which starts with the state of its random numbers.
export const RUN_TIME = 1;
export const RUN_EVENTS = 2;
/** ∫σ dt */
export const RUN_IMPULSE = 3;
/** The stress at a plastic strain of 0.2%; 0 until then. */
export const RUN_YIELD = 4;
/** The stress at the last target strain, and whether that was reached. */
export const RUN_STRESS = 5;
export const RUN_ARRIVED = 6;
/** The largest relative distance from a reference curve. */
export const RUN_DEVIATION = 7;
export const RUN_STRAIN = 8;
export const RUN_PLASTIC = 14;
export const RUN_DENSITIES = 20;
export const RUN_SLIPS = 32;
/** Signed slip rates, 1/λ, and |τ| − τh. */
export const RUN_RATES = 44;
export const RUN_INVERSE_LENGTHS = 56;
export const RUN_EXCESSES = 68;
/** Counts of δt ε̇/Δε*, in bins of a fifth of a decade from 10⁻⁶. */
export const RUN_HISTOGRAM = 80;
export const HISTOGRAM_BINS = 40;
export const RUN_LENGTH = 120;

export const REFERENCE_POINTS = 1000;
