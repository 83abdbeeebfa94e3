/** One increment's equilibrium problem, as the schemes see it. */
import { norm, type Tensor } from '../../../../crystal/tensor';
import type { MeanLoad, MeanResponse } from '../../../../loading/mean-load';
import type { Cell } from '../cell';

/** The increment did not converge, and may be tried again with a smaller time step. */
export class NotConverged extends Error {
  override name = 'NotConverged';
}

/** The means of a sweep of the voxel law. */
export interface LawMeans {
  stress: Tensor;
  polarisation: Tensor;
  stressSquared: number;
  /** The share of voxels whose own iteration did not converge. */
  unsolved: number;
}

export function lawMeans(means: number[]): LawMeans {
  return {
    stress: means.slice(0, 6),
    polarisation: means.slice(6, 12),
    stressSquared: means[12],
    unsolved: means[13],
  };
}

export interface Equilibrium {
  stress: Tensor;
  strainIncrement: Tensor;
}

export interface Problem {
  cell: Cell;
  load: MeanLoad;
  mean: MeanResponse;
  tolerance: number;
  /** The least stress that a residual is compared with, for when a load is taken off. */
  stressFloor: number;
  /** Counts and logs an application of the Green operator. Throws `NotConverged` when too many were needed. */
  iterated(residual: number): Promise<void>;
}

/** rms(C0:(e − ε)) over the mean stress. That is floored by the stress field's size, since it crosses zero in cycles. */
export function relativeResidual(mismatchSquared: number, law: LawMeans, { stressFloor }: Problem): number {
  if (mismatchSquared === 0) return 0;
  const scale = Math.max(norm(law.stress), 0.3 * Math.sqrt(law.stressSquared), stressFloor, 1e-30);
  return Math.sqrt(mismatchSquared) / scale;
}

export function isSolved(residual: number, law: LawMeans, { tolerance }: Problem): boolean {
  return residual <= tolerance && law.unsolved === 0;
}
