/** The box and the initial state of a growth run. */
import type { Vector3 } from '../../../declaration/outputs';
import { seededRandom } from '../../../numerics/random';
import { sum } from '../../../numerics/statistics';
import { peakWavenumber, richIn, withBalance } from './alloy';
import type { Parameters, Task } from './schema';
import type { AlloyStepper, Geometry } from './stepper';

export type Growth = Parameters & { task: Task<'growth'> };

interface Crystal {
  composition: number[];
  constant: number;
}

/** Amplitudes of the first two shells, near those of a relaxed crystal. */
const AMPLITUDES = { square: [0.23, 0.15], fcc: [0.16, 0.13] };

/** The initial crystals: one for each lamella, or else one in all. */
export function crystalsOf({ alloy, state, task: { start } }: Growth): Crystal[] {
  const compositions =
    start.type === 'lamellae'
      ? start.sequence.map((main) => richIn(main - 1, start.purity, alloy.components.length))
      : [withBalance((start.type === 'nucleus' && start.composition) || state.composition)];
  return compositions.map((composition) => ({
    composition,
    constant: (2 * Math.PI) / peakWavenumber(alloy, state.temperature, composition),
  }));
}

export function geometryOf(parameters: Growth): Geometry {
  const { points, depth, start, spacing, pointsPerCell } = parameters.task;
  const constants = sum(crystalsOf(parameters).map(({ constant }) => constant));
  const size: Vector3 = [...points, parameters.alloy.lattice === 'fcc' ? depth : 1];
  const step =
    start.type === 'lamellae' ? (start.cells * constants) / size[0] : (spacing ?? constants / pointsPerCell);
  return { size, box: size.map((n) => n * step) as Vector3 };
}

/** The crystal at a point, the point's place in its lattice, and how solid it is, from 0 to 1. */
export function seedOf(
  parameters: Growth,
  { size, box }: Geometry,
): (point: Vector3) => { crystal: Crystal; offset: number[]; share: number } {
  const { start } = parameters.task;
  const crystals = crystalsOf(parameters);
  const ramp = (beyond: number, taper: number): number => (beyond <= 0 ? 1 : Math.max(0, 1 - beyond / taper));
  return (point) => {
    const offset = [point[0] - box[0] / 2, point[1] - box[1] / 2, size[2] > 1 ? point[2] - box[2] / 2 : 0];
    const [x, y, z] = offset;
    let [index, share] = [0, 0];
    if (start.type === 'nucleus') {
      const distance =
        start.shape === 'round'
          ? Math.sqrt(x * x + y * y + z * z)
          : Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
      share = ramp(distance - start.radius, start.taper);
    } else if (start.type === 'slab') share = ramp(Math.abs(x) - start.thickness / 2, 0.25);
    else if (start.type === 'lamellae') {
      offset[0] = point[0];
      while (index < crystals.length - 1 && offset[0] >= start.cells * crystals[index].constant)
        offset[0] -= start.cells * crystals[index++].constant;
      offset[0] += crystals[index].constant / 2;
      share = ramp(Math.abs(y) - start.thickness / 2, 1);
    }
    return { crystal: crystals[index], offset, share };
  };
}

export function initialise(stepper: AlloyStepper, parameters: Growth): void {
  const { grid, solute, density, concentrations } = stepper;
  const { start } = parameters.task;
  const { lattice } = parameters.alloy;
  const seed = seedOf(parameters, grid);
  const noisy = start.type === 'melt' ? start : { seed: 1, noise: 0, densityNoise: 0 };
  const random = seededRandom(noisy.seed);
  const [first, second] = AMPLITUDES[lattice];
  grid.forEachPoint((at, point) => {
    const { crystal, offset, share } = seed(point);
    density[at] = noisy.densityNoise * (2 * random() - 1);
    if (share === 0) return;
    const [x, y, z] = offset.map((along) => Math.cos((2 * Math.PI * along) / crystal.constant));
    density[at] +=
      share *
      (lattice === 'square'
        ? 2 * first * (x + y) + 4 * second * x * y
        : 8 * first * x * y * z + second * (4 * (x * x + y * y + z * z) - 6));
  });
  const mean = grid.mean((at) => density[at]);
  grid.forEachPoint((at) => (density[at] -= mean));

  const melt = withBalance(parameters.state.composition);
  solute.forEachPoint((at, point) => {
    const { crystal, share } = seed(point);
    const noise = melt.map(() => noisy.noise * (2 * random() - 1));
    const shift = sum(noise) / melt.length;
    melt.forEach((own, i) => {
      concentrations[at + i * solute.fieldLength] =
        own + share * (crystal.composition[i] - own) + noise[i] - shift;
    });
  });
  stepper.smooth();
}
