import type { Model } from '../../../declaration/model';
import { outputsOf } from './outputs';
import { presets, studies } from './presets';
import { schema } from './schema';

const everything = {
  comparison: { variants: true, clampedRadii: [20] },
  loading: { forces: [{}] },
  output: { farFieldRadius: 20 },
};

export const flexibleBoundary: Model<typeof schema> = {
  id: 'flexible-boundary',
  title: 'Atoms with flexible boundaries (Sinclair)',
  family: 'atomistic',
  question: 'How do atoms relax around a defect?',
  summary:
    'The relaxed structure of vacancies, solutes or a microcrack from a few hundred atoms, set in an infinite or bounded elastic lattice instead of a clamped box.',
  citation:
    'M. Hodapp, Analysis of a Sinclair-type domain decomposition solver for atomistic/continuum coupling, arXiv:1912.10530.',
  schema,
  presets,
  studies,
  outputs: outputsOf(schema.parse(everything), 1),
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
