import type { Model } from '../../../declaration/model';
import { declareOutputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

export const polycrystalFft: Model<typeof schema> = {
  id: 'polycrystal-fft',
  title: 'Polycrystal plasticity (FFT)',
  family: 'polycrystal',
  question: 'How does this microstructure deform?',
  summary:
    'The stress–strain curve, the stress and strain in every voxel, and the evolving texture of a measured or generated polycrystal.',
  citation:
    'B. Wen and N. Zabaras, An image-based method for modeling the elasto-plastic behavior of polycrystalline ' +
    'microstructures based on the fast Fourier transform, preprint submitted to Int. J. Plasticity (2012).',
  schema,
  presets,
  outputs: declareOutputs(),
  backends: ['cpu', 'gpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  adoptFiles: async (parameters, files) => (await import('../adopt-files')).adoptFiles(parameters, files),
  checks: async () => (await import('./checks')).checks,
};
