/** The solid's energy from a unit cell whose density is relaxed at a fixed composition. */
import type { Heap } from '../../../compute/heap';
import { SolverError } from '../../../errors';
import { brent } from '../../../numerics/search';
import { SpectralGrid } from '../spectral/grid';
import { effectiveCorrelation, FIRST_SHELL, firstPeaks, liquidEnergy, type Structure } from './alloy';
import type { Alloy } from './schema';

const FIRST_AMPLITUDE = 0.23;
const SCAN_STEP = 0.05;
const DIFFERENCE = 1e-4;
const MAX_ITERATIONS = 20_000;

const FIRST_MODE: Record<Structure, (x: number, y: number, z: number) => number> = {
  square: (x, y) => 2 * (x + y),
  fcc: (x, y, z) => 8 * x * y * z,
  bcc: (x, y, z) => 4 * (x * y + y * z + z * x),
};

/** The values of q to try: 5.5 to 7 for the default components. */
export function scanOf(alloy: Alloy, structure: Structure): number[] {
  const [low, high] = firstPeaks(alloy).map((k) => k / FIRST_SHELL[structure] / SCAN_STEP);
  const first = Math.round(0.94 * low);
  return Array.from(
    { length: Math.max(2, Math.round(1.045 * high) - first + 1) },
    (_, i) => (first + i) * SCAN_STEP,
  );
}

export class UnitCell {
  /** Its side is 2π, so its wavenumbers are in units of q. */
  private readonly grid: SpectralGrid;
  private readonly fields: Float64Array[];
  private readonly correlation: (k: number) => number;

  constructor(
    heap: Heap,
    private readonly alloy: Alloy,
    temperature: number,
    private readonly composition: number[],
    points: number,
    private readonly structure: Structure = alloy.lattice,
  ) {
    this.grid = new SpectralGrid(
      heap,
      [points, points, structure === 'square' ? 1 : points],
      [2 * Math.PI, 2 * Math.PI, 2 * Math.PI],
    );
    this.fields = [0, 1, 2].map(() => this.grid.allocate());
    this.correlation = effectiveCorrelation(alloy, temperature, composition);
  }

  /** f(q), by the density's equation in the limit of long time steps, until its potential is uniform. */
  energy(q: number, tolerance = 1e-6): number {
    const { grid } = this;
    const { eta, chi } = this.alloy;
    const [density, smoothed, kernel] = this.fields;
    const [kx, ky, kz] = grid.wavenumbers;
    const places = Int32Array.from({ length: grid.points }, (_, voxel) => grid.indexOf(voxel));
    grid.forEachPoint((at, [x, y, z]) => {
      density[at] = FIRST_AMPLITUDE * FIRST_MODE[this.structure](Math.cos(x), Math.cos(y), Math.cos(z));
    });
    grid.forEachWave((at, i, j, k) => {
      kernel[at] = kernel[at + 2] =
        this.correlation(q * Math.sqrt(kx[i] ** 2 + ky[j] ** 2 + kz[k] ** 2)) / grid.points;
    });
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      grid.forward(density, smoothed);
      for (let at = 0; at < kernel.length; at++) smoothed[at] *= kernel[at];
      grid.inverse(smoothed);
      let [energy, mean, squares, stiffness] = [0, 0, 0, 1];
      for (let point = 0; point < places.length; point++) {
        const at = places[point];
        const n = density[at];
        energy += n * (n * (0.5 + n * ((chi * n) / 12 - eta / 6)) - smoothed[at] / 2);
        stiffness = Math.max(stiffness, 1 + n * (chi * n - eta));
        mean += smoothed[at] = n * (1 + n * ((chi * n) / 3 - eta / 2)) - smoothed[at];
      }
      mean /= grid.points;
      for (let point = 0; point < places.length; point++) {
        const force = smoothed[places[point]] - mean;
        density[places[point]] -= (1.5 * force) / stiffness;
        squares += force * force;
      }
      if (squares < grid.points * tolerance ** 2)
        return energy / grid.points + liquidEnergy(this.alloy, this.composition);
    }
    throw new SolverError(
      'The unit cell did not relax. Change the temperature a little, or use more points.',
    );
  }

  /** The root of f′(q) beside the lowest point of a scan, whose rows are q and f. Nothing if the cell melts. */
  minimum(scan: number[][]): { q: number; energy: number } | undefined {
    const [start, least] = scan.reduce((best, row) => (row[1] < best[1] ? row : best));
    if (least > liquidEnergy(this.alloy, this.composition) - 1e-9) return undefined;
    const slope = (q: number): number => this.energy(q + DIFFERENCE) - this.energy(q - DIFFERENCE);
    const q = brent(slope, start - SCAN_STEP, start + SCAN_STEP, 1e-5);
    return Number.isNaN(q) ? undefined : { q, energy: this.energy(q) };
  }

  scanAt(q: number): number[] {
    return [q, this.energy(q, 1e-4)];
  }
}
