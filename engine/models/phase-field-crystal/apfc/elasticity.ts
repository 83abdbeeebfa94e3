/** Classical plane strain around a periodic array of edge dislocations, whose Burgers vectors lie along x. */
import type { Heap } from '../../../compute/heap';
import type { SpectralGrid } from '../spectral/grid';

export interface Core {
  x: number;
  y: number;
  burgers: number;
}

/** ε_xx, ε_yy and ε_xy on a grid of the square section, with x running fastest and no padding. */
export type PlaneStrain = Float64Array[];

/** Both lattices have λ = μ: the triangular one exactly, BCC in the Voigt average. */
const POISSON = 0.25;
const IMAGE_LAYERS = 100;
/** Images beyond this layer are smooth over the box, and are summed only at Chebyshev nodes. */
const NEAR_LAYERS = 2;
const NODES = 9;

/** Rows that the heap holds at a time. */
const BAND = 64;

/** The strain of the images in layers `first` to `last`, on the grid of `xs` and `ys`. */
function imageStrain(
  heap: Heap,
  cores: Core[],
  side: number,
  [xs, ys]: number[][],
  [first, last]: number[],
): PlaneStrain {
  const strain = [0, 1, 2].map(() => new Float64Array(xs.length * ys.length));
  const release = heap.scope();
  const pairs = Math.ceil(xs.length / 2);
  const [columns, rows, table] = [xs, ys, cores.flatMap(({ x, y, burgers }) => [x, y, burgers])].map(
    (values) => heap.float64(values).byteOffset,
  );
  const band = heap.float64(6 * pairs * BAND);
  for (let top = 0; top < ys.length; top += BAND) {
    const count = Math.min(BAND, ys.length - top);
    // prettier-ignore
    heap.run(
      'imageStrain', count, columns, pairs, rows + 8 * top, table, cores.length, side, first, last, POISSON,
      band.byteOffset,
    );
    for (let line = 0; line < 3 * count; line++) {
      const values = band.subarray(2 * pairs * line, 2 * pairs * line + xs.length);
      strain[line % 3].set(values, xs.length * (top + Math.floor(line / 3)));
    }
  }
  release();
  return strain;
}

/** The image sum converges only conditionally, which leaves a uniform strain. A periodic box has none. */
export function isotropicStrain(heap: Heap, cores: Core[], side: number, size: number[]): PlaneStrain {
  const [nx, ny] = size;
  const nodes = Array.from(
    { length: NODES },
    (_, a) => (side * (1 + Math.cos((Math.PI * (a + 0.5)) / NODES))) / 2,
  );
  const lagrange = (x: number): number[] =>
    nodes.map((own) =>
      nodes.reduce(
        (product, other) => (other === own ? product : (product * (x - other)) / (own - other)),
        1,
      ),
    );
  const places = size.map((count) => Array.from({ length: count }, (_, i) => (i * side) / count));
  const [alongX, alongY] = places.map((along) => Float64Array.from(along.flatMap(lagrange)));
  const far = imageStrain(heap, cores, side, [nodes, nodes], [NEAR_LAYERS + 1, IMAGE_LAYERS]);
  const row = new Float64Array(NODES);
  return imageStrain(heap, cores, side, places, [0, NEAR_LAYERS]).map((values, c) => {
    let sum = 0;
    for (let j = 0; j < ny; j++) {
      row.fill(0);
      for (let at = 0; at < NODES * NODES; at++)
        row[at % NODES] += alongY[NODES * j + Math.floor(at / NODES)] * far[c][at];
      for (let i = 0; i < nx; i++) {
        let value = values[i + nx * j];
        for (let a = 0; a < NODES; a++) value += alongX[NODES * i + a] * row[a];
        sum += values[i + nx * j] = value;
      }
    }
    for (let at = 0; at < values.length; at++) values[at] -= sum / values.length;
    return values;
  });
}

/**
 * For cubic constants, by Airy's stress function χ in Fourier space:
 * (S₁₁(k_x⁴ + k_y⁴) + (2S₁₂ + S₆₆) k_x² k_y²) χ̂ = −i k_y ρ̂, where ρ is the density of Burgers vector. Each core is a
 * Gaussian of width ζ, or of two grid spacings if that is more. `field` is scratch.
 */
export function anisotropicStrain(
  cores: Core[],
  grid: SpectralGrid,
  field: Float64Array,
  [c11, c12, c44]: number[],
): PlaneStrain {
  const [s11, s12] = [c11, -c12].map((value) => value / (c11 * c11 - c12 * c12));
  const [kx, ky] = grid.wavenumbers;
  const width = Math.max(Math.abs(cores[0].burgers) / 2, 2 * grid.spacing[0], 2 * grid.spacing[1]);
  const perChi = [
    (x: number, y: number) => -s11 * y * y - s12 * x * x,
    (x: number, y: number) => -s11 * x * x - s12 * y * y,
    (x: number, y: number) => (x * y) / (2 * c44),
  ];
  return perChi.map((strainOf) => {
    field.fill(0);
    grid.forEachWave((at, i, j) => {
      const [x, y] = [kx[i], ky[j]];
      if (y === 0) return;
      const compliance = s11 * (x ** 4 + y ** 4) + (2 * s12 + 1 / c44) * (x * y) ** 2;
      const spread = Math.exp((-(x * x + y * y) * width * width) / 4) / (grid.box[0] * grid.box[1]);
      const factor = (-y * strainOf(x, y) * spread) / compliance;
      for (const core of cores) {
        field[at] += factor * core.burgers * Math.sin(x * core.x + y * core.y);
        field[at + 2] += factor * core.burgers * Math.cos(x * core.x + y * core.y);
      }
    });
    grid.inverse(field);
    return Float64Array.from(grid.collect((at) => field[at]));
  });
}
