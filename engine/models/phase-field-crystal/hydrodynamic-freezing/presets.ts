import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import { ATOM_SPACING, type schema } from './schema';

export type Input = z.input<typeof schema>;

/** Packing fraction 0.6. */
const PACKED = 0.1 * Math.PI;

export function shearedCrystal(
  cells: number,
  diagonal: number,
  speed: number,
  start: number,
  endTime: number,
  step = 0.1,
): Input {
  return {
    box: {
      cells,
      width: (cells * ATOM_SPACING) / 8,
      walls: { type: 'walls', topSpeed: speed, bottomSpeed: -speed, start },
    },
    initial: { type: 'crystal', diagonal },
    energy: { type: 'pfc', undercooling: 0.4 },
    solver: { step, endTime, tolerance: 1e-7 },
  };
}

export function cdftFreezing(cells: number, endTime: number): Input {
  return {
    box: { cells, width: 17 },
    initial: { type: 'noise', density: PACKED, centred: false },
    energy: { type: 'cdft' },
    solver: { step: 0.02, endTime, tolerance: 1e-7 },
  };
}

export function refinement(type: 'pfc' | 'cdft', grids: number[]): Input {
  const solver = { endTime: 10, refinement: grids, tolerance: 1e-11 };
  if (type === 'pfc') return { initial: { type: 'smooth' }, solver };
  return { initial: { type: 'smooth', density: PACKED }, energy: { type, width: 1, amplitude: 1 }, solver };
}

export const presets: Preset<Input>[] = [
  {
    name: 'sheared-crystal',
    title: 'A nanocrystal in shear',
    description:
      'A crystal five atoms across anneals in its liquid, then tumbles between walls that move at ±0.1.',
    parameters: shearedCrystal(64, 5, 0.1, 150, 450),
  },
  {
    name: 'fast-shear',
    title: 'A nanocrystal in fast shear',
    description: 'The same between walls at ±0.5.',
    parameters: shearedCrystal(64, 5, 0.5, 150, 450),
  },
  {
    name: 'pfc-freezing',
    title: 'Freezing of a phase-field crystal',
    description: 'A supercooled liquid with 10% noise, on 32² cells with long steps.',
    parameters: {},
  },
  {
    name: 'cdft-freezing',
    title: 'Freezing of a density functional',
    description:
      'Sharp peaks form from noise, on 64² cells. The amplitude of the kernel is a project choice.',
    parameters: cdftFreezing(64, 400),
  },
  {
    name: 'gradient-freezing',
    title: 'Freezing without flow',
    description: 'The phase-field crystal with diffusion in place of flow.',
    parameters: { fluid: { dynamics: 'gradient' } },
  },
  {
    name: 'pfc-convergence',
    title: 'Convergence, phase-field crystal',
    description: "The paper's refinement path from 16² to 64².",
    parameters: refinement('pfc', [16, 32, 64]),
  },
  {
    name: 'cdft-convergence',
    title: 'Convergence, density functional',
    description: 'The same for the non-local energy.',
    parameters: refinement('cdft', [16, 32, 64]),
  },
  {
    name: 'paper-pfc-freezing',
    title: "The paper's phase-field crystal (long)",
    description: '128² cells with steps of 0.01.',
    parameters: { box: { cells: 128 }, solver: { step: 0.01 } },
  },
  {
    name: 'paper-cdft-freezing',
    title: "The paper's density functional (long)",
    description: '128² cells to time 28 000.',
    parameters: cdftFreezing(128, 28_000),
  },
  {
    name: 'paper-shear',
    title: "The paper's sheared crystal (long)",
    description: '13 atoms across on 256² cells, annealed to time 20 000 with steps of 0.02.',
    parameters: shearedCrystal(256, 13, 0.1, 20_000, 30_000, 0.02),
  },
];
