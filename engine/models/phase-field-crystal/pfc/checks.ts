import type { z } from 'zod';
import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import { validate } from '../../../project/validation';
import { simulate } from '../../../run/simulate';
import { stepFactors } from '../density-model';
import { LATTICES } from '../lattices';
import { KERNEL_MODULE, SpectralGrid } from '../spectral/grid';
import { kernelOf, singularTerms, truncationError } from '../spectral/kernel-terms';
import { pfc } from './model';
import { setUp } from './plan';
import { sigma5, SQUARE } from './presets';
import { schema } from './schema';
import { DensityEvolution } from './solver';

type Input = z.input<typeof schema>;

export function densityEvolution(input: Input): DensityEvolution {
  return new DensityEvolution(new ThreadPool(1), setUp(validate(schema, input)));
}

/** The density in double precision, after some steps. */
async function densityAfter(input: Input, steps: number): Promise<{ grid: SpectralGrid; psi: Float64Array }> {
  const evolution = densityEvolution(input);
  await evolution.advance(steps);
  return { grid: evolution.grid, psi: evolution.stepper.fields };
}

function largest(grid: SpectralGrid, value: (at: number, x: number) => number): number {
  let most = 0;
  grid.forEachPoint((at, [x]) => (most = Math.max(most, Math.abs(value(at, x)))));
  return most;
}

const ONE_CELL = { start: 'crystal', box: [1, 1] as [number, number], depth: 1 } as const;

async function dispersion(): Promise<Comparison[]> {
  const run = await simulate(pfc, {
    geometry: {
      start: 'wave',
      box: [(2 * Math.PI) / 1.1, 1],
      fitToLattice: false,
      amplitude: 1e-6,
      periods: 1,
    },
    material: { meanDensity: 0.849 },
    time: { end: 10, step: 0.01 },
  });
  const sizes = run.column('history', 'density_deviation');
  return [relative('growth rate', -0.025625, Math.log(sizes[sizes.length - 1] / sizes[0]) / 10, 0.005)];
}

async function triangularCell(): Promise<Comparison[]> {
  const run = await simulate(pfc, { geometry: ONE_CELL, solver: { points: [16, 32, 1] } });
  const drift = Math.max(...run.column('history', 'mean_density').map((mean) => Math.abs(mean - 0.82)));
  return [
    absolute('free energy', 0.14634665, run.scalars.free_energy, 1e-7),
    absolute('chemical potential', 0.36567604, run.scalars.chemical_potential, 1e-7),
    atMost('drift of the mean density', 1e-12, drift),
  ];
}

async function squareCell(): Promise<Comparison[]> {
  const solver = { points: [16, 16, 1] as [number, number, number] };
  const evolution = densityEvolution({ geometry: ONE_CELL, material: SQUARE, time: { step: 0.1 }, solver });
  await evolution.advance(5000);
  const { grid } = evolution;
  const spectrum = grid.allocate();
  grid.forward(evolution.stepper.fields, spectrum);
  const modulus = (at: number): number => Math.hypot(spectrum[at], spectrum[at + 2]) / grid.points;
  return [
    absolute('free energy', 0.02139216, evolution.measure().free_energy, 1e-7),
    absolute('amplitude (1, 0)', 0.17092, modulus(grid.spectralIndexOf(1, 0, 0)), 1e-4),
    absolute('amplitude (1, 1)', 0.08688, modulus(grid.spectralIndexOf(1, 1, 0)), 1e-4),
  ];
}

async function bccCell(): Promise<Comparison[]> {
  const run = await simulate(pfc, {
    geometry: { ...ONE_CELL, amplitude: -0.08 },
    material: { lattice: 'bcc' },
    solver: { points: [16, 16, 16] },
    output: { records: 1 },
  });
  return [absolute('free energy', 0.146231, run.scalars.free_energy, 1e-6)];
}

async function boundaryEnergies(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  // prettier-ignore
  for (const [n, m, repeats, expected] of [[1, 7, 3, 6.07], [2, 4, 4, 8.75], [5, 7, 3, 8.55], [1, 1, 16, 0]]) {
    const geometry = { start: 'bicrystal', n, m, repeats } as const;
    const { scalars } = await simulate(pfc, { geometry, time: { end: 5000 }, output: { records: 1 } });
    comparisons.push(absolute(`1000 γ of (${n}, ${m}, ${repeats})`, expected, 1000 * scalars.boundary_energy, 0.15));
  }
  return comparisons;
}

