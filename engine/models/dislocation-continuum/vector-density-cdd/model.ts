import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const vectorDensityCdd: Model<typeof schema> = {
  id: 'vector-density-cdd',
  title: 'Continuum dislocation dynamics in 3D',
  family: 'dislocation-continuum',
  question: 'How do dislocations move and pattern under load?',
  summary:
    'The stress–strain curve and dislocation pattern of a periodic FCC crystal, from vector densities on twelve slip systems.',
  citation:
    'P. Lin, V. Vivekanandan, K. Starkey, B. Anglin, C. Geller and A. El-Azab, On the computational solution of ' +
    'vector-density based continuum dislocation dynamics models, Int. J. Plasticity (2021) 102943.',
  schema,
  presets,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
