import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';
import { studies } from './studies';

export const dd2dGfmd: Model<typeof schema> = {
  id: 'dd2d-gfmd',
  title: 'Dislocations under an indenter (2D)',
  family: 'dislocation-dynamics',
  question: 'How does a micron-sized crystal yield?',
  summary:
    'The contact pressure, contact area and plastic zone of a single-crystal layer under a flat, wavy, rough or measured rigid indenter.',
  citation:
    'S. P. Venugopalan, M. H. Müser and L. Nicola, Green’s function molecular dynamics meets discrete dislocation ' +
    'plasticity, Modelling Simul. Mater. Sci. Eng. 25 (2017) 065018.',
  schema,
  presets,
  studies,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
