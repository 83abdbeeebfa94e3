/** The effective elastic constants of a cell, from the GPU. */
import { fftObstacle } from '../../../../compute/gpu/fft';
import { GpuError, type Gpu } from '../../../../compute/gpu/program';
import { strainRates, type Control } from '../../../../loading/stages';
import { voxelCount } from '../../../../microstructure/microstructure';
import { invert, matrixOf, type Matrix } from '../../../../numerics/matrix';
import { MAX_ELASTIC_ITERATIONS, type DriverSetup } from '../load-driver';
import { stiffnessRange } from '../stiffness-range';
import { elasticProgram } from './elastic-program';

const LEAST_TOLERANCE = 1e-6;
/** The residual that rounding leaves, in shear moduli. Beyond it, the iteration diverges in a cell that voids cut through. */
const ROUNDING = 5e-7;

export function homogenisationObstacle({ microstructure, settings }: DriverSetup): string | undefined {
  if (settings.particles) return 'it has no particle-in-cell scheme';
  if (settings.tolerance < LEAST_TOLERANCE)
    return `single precision cannot reach a solver.tolerance below ${LEAST_TOLERANCE}`;
  return fftObstacle(microstructure.size);
}

/** In Voigt's notation, in MPa. Until a pair of load cases has converged, one number is read per iteration. */
export async function gpuStiffness(
  gpu: Gpu,
  setup: DriverSetup,
  pausePoint: () => Promise<void>,
): Promise<Matrix> {
  const { microstructure, materials, settings } = setup;
  const voxels = voxelCount(microstructure.size);
  const unit = stiffnessRange(microstructure, materials).mean.mu;
  const program = elasticProgram(setup, unit);
  await gpu.run({ write: program.tables });

  const solvePair = async (first: number): Promise<number[][]> => {
    let target = Infinity;
    for (let iteration = 0; ; iteration++) {
      await pausePoint();
      const passes = iteration === 0 ? program.start(first) : program.iteration;
      const { squares } = await gpu.run({ passes, read: ['squares'] });
      const residual = Math.sqrt(squares[0] / voxels);
      if (residual <= target) {
        const { stress } = await gpu.run({ passes: program.stressSum, read: ['stress'] });
        const means = [0, 1].map((part) => [0, 1, 2, 3, 4, 5].map((i) => stress[2 * i + part] / voxels));
        target = Math.max(
          ROUNDING,
          settings.tolerance * Math.min(...means.map((mean) => Math.hypot(...mean))),
        );
        if (residual <= target) return means;
      }
      if (iteration === MAX_ELASTIC_ITERATIONS || !Number.isFinite(residual))
        throw new GpuError(`the elastic solve had not converged after ${iteration} iterations`);
    }
  };
  const columns: Matrix = [];
  for (const first of [0, 2, 4]) columns.push(...(await solvePair(first)));
  const weight = (index: number): number => (index < 3 ? 1 : Math.SQRT1_2);
  return matrixOf(6, (i, j) => unit * columns[j][i] * weight(i) * weight(j));
}

/** Stress over strain along `axis`, when the other strains are held or left free as `control` says. */
export function youngsModulus(stiffness: Matrix, control: Control, axis: number): number {
  const free = strainRates(control).flatMap((rate, index) => (rate === null ? [index] : []));
  const moving = [axis, ...free];
  // A strain that voids leave without any stiffness would make the matrix singular.
  const floor = 1e-7 * Math.max(1, ...stiffness.flat());
  const block = matrixOf(moving.length, (i, j) => stiffness[moving[i]][moving[j]] + (i === j ? floor : 0));
  return 1 / invert(block)[0][0];
}
