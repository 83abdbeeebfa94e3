import type { z } from 'zod';
import type { Preset, ReadyStudy } from '../../../declaration/model';
import { LATTICES } from '../lattices';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

const PX = LATTICES.triangular.constant;
const PY = 2 * Math.PI;

/** One unrotated nucleus in the middle of a box of `columns` × `rows` cells, by amplitudes alone. */
export function dendrite(
  columns: number,
  rows: number,
  coarsePoints: [number, number],
  end: number,
  step: number,
): Input {
  return {
    geometry: {
      start: 'nuclei',
      box: [columns * PX, rows * PY],
      nuclei: [{ centre: [(columns * PX) / 2, (rows * PY) / 2], radius: 3 * PX }],
      windows: [],
    },
    material: { meanDensity: 0.849 },
    time: { end, step },
    solver: { coupling: 'none', coarsePoints },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'two-nuclei',
    title: 'Two nuclei at ±19°',
    description:
      'Amplitudes grow the crystals, and a window resolves the boundary where they meet. 40 × 40 cells.',
    parameters: { material: { meanDensity: 0.84 } },
  },
  {
    name: 'tilt-boundary',
    title: 'Tilt boundary at ±16.1°',
    description: 'A window along each boundary, coupled both ways.',
    parameters: {
      geometry: { start: 'bicrystal', repeats: 8, rows: 4 },
      time: { end: 2000 },
      solver: { coupling: 'two-way', coarseSpacing: 3.7 },
    },
  },
  {
    name: 'dendrite',
    title: 'A crystal grows, by amplitudes alone',
    description: 'The first stage of a dendrite: the crystal rejects density into the melt. 64 × 64 cells.',
    parameters: dendrite(64, 64, [64, 64], 3000, 2),
  },
  {
    name: 'paper-dendrite',
    title: "The paper's dendrite",
    description: '220 × 255 cells to t = 53000, by amplitudes alone.',
    parameters: dendrite(220, 255, [180, 216], 53_000, 0.1),
  },
  {
    name: 'paper-two-nuclei',
    title: "The paper's two nuclei",
    description:
      '220 × 255 cells to t = 38000. The paper does not give the places of the nuclei. It takes hours.',
    parameters: {
      geometry: {
        start: 'nuclei',
        box: [220 * PX, 255 * PY],
        nuclei: [-1, 1].map((side) => ({
          centre: [(110 + 30 * side) * PX, 128 * PY],
          radius: 3 * PX,
          angle: -19 * side,
        })),
        windows: [{ centre: [110 * PX, 126.4 * PY], size: [6.8 * PX, 44.6 * PY] }],
      },
      material: { meanDensity: 0.849 },
      time: { end: 38_000, step: 0.1 },
      solver: { finePoints: [3200, 3750], coarsePoints: [400, 480], buffer: 4.9 * PX },
    },
  },
  {
    name: 'paper-tilt-boundary',
    title: "The paper's tilt boundary",
    description: 'About 186 × 170 cells at ±16.1°, to t = 5000.',
    parameters: {
      geometry: { start: 'bicrystal', repeats: 15, rows: 40 },
      time: { end: 5000 },
      solver: { finePoints: [2700, 2400], coarsePoints: [360, 360] },
    },
  },
];

/** Indices n and m, and the periods that make each box at least as long as that of the default bicrystal. */
// prettier-ignore
const BICRYSTALS = [[1, 11, 2], [1, 7, 3], [1, 3, 6], [2, 4, 4], [5, 7, 3], [7, 9, 2], [1, 1, 15]];

export const studies: ReadyStudy<Input>[] = [
  {
    name: 'tilt',
    title: 'Boundary energy against tilt',
    description: 'PFC, amplitudes and the hybrid from 3° to 30°. Amplitudes alone fail at high angles.',
    parameters: {
      geometry: { start: 'bicrystal' },
      time: { end: 2000 },
      output: { comparePfc: true, records: 20 },
    },
    design: {
      kind: 'sweep',
      sampling: 'together',
      factors: ['n', 'm', 'repeats'].map((key, index) => ({
        path: `geometry.${key}`,
        scale: 'list',
        values: BICRYSTALS.map((bicrystal) => bicrystal[index]),
      })),
      plots: [
        { x: 'angle', y: ['pfc_boundary_energy', 'amplitude_boundary_energy', 'central_boundary_energy'] },
      ],
    },
  },
];
