// Where the update of a point keeps its work, in bytes from the start of the thread's scratch.
import { MAX_SYSTEMS } from './layout';

// 3 × 3 matrices.
export const TRIAL_FE: usize = 0;
export const FE: usize = 80;
/** FeᵀFe as the stress implies it, and as the slips do. */
export const CE: usize = 160;
export const SLIPPED_CE: usize = 240;
export const STRESS: usize = 320;
/** I − ΣΔγ m⊗n scaled to unit determinant, and its inverse. */
export const FLOW: usize = 400;
export const INVERSE_FLOW: usize = 480;
export const TEMPORARY: usize = 560;
export const SECOND: usize = 640;
export const THIRD: usize = 720;
export const DEFORMATION: usize = 800;
export const INVERSE: usize = 880;

// Six components.
export const RESIDUAL: usize = 960;
export const LAST_STRESS: usize = 1024;
export const STEP: usize = 1088;

/** Seven equations of 14 doubles: the Jacobian in (S, G), the right-hand side, and six unit strains. */
export const SYSTEM: usize = 1152;
export const ROW: usize = 112;
/** ∂P/∂E and ∂E/∂F, six rows of 10 doubles each. */
export const STRESS_BY_STRAIN: usize = 2048;
export const STRAIN_BY_DEFORMATION: usize = 2560;

export const RESOLVED: usize = 3072;
export const LAST_RESOLVED: usize = RESOLVED + 8 * MAX_SYSTEMS;

/** A record for each system that slips, and one to spare. */
export const ACTIVE: usize = 4096;
export const ACTIVE_BYTES: usize = 256;
// In doubles within a record.
export const INDEX = 0;
/** (|τ − χ| − s)/g with the sign of τ − χ, and g. */
export const RATIO = 1;
export const RESISTANCE = 2;
export const SLIP = 3;
export const MODULUS = 4;
/** The back stress that this slip implies, and its slope. */
export const BACK = 5;
export const BACK_SLOPE = 6;
/** dγ = BY_STRESS dτ + BY_HARDENING dG + OFFSET. The first is 0 where it is negligible. */
export const BY_STRESS = 7;
export const BY_HARDENING = 8;
export const OFFSET = 9;
/** −∂E/∂γ and then −∂G/∂γ; ∂γ/∂S; (I − ΣΔγ m⊗n)⁻¹ m. */
export const RELAXATION = 10;
export const DRIVE = 18;
export const TURNED = 26;
