import type { Model } from '../../../declaration/model';
import { declareOutputs } from './outputs';
import { presets, studies } from './presets';
import { IRRADIATED_STEEL, schema } from './schema';

export const porousPolycrystal: Model<typeof schema> = {
  id: 'porous-polycrystal',
  title: 'Irradiated, swollen steel',
  family: 'polycrystal',
  question: 'How does this microstructure deform?',
  summary:
    'The stiffness and strength that void swelling costs, from an instant analytical law and a full-field crystal with true voids.',
  citation:
    'P.-G. Vincent, H. Moulinec, L. Joëssel, M. I. Idiart and M. Gărăjeu, Porous polycrystal plasticity modeling of ' +
    'neutron-irradiated austenitic stainless steels, J. Nucl. Mater. (2020).',
  schema,
  presets,
  studies,
  outputs: declareOutputs(),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  adoptFiles: async (parameters, files) =>
    (await import('../adopt-files')).adoptFiles(parameters, files, IRRADIATED_STEEL),
  checks: async () => (await import('./checks')).checks,
};
