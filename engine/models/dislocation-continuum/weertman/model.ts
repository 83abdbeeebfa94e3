import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const weertman: Model<typeof schema> = {
  id: 'weertman',
  title: 'Moving dislocation core (Weertman)',
  family: 'dislocation-continuum',
  question: 'What shape and speed does a dislocation core take?',
  summary:
    'The width, the splitting into partials and the velocity parameter of a steadily moving dislocation, for a built-in, typed or tabulated misfit energy.',
  citation:
    'M. Josien, Y.-P. Pellegrini, F. Legoll and C. Le Bris, Fourier-based numerical approximation of the ' +
    'Weertman equation for moving dislocations, Int. J. Numer. Methods Eng. (2018).',
  schema,
  presets,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
