import type { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues, Vector3 } from '../../../declaration/outputs';
import type { SavedState } from '../../../declaration/solver';
import { findSites, SiteMesh, siteShape, type DensityMap, type SiteShape } from '../analysis/atoms';
import * as energies from '../analysis/boundary-energy';
import { correlation, localEnergy, type DensityModel } from '../density-model';
import { isBounded, warnOfRisingEnergy, type Evolution, type Measurements } from '../evolution';
import { dislocationData, outlineData } from '../layers';
import { dislocationRows } from '../outputs';
import { domainOf } from '../planning';
import { DensityStepper } from '../spectral/density-stepper';
import { GpuStepper } from '../spectral/gpu-stepper';
import { fastLength, KERNEL_MODULE, SpectralGrid } from '../spectral/grid';
import type { Stepper } from '../spectral/stepper';
import { ConvolutionStepper, type LocalUpdate } from './convolution-stepper';
import { densityProgram } from './gpu-step';
import type { Features } from './outputs';

export interface DensitySetup {
  model: DensityModel;
  /** Of the bulk crystal's shells. */
  amplitudes: number[];
  box: Vector3;
  size: Vector3;
  timeStep: number;
  local?: LocalUpdate;
  initial(): (point: Vector3) => number;
  features: Features;
}

/** A Gaussian of this width leaves 10⁻⁴ of the lattice's waves. */
const SMOOTHING = 4.3;

type Filter = (grid: SpectralGrid, source: Float64Array, target: Float64Array) => void;
const smoothing: Filter = (grid, source, target) => grid.smooth(source, target, SMOOTHING);

export class DensityEvolution implements Evolution {
  readonly grid: SpectralGrid;
  readonly stepper: Stepper;
  private readonly scratch: Float64Array[];
  private readonly shape: SiteShape;
  private readonly bulk?: energies.Bulk;
  /** The box with liquid around it, for filtering between walls. */
  private readonly walled?: { grid: SpectralGrid; values: Float64Array };
  private mesh?: SiteMesh;

  constructor(
    pool: ThreadPool,
    private readonly setup: DensitySetup,
  ) {
    const { model, size, box, timeStep, local, amplitudes, features } = setup;
    const heap = pool.createHeap(KERNEL_MODULE);
    const grid = (this.grid = new SpectralGrid(heap, size, box));
    this.scratch = [grid.allocate(), grid.allocate()];
    this.shape = siteShape(model.lattice, model.meanDensity, amplitudes);
    if (local)
      this.stepper = new ConvolutionStepper(grid, this.initialise(grid.allocate()), model, timeStep, local);
    else this.initialise((this.stepper = new DensityStepper(grid, model, timeStep)).fields);
    if (features.boundary || features.windowedBoundary)
      this.bulk = energies.relaxBulk(heap, model, amplitudes, timeStep);
    if (local?.walls) {
      const [nx, ny] = [0, 1].map((axis) => fastLength(size[axis] + (6 * SMOOTHING) / grid.spacing[axis]));
      const padded = new SpectralGrid(heap, [nx, ny, 1], [nx * grid.spacing[0], ny * grid.spacing[1], 1]);
      this.walled = { grid: padded, values: padded.allocate() };
    }
  }

  async advance(steps: number): Promise<boolean> {
    this.mesh = undefined;
    await this.stepper.advance(steps);
    return isBounded(this.stepper.fields);
  }

  gpuStepper(): GpuStepper {
    const { model, timeStep } = this.setup;
    return new GpuStepper(this.grid, densityProgram(this.grid, model, timeStep, this.stepper.fields));
  }

  measure(): Measurements {
    const { grid, bulk, stepper } = this;
    const { model, box, features, amplitudes } = this.setup;
    const psi = stepper.fields;
    const mean = grid.mean((at) => psi[at]);
    const order = this.order();
    const bulkOrder = model.lattice.shells.reduce(
      (sum, shell, s) => sum + 2 * shell.length * amplitudes[s] ** 2,
      0,
    );
    const solid = grid.mean((at) => +(order[at] > bulkOrder / 4));
    const energy = this.energyDensity();
    const measured: Measurements = {
      free_energy: grid.mean((at) => energy[at]),
      solid_fraction: solid,
      mean_density: mean,
      density_deviation: Math.sqrt(grid.mean((at) => (psi[at] - mean) ** 2)),
      chemical_potential: energies.meanChemicalPotential(grid, model, psi),
      sites: this.sites().length,
    };
    if (features.plane) measured.dislocations = this.siteMesh().dislocations().length;
    if (bulk && features.boundary)
      measured.boundary_energy = ((measured.free_energy - bulk.energy) * box[0]) / 2;
    if (bulk && features.windowedBoundary)
      measured.central_boundary_energy = energies.windowedBoundaryEnergy(
        grid,
        model,
        { psi, energy },
        bulk,
        box[0] / 2,
      );
    if (stepper instanceof ConvolutionStepper) measured.kernel_error = stepper.convolution.kernelError;
    return measured;
  }

