/** The energy of a tilt boundary, as an excess over the perfect crystal. */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { SolverError } from '../../../errors';
import { erf } from '../../../numerics/error-function';
import { correlation, grainDensity, localEnergy, nonlinearity, type DensityModel } from '../density-model';
import { nucleiMap } from '../grains';
import { DensityStepper } from '../spectral/density-stepper';
import { SpectralGrid } from '../spectral/grid';

export interface Bulk {
  energy: number;
  chemicalPotential: number;
}

/** Turns Dψ into the free energy density, in place. */
export function completeEnergy(model: DensityModel, psi: Float64Array, values: Float64Array): Float64Array {
  for (let at = 0; at < values.length; at++)
    values[at] = localEnergy(model, psi[at]) + (model.kappa * values[at] * values[at]) / 2;
  return values;
}

/** Writes the free energy density of a periodic ψ into `target`. */
export function energyDensity(
  grid: SpectralGrid,
  model: DensityModel,
  psi: Float64Array,
  target: Float64Array,
): void {
  grid.filter(psi, target, (k2) => correlation(model, k2));
  completeEnergy(model, psi, target);
}

/** The mean of δF/δψ, which is uniform in equilibrium. */
export function meanChemicalPotential(grid: SpectralGrid, model: DensityModel, psi: Float64Array): number {
  const linear = model.lambda - model.kappa + model.kappa * correlation(model, 0) ** 2;
  return grid.mean((at) => linear * psi[at] + nonlinearity(model, psi[at]));
}

/** Relaxes one cell of a plane lattice. */
export function relaxBulk(heap: Heap, model: DensityModel, amplitudes: number[], timeStep: number): Bulk {
  const { cell, name } = model.lattice;
  const size: Vector3 = [16, name === 'square' ? 16 : 32, 1];
  const grid = new SpectralGrid(heap, size, cell);
  const stepper = new DensityStepper(grid, model, Math.max(timeStep, 0.05 / model.mobility));
  const density = grainDensity(
    model,
    amplitudes,
    nucleiMap(cell, [{ centre: [0, 0, 0], radius: Infinity, angle: 0 }]),
  );
  const [psi, scratch] = [stepper.fields, grid.allocate()];
  grid.forEachPoint((at, point) => (psi[at] = density(point)));
  for (let round = 0, before = Infinity; round < 1000; round++) {
    stepper.advance(200);
    energyDensity(grid, model, psi, scratch);
    const energy = grid.mean((at) => scratch[at]);
    if (!Number.isFinite(energy)) break;
    if (Math.abs(energy - before) < 1e-15)
      return { energy, chemicalPotential: meanChemicalPotential(grid, model, psi) };
    before = energy;
  }
  throw new SolverError(
    'The perfect crystal, which boundary energies refer to, did not relax. Use a shorter time step.',
  );
}

/** The weight has fallen to 10⁻⁵ this many lattice constants from the boundary. */
export const WEIGHT_REACH = 9.5;

/**
 * ∫ W (f − f_b − μ_b (ψ − Ψ₀)) dA per length of a boundary along y at `x`. W is 1 within about five lattice constants
 * and falls smoothly, so that the lattice's own ripples cancel. The μ term makes up for mass that has left.
 */
export function windowedBoundaryEnergy(
  grid: SpectralGrid,
  model: DensityModel,
  { psi, energy }: { psi: Float64Array; energy: Float64Array },
  bulk: Bulk,
  x: number,
): number {
  const weights = Float64Array.from({ length: grid.size[0] }, (_, i) => {
    const cells = (i * grid.spacing[0] - x) / model.lattice.constant;
    return (erf((cells + 5) / 1.5) - erf((cells - 5) / 1.5)) / 2;
  });
  const excess = (at: number): number =>
    energy[at] - bulk.energy - bulk.chemicalPotential * (psi[at] - model.meanDensity);
  return grid.box[0] * grid.mean((at) => weights[at % grid.pitch] * excess(at));
}
