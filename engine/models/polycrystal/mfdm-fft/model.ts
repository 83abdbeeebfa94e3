import type { Model } from '../../../declaration/model';
import { declareOutputs } from './outputs';
import { presets, studies } from './presets';
import { schema } from './schema';

export const mfdmFft: Model<typeof schema> = {
  id: 'mfdm-fft',
  title: 'Size effects from moving dislocations',
  family: 'polycrystal',
  question: 'How does this microstructure deform?',
  summary:
    'How much stronger a finer grain or channel is, and how large its Bauschinger effect, from geometrically necessary dislocations.',
  citation:
    'S. Berbenni, V. Taupin and R. A. Lebensohn, A FFT-based mesoscale continuum dislocation mechanics with defect ' +
    'energy: Applications to composites and polycrystals, Eur. J. Mech. A/Solids 111 (2025) 105548.',
  schema,
  presets,
  studies,
  outputs: declareOutputs(),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  adoptFiles: async (parameters, files) => (await import('./adopt-files')).adoptFiles(parameters, files),
  checks: async () => (await import('./checks')).checks,
};
