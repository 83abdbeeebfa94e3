import type { Model } from '../../../declaration/model';
import { flowStress } from './flow-stress';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';
import { studies } from './studies';

export const dd2dBoundaryIntegral: Model<typeof schema> = {
  id: 'dd2d-boundary-integral',
  title: 'Dislocations in a loaded polygon (2D)',
  family: 'dislocation-dynamics',
  question: 'How does a micron-sized crystal yield?',
  summary:
    'Edge dislocations nucleate, glide and leave a single crystal of any outline in tension or bending, and show how size and loading rate change its strength.',
  citation:
    'A. Jonsson, Discrete dislocation dynamics by an O(N) algorithm, Comput. Mater. Sci. 27 (2003) 271–288.',
  schema,
  presets,
  studies,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  links: { 'slip-resistance': flowStress },
  checks: async () => (await import('./checks')).checks,
};
