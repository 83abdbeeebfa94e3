/** What a solver needs of a potential. Nothing here assumes pair forces, so a many-body form fits too. */
import type { Dimension, SiteSet } from './lattice';

/** The free atoms, followed by the held sites that they feel. Displacements follow this order, components interleaved. */
export interface Cluster {
  dimension: Dimension;
  sites: SiteSet;
  free: number;
}

export interface Atoms {
  /** Whether the energy is a quadratic in the displacements. */
  linear: boolean;
  /** The energy, less that of the undisplaced sites. It fills in the gradient for the free atoms. */
  evaluate(u: Float64Array, gradient: Float64Array): number;
  /** The energy of each free atom, less that of an atom of the perfect crystal. */
  siteEnergies(u: Float64Array): Float64Array;
  /** Passes on the Hessian's rows for the free atoms. Entries at the same place add up. */
  hessian(u: Float64Array, add: (row: number, column: number, value: number) => void): void;
}
