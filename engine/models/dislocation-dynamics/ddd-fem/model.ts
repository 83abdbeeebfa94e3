import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const dddFem: Model<typeof schema> = {
  id: 'ddd-fem',
  title: 'Loops in heterogeneous solids',
  family: 'dislocation-dynamics',
  question: 'How do dislocations behave near surfaces and interfaces?',
  summary: 'Stress and driving force of loops of any shape in a stack of anisotropic layers.',
  citation:
    'A. Vattré and V. Chiaruttini, Singularity-free theory and adaptive finite element computations of ' +
    'arbitrarily-shaped dislocation loop dynamics in 3D heterogeneous material structures, J. Mech. Phys. Solids 167 (2022) 104954.',
  schema,
  presets,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
