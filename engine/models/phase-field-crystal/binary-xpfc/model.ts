import type { Model } from '../../../declaration/model';
import { dynamicsOutputs, diagramOutputs } from './outputs';
import { presets } from './presets';
import { schema } from './schema';

const [dynamics, diagram] = [dynamicsOutputs(['alpha', 'beta']), diagramOutputs('temperature')];

export const binaryXpfc: Model<typeof schema> = {
  id: 'binary-xpfc',
  title: 'Binary alloy under pressure',
  family: 'phase-field-crystal',
  question: 'How does a melt solidify?',
  summary:
    "How pressure shifts an alloy's phase diagram, how much it shrinks on freezing, and how pressure drives premelting and boundary motion.",
  citation:
    'M. J. Frick, N. Ofori-Opoku and N. Provatas, Incorporating density jumps and species-conserving dynamics in XPFC ' +
    'binary alloys, Phys. Rev. Materials 4, 083404 (2020).',
  schema,
  presets,
  outputs: {
    ...dynamics,
    scalars: [...dynamics.scalars, ...diagram.scalars],
    series: [...dynamics.series, ...diagram.series],
  },
  backends: ['cpu', 'gpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
