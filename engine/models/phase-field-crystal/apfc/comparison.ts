/** Sets the strain of the layered state beside classical elasticity, in a section across its dislocations. */
import { fittedExponent } from '../../../numerics/fit';
import { nearestImage, wrap } from '../lattices';
import { SpectralGrid } from '../spectral/grid';
import { COMPONENT, type Amplitudes } from './amplitudes';
import { anisotropicStrain, isotropicStrain, type Core } from './elasticity';
import { elasticConstants } from './free-energy';

export interface Section {
  /** The axis of the Burgers vectors, and that across the layers. */
  along: number;
  across: number;
  /** A second, equal set of dislocations runs at right angles. */
  networks: boolean;
  anisotropic: boolean;
}

/** The distances from a core over which decay exponents are fitted. */
export const DECAY_RANGE = [20, 100];

/** The minima of the amplitudes that wind, one in each quarter of the section, starting with a lower one. */
export function findCores({ grid, parts, waves, lattice }: Amplitudes, { along, across }: Section): Core[] {
  const strides = [1, grid.pitch, grid.pitch * grid.size[1]];
  const [nx, ny] = [grid.size[along], grid.size[across]];
  const winding = parts.filter((_, index) => waves[index >> 1][along] !== 0);
  const level = (i: number, j: number): number =>
    winding.reduce(
      (sum, part) => sum + part[wrap(i, nx) * strides[along] + wrap(j, ny) * strides[across]] ** 2,
      0,
    );
  const vertex = (low: number, own: number, high: number): number =>
    low + high - 2 * own > 1e-9 ? Math.max(-1, Math.min(1, (low - high) / (2 * (low + high - 2 * own)))) : 0;
  return [0, 1, 2, 3].map((quarter) => {
    const [left, bottom] = [(quarter & 1) * (nx >> 1), (quarter >> 1) * (ny >> 1)];
    let [i, j] = [left + (nx >> 2), bottom + (ny >> 2)];
    let least = level(i, j) - 1e-9;
    for (let b = bottom; b < bottom + (ny >> 1); b++)
      for (let a = left; a < left + (nx >> 1); a++)
        if (level(a, b) < least) [i, j, least] = [a, b, level(a, b)];
    return {
      x: (i + vertex(level(i - 1, j), level(i, j), level(i + 1, j))) * grid.spacing[along],
      y: (j + vertex(level(i, j - 1), level(i, j), level(i, j + 1))) * grid.spacing[across],
      burgers: quarter < 2 ? -lattice.constant : lattice.constant,
    };
  });
}

/** The classical strain tensor at each point of a grid. */
export class ElasticReference {
  private readonly plane?: { grid: SpectralGrid; scratch: Float64Array };

  constructor(
    private readonly amplitudes: Amplitudes,
    private readonly section: Section,
  ) {
    if (!section.anisotropic) return;
    const { heap, size, box } = amplitudes.grid;
    const grid = new SpectralGrid(heap, [size[section.along], size[section.across], 1], [box[0], box[0], 1]);
    this.plane = { grid, scratch: grid.allocate() };
  }

  strain(cores: Core[]): Float32Array {
    const { grid, lattice } = this.amplitudes;
    const { along, across, networks } = this.section;
    const { size, box, points } = grid;
    const plane = this.plane
      ? anisotropicStrain(cores, this.plane.grid, this.plane.scratch, elasticConstants(lattice))
      : isotropicStrain(grid.heap, cores, box[0], [size[along], size[across]]);
    const strides = [1, size[0], size[0] * size[1]];
    const values = new Float32Array(6 * points);
    for (const axis of networks ? [0, 1] : [along]) {
      const components = componentsOf(axis, across);
      for (let index = 0; index < points; index++) {
        const i = Math.floor(index / strides[axis]) % size[axis];
        const at = i + size[axis] * (Math.floor(index / strides[across]) % size[across]);
        for (let c = 0; c < 3; c++) values[6 * index + components[c]] += plane[c][at];
      }
    }
    return values;
  }
}

/** The parallel, normal and shear components of a section. */
function componentsOf(along: number, across: number): number[] {
  return [COMPONENT[along][along], COMPONENT[across][across], COMPONENT[along][across]];
}

export class StrainComparison {
  readonly cores: Core[];
  private readonly strain: Float32Array;
  private readonly classical: Float32Array;

