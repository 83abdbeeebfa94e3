import type { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { SavedState } from '../../../declaration/solver';
import { SiteMesh, siteShape } from '../analysis/atoms';
import { relaxBulk, type Bulk } from '../analysis/boundary-energy';
import { grainDensity } from '../density-model';
import { isBounded, warnOfRisingEnergy, type Evolution, type Measurements } from '../evolution';
import { dislocationData, outlineData } from '../layers';
import { dislocationRows } from '../outputs';
import type { DensityEvolution } from '../pfc/solver';
import { domainOf } from '../planning';
import { KERNEL_MODULE, SpectralGrid } from '../spectral/grid';
import { Reconstruction } from '../spectral/reconstruction';
import { bulkEnergy, CoarseModel } from './coarse';
import { FineWindow } from './fine-window';
import { samplesOf } from './frame';
import { densityGap, uniformPfc } from './reference';
import type { HybridSetup } from './setup';

/** The share of its mass that a run may gain or lose without a warning. */
const MASS_TOLERANCE = 0.005;

export class HybridEvolution implements Evolution {
  readonly coarse: CoarseModel;
  readonly windows: FineWindow[];
  private readonly pfc?: DensityEvolution;
  private bulk?: Bulk;
  /** For the output fields only, and made at the first. */
  private shown?: { grid: SpectralGrid; values: Float64Array };
  private rebuilt?: Reconstruction;
  private known: { density?: Float32Array; mesh?: SiteMesh } = {};

  constructor(
    pool: ThreadPool,
    readonly setup: HybridSetup,
  ) {
    const { model, amplitudes, map, box, coarseSize, timeStep } = setup;
    this.coarse = new CoarseModel(
      new SpectralGrid(pool.createHeap(KERNEL_MODULE), coarseSize, box),
      model,
      timeStep,
    );
    this.coarse.initialise(map, amplitudes[0]);
    const initial = grainDensity(model, amplitudes, map);
    this.windows = setup.windows.map((rectangle) => new FineWindow(this.coarse, rectangle, setup, initial));
    if (setup.features.pfc) this.pfc = uniformPfc(pool, setup);
  }

  /** The algorithm of equation 16. Every window reads the amplitudes before any rewrites them. */
  advance(steps: number): boolean {
    const { coarse, windows } = this;
    this.known = {};
    coarse.advance(steps, () => {
      for (const window of windows) window.step();
      for (const { demodulation } of windows) demodulation?.overwrite();
      return this.setup.coupling === 'two-way';
    });
    this.pfc?.stepper.advance(steps);
    return Object.values(this.state()).every(isBounded);
  }

  measure(): Measurements {
    const { coarse, windows } = this;
    const { model, amplitudes, box, features, timeStep } = this.setup;
    const energy = coarse.freeEnergy();
    const measured: Measurements = {
      ...(this.setup.angle !== undefined && { angle: this.setup.angle }),
      ...this.againstPfc(),
      free_energy: energy,
      mean_density: windows.reduce(
        (sum, window) => sum + window.excessMass(),
        coarse.grid.mean((at) => coarse.mean[at]),
      ),
      solid_fraction: coarse.grid.mean((at) => +(coarse.order(at) > 1.5 * amplitudes[0] ** 2)),
    };
    if (features.amplitudeBoundary)
      measured.amplitude_boundary_energy = ((energy - bulkEnergy(model, amplitudes[0])) * box[0]) / 2;
    if (features.windowedBoundary) this.bulk ??= relaxBulk(coarse.grid.heap, model, amplitudes, timeStep);
    let [sum, area] = [0, 0];
    windows.forEach((window, index) => {
      const { mean, boundary } = window.energies(
        this.bulk && index === 0 ? { bulk: this.bulk, x: box[0] / 2 } : undefined,
      );
      if (boundary !== undefined) measured.central_boundary_energy = boundary;
      const [width, height] = window.rectangle.size;
      [sum, area] = [sum + mean * width * height, area + width * height];
    });
    return area > 0 ? { ...measured, window_free_energy: sum / area } : measured;
  }

  review(now: Measurements, before: Measurements, warn: (message: string) => void): boolean {
    const { coupling, model } = this.setup;
    if (coupling !== 'two-way') warnOfRisingEnergy(now, before, warn);
    if (
      Math.abs(now.mean_density - model.meanDensity) >
      MASS_TOLERANCE * Math.max(0.2, Math.abs(model.meanDensity))
    )
      warn(
        'The coupling has changed the mass by more than 0.5%, which shifts the phase balance. See the mean density.',
      );
    return false;
  }

  domain(): Domain {
    return domainOf(this.setup.fieldSize, this.setup.box);
  }

  field(name: string): FieldValues {
    if (name === 'density') return this.density().slice();
    if (name === 'orientation') return this.siteMesh().orientationField();
    const { coarse } = this;
    if (!this.shown) {
      const grid = new SpectralGrid(coarse.grid.heap, this.setup.fieldSize, this.setup.box);
      this.shown = { grid, values: grid.allocate() };
    }
    const { grid, values } = this.shown;
    const [source, scratch] = [0, 1].map((index) => coarse.grid.part(coarse.scratch, index));
    if (name === 'order') coarse.grid.forEachPoint((at) => (source[at] = coarse.order(at)));
    else source.set(name === 'amplitude_1_re' ? coarse.parts[0] : coarse.mean);
    coarse.grid.interpolate(source, scratch, grid, values);
    return grid.collect((at) => (name === 'order' ? Math.max(0, values[at]) : values[at]));
  }

  layer(name: string): LayerData {
    if (name === 'cores') return dislocationData(this.siteMesh().dislocations());
    const rectangles = this.windows.map(({ frame }) => (name === 'buffers' ? frame.outer : frame.inner));
    return outlineData(rectangles, this.setup.fineSize, this.setup.box);
  }

  table(): number[][] {
    return dislocationRows(this.siteMesh().dislocations());
  }

  state(): Record<string, Float64Array> {
    const windows = this.windows.map(({ frame }, index) => [`window-${index + 1}`, frame.plane.values]);
    return {
      amplitudes: this.coarse.fields,
      ...(this.pfc && { pfc: this.pfc.stepper.fields }),
      ...Object.fromEntries(windows),
    };
  }

  restore(state: SavedState): void {
    this.known = {};
    for (const [name, array] of Object.entries(this.state())) state.readInto(name, array);
  }

  private againstPfc(): Measurements {
    const { pfc, setup } = this;
    if (!pfc) return {};
    return {
      gap_to_pfc: densityGap(setup, this.density(), pfc.field('density')),
      ...(setup.features.windowedBoundary && { pfc_boundary_energy: pfc.measure().central_boundary_energy }),
    };
  }

  /** The windows' own density, and that of the amplitudes elsewhere. */
  private density(): Float32Array {
    if (this.known.density) return this.known.density;
    const { coarse } = this;
    const { fieldSize, box } = this.setup;
    const [nx, ny] = fieldSize;
    const samples = samplesOf({ first: [0, 0], size: [nx, ny] }, [box[0] / nx, box[1] / ny, 1]);
    const { values, pitch } = (this.rebuilt ??= new Reconstruction(
      coarse.grid.heap,
      coarse.plane(),
      samples,
    )).update();
    const density = new Float32Array(nx * ny);
    for (let j = 0; j < ny; j++) density.set(values.subarray(j * pitch, j * pitch + nx), j * nx);
    for (const window of this.windows) window.paint(density, fieldSize);
    return (this.known.density = density);
  }

  private siteMesh(): SiteMesh {
    const { fieldSize, box, model, amplitudes } = this.setup;
    const map = { values: this.density(), size: fieldSize, box, periodic: true };
    return (this.known.mesh ??= new SiteMesh(map, siteShape(model.lattice, model.meanDensity, amplitudes)));
  }
}
