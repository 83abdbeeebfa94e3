import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const cyclicWatmus: Model<typeof schema> = {
  id: 'cyclic-watmus',
  title: 'Fatigue over many cycles (WATMUS)',
  family: 'polycrystal',
  question: 'How does this microstructure deform?',
  summary:
    'How local stress and plastic strain shift over thousands of cycles, by jumps over many cycles from which any one can be rebuilt.',
  citation:
    'D. S. Joseph, P. Chakraborty and S. Ghosh, Wavelet transformation based multi-time scaling method for crystal ' +
    'plasticity FE simulations under cyclic loading, Comput. Methods Appl. Mech. Engrg. 199 (2010) 2177–2194.',
  schema,
  presets,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  adoptFiles: async (parameters, files) =>
    (await import('../cpfe-core/adopt')).adoptSpecimen(parameters, files),
  followUp: {
    title: 'Rebuild a cycle',
    label: 'Cycle',
    help: 'Jumps to it from the nearest cycle that this run has kept, and shows its loop and fields as a new run.',
    parameters: ({ cycle, integration, output, ...rest }, count, earlierRun) => ({
      ...rest,
      cycle: { ...cycle, count },
      integration: { ...integration, compare: false, earlierRun },
      output: { ...output, rebuild: [] },
    }),
  },
  checks: async () => (await import('./checks')).checks,
};
