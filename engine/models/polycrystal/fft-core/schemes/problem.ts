/** One increment's equilibrium problem, as the schemes see it. */
import type { Isotropic } from '../../../../crystal/elasticity';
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
  residual: number;
}

export interface Problem {
  cell: Cell;
  load: MeanLoad;
  reference: Isotropic;
  mean: MeanResponse;
  tolerance: number;
  /** The least stress that a residual is compared with, for when a load is taken off or the cell carries none. */
  stressFloor: number;
  /** Whether to accept the present iterate as it is. */
  exhausted(): boolean;
  /** Counts and logs an application of the Green operator. Throws `NotConverged` when too many were needed. */
  iterated(residual: number): Promise<void>;
}

/** rms(C0:(e − ε)) over the mean stress. That is floored by the stress field's size, since it crosses zero in cycles. */
export function relativeResidual(mismatchSquared: number, law: LawMeans, { stressFloor }: Problem): number {
  if (mismatchSquared === 0) return 0;
  const scale = Math.max(norm(law.stress), 0.3 * Math.sqrt(law.stressSquared), stressFloor, 1e-30);
  return Math.sqrt(mismatchSquared) / scale;
}

export interface Evaluation extends Equilibrium {
  law: LawMeans;
}

/** Applies the Green operator to the law's polarisation, and logs the residual, without Anderson mixing. */
export async function measure(problem: Problem, law: LawMeans): Promise<Evaluation> {
  const { cell, mean } = problem;
  cell.applyGreen();
  const strainIncrement = mean.strain(law.polarisation);
  const [mismatch] = cell.sweep('measureResidual', [...strainIncrement, 0, 0, 0]);
  const residual = relativeResidual(mismatch, law, problem);
  await problem.iterated(residual);
  return { law, stress: law.stress, strainIncrement, residual };
}

export function isSolved(residual: number, law: LawMeans, problem: Problem): boolean {
  return (residual <= problem.tolerance || problem.exhausted()) && law.unsolved === 0;
}
