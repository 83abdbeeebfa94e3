import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const anisotropicFmm: Model<typeof schema> = {
  id: 'anisotropic-fmm',
  title: 'Stress of a dislocation network (multipoles)',
  family: 'dislocation-dynamics',
  question: 'What stress and forces does a dislocation network carry?',
  summary:
    'The internal stress and Peach–Koehler forces of many dislocation lines in a crystal of any symmetry, at linear cost and with a measured error.',
  citation:
    'J. Yin, D. M. Barnett, S. P. Fitzgerald and W. Cai, Computing dislocation stress fields in anisotropic ' +
    'elastic media using fast multipole expansions, Modelling Simul. Mater. Sci. Eng. (2012).',
  schema,
  presets,
  studies: [
    {
      name: 'scaling',
      title: 'Time against the number of segments',
      description:
        'Clouds of 3000 to 81 000 segments at one density, with a power law of the processor time.',
      preset: 'large-cloud',
      design: {
        kind: 'sweep',
        sampling: 'together',
        factors: [
          { path: 'geometry.loops', scale: 'log', from: 500, to: 13_500, count: 4 },
          { path: 'geometry.size', scale: 'log', from: 1000, to: 3000, count: 4 },
        ],
        result: 'cpu_seconds',
      },
    },
  ],
  outputs,
  backends: ['cpu', 'gpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  adoptsExtensions: ['data'],
  adoptFiles: async (parameters, files) => (await import('./adopt-files')).adoptFiles(parameters, files),
  checks: async () => (await import('./checks')).checks,
};
