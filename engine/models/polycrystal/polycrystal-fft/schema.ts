import { z } from 'zod';
import { phasesSchema } from '../../../crystal/material';
import { choice, flag, group, quantity } from '../../../declaration/fields';
import { loadPathSchema } from '../../../loading/load-path';
import { geometrySchema } from '../../../microstructure/geometry';
import { coreSettings, fieldFrames } from '../fft-core/settings';
import { PAPER_ALUMINIUM } from './materials';

export const schema = z.strictObject({
  geometry: geometrySchema.prefault({ source: 'voronoi' }),
  phases: phasesSchema.prefault([PAPER_ALUMINIUM]),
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
  fatigue: group(
    {
      label: 'Fatigue indicators',
      wizardStep: 'solver',
      help: 'Computed over each loop when the load path has cycles.',
    },
    {
      enabled: flag({ label: 'Compute them', help: 'They about double the memory.' }).default(true),
      normalStressFactor: quantity({
        label: 'Fatemi–Socie constant',
        symbol: 'k',
        min: 0,
        max: 100,
        provenance: 'project choice',
      }).default(1),
      yieldStress: quantity({
        label: 'Reference yield stress',
        symbol: 'σy',
        unit: 'MPa',
        above: 0,
        provenance: 'project choice',
        help: "Set it to your material's.",
      }).default(1000),
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      fieldFrames,
      effectiveStiffness: flag({
        label: 'Effective stiffness',
        help: 'All 6 × 6 elastic constants of the cell, from six more solves before the first step.',
      }).default(false),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