  review(now: Measurements, before: Measurements, warn: (message: string) => void): boolean {
    // Walls and frozen surroundings exchange mass, and with it energy.
    if (!this.setup.local) warnOfRisingEnergy(now, before, warn);
    return false;
  }

  domain(): Domain {
    return domainOf(this.grid.size, this.grid.box);
  }

  field(name: string): FieldValues {
    if (name === 'orientation') return this.siteMesh().orientationField();
    const { model } = this.setup;
    const outside =
      localEnergy(model, model.meanDensity) +
      (model.kappa * (correlation(model, 0) * model.meanDensity) ** 2) / 2;
    const values =
      name === 'order'
        ? this.order()
        : name === 'local_mean_density'
          ? this.localMean()
          : name === 'free_energy_density'
            ? this.filtered(this.energyDensity(), this.scratch[0], smoothing, outside)
            : this.stepper.fields;
    return this.grid.collect((at) => values[at]);
  }

  layer(name: string): LayerData {
    const { local, size, box } = this.setup;
    if (name === 'windows') return outlineData(local?.window ? [local.window] : [], size, box);
    return name === 'sites'
      ? { points: Float32Array.from(this.sites().flat()) }
      : dislocationData(this.siteMesh().dislocations());
  }

  table(): number[][] {
    return dislocationRows(this.siteMesh().dislocations());
  }

  state(): Record<string, ArrayBufferView> {
    return { density: this.stepper.fields };
  }

  restore(state: SavedState): void {
    this.mesh = undefined;
    state.readInto('density', this.stepper.fields);
  }

  /** Sharp edges and noise shift the mean a little, and the mean decides what freezes, so it is put back. */
  private initialise(psi: Float64Array): Float64Array {
    const { grid } = this;
    const density = this.setup.initial();
    grid.forEachPoint((at, point) => (psi[at] = density(point)));
    const excess = grid.mean((at) => psi[at] - this.setup.model.meanDensity);
    grid.forEachPoint((at) => (psi[at] -= excess));
    return psi;
  }

  /** `outside` is the value beyond the walls, if there are any. */
  private filtered(
    source: Float64Array,
    target: Float64Array,
    filter: Filter,
    outside: number,
  ): Float64Array {
    const { grid, walled } = this;
    if (!walled) {
      filter(grid, source, target);
      return target;
    }
    const [nx, ny] = grid.size;
    const row = (values: Float64Array, pitch: number, j: number): Float64Array =>
      values.subarray(j * pitch, j * pitch + nx);
    walled.values.fill(outside);
    for (let j = 0; j < ny; j++) walled.values.set(row(source, grid.pitch, j), j * walled.grid.pitch);
    filter(walled.grid, walled.values, walled.values);
    for (let j = 0; j < ny; j++) target.set(row(walled.values, walled.grid.pitch, j), j * grid.pitch);
    return target;
  }

  private localMean(): Float64Array {
    return this.filtered(this.stepper.fields, this.scratch[0], smoothing, this.setup.model.meanDensity);
  }

  /** The local variance of ψ, which is Φ = 2Σ|η|² whatever the orientation. */
  private order(): Float64Array {
    const psi = this.stepper.fields;
    const ripple = this.localMean();
    for (let at = 0; at < psi.length; at++) ripple[at] = (psi[at] - ripple[at]) ** 2;
    return this.filtered(ripple, ripple, smoothing, 0);
  }

  private energyDensity(): Float64Array {
    const { model } = this.setup;
    const psi = this.stepper.fields;
    const correlate: Filter = (grid, source, target) =>
      grid.filter(source, target, (k2) => correlation(model, k2));
    const energy = this.filtered(psi, this.scratch[1], correlate, model.meanDensity);
    return energies.completeEnergy(model, psi, energy);
  }

  private densityMap(): DensityMap {
    const { grid, stepper } = this;
    const values = grid.collect((at) => stepper.fields[at]);
    return { values, size: grid.size, box: grid.box, periodic: !this.walled };
  }

  private sites(): Vector3[] {
    return this.setup.features.plane ? this.siteMesh().sites : findSites(this.densityMap(), this.shape);
  }

  private siteMesh(): SiteMesh {
    return (this.mesh ??= new SiteMesh(this.densityMap(), this.shape));
  }
}
