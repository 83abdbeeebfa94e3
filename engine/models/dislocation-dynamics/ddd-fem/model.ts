import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';
import { studies } from './studies';

export const dddFem: Model<typeof schema> = {
  id: 'ddd-fem',
  title: 'Loops in heterogeneous solids',
  family: 'dislocation-dynamics',
  question: 'How do dislocations behave near surfaces and interfaces?',
  summary:
    'Stress, force and motion of loops near coatings, voids, precipitates and grain boundaries, by a layered theory or by finite elements that are remeshed at every step.',
  citation:
    'A. Vattré and V. Chiaruttini, Singularity-free theory and adaptive finite element computations of ' +
    'arbitrarily-shaped dislocation loop dynamics in 3D heterogeneous material structures, J. Mech. Phys. Solids 167 (2022) 104954.',
  schema,
  presets,
  studies,
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
