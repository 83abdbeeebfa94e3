import { z } from 'zod';
import { materialSchema, phasesSchema } from '../../../crystal/material';
import { choice, group, integer, list, quantity, variants } from '../../../declaration/fields';
import { loadPathSchema } from '../../../loading/load-path';
import { geometrySchema } from '../../../microstructure/geometry';
import { coreSettings, fieldFrames } from '../fft-core/settings';
import { GAUGE_COEFFICIENTS } from './gauge-law';

export const IRRADIATED_STEEL = materialSchema.parse({
  kind: 'crystal',
  name: 'Irradiated 304L at 330 °C',
  source: 'Vincent, Moulinec, Joëssel, Idiart and Gărăjeu, J. Nucl. Mater. (2020), table 3 and section 4.1.',
  elasticity: { symmetry: 'cubic', c11: 199_000, c12: 136_000, c44: 105_000 },
  plasticity: { law: 'irradiated' },
});

export const TENSION = { type: 'ramp', axis: 'z', strainRate: 3e-4, strain: 0.03, steps: 30 } as const;

const method = variants({ label: 'Method', wizardStep: 'geometry' }, 'type', [
  group({ label: 'Full field, with the analytical law beside it' }, { type: z.literal('full-field') }),
  group(
    { label: 'Analytical law alone', help: 'Instant. The microstructure and the crystal are not used.' },
    {
      type: z.literal('analytical'),
      measure: choice(
        { label: 'Voids given as' },
        { porosity: 'Porosity f', swelling: 'Swelling f/(1 − f)' },
      ).default('porosity'),
      amount: quantity({ label: 'Amount', min: 0, max: 0.9 }).default(0.04),
    },
  ),
  group(
    {
      label: 'Calibration',
      help: 'Runs the generated cell without voids and at each porosity, then fits τ₀ and q.',
    },
    {
      type: z.literal('calibration'),
      porosities: list({ label: 'Porosities' }, quantity({ label: 'Porosity', above: 0, max: 0.3 }), {
        max: 20,
      }).default([0.04, 0.08]),
    },
  ),
]);

const exponents = Object.keys(GAUGE_COEFFICIENTS).join(', ');

const analytical = group(
  { label: 'Analytical law', wizardStep: 'material' },
  {
    bulkModulus: quantity({
      label: 'Bulk modulus of the matrix',
      symbol: 'k',
      unit: 'MPa',
      above: 0,
      max: 1e8,
    }).default(156_700),
    shearModulus: quantity({
      label: 'Shear modulus of the matrix',
      symbol: 'μ',
      unit: 'MPa',
      above: 0,
      max: 1e8,
    }).default(65_700),
    exponent: integer({ label: 'Stress exponent', symbol: 'n', help: `One of ${exponents}.` })
      .refine(
        (n) => n in GAUGE_COEFFICIENTS,
        `must be one of ${exponents}, for which the paper gives the gauge surface`,
      )
      .default(15),
    referenceRate: quantity({
      label: 'Reference rate',
      symbol: 'γ̇₀',
      unit: '1/s',
      above: 0,
      max: 1e12,
    }).default(1),
    tau0: quantity({ label: 'Flow stress', symbol: 'τ₀', unit: 'MPa', above: 0, max: 1e6 }).default(498),
    q: quantity({ label: 'Porosity factor', symbol: 'q', above: 0, max: 10 }).default(2),
    tableRate: quantity({
      label: 'Rate of the strength tables',
      unit: '1/s',
      above: 0,
      max: 1e9,
      advanced: true,
      help: 'The strain rate of the strength against swelling. The strength loci use three times this, as the paper does.',
    }).default(3e-4),
  },
);

export const schema = z.strictObject({
  method: method.prefault({ type: 'full-field' }),
  geometry: geometrySchema.prefault({
    source: 'voronoi',
    size: [32, 32, 32],
    grains: 8,
    voids: 8,
    placement: 'inside-grains',
  }),
  phases: phasesSchema.prefault([IRRADIATED_STEEL]),
  analytical: analytical.prefault({}),
  loading: loadPathSchema.prefault({ segments: [TENSION] }),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      ...coreSettings,
      tolerance: coreSettings.tolerance.unwrap().default(1e-3),
      latticeRotation: coreSettings.latticeRotation.unwrap().default(false),
      cellStretch: coreSettings.cellStretch.unwrap().default(false),
    },
  ).prefault({}),
  output: group({ label: 'Output', wizardStep: 'solver' }, { fieldFrames }).prefault({}),
});

export type Parameters = z.output<typeof schema>;
