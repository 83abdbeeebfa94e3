import type { Model } from '../../../declaration/model';
import { declareOutputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const hydrodynamicFreezing: Model<typeof schema> = {
  id: 'hydrodynamic-freezing',
  title: 'Freezing with flow',
  family: 'phase-field-crystal',
  question: 'How does a melt solidify?',
  summary:
    'A liquid freezes atom by atom while mass moves by viscous, compressible flow, and shear tumbles or erodes a nanocrystal.',
  citation:
    'A. Baskaran, Z. Guan and J. Lowengrub, Energy stable multigrid method for local and non-local hydrodynamic models for freezing (preprint).',
  schema,
  presets,
  outputs: declareOutputs(),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
