import { z } from 'zod';
import { bounded, choice, describe, flag, group, integer, list, quantity } from '../../../declaration/fields';
import { alloysSchema, TI_6242 } from '../cpfe-core/alloy';
import { conditionsSchema, equilibriumTolerance, fBar, method, specimenSchema } from '../cpfe-core/schema';

const segment = group(
  { label: 'Segment' },
  {
    duration: quantity({ label: 'Duration', unit: 's', min: 1e-9, max: 1e12 }).default(100),
    factor: quantity({
      label: 'Load factor at its end',
      min: -1e6,
      max: 1e6,
      help: 'The same as before holds the load.',
    }).default(1),
    steps: integer({ label: 'Increments', min: 1, max: 10_000 }).default(10),
  },
);

const gnd = group(
  {
    label: 'Geometrically necessary dislocations',
    wizardStep: 'material',
    help: 'They add c₁ G b √ρP to s, and Q √ρF/(c₂ c₃ b²) to g. These forms are inferred from the paper’s constants.',
  },
  {
    enabled: flag({ label: 'Harden by them' }).default(false),
    passing: quantity({ label: 'Passing constant', symbol: 'c₁', min: 0, max: 100 }).default(0.1),
    width: quantity({ label: 'Obstacle width constant', symbol: 'c₂', min: 0.01, max: 1000 }).default(2),
    jump: quantity({ label: 'Jump width constant', symbol: 'c₃', min: 0.01, max: 1000 }).default(1),
    energy: quantity({ label: 'Activation energy', symbol: 'Q', unit: 'J', min: 0, max: 1e-16 }).default(
      1.6e-19,
    ),
    shearModulus: quantity({
      label: 'Shear modulus',
      symbol: 'G',
      unit: 'MPa',
      min: 0,
      max: 1e7,
      provenance: 'project choice',
    }).default(48_000),
  },
);

const TOLERANCE = { min: 1e-9, max: 1 };

const enrichment = group(
  { label: 'Enrichment', wizardStep: 'solver' },
  {
    mode: choice(
      { label: 'Refinement' },
      {
        adaptive: 'Adaptive, by wavelets',
        uniform: 'Uniform',
        study: 'Convergence study: both, against the finest uniform mesh',
      },
    ).default('adaptive'),
    scales: integer({ label: 'Scales', min: 0, max: 8, help: 'Each halves the elements’ edges.' }).default(2),
    tolerance: quantity({
      label: 'Tolerance',
      symbol: 'ε',
      ...TOLERANCE,
      provenance: 'project choice',
      help: 'A wavelet is kept if its detail in an increment exceeds ε times the largest displacement.',
    }).default(3e-4),
    studyTolerances: list(
      { label: 'Tolerances of a study' },
      describe(bounded(TOLERANCE), { label: 'Tolerance' }),
      { max: 12 },
    ).default([1e-3, 5e-4, 2e-4]),
    schedule: choice(
      { label: 'Schedule' },
      {
        iterate: 'Iterate until the set repeats',
        once: 'One pass in each increment',
        triggered: 'One pass when the tangent has changed',
      },
    ).default('once'),
    trigger: quantity({
      label: 'Change of the tangent that triggers a pass',
      min: 0,
      max: 1,
      advanced: true,
    }).default(0.02),
    creepAware: flag({
      label: 'Creep-aware estimate',
      help: 'Lets the material flow over the increment before estimating. Without it, the estimate does not see creep under a held load.',
    }).default(true),
    mostUnknowns: integer({ label: 'Most unknowns', min: 12, max: 1e7, advanced: true }).default(150_000),
    basis: choice(
      { label: 'Basis', advanced: true, help: 'Both span the same space and give the same result.' },
      { nodal: 'Nodal, solved by multigrid', hierarchical: 'Hierarchical, solved directly' },
    ).default('nodal'),
  },
);

export const schema = z.strictObject({
  geometry: specimenSchema.prefault({ source: 'bicrystal' }),
  materials: alloysSchema.prefault([TI_6242]),
  gnd: gnd.prefault({}),
  conditions: conditionsSchema.prefault({}),
  history: list({ label: 'Load history', wizardStep: 'loading' }, segment, { max: 100 }).prefault([{}]),
  enrichment: enrichment.prefault({}),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      method: method.default('newton'),
      fBar: fBar.default(true),
      tolerance: equilibriumTolerance.default(1e-5),
      fieldFrames: integer({ label: 'Stored frames', min: 1, max: 1000 }).default(10),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
