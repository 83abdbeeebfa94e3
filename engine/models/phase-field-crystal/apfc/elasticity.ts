/** Classical plane strain around a periodic array of edge dislocations, whose Burgers vectors lie along x. */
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

/** Adds the strain of the images in layers `first` to `last`, for the non-singular core of width ζ = |b|/2. */
function addImages(
  sum: number[],
  cores: Core[],
  side: number,
  px: number,
  py: number,
  first: number,
  last: number,
): void {
  let xx = 0;
  let yy = 0;
  let xy = 0;
  for (const core of cores) {
    const zeta2 = (core.burgers * core.burgers) / 4;
    const strength = core.burgers / (4 * Math.PI * (1 - POISSON));
    for (let j = -last; j <= last; j++)
      for (let i = -last; i <= last; i++) {
        if (Math.abs(i) < first && Math.abs(j) < first) continue;
        const x = px - core.x - i * side;
        const y = py - core.y - j * side;
        const squared = zeta2 + x * x + y * y;
        const scale = strength / (squared * squared);
        xx -= scale * y * (3 * zeta2 + 3 * x * x + y * y);
        yy += scale * y * (x * x - y * y - zeta2);
        xy += scale * x * (zeta2 + x * x - y * y);
      }
  }
  sum[0] += (1 - POISSON) * xx - POISSON * yy;
  sum[1] += (1 - POISSON) * yy - POISSON * xx;
  sum[2] += xy;
}

/** The image sum converges only conditionally, which leaves a uniform strain. A periodic box has none. */
export function isotropicStrain(cores: Core[], side: number, [nx, ny]: number[]): PlaneStrain {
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
  const far = nodes.map((x) =>
    nodes.map((y) => {
      const sum = [0, 0, 0];
      addImages(sum, cores, side, x, y, NEAR_LAYERS + 1, IMAGE_LAYERS);
      return sum;
    }),
  );
  const alongX = Array.from({ length: nx }, (_, i) => lagrange((i * side) / nx));
  const strain = [0, 1, 2].map(() => new Float64Array(nx * ny));
  const sum = [0, 0, 0];
  for (let j = 0; j < ny; j++) {
    const weights = lagrange((j * side) / ny);
    const row = sum.map((_, c) =>
      far.map((column) => column.reduce((total, node, b) => total + weights[b] * node[c], 0)),
    );
    for (let i = 0; i < nx; i++) {
      sum.fill(0);
      addImages(sum, cores, side, (i * side) / nx, (j * side) / ny, 0, NEAR_LAYERS);
      for (let c = 0; c < 3; c++) {
        for (let a = 0; a < NODES; a++) sum[c] += alongX[i][a] * row[c][a];
        strain[c][i + nx * j] = sum[c];
      }
    }
  }
  return strain.map((values) => {
    const mean = values.reduce((a, b) => a + b) / values.length;
    return values.map((value) => value - mean);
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
