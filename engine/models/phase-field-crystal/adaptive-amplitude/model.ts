import type { Model } from '../../../declaration/model';
import { planeLattice } from '../links';
import { QUESTION } from '../outputs';
import { declareOutputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const adaptiveAmplitude: Model<typeof schema> = {
  id: 'adaptive-amplitude',
  title: 'Polycrystal growth on an adaptive mesh',
  family: 'phase-field-crystal',
  question: QUESTION,
  summary:
    'A film freezes from nuclei into grains, up to a micrometre wide, with every dislocation of its boundaries resolved.',
  citation:
    'B. P. Athreya, N. Goldenfeld, J. A. Dantzig, M. Greenwood and N. Provatas, Adaptive mesh computation of polycrystalline ' +
    'pattern formation using a renormalization-group reduction of the phase-field crystal model, Phys. Rev. E 76, 056706 (2007).',
  schema,
  presets,
  outputs: declareOutputs(),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  links: { grains: planeLattice },
  checks: async () => (await import('./checks')).checks,
};
