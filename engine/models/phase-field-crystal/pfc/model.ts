import type { Model } from '../../../declaration/model';
import { planeLattice } from '../links';
import { PUNKE_CITATION, QUESTION } from '../outputs';
import { declareOutputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const pfc: Model<typeof schema> = {
  id: 'pfc',
  title: 'Phase-field crystal',
  family: 'phase-field-crystal',
  question: QUESTION,
  summary:
    'Freezing, grain boundaries and their dislocations, atom by atom, in triangular, square and BCC lattices.',
  citation: PUNKE_CITATION,
  schema,
  presets,
  outputs: declareOutputs(),
  backends: ['cpu', 'gpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  links: { grains: (run) => planeLattice(run, run.parameters.material.lattice) },
  checks: async () => (await import('./checks')).checks,
};
