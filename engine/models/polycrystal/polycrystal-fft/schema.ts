import { z } from 'zod';
import { phaseMaterialSchema } from '../../../crystal/material';
import { choice, group, integer, list } from '../../../declaration/fields';
import { loadPathSchema } from '../../../loading/load-path';
import { geometrySchema } from '../../../microstructure/geometry';
import { coreSettings } from '../fft-core/settings';
import { PAPER_ALUMINIUM } from './aluminium';

export const schema = z.strictObject({
  geometry: geometrySchema.prefault({ source: 'voronoi' }),
  phases: list(
    {
      label: 'Materials',
      editor: 'phases',
      wizardStep: 'material',
      help: 'One for each phase of the microstructure, in its order.',
    },
    phaseMaterialSchema,
    { max: 100 },
  ).prefault([PAPER_ALUMINIUM]),
  loading: loadPathSchema.prefault({}),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      behaviour: choice(
        { label: 'Behaviour' },
        {
          'elasto-viscoplastic': 'Elasto-viscoplastic',
          viscoplastic: 'Rigid viscoplastic (no elasticity)',
          elastic: 'Elastic (no slip)',
        },
      ).default('elasto-viscoplastic'),
      ...coreSettings,
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      fieldFrames: integer({
        label: 'Stored field frames',
        min: 1,
        max: 10_000,
        help: 'Spread evenly over the steps, besides the initial state. The curve has every step.',
      }).default(10),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
