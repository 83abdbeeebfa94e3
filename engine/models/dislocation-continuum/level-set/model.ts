import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const levelSet: Model<typeof schema> = {
  id: 'level-set',
  title: 'Dislocation loops (level set)',
  family: 'dislocation-continuum',
  question: 'How do dislocation lines move in a slip plane?',
  summary:
    'Loops of any shape, drawn or imported, shrink, spread, merge and split under their own elastic field and an applied stress.',
  citation:
    'O. Alvarez, E. Carlini, R. Monneau and E. Rouy, A convergent scheme for a non local Hamilton Jacobi equation ' +
    'modelling dislocation dynamics, Numer. Math. (2006).',
  schema,
  presets,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
