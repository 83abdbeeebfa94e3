import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const effectiveHamiltonian: Model<typeof schema> = {
  id: 'effective-hamiltonian',
  title: 'Flow rule by homogenisation',
  family: 'dislocation-continuum',
  question: 'How do dislocation lines move in a slip plane?',
  summary:
    'The mean slip rate against stress and dislocation density among periodic obstacles, with the pinning stress. The same solver finds other effective Hamiltonians.',
  citation:
    'S. Cacace and F. Camilli, A generalized Newton method for homogenization of Hamilton-Jacobi equations, ' +
    'SIAM J. Sci. Comput. (2016).',
  schema,
  presets,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
