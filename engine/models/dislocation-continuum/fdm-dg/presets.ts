import type { z } from 'zod';
import type { Preset, ReadyStudy } from '../../../declaration/model';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

/** A study of the paper's §4.3, quick and then on the paper's half-length. */
function convergence(
  name: string,
  title: string,
  figure: number,
  strain: number,
  time: number,
): Preset<Input>[] {
  const imex = time > 1000;
  return [20, 50].map((halfLength) => ({
    name: halfLength === 50 ? `${name}-paper` : name,
    title: halfLength === 50 ? `${title}, paper size` : title,
    description: `Errors and observed orders of ${imex ? 'IMEX' : 'RK4'} and finite differences at a strain of ${strain}, reached at t = ${time} (Fig. ${figure}), with L = ${halfLength}.`,
    parameters: {
      mesh: { halfLength, size: imex ? 0.1 : 0.5 },
      loading: { kind: 'ramp', strain, time },
      study: { kind: 'convergence', ...(imex && { referenceDegree: 1, referenceHalvings: 2 }) },
      solver: imex ? { scheme: 'imex' } : { scheme: 'rk4', degree: 3 },
    },
  }));
}

export const presets: Preset<Input>[] = [
  {
    name: 'ramp-and-hold',
    title: 'Ramp and hold',
    description:
      'A wall in aluminium is strained to 1% and held: its peak moves right, and a low tail runs left.',
    parameters: { mesh: { halfLength: 12 }, solver: { step: 0.25 } },
  },
  {
    name: 'ramp-and-hold-paper',
    title: 'Ramp and hold, paper size',
    description: 'The same on the paper’s 40,000 elements.',
    parameters: { mesh: { size: 0.0025 }, solver: { step: 0.05 } },
  },
  {
    name: 'static',
    title: 'Wall at rest',
    description: 'Without strain, the wall keeps its shape.',
    parameters: {
      mesh: { halfLength: 20, size: 0.25 },
      loading: { kind: 'ramp', strain: 0, time: 12 },
      solver: { scheme: 'rk4', degree: 3 },
    },
  },
  {
    name: 'opposite-walls',
    title: 'Opposite walls annihilate',
    description: 'Two walls of opposite sign on a graded mesh, driven into each other.',
    parameters: {
      mesh: { halfLength: 30, grading: 10 },
      initial: { kind: 'walls', walls: [{ position: -1.5 }, { position: 1.5, content: -1, width: 1.2 }] },
      loading: { kind: 'ramp-and-hold', hold: 900 },
    },
  },
  ...convergence('convergence', 'Convergence study', 4, 0.002, 12),
  ...convergence('convergence-fast', 'Convergence at a high strain rate', 5, 0.025, 12),
  ...convergence('convergence-long', 'Convergence over a long time', 6, 0.02, 120),
  ...convergence('convergence-imex', 'Convergence of IMEX', 7, 0.01, 1200),
];

export const studies: ReadyStudy<Input>[] = [
  {
    name: 'strain-rates',
    title: 'Effect of the strain rate',
    description: 'A strain of 2%, reached at t = 12, 120 and 1200.',
    parameters: { mesh: { halfLength: 20 }, loading: { kind: 'ramp', strain: 0.02, time: 12 } },
    design: {
      kind: 'sweep',
      factors: [{ path: 'loading.time', scale: 'log', from: 12, to: 1200, count: 3 }],
    },
  },
];