async function convolutions(): Promise<Comparison[]> {
  const noise: Input['geometry'] = { start: 'noise', box: [15, 12], amplitude: 0.5 };
  const fourier = await densityAfter({ geometry: noise }, 20);
  const comparisons: Comparison[] = [];
  for (const kernel of [
    { form: 'fft' },
    { form: 'sparse', cutoff: 0 },
    { form: 'svd', rank: 256, cutoff: 0 },
  ] as const) {
    const { grid, psi } = await densityAfter(
      { geometry: noise, solver: { step: { method: 'convolution', kernel } } },
      20,
    );
    comparisons.push(
      atMost(
        `cyclic (${kernel.form}) against Fourier`,
        1e-10,
        largest(grid, (at) => psi[at] - fourier.psi[at]),
      ),
    );
  }

  // A smooth bump beside the left edge of a long liquid strip.
  const stripAfter = async (boundary: 'periodic' | 'dirichlet', height: number): Promise<number[]> => {
    const evolution = densityEvolution({
      geometry: { start: 'noise', box: [400, 12], amplitude: 0 },
      material: { meanDensity: 0.849 },
      solver: { spacing: 0.5, step: { method: 'convolution', boundary } },
    });
    const { grid, stepper } = evolution;
    grid.forEachPoint((at, [x]) => (stepper.fields[at] += height * Math.exp(-((x - 8) ** 2) / 4)));
    await evolution.advance(20);
    return [0, 0.9 * grid.box[0]].map((from) =>
      largest(grid, (at, x) => (x >= from ? stepper.fields[at] - 0.849 : 0)),
    );
  };
  return [
    ...comparisons,
    atMost('change of a uniform liquid between walls', 1e-10, (await stripAfter('dirichlet', 0))[0]),
    atMost('response at the far wall', 1e-10, (await stripAfter('dirichlet', 0.05))[1]),
    atLeast('the same response without walls', 1e-4, (await stripAfter('periodic', 0.05))[1]),
  ];
}

async function kernelRanks(): Promise<Comparison[]> {
  const { material } = validate(schema, {});
  const grid = new SpectralGrid(
    new ThreadPool(1).createHeap(KERNEL_MODULE),
    [256, 256, 1],
    [128, 256 * 0.43, 1],
  );
  const kernel = kernelOf(grid, (k2) => stepFactors({ ...material, lattice: LATTICES.triangular }, 1, k2)[0]);
  const terms = singularTerms(kernel, 8, 0);
  return [
    relative('error at rank 3', 6.13e-3, truncationError(kernel, terms.slice(0, 3)), 0.03),
    relative('error at rank 8', 5.16e-5, truncationError(kernel, terms), 0.03),
  ];
}

async function windowWidths(): Promise<Comparison[]> {
  const { grid, psi: whole } = await densityAfter(sigma5(), 2000);
  const central = (at: number): number =>
    +(Math.abs((at % grid.pitch) * grid.spacing[0] - grid.box[0] / 2) <= 1.6 * LATTICES.square.constant);
  const norm = (value: (at: number) => number): number =>
    Math.sqrt(grid.mean((at) => central(at) * value(at) ** 2));
  const comparisons: Comparison[] = [];
  // prettier-ignore
  for (const [cells, expected] of [[6.3, 2e-2], [12.6, 2e-3], [25, 3e-6]]) {
    const { psi } = await densityAfter(sigma5(cells), 2000);
    const error = norm((at) => psi[at] - whole[at]) / norm((at) => whole[at] - SQUARE.meanDensity);
    comparisons.push(atMost(`error with a window of ${cells} cells`, 3 * expected, error));
  }
  return comparisons;
}

export const checks: Check[] = [
  {
    id: 'pfc.1',
    title: 'A small wave in the liquid decays at the linear rate',
    tier: 'quick',
    run: dispersion,
  },
  {
    id: 'pfc.2',
    title: 'The triangular crystal, and conservation of mass',
    tier: 'quick',
    run: triangularCell,
  },
  { id: 'pfc.3', title: 'The two-mode square crystal', tier: 'quick', run: squareCell },
  { id: 'pfc.4', title: 'The BCC crystal', tier: 'quick', run: bccCell },
  { id: 'pfc.5', title: 'Energies of symmetric tilt boundaries', tier: 'full', run: boundaryEnergies },
  { id: 'pfc.6', title: 'Cyclic and Dirichlet convolution steps', tier: 'quick', run: convolutions },
  {
    id: 'pfc.7',
    title: 'Truncated singular value decomposition of the kernel',
    tier: 'quick',
    run: kernelRanks,
  },
  { id: 'pfc.8', title: 'A Σ5 boundary updated in a window', tier: 'full', run: windowWidths },
];
