/** The semi-implicit spectral step of the density and the concentrations. */
import type { ThreadPool } from '../../../compute/thread-pool';
import type { Vector3 } from '../../../declaration/outputs';
import { frequency } from '../../../numerics/fft/real-fft';
import { fastLength, runPointwise, SpectralGrid } from '../spectral/grid';
import { CHUNK_LENGTH } from '../spectral/layout';
import { correlation } from './alloy';
import type { Alloy, Task } from './schema';

export const KERNEL_MODULE = 'ternary';

export type Scheme = Pick<Task<'growth'>, 'step' | 'stabiliser' | 'variation' | 'filtered' | 'filter'>;

export interface Geometry {
  size: Vector3;
  box: Vector3;
}

/**
 * Filtered concentrations hold no wave above k₂, and L_ij with equal mobilities none above 2k₂. So only waves of μ
 * below 3k₂ reach them, and a grid that holds those gives the same step as the density's own.
 */
export function soluteSize({ size, box }: Geometry, { filtered, filter }: Scheme): Vector3 {
  return size.map((n, axis) =>
    filtered ? Math.min(n, fastLength((3 * filter[1] * box[axis]) / Math.PI + 2)) : n,
  ) as Vector3;
}

/** The factor from μ̂ to the density's change in a step. */
export function densityRate({ mobility }: Alloy, { step, stabiliser }: Scheme, k2: number): number {
  const explicit = step * mobility * k2;
  return explicit / (1 + (1 + stabiliser) * explicit);
}

/** The share of a wave of the concentrations that a step keeps (equation 17). */
export function filterAt({ filtered, filter: [pass, cut] }: Scheme, k: number): number {
  return !filtered || k <= pass ? 1 : Math.max(0, 1 - ((k - pass) / (cut - pass)) ** 2);
}

/** A grid as the kernels of points.as.ts see it, with a number for each of their chunks. */
function describeRows(grid: SpectralGrid, components: number): { address: number; results: Float64Array } {
  const { heap, size, pitch } = grid;
  const [rows, chunkRows] = [size[1] * size[2], Math.ceil(CHUNK_LENGTH / 2 / pitch)];
  const words = [rows, chunkRows, 8 * size[0], 8 * pitch, components, size[2] > 1 ? 3 : 2];
  return { address: heap.uint32(words).byteOffset, results: heap.float64(Math.ceil(rows / chunkRows)) };
}

export class AlloyStepper {
  /** The density's grid, and that of the concentrations. */
  readonly grid: SpectralGrid;
  readonly solute: SpectralGrid;
  /** The state, which may be rewritten between calls. */
  readonly density: Float64Array;
  readonly concentrations: Float64Array;
  /** 2K fields of the density's grid, free between calls. */
  readonly work: Float64Array;
  private readonly count: number;
  private readonly spectrum: Float64Array;
  private readonly kernels: Float64Array;
  private readonly rates: Float64Array;
  private readonly spectra: Float64Array;
  private readonly potentials: Float64Array;
  private readonly slopes: Float64Array;
  private readonly waves: Float64Array;
  private readonly table: number;
  private readonly scratch: { address: number; stride: number };
  private readonly rows: Record<'grid' | 'solute', ReturnType<typeof describeRows>>;
  /** Where the waves that both grids hold lie in each. */
  private readonly places: Record<'grid' | 'solute', Uint32Array>;

