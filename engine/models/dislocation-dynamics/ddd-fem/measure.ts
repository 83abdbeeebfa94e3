/** Reads runs in the units of the paper's figures: lengths in b and stresses in GPa. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { Vector3 } from '../../../declaration/outputs';
import { completed } from '../../../declaration/work';
import { interpolate } from '../../../numerics/search';
import { scaled } from '../../../numerics/vector3';
import { validate } from '../../../project/validation';
import { simulate, type Simulation } from '../../../run/simulate';
import { B } from './cases';
import { analyse, type Analysis } from './elements/analysis';
import { problemOf } from './elements/problem';
import { dddFem } from './model';
import type { Input } from './schema';
import { setupOf } from './setup';

/** Without a map, and with one row of `profiles` for each point. */
export function runAt(parameters: Input, ...points: Vector3[]): Promise<Simulation> {
  const profiles = points.map((point) => ({ from: scaled(point, B), to: scaled(point, B), points: 1 }));
  return simulate(dddFem, { ...parameters, output: { cells: 0, profiles } });
}

export const stressesOf = (run: Simulation, component: string): number[] =>
  run.column('profiles', `stress_${component}_MPa`).map((value) => value / 1000);

/** F/b at a polar angle in degrees, on a single loop that is star-shaped about its centre. */
export function forceAt(run: Simulation, angle: number): number {
  const forces = run.column('forces', 'force_over_b_MPa');
  const samples = run
    .column('forces', 'angle_deg')
    .flatMap((at, row) => [-360, 0, 360].map((turn) => [at + turn, forces[row] / 1000]))
    .sort((a, b) => a[0] - b[0]);
  return interpolate(
    samples.map(([at]) => at),
    samples.map(([, force]) => force),
    angle,
  );
}

/** The first analysis of a finite-element set-up, with its mesh and its displacements in full precision. */
export async function analysisOf(input: Input): Promise<Analysis> {
  const parameters = validate(dddFem.schema, input);
  if (parameters.solver.method !== 'elements') throw new Error('only finite elements have a mesh');
  const problem = problemOf(await setupOf(parameters), parameters.solver);
  return completed(analyse(problem, problem.initial, new ThreadPool(1).createHeap('elasticity'), 0));
}
