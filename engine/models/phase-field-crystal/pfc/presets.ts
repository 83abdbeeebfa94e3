import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import { LATTICES } from '../lattices';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

const PX = LATTICES.triangular.constant;
const PY = 2 * Math.PI;

export const SQUARE = {
  lattice: 'square',
  lambda: 0.23,
  kappa: 1 / 3,
  delta: 0,
  mobility: 1,
  meanDensity: -0.2,
} as const;

/** Σ5 boundaries in the square lattice, with the middle `cells` lattice constants free to change. */
export function sigma5(cells?: number, repeats = 20, rows = 1): Input {
  const period = PY * Math.sqrt(5);
  const window = { centre: [repeats * period, 0], size: [PY * (cells ?? 0), 2 * rows * period] } as const;
  return {
    geometry: { start: 'bicrystal', n: 1, m: 2, repeats, rows, liquidGap: PY },
    material: SQUARE,
    time: { end: 200, step: 0.1 },
    solver: {
      points: [45 * repeats, 24 * rows, 1],
      step: cells
        ? { method: 'convolution', window: { centre: [...window.centre], size: [...window.size] } }
        : { method: 'fft' },
    },
  };
}

function confined(cells: number, points: number, end: number, step: number): Input {
  return {
    geometry: { start: 'noise', box: [cells * PX, cells * PY] },
    material: { meanDensity: 0.849, mobility: 1 },
    time: { end, step },
    solver: { points: [points, points, 1], step: { method: 'convolution', boundary: 'dirichlet' } },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'polycrystal',
    title: 'Four nuclei freeze into grains',
    description: 'About 1400 lattice sites, with low- and high-angle boundaries between the grains.',
    parameters: {},
  },
  {
    name: 'tilt-boundary',
    title: 'Tilt boundary at ±16.1°',
    description: 'The structure and energy of a symmetric boundary in the triangular lattice.',
    parameters: { geometry: { start: 'bicrystal', rows: 4 }, time: { end: 5000 } },
  },
  {
    name: 'sigma5-window',
    title: 'Σ5 boundary, updated in a window',
    description: 'The square lattice. Only 12.6 lattice constants around the boundary are stepped.',
    parameters: sigma5(12.6, 8, 4),
  },
  {
    name: 'confined',
    title: 'Freezing between walls',
    description: 'Noise crystallises in 10 × 10 cells, with the density held at its mean outside them.',
    parameters: confined(10, 100, 2000, 0.1),
  },
  {
    name: 'bcc',
    title: 'Two BCC nuclei',
    description: 'Two spheres, 15° apart, grow until they fill 8 × 8 × 8 cells.',
    parameters: {
      geometry: {
        start: 'nuclei',
        box: [71, 71],
        nuclei: [
          { centre: [18, 35], radius: 16 },
          { centre: [53, 35], radius: 16, angle: 15 },
        ],
      },
      material: { lattice: 'bcc' },
      time: { end: 1000 },
      solver: { spacing: 1.12 },
    },
  },
  {
    name: 'paper-sigma5',
    title: "The paper's Σ5 boundary",
    description: '1342 × 16 cells to t = 1000, with a window 22 lattice constants wide.',
    parameters: {
      ...sigma5(22.2, 300, 7),
      time: { end: 1000, step: 0.1 },
      output: { records: 10, fieldFrames: 2 },
    },
  },
  {
    name: 'paper-confined',
    title: "The paper's confined freezing",
    description: '10 × 10 cells to t = 20000.',
    parameters: confined(10, 100, 20_000, 0.1),
  },
  {
    name: 'paper-dendrite',
    title: "The paper's dendrite",
    description: '220 × 255 cells to t = 53000. It takes hours.',
    parameters: {
      geometry: {
        start: 'nuclei',
        box: [220 * PX, 255 * PY],
        nuclei: [{ centre: [110 * PX, 128 * PY], radius: 3 * PX }],
      },
      material: { meanDensity: 0.849 },
      time: { end: 53_000, step: 0.1 },
      solver: { points: [1200, 1350, 1] },
    },
  },
];