  constructor(
    pool: ThreadPool,
    readonly alloy: Alloy,
    temperature: number,
    geometry: Geometry,
    readonly scheme: Scheme,
  ) {
    const heap = pool.createHeap(KERNEL_MODULE);
    const grid = (this.grid = new SpectralGrid(heap, geometry.size, geometry.box));
    const solute = (this.solute = new SpectralGrid(heap, soluteSize(geometry, scheme), geometry.box));
    const count = (this.count = alloy.components.length);
    const dimensions = grid.size[2] > 1 ? 3 : 2;
    this.density = grid.allocate();
    this.spectrum = grid.allocate();
    this.work = grid.allocate(2 * count);
    this.kernels = grid.allocate(count);
    this.rates = grid.allocate();
    this.concentrations = solute.allocate(count);
    this.spectra = solute.allocate(count);
    this.potentials = solute.allocate(count - 1);
    this.slopes = solute.allocate(dimensions * (count - 1));
    this.waves = solute.allocate(1 + dimensions);
    const properties = alloy.components.flatMap(({ reference, mobility, kappa }) => [
      Math.log(reference),
      mobility,
      kappa,
    ]);
    this.table = heap.float64([alloy.eta, alloy.chi, alloy.omega, ...properties]).byteOffset;
    this.scratch = heap.allocatePerThread(32 * count);
    this.rows = { grid: describeRows(grid, count), solute: describeRows(solute, count) };
    this.tabulateDensity(temperature);
    this.places = this.tabulateSolute(dimensions);
  }

  advance(steps: number): void {
    this.grid.forward(this.density, this.spectrum);
    for (let step = 0; step < steps; step++) {
      this.evaluatePotentials();
      this.stepDensity();
      this.stepConcentrations(this.evaluateFluxes(), this.scheme.step);
    }
  }

  /** Filters and floors the concentrations, as each step does. */
  smooth(): void {
    this.solute.forward(this.concentrations, this.spectra);
    this.stepConcentrations(0, 0);
  }

  /** The mean of the energy density. */
  freeEnergy(): number {
    const { grid, solute, spectra, waves } = this;
    grid.forward(this.density, this.spectrum);
    this.evaluatePotentials();
    let gradient = 0;
    this.alloy.components.forEach(({ kappa }, component) => {
      const own = solute.part(spectra, component);
      solute.forEachWave((at, i) => {
        const images = i === 0 || 2 * i === solute.size[0] ? 1 : 2;
        gradient += (images * kappa * waves[at] * (own[at] ** 2 + own[at + 2] ** 2)) / 2;
      });
    });
    return this.rows.grid.results.reduce((a, b) => a + b) / grid.points + gradient / solute.points ** 2;
  }

  /** All concentrations on the density's grid, in the second half of `work`. */
  fineConcentrations(): Float64Array {
    this.interpolateConcentrations(this.count);
    const fields = this.grid.part(this.work, this.count, this.count);
    this.grid.inverse(fields);
    return fields;
  }

  private interpolateConcentrations(count: number): void {
    const { grid, solute, places } = this;
    solute.forward(this.concentrations, this.spectra);
    runPointwise(grid.heap, 'clear', count * grid.fieldLength, grid.part(this.work, this.count).byteOffset);
    for (let i = 0; i < count; i++)
      this.moveWaves(
        solute.part(this.spectra, i),
        places.solute,
        grid.part(this.work, this.count + i),
        places.grid,
        1 / solute.points,
      );
  }

  private moveWaves(
    source: Float64Array,
    from: Uint32Array,
    target: Float64Array,
    to: Uint32Array,
    scale: number,
  ): void {
    runPointwise(this.grid.heap, 'moveWaves', from.length, ...addresses(source, from, target, to), scale);
  }

  private evaluatePotentials(): void {
    const { grid, work, count, scratch } = this;
    const { address, results } = this.rows.grid;
    runPointwise(
      grid.heap,
      'correlate',
      grid.fieldLength,
      count,
      ...addresses(this.spectrum, this.kernels, work),
      1 / grid.points,
    );
    this.interpolateConcentrations(count - 1);
    grid.inverse(grid.part(work, 0, 2 * count - 1));
    const options = [Number(this.alloy.interpolation[1]), this.scheme.variation === 'exact' ? 0.5 : 1];
    const fields = [...addresses(this.density, work), scratch.address, scratch.stride];
    grid.heap.run(
      'potentials',
      results.length,
      address,
      this.table,
      ...fields,
      ...options,
      results.byteOffset,
    );
  }