  constructor(
    private readonly amplitudes: Amplitudes,
    private readonly section: Section,
    reference: ElasticReference,
  ) {
    this.cores = findCores(amplitudes, section);
    this.strain = amplitudes.strain();
    this.classical = reference.strain(this.cores);
  }

  /**
   * Through the first lower core, along its glide line or across it. Each row has the distance from the core, then
   * the parallel, normal and shear strains, each followed by its classical value. Liquid points are left out.
   */
  cut(glide: boolean): number[][] {
    const { size, spacing, box } = this.amplitudes.grid;
    const { along, across } = this.section;
    const [{ x, y }] = this.cores;
    const [axis, other, origin, offset] = glide ? [along, across, x, y] : [across, along, y, x];
    const strides = [1, size[0], size[0] * size[1]];
    const below = Math.floor(offset / spacing[other]);
    const t = offset / spacing[other] - below;
    const cubic = [
      (-t * (t - 1) * (t - 2)) / 6,
      ((t * t - 1) * (t - 2)) / 2,
      (-t * (t + 1) * (t - 2)) / 2,
      (t * (t * t - 1)) / 6,
    ];
    const sample = (values: Float32Array, i: number, component: number): number =>
      cubic.reduce(
        (sum, weight, tap) =>
          sum +
          weight *
            values[6 * (i * strides[axis] + wrap(below - 1 + tap, size[other]) * strides[other]) + component],
        0,
      );
    return Array.from({ length: size[axis] }, (_, i) => [
      nearestImage(i * spacing[axis] - origin, box[axis]),
      ...componentsOf(along, across).flatMap((component) => [
        sample(this.strain, i, component),
        sample(this.classical, i, component),
      ]),
    ])
      .filter((row) => row.every(Number.isFinite))
      .sort((a, b) => a[0] - b[0]);
  }

  /** Distance, |strain|, |classical| and |gap|: ε_xx on the tensile side in 2D, the shear along the glide line in 3D. */
  decay(): number[][] {
    const { grid, lattice } = this.amplitudes;
    const column = lattice.dimensions === 3 ? 5 : 1;
    return this.cut(lattice.dimensions === 3)
      .filter(([distance]) => distance > lattice.constant / 4 && distance < grid.box[0] / 5)
      .map((row) => [row[0], row[column], row[column + 1], row[column] - row[column + 1]].map(Math.abs));
  }

  /** The scalars that can be measured: none if the crystal has melted. */
  summary(): Record<string, number> {
    const { grid } = this.amplitudes;
    const { along, across } = this.section;
    const layer = grid.points / grid.size[across];
    const middle = (component: number): number => {
      let sum = 0;
      for (let index = 0; index < layer; index++)
        sum += this.strain[6 * (layer * (grid.size[across] >> 1) + index) + component];
      return sum / layer;
    };
    const far = this.decay().filter(([distance]) => distance > DECAY_RANGE[0] && distance < DECAY_RANGE[1]);
    const [distances, strains, , gaps] = [0, 1, 2, 3].map((column) => far.map((row) => row[column]));
    const values = {
      middle_strain_parallel: middle(COMPONENT[along][along]),
      middle_strain_normal: middle(COMPONENT[across][across]),
      elasticity_gap: this.gap(),
      decay_exponent: fittedExponent(distances, strains),
      gap_decay_exponent: fittedExponent(distances, gaps),
    };
    return Object.fromEntries(Object.entries(values).filter(([, value]) => Number.isFinite(value)));
  }

  /** The relative L2 gap over the section, more than three lattice constants from every core. */
  private gap(): number {
    const { grid, lattice } = this.amplitudes;
    const { size, spacing, box } = grid;
    const { along, across } = this.section;
    const strides = [1, size[0], size[0] * size[1]];
    const components = componentsOf(along, across);
    let [missed, whole] = [0, 0];
    for (let j = 0; j < size[across]; j++)
      for (let i = 0; i < size[along]; i++) {
        const near = ({ x, y }: Core): boolean =>
          nearestImage(i * spacing[along] - x, box[0]) ** 2 +
            nearestImage(j * spacing[across] - y, box[0]) ** 2 <=
          9 * lattice.constant ** 2;
        if (this.cores.some(near)) continue;
        for (const component of components) {
          const at = 6 * (i * strides[along] + j * strides[across]) + component;
          missed += (this.strain[at] - this.classical[at]) ** 2;
          whole += this.classical[at] ** 2;
        }
      }
    return Math.sqrt(missed / whole);
  }
}
