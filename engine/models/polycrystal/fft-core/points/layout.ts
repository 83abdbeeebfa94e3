// How material points are stored. The TypeScript side and the kernels both compile this file.
//
// Voxels of one phase are paired, one to each SIMD lane, and pairs are grouped into batches. A pair has four
// records, in four arrays, so that a sweep streams only what it uses. Offsets are in bytes: a value of a pair
// takes 16 in double precision and 8 in single. Sample-frame tensors are 11, 22, 33, 23, 13, 12; crystal-frame
// tensors are in the orthonormal basis of crystal/elasticity.ts.

// The crystal record: the committed state that every iteration reads.
/** Two 32-bit byte offsets into a field. They are equal where the second lane only fills up the pair. */
export const VOXELS = 0;
export const ORIENTATION = 16;
/** Crystal frame, so that it turns with the lattice. */
export const ELASTIC_STRAIN = 80;
export const CRYSTAL_BYTES = 176;

// The history record: the rest of the committed state. Single precision up to SLIP.
export const STRESS = 0;
export const STRESS_INCREMENT = 48;
export const STRAIN_INCREMENT = 96;
export const STRAIN = 144;
export const PLASTIC_STRAIN = 192;
/** ∫ √(⅔ ε̇ᵖ:ε̇ᵖ) dt */
export const CUMULATIVE_PLASTIC_STRAIN = 240;
/** The relative growth of the active systems' resistance in the last step. */
export const HARDENING_TREND = 248;
/** Γ = ∫ Σ|γ̇| dt */
export const SLIP = 256;
/** The hardening law's variables, starting with the slip resistances. */
export const HARDENING = 272;

// The iterate record.
/** The schemes' unknown, in stress units: C0:Δε, plus σ in the polarisation form. */
export const UNKNOWN = 0;
export const TRIAL_STRESS = 96;
/**
 * Single precision, per resistance: the inverse resistance of a power law, or the threshold of any other; then, in a law
 * that has them, the back stresses. The hardening variables start with the same quantities.
 */
export const FLOW = 192;

// The scratch record has several uses in turn. Anderson mixing, in single precision, per remembered iteration:
export const RESIDUAL_CHANGE = 0;
export const UPDATE_CHANGE = 48;
export const ANDERSON_SLOT_BYTES = 96;
/** The most that the kernels' arguments and sums have room for. */
export const ANDERSON_DEPTH = 4;
// Conjugate gradients:
export const CG_RESIDUAL = 0;
export const CG_DIRECTION = 96;
export const CG_SOLUTION = 192;
export const CG_TANGENT = 288;
export const CG_BYTES = 528;
// The paper's two-operator schemes collect the next unknown at the start of the record.
export const NEXT_UNKNOWN = 0;
// The increments of a converged step, in single precision, until it is committed:
export const NEW_PLASTIC_STRAIN = 0;
export const NEW_PLASTIC_SPIN = 40;
export const NEW_SLIP = 64;
export const NEW_TREND = 72;
export const NEW_HARDENING = 80;

// A batch: 32-bit words.
export const BATCH_PHASE = 0;
export const BATCH_PAIRS = 1;
/** The addresses of its first crystal, history, iterate and scratch records; then the size of each. */
export const BATCH_RECORDS = 2;
export const BATCH_RECORD_BYTES = 6;
export const BATCH_WORDS = 10;

// A shard, which is the batches of one heap: 32-bit words.
export const SHARD_BATCHES = 0;
export const SHARD_FIELD = 1;
export const SHARD_FIELD_BYTES = 2;
export const SHARD_LOCALS = 3;
export const SHARD_LOCALS_STRIDE = 4;
export const SHARD_SUMS = 5;
export const SHARD_CONSTANTS = 6;
/** What a kernel may add up per batch, and a thread's room for local arrays. */
export const SUM_COUNT = 16;
export const LOCALS_BYTES = 8192;

// The constants of a shard: doubles.
export const REFERENCE_LAMBDA = 0;
export const REFERENCE_MU = 1;
/** 1 in the polarisation form, 0 when the law is driven by strain. */
export const POLARISED = 2;
/** 1 when elastic strain carries over from step to step, 0 for a rigid crystal. */
export const ELASTIC = 3;
export const ARGUMENTS = 4;
/** For a model's own kernels. */
export const MODEL_CONSTANTS = 20;
export const CONSTANT_COUNT = 32;

// A phase: doubles.
export const PHASE_LAW = 0;
export const LAW_VOID = 0;
export const LAW_ELASTIC = 1;
export const LAW_VOCE = 2;
export const LAW_SATURATION = 3;
/** This law and those after it have a threshold. */
export const LAW_OVERSTRESS = 4;
export const LAW_SUPERALLOY = 5;
export const LAW_IRRADIATED = 6;
/** Solved by kernels of the model's own. */
export const LAW_OF_MODEL = 7;
export const PHASE_SYSTEMS = 1;
export const PHASE_VARIABLES = 2;
/** The elastic compliance: its diagonal, then the entry that couples the axial deviator to the pressure. */
export const PHASE_COMPLIANCE = 3;
/** The law's linear part, with the pressure eliminated: five deviatoric compliances, each as a lane pair. */
export const PHASE_LINEAR = 10;
export const PHASE_PRESSURE_COUPLING = 20;
export const PHASE_PRESSURE_STIFFNESS = 21;
/** Newton's method stops at |δσ|² ≤ tolerance × min(|σ|², scale). */
export const PHASE_TOLERANCE = 22;
export const PHASE_STRESS_SCALE = 23;
export const PHASE_FLOW_VARIABLES = 24;
/** Systems that always harden alike share one resistance. */
export const PHASE_RESISTANCES = 25;
export const PHASE_FIRST_SYSTEM = 26;

// The irradiated law's variables after the 12 thresholds: each system's slip and dislocations, each plane's loops.
export const SIGNED_SLIP = 12;
export const DISLOCATIONS = 24;
export const FRANK_LOOPS = 36;

// A slip system, within its phase: doubles.
export const SCHMID = 0;
/** The lower triangle of m⊗m, by rows. */
export const SCHMID_SQUARED = 5;
/** ½ n × s, the axial vector of skew(s⊗n). */
export const SPIN = 20;
/** γ̇₀ Δt */
export const REFERENCE_SLIP = 23;
export const EXPONENT = 24;
export const INVERSE_EXPONENT_PLUS_ONE = 25;
export const INVERSE_DRAG = 26;
/** Below this ratio of driving stress to drag the system's slip is negligible, and it is skipped. */
export const NEGLIGIBLE_RATIO = 27;
/** The flow rule's second term, which has no threshold. */
export const CREEP_SLIP = 28;
export const CREEP_EXPONENT = 29;
export const INVERSE_CREEP_EXPONENT_PLUS_ONE = 30;
export const NEGLIGIBLE_CREEP_RATIO = 31;
/** Those of the resistance with this system's number. */
export const HARDENING_CONSTANTS = 32;
/** How much its slip hardens each resistance. */
export const INTERACTION = 42;
export const MAX_SYSTEMS = 48;
/** The number of its resistance, as a 32-bit word. */
export const RESISTANCE = 90;
export const SYSTEM_DOUBLES = 91;
