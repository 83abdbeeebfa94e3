import type { Model } from '../../../declaration/model';
import { planeLattice } from '../links';
import { PUNKE_CITATION, QUESTION } from '../outputs';
import { declareOutputs } from './outputs';
import { presets, studies } from './presets';
import { schema } from './schema';

export const hybridPfc: Model<typeof schema> = {
  id: 'hybrid-pfc',
  title: 'Hybrid phase-field crystal',
  family: 'phase-field-crystal',
  question: QUESTION,
  summary:
    'Growth and grain boundaries with atomic detail inside chosen windows, and cheap amplitudes everywhere else.',
  citation: PUNKE_CITATION,
  schema,
  presets,
  studies,
  outputs: declareOutputs(),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  links: { grains: planeLattice },
  checks: async () => (await import('./checks')).checks,
};
