/** What the family's plans share: refusals, grids and facts. */
import { HEAP_CAPACITY } from '../../compute/heap';
import { requireMemory } from '../../compute/machine';
import { ThreadPool } from '../../compute/thread-pool';
import type { Plan } from '../../declaration/model';
import type { Domain, Outputs, Vector3 } from '../../declaration/outputs';
import { InputError, type Issue, refuse } from '../../errors';
import { formatBytes, formatNumber } from '../../format';
import { bulkAmplitudes, type DensityModel } from './density-model';
import { EvolutionSolver, type Evolution, type Schedule } from './evolution';
import type { Nucleus } from './grains';
import type { Lattice } from './lattices';
import type { KernelChoice } from './spectral/convolution';
import { fastLength } from './spectral/grid';
import type { WindowShape } from './spectral/window';

export function describeSize(values: number[], dimensions = 2): string {
  return values
    .slice(0, dimensions)
    .map((value) => formatNumber(value, 4))
    .join(' × ');
}

/** The nearest box in which an unrotated crystal is periodic. */
export function fittedBox(box: Vector3, { cell }: Lattice): Vector3 {
  return box.map((length, axis) => cell[axis] * Math.max(1, Math.round(length / cell[axis]))) as Vector3;
}

/** The given points along each axis, or else the fewest that transform quickly and keep within the spacing. */
export function gridSize(box: Vector3, dimensions: number, spacing: number, points?: number[]): Vector3 {
  return box.map((length, axis) =>
    axis < dimensions ? (points?.[axis] ?? fastLength(length / spacing)) : 1,
  ) as Vector3;
}

export function coarsestSpacing(box: Vector3, size: Vector3, dimensions = 2): number {
  return Math.max(...box.slice(0, dimensions).map((length, axis) => length / size[axis]));
}

export function gridFacts(box: Vector3, size: Vector3, dimensions: number, label = 'Grid'): Plan['facts'] {
  const spacing = box.map((length, axis) => length / size[axis]);
  return [
    { label, value: `${describeSize(size, dimensions)} points, ${describeSize(spacing, dimensions)} apart` },
  ];
}

export function boxFact(box: Vector3, { name, constant, dimensions }: Lattice): Plan['facts'][number] {
  const cells = box.map((length) => Number((length / constant).toPrecision(3)));
  const value = `${describeSize(box, dimensions)}, or ${describeSize(cells, dimensions)} lattice constants`;
  return { label: `Box (${name === 'bcc' ? 'BCC' : name})`, value };
}

export function checkNuclei(nuclei: Nucleus[], box: number[]): void {
  const issues = nuclei.flatMap(({ centre, axis }, index): Issue[] => {
    const path = ['geometry', 'nuclei', index];
    if (axis?.every((value) => value === 0))
      return [{ path: [...path, 'axis'], message: 'must not be zero' }];
    if (centre.every((value, i) => value >= 0 && value <= box[i])) return [];
    return [{ path: [...path, 'centre'], message: `must lie in the box, from 0 to ${describeSize(box)}` }];
  });
  if (issues.length > 0) throw new InputError(issues);
}

export function checkZoom(zoom: WindowShape | undefined, box: Vector3): void {
  if (zoom?.centre.some((value, axis) => value < 0 || value > box[axis]))
    refuse(['output', 'zoom', 'centre'], `must lie in the box, from 0 to ${describeSize(box)}`);
}

/** The amplitudes of the initial crystals. Where no crystal can exist they are arbitrary, and a warning says so. */
export function startingAmplitudes(model: DensityModel, warnings: string[]): number[] {
  const amplitudes = bulkAmplitudes(model);
  if (!amplitudes)
    warnings.push('No crystal is stable at this mean density, so any initial crystal will melt.');
  return amplitudes ?? model.lattice.shells.map(() => (2 * model.meanDensity > model.delta ? -0.1 : 0.1));
}

/** With κ > λ the implicit part amplifies the lattice's waves, and its denominator must stay positive. */
export function checkImplicitStep({ mobility, kappa, lambda }: DensityModel, timeStep: number): void {
  const growth = 2.2 * mobility * (kappa - lambda);
  if (timeStep * growth >= 1)
    refuse(['time', 'step'], `must be less than ${formatNumber(1 / growth, 3)} for these coefficients`);
}

export function warnOfLowRank(kernel: KernelChoice, warnings: string[]): void {
  if (kernel.form === 'svd' && kernel.rank < 8)
    warnings.push('Below rank 8 the density can be wrong by tens of per cent.');
}

/** Refuses fields that one heap, or the machine, cannot hold. Returns the memory of the whole run. */
export function admitMemory(heapBytes: number, otherBytes: number, path: Issue['path']): number {
  if (heapBytes > HEAP_CAPACITY)
    refuse(
      path,
      `the fields need ${formatBytes(heapBytes)}, but the solver can address only 4 GiB; use fewer points`,
    );
  const bytes = heapBytes + otherBytes + 80e6;
  requireMemory(bytes, 'this grid', path);
  return bytes;
}

/** Each grid point is the centre of a cell. */
export function domainOf(size: Vector3, box: Vector3, scale = { length: 1, unit: '' }): Domain {
  const spacing = box.map((length, axis) => (scale.length * length) / size[axis]) as Vector3;
  if (size[2] === 1) spacing[2] = spacing[0];
  return {
    kind: 'grid',
    size,
    spacing,
    origin: spacing.map((step) => -step / 2) as Vector3,
    lengthUnit: scale.unit,
  };
}

/** A plan's `start`. The threads are released if the model cannot be set up. */
export function starter(
  create: (pool: ThreadPool) => Evolution,
  schedule: Schedule,
  outputs: Outputs,
): Plan['start'] {
  return async (context) => {
    const pool = new ThreadPool(context.threads);
    try {
      return new EvolutionSolver(create(pool), schedule, outputs, context, pool);
    } catch (error) {
      await pool.dispose();
      throw error;
    }
  };
}