  private stepDensity(): void {
    const { grid, work, count, density } = this;
    const terms = this.scheme.variation === 'exact' ? count : 0;
    grid.forward(grid.part(work, count - terms, count + terms));
    const fields = addresses(
      this.spectrum,
      this.kernels,
      work,
      grid.part(work, 2 * count - 1),
      this.rates,
      density,
    );
    runPointwise(grid.heap, 'stepDensity', grid.fieldLength, terms, ...fields, 1 / grid.points);
    grid.inverse(density);
  }

  /** Leaves the spectra of the fluxes in `slopes`. Returns the implicit coefficient S = 2 max κ_i L_ii. */
  private evaluateFluxes(): number {
    const { grid, solute, places, slopes, potentials, count, table } = this;
    const { address, results } = this.rows.solute;
    for (let i = 0; i < count - 1; i++)
      this.moveWaves(
        grid.part(this.work, count + i),
        places.grid,
        solute.part(potentials, i),
        places.solute,
        1 / grid.points,
      );
    const fields = addresses(this.waves, this.spectra, potentials, slopes);
    runPointwise(grid.heap, 'gradients', solute.fieldLength, address, table, ...fields, 1 / solute.points);
    solute.inverse(slopes);
    grid.heap.run(
      'fluxes',
      results.length,
      address,
      table,
      ...addresses(this.concentrations, slopes, results),
    );
    solute.forward(slopes);
    return 2 * results.reduce((a, b) => Math.max(a, b));
  }

  private stepConcentrations(stiffness: number, timeStep: number): void {
    const { solute, concentrations } = this;
    const { address, results } = this.rows.solute;
    const fields = addresses(this.waves, this.spectra, this.slopes, concentrations);
    runPointwise(
      solute.heap,
      'stepConcentrations',
      solute.fieldLength,
      address,
      ...fields,
      timeStep,
      stiffness,
      1 / solute.points,
    );
    solute.inverse(concentrations);
    solute.heap.run('floorAndRescale', results.length, address, concentrations.byteOffset);
  }

  private tabulateDensity(temperature: number): void {
    const { grid, kernels, rates, alloy, scheme } = this;
    const [kx, ky, kz] = grid.wavenumbers;
    grid.forEachWave((at, i, j, k) => {
      const k2 = kx[i] ** 2 + ky[j] ** 2 + kz[k] ** 2;
      rates[at] = rates[at + 2] = densityRate(alloy, scheme, k2);
      for (let c = 0, to = at; c < this.count; c++, to += grid.fieldLength)
        kernels[to] = kernels[to + 2] = correlation(alloy.components[c], temperature, Math.sqrt(k2));
    });
  }

  private tabulateSolute(dimensions: number): AlloyStepper['places'] {
    const { grid, solute, waves } = this;
    const [own, fine]: number[][] = [[], []];
    solute.forEachWave((at, ...index) => {
      const k = index.map((i, axis) => solute.wavenumbers[axis][i]);
      const nyquist = index.map((i, axis) => 2 * i === solute.size[axis]);
      const length = Math.hypot(...k);
      waves[at] = length ** 2;
      waves[at + 2] = filterAt(this.scheme, length);
      for (let axis = 0; axis < dimensions; axis++)
        waves[at + (axis + 1) * solute.fieldLength] = nyquist[axis] ? 0 : k[axis];
      if (nyquist.some((is, axis) => is && solute.size[axis] < grid.size[axis])) return;
      const [x, y, z] = index.map(
        (i, axis) => (frequency(i, solute.size[axis]) + grid.size[axis]) % grid.size[axis],
      );
      own.push(at);
      fine.push(grid.spectralIndexOf(x, y, z));
    });
    return { solute: grid.heap.uint32(own), grid: grid.heap.uint32(fine) };
  }
}

function addresses(...arrays: ArrayBufferView[]): number[] {
  return arrays.map(({ byteOffset }) => byteOffset);
}
