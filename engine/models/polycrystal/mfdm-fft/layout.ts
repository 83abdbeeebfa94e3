// What the TypeScript side and the kernels both know.

// The dislocation fields on the grid, as numbers of fields from the first. Tensors are by rows.
export const NYE = 0;
export const BACK_STRESS = 9;
export const DISTORTION = 18;
export const STATE_FIELDS = 27;
/** Of the last increment: (α × v) Δt and Lᵖ Δt. */
export const FLUX = 27;
export const SLIP_FLOW = 36;
/** v̄ Δt */
export const TRAVEL = 45;
/** ∂Δγ/∂τ of slip and flux together, which bounds the time step of the explicit back stress. */
export const COMPLIANCE = 46;
/** 1 in the plastic voxels that touch an elastic layer. */
export const INTERFACE = 47;
export const FIELD_COUNT = 48;

// The model's constants: doubles.
export const FIELDS = 0;
/** η²bμ²/12, or 0 where dislocations do not move. */
export const MOBILITY = 1;
export const TAU0 = 2;
/** τs − τ₀ */
export const SATURATION = 3;
export const THETA0 = 4;
/** k₀η²μ²b */
export const FOREST = 5;
export const INTERFACE_AXIS = 6;

// What is fixed during an increment, in the crystal frame: byte offsets of lane pairs in the iterate record's work area.
/** Per system, (b⊗n):B. */
export const KINEMATIC = 0;
/** Per direction l, the five deviatoric components of α × eₗ, with eₗ projected onto the glide directions. */
export const GLIDE = 192;
/** The back stress's part of the glide force. */
export const BACK_FORCE = 432;
/** (0.01 |α| τc)², which rounds off g/|g| where g changes sign. */
export const ROUNDING = 480;
export const WORK_BYTES = 496;

// A term of a stencil: doubles.
export const TERM_TARGET = 0;
export const TERM_SOURCE = 1;
export const TERM_SHIFT = 2;
export const TERM_WEIGHT = 5;
export const TERM_DOUBLES = 6;
