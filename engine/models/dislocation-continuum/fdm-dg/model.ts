import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets, studies } from './presets';
import { schema } from './schema';

export const fdmDg: Model<typeof schema> = {
  id: 'fdm-dg',
  title: 'Dislocation wall under strain (FDM)',
  family: 'dislocation-continuum',
  question: 'What shape and speed does a dislocation core take?',
  summary:
    'How a wall of screw dislocations deforms and moves under a strain history, by field dislocation mechanics in one dimension.',
  citation:
    'J. Breeden, D. Drake, J. Gopalakrishnan and S. Puri, A one-dimensional field dislocation mechanics model ' +
    'using discontinuous Galerkin method, preprint (2021).',
  schema,
  presets,
  studies,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
