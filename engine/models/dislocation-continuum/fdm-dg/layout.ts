// The table of counts and addresses that the kernels read. Arrays over elements or vertices are rows of STRIDE bytes.

export const ELEMENTS = 0;
export const STRIDE = 1;
/** p + 1 */
export const MODES = 2;
export const POINTS = 3;
/** For each quadrature point and mode: P, P′, the integral of P up to 1, and the weight times P′. */
export const BASIS = 4;
/** The rows h, and 1/h, which is 0 beyond the last element. */
export const WIDTHS = 5;
/** ρ and φ at the vertices. */
export const PENALTY = 6;
export const DISTORTION = 7;
/** At the vertices, the rows α⁻, α_x⁻, α⁺ and α_x⁺. */
export const TRACES = 8;
/** At the vertices, the rows that multiply [θ] and θ_x, and κ̂. */
export const FLUXES = 9;
/** A row for each mode: the integrals over the element. */
export const VOLUME = 10;
/** A row for each quadrature point: κ. Only IMEX has them. */
export const DIFFUSIVITY = 11;
/** φ̄, ε and 1/B. */
export const CONSTANTS = 12;
/** The lower band of M + Δt D, 2 MODES entries a row with the diagonal last, and the right-hand side. */
export const BAND = 13;
export const RIGHT_SIDE = 14;

export const BASIS_ENTRIES = 4;
/** Elements or vertices in one chunk. It is even. */
export const CHUNK = 2048;
