/** What a finished run can hand to a model of a larger scale. `engine/links` builds that model's case from it. */
import type { Dataset } from './outputs';

export interface FinishedRun<Parameters> {
  parameters: Parameters;
  /** Of a series or table; empty if the run has no such column. */
  column(output: string, name: string): number[];
  /** In the last frame; undefined if the run has no such field. */
  field(name: string): Dataset | undefined;
}

/** The orientation of a plane lattice on a periodic grid. */
export interface PlaneLattice {
  lattice: 'triangular' | 'square';
  size: [number, number];
  /** In distances between nearest neighbours. */
  box: [number, number];
  /** Anticlockwise from x to a row of atoms, in degrees. NaN where there is no crystal. */
  angles: ArrayLike<number>;
}

export interface FlowStress {
  /** The shear stress on the most stressed slip system once the body flows, in MPa. */
  resolved: number;
  /** How it was measured, and what it includes. */
  assumptions: string[];
}

/** Each throws `InputError` if the run cannot give it. */
export interface Links<Parameters> {
  grains?(run: FinishedRun<Parameters>): PlaneLattice;
  'slip-resistance'?(run: FinishedRun<Parameters>): FlowStress;
}

export const LINK_TITLES: Record<keyof Links<unknown>, string> = {
  grains: 'Grains as a polycrystal',
  'slip-resistance': 'Flow stress as a slip resistance',
};
export type LinkName = keyof typeof LINK_TITLES;
