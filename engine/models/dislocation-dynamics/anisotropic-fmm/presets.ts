import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { schema } from './schema';

/** The paper's constants. Its molybdenum is the default material. */
export const SODIUM = { elasticity: { symmetry: 'cubic', c11: 6030, c12: 4590, c44: 5860 } } as const;

const pair = { kind: 'cell-pair' } as const;

export const presets: Preset<z.input<typeof schema>>[] = [
  {
    name: 'loop-cloud',
    title: 'Loop cloud in molybdenum',
    description:
      'Stress and forces of 3000 segments, to 5% of the far field, beside those of an isotropic solid.',
    parameters: {
      solver: { method: { kind: 'automatic', allowDirect: false } },
      output: { isotropic: true },
    },
  },
  {
    name: 'large-cloud',
    title: 'Large loop cloud',
    description: '100 000 segments in molybdenum, at the same density.',
    parameters: {
      geometry: { kind: 'loop-cloud', loops: 16_667, size: 3200 },
      output: { grid: [256, 256, 3] },
    },
  },
  {
    name: 'single-loop',
    title: 'One loop in sodium',
    description: 'How far a strongly anisotropic crystal is from its isotropic average.',
    parameters: { geometry: { kind: 'loops' }, material: SODIUM, output: { isotropic: true } },
  },
  {
    name: 'molybdenum-pair',
    title: 'Two cells in molybdenum',
    description: 'Error and jump against the order at L = 4d (Figs. 4 to 6), and the error off the axis.',
    parameters: { geometry: pair },
  },
  {
    name: 'sodium-pair',
    title: 'Two cells in sodium',
    description: 'The same in sodium (Fig. 6b). In the corners of the cell the series diverges.',
    parameters: { geometry: { ...pair, firstOrder: 4, lastOrder: 11 }, material: SODIUM },
  },
  {
    name: 'molybdenum-far-pair',
    title: 'Two distant cells in molybdenum',
    description: 'L = 40d (Fig. 4b).',
    parameters: { geometry: { ...pair, separation: 40, firstOrder: 1 } },
  },
  {
    name: 'sodium-far-pair',
    title: 'Two distant cells in sodium',
    description: 'L = 40d.',
    parameters: { geometry: { ...pair, separation: 40, firstOrder: 1 }, material: SODIUM },
  },
];
