import type { z } from 'zod';
import type { Preset, ReadyStudy } from '../../../declaration/model';
import { channel, SHEAR, type schema } from './schema';

type Input = z.input<typeof schema>;

export const MONOTONIC: Input = {
  geometry: channel(128, 8, 1),
  loading: { segments: [{ ...SHEAR, strain: 0.02, steps: 50 }] },
};

const TENSION = { type: 'ramp', axis: 'z', strain: 0.002, steps: 20 } as const;

export function polycrystal(cells: number): Input {
  return {
    geometry: {
      source: 'voronoi',
      size: [cells, cells, cells],
      grains: 27,
      spacing: [3 / cells, 3 / cells, 3 / cells],
    },
    phases: ['plastic'],
    crystal: { defectLength: 0.6 },
    loading: { segments: [TENSION, { ...TENSION, strain: -0.0028, steps: 28 }] },
    solver: { timeStep: 0.02 },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'reversed-laminate',
    title: 'Reversed shear of a channel',
    description:
      'A plastic channel 0.22 µm wide between elastic layers, sheared to ±0.2%, with all four models.',
    parameters: {},
  },
  {
    name: 'monotonic-laminate',
    title: 'Monotonic shear of a channel',
    description:
      'A channel 0.94 µm wide, sheared to 1%, with the energetic model and a defect length of a quarter of the period.',
    parameters: {
      ...MONOTONIC,
      crystal: { defectLength: 0.25 },
      variants: { local: false, dissipative: false, combined: false },
    },
  },
  {
    name: 'polycrystal',
    title: 'Tension and compression of 1 µm grains',
    description: '27 grains on 16³ voxels, with all four models.',
    parameters: polycrystal(16),
  },
  {
    name: 'paper-polycrystal',
    title: "The paper's resolution (long)",
    description: 'The combined model on 64³ voxels, where the back stress limits the increment.',
    parameters: { ...polycrystal(64), variants: { local: false, energetic: false, dissipative: false } },
  },
];

export const studies: ReadyStudy<Input>[] = [
  {
    name: 'defect-length',
    title: 'The defect length in a channel',
    description: 'The monotonic channel, for defect lengths from 0.05 to 0.5 of the period.',
    preset: 'monotonic-laminate',
    design: {
      kind: 'sweep',
      factors: [{ path: 'crystal.defectLength', scale: 'list', values: [0.05, 0.15, 0.25, 0.375, 0.5] }],
      result: 'peak_stress_energetic',
    },
  },
  {
    name: 'grain-size',
    title: 'Strength against grain size',
    description: '27 grains on 16³ voxels in tension, in cells from 1.5 to 96 µm.',
    parameters: {
      ...polycrystal(16),
      loading: { segments: [TENSION] },
      variants: { local: false, energetic: false, dissipative: false },
    },
    design: {
      kind: 'sweep',
      factors: [{ path: 'geometry.spacing', scale: 'log', from: 1.5 / 16, to: 96 / 16, count: 4 }],
      result: 'peak_stress_combined',
    },
  },
];
