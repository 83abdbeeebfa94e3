// Tables that the TypeScript side writes and the kernels read. Both sides compile this file.

export const MAX_SYSTEMS = 48;

// The state of a point, in doubles. States may be copied, and combined linearly.
// First is Fp⁻¹ R by rows, where R turns crystal into sample components. The update thus works in the crystal's axes.
/** The second Piola–Kirchhoff stress of the lattice, from which the next update starts. */
export const STATE_STRESS = 9;
export const STATE_SLIP = 15;
/** A resistance for each system, then a back stress for each. */
export const STATE_RESISTANCES = 16;

// A material, in doubles. Stresses are 11, 22, 33, 23, 13, 12, and strains have engineering shears.
export const LAW_SYSTEMS = 0;
export const LAW_HARDENING = 1;
export const LAW_HARDENING_EXPONENT = 2;
export const LAW_SATURATION_EXPONENT = 3;
export const LAW_LATENT = 4;
export const LAW_KINEMATIC = 5;
export const LAW_RECOVERY = 6;
export const LAW_STIFFNESS = 8;
export const LAW_COMPLIANCE = 44;
/** For each pair of systems, the lanes of: m ⊗ n by rows, the athermal resistance, and the least ratio that slips. */
export const LAW_PAIRS = 80;
export const PAIR_LENGTH = 22;
export const LAW_RECORDS = LAW_PAIRS + (PAIR_LENGTH * MAX_SYSTEMS) / 2;
// A system's record starts with its slip direction.
export const RECORD_NORMAL = 3;
export const RECORD_RATE = 6;
export const RECORD_EXPONENT = 7;
export const RECORD_SATURATION = 8;
export const RECORD_LENGTH = 9;

// A body: 32-bit words.
export const BODY_SPACE = 0;
export const BODY_PATCHES = 1;
export const BODY_PATCH_CHUNK = 2;
export const BODY_AVERAGED = 3;
export const BODY_LAWS = 4;
export const BODY_STATE_BYTES = 5;
/** Additions to each system's athermal and then thermal resistance, laid out as a state; or 0. */
export const BODY_OBSTACLES = 6;
export const BODY_DEFORMATIONS = 7;
export const BODY_SCRATCH = 8;
export const BODY_FAILED = 9;
export const SCRATCH_BYTES = 32768;

// Where the iteration at a point starts.
export const FROM_OLD = 0;
export const FROM_TRIAL = 1;
/** The trial state holds the step before the old one. */
export const EXTRAPOLATED = 2;
/** No update: the old stress, and the tangent of a step that goes on as the last one ended. */
export const FROZEN = 3;
