import type { Model } from '../../../declaration/model';
import { declareOutputs } from './outputs';
import { presets, studies } from './presets';
import { schema } from './schema';

export const stochasticPlasticity: Model<typeof schema> = {
  id: 'stochastic-plasticity',
  title: 'Stochastic slip in a bcc crystal',
  family: 'polycrystal',
  question: 'How does this microstructure deform?',
  summary:
    'How strong a bcc crystal is at a temperature, rate and orientation, how jerky its flow is, and which system carries the slip.',
  citation:
    'Q. Yu, E. Martínez, J. Segurado and J. Marian, A stochastic solver based on the residence time algorithm for ' +
    'crystal plasticity models, Comput. Mech. 68 (2021) 1369–1384.',
  schema,
  presets,
  studies,
  outputs: declareOutputs(),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
