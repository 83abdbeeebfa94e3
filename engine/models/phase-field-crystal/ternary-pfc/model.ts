import type { Model } from '../../../declaration/model';
import { growthOutputs } from './outputs';
import { presets } from './presets';
import { CU_MG_AL, schema } from './schema';

export const ternaryPfc: Model<typeof schema> = {
  id: 'ternary-pfc',
  title: 'Ternary alloy solidification',
  family: 'phase-field-crystal',
  question: 'How does a melt solidify?',
  summary:
    'Which solids of a three-component alloy are stable, and how they grow as dendrites and eutectic lamellae, atom by atom.',
  citation:
    'M. Berghoff and B. Nestler, Phase field crystal modeling of ternary solidification microstructures, Computational Condensed Matter 4 (2015) 46–58.',
  schema,
  presets,
  outputs: growthOutputs(CU_MG_AL.map(({ name }) => name)),
  backends: ['cpu', 'gpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
