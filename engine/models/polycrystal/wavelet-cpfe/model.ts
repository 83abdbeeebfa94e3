import type { Model } from '../../../declaration/model';
import { declareOutputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const waveletCpfe: Model<typeof schema> = {
  id: 'wavelet-cpfe',
  title: 'Adaptive crystal plasticity (finite elements)',
  family: 'polycrystal',
  question: 'How does this microstructure deform?',
  summary:
    'Where stress concentrates in a loaded polycrystal, on a coarse mesh that wavelets enrich only where the solution needs it.',
  citation:
    'Y. Azdoud, J. Cheng and S. Ghosh, Wavelet-enriched adaptive crystal plasticity finite element model for ' +
    'polycrystalline microstructures, Comput. Methods Appl. Mech. Engrg. (2017).',
  schema,
  presets,
  outputs: declareOutputs(),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  adoptFiles: async (parameters, files) =>
    (await import('../cpfe-core/adopt')).adoptSpecimen(parameters, files),
  checks: async () => (await import('./checks')).checks,
};
