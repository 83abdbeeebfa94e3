/** Plain PFC on the whole box, which the hybrid is judged against. */
import type { ThreadPool } from '../../../compute/thread-pool';
import type { FieldValues } from '../../../declaration/outputs';
import { grainDensity } from '../density-model';
import { nearestImage } from '../lattices';
import { DensityEvolution } from '../pfc/solver';
import type { HybridSetup } from './setup';

/** Plain PFC on the whole fine grid of a hybrid set-up. */
export function uniformPfc(
  pool: ThreadPool,
  { model, amplitudes, map, box, fineSize, timeStep, features }: HybridSetup,
): DensityEvolution {
  return new DensityEvolution(pool, {
    model,
    amplitudes,
    box,
    size: fineSize,
    timeStep,
    initial: () => grainDensity(model, amplitudes, map),
    features: {
      plane: true,
      boundary: false,
      windowedBoundary: features.windowedBoundary,
      truncated: false,
      window: false,
    },
  });
}

/** The relative L2 gap of ψ − Ψ₀ within three lattice constants of the first window's axis, or everywhere without one. */
export function densityGap(setup: HybridSetup, density: FieldValues, reference: FieldValues): number {
  const { fineSize, box, windows, model } = setup;
  const inside = (index: number, axis: number): boolean => {
    const [{ first, size }] = windows;
    const away = Math.abs(nearestImage(index - first[axis] - (size[axis] - 1) / 2, fineSize[axis]));
    return (
      away <=
      Math.min(size[axis] / 2, axis === 0 ? (3 * model.lattice.constant * fineSize[0]) / box[0] : Infinity)
    );
  };
  let [missed, whole] = [0, 0];
  reference.forEach((value, index) => {
    if (windows.length > 0 && !(inside(index % fineSize[0], 0) && inside(Math.floor(index / fineSize[0]), 1)))
      return;
    missed += (density[index] - value) ** 2;
    whole += (value - model.meanDensity) ** 2;
  });
  return missed === 0 ? 0 : Math.sqrt(missed / whole);
}
