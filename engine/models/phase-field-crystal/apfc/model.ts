import type { Model } from '../../../declaration/model';
import { QUESTION } from '../outputs';
import { declareOutputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const apfc: Model<typeof schema> = {
  id: 'apfc',
  title: 'Amplitude phase-field crystal',
  family: 'phase-field-crystal',
  question: QUESTION,
  summary:
    'Relaxed dislocation cores and their strain without resolving atoms, and the distance beyond which classical elasticity holds.',
  citation:
    'X. Wei, Y. Wang, K. Jiang and L. Zhang, Amplitude expansion phase field crystal (APFC) modeling based efficient ' +
    'dislocation simulations using Fourier pseudospectral method, preprint.',
  schema,
  presets,
  outputs: declareOutputs(),
  backends: ['cpu', 'gpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
