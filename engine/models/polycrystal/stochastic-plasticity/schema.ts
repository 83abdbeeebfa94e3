import { z } from 'zod';
import {
  bounded,
  choice,
  flag,
  group,
  integer,
  quantity,
  triple,
  variants,
} from '../../../declaration/fields';
import { MAX_SEED } from '../../../numerics/random';

const modulus = (label: string, symbol: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, symbol, unit: 'GPa', min: 0.01, max: 2000 }).default(value);
const strength = (label: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, min: 0, max: 10 }).default(value);

const material = group(
  { label: 'BCC crystal', wizardStep: 'material', help: 'The defaults are tungsten’s.' },
  {
    latticeConstant: quantity({
      label: 'Lattice constant',
      symbol: 'a₀',
      unit: 'Å',
      min: 1,
      max: 10,
    }).default(3.16),
    youngsModulus: modulus('Young’s modulus', 'E', 409),
    shearModulus: modulus('Shear modulus', 'μ', 160),
    bulkModulus: modulus('Bulk modulus', 'κ', 310),
    density: quantity({
      label: 'Initial density of each system',
      symbol: 'ρ₀',
      unit: 'µm⁻²',
      min: 1e-4,
      max: 1e4,
      help: '1 µm⁻² is 10¹² m⁻².',
    }).default(8.3),
    grainSize: quantity({
      label: 'Grain size',
      unit: 'µm',
      min: 0.01,
      max: 1e9,
      help: 'Leave it out for a single crystal.',
    }).optional(),
    hardening: choice(
      { label: 'Hardening law', help: 'The paper and its authors’ program differ.' },
      {
        density: 'Σξρ, as in the authors’ program',
        forest: 'Σξρf, as in Eq. 19',
        listing: 'Σξρ|s·n|, as in the listing',
      },
    ).default('density'),
    interaction: group(
      { label: 'Interaction coefficients', advanced: true },
      {
        self: strength('Self', 0.009),
        coplanar: strength('Coplanar', 0.009),
        collinear: strength('Collinear', 0.72),
        orthogonal: strength('Orthogonal', 0.05),
        glissile: strength('Glissile', 0.09),
        sessile: strength('Sessile', 0.06),
      },
    ).prefault({}),
    mobility: group(
      {
        label: 'Kink-pair mobility',
        help: 'The paper gives only σP. The others are those of its authors’ program.',
      },
      {
        peierlsStress: modulus('Peierls stress', 'σP', 2),
        enthalpy: quantity({
          label: 'Kink-pair enthalpy',
          symbol: 'ΔH₀',
          unit: 'eV',
          min: 0.01,
          max: 10,
        }).default(1.63),
        p: quantity({ label: 'Exponent p', min: 0.1, max: 1 }).default(0.86),
        q: quantity({ label: 'Exponent q', min: 1, max: 2 }).default(1.69),
        attemptFrequency: quantity({
          label: 'Attempt frequency',
          symbol: 'ν₀',
          unit: '1/s',
          min: 1,
          max: 1e15,
        }).default(1e11),
        kinkWidth: quantity({ label: 'Kink-pair width', symbol: 'w', unit: 'b', min: 0, max: 1000 }).default(
          11,
        ),
      },
    ).prefault({}),
  },
);

const TEMPERATURE = { min: 1, max: 4000 };
const RATE = { min: 1e-12, max: 1e6 };
const FLUCTUATION = { min: 1e-8, max: 1e-3 };
const signedRate = bounded({ min: -1e6, max: 1e6 });

const control = variants({ label: 'Control' }, 'kind', [
  group(
    { label: 'Uniaxial tension' },
    {
      kind: z.literal('uniaxial'),
      axis: triple(
        { label: 'Load axis', components: ['h', 'k', 'l'] },
        bounded({ min: -1000, max: 1000 }),
      ).default([0, 0, 1]),
      rate: quantity({ label: 'Strain rate', unit: '1/s', ...RATE }).default(1e-3),
    },
  ),
  group(
    {
      label: 'Strain-rate tensor',
      help: 'In the crystal’s axes. The largest component is plotted. It needs quantum events.',
    },
    {
      kind: z.literal('tensor'),
      normal: triple(
        { label: 'Normal rates', unit: '1/s', components: ['11', '22', '33'] },
        signedRate,
      ).default([-5e-4, -5e-4, 1e-3]),
      shear: triple(
        { label: 'Shear rates', unit: '1/s', components: ['23', '13', '12'] },
        signedRate,
      ).default([0, 0, 0]),
    },
  ),
]);

const loading = group(
  { label: 'Loading', wizardStep: 'loading' },
  {
    control: control.prefault({ kind: 'uniaxial' }),
    temperature: quantity({ label: 'Temperature', unit: 'K', ...TEMPERATURE }).default(500),
    strain: quantity({ label: 'Final strain', min: 1e-5, max: 0.2 }).default(0.02),
  },
);

const solver = group(
  { label: 'Solver', wizardStep: 'solver' },
  {
    mode: choice(
      { label: 'Events', help: 'The paper’s two modes have a biased clock: plot them against strain.' },
      { 'all-systems': 'All systems slip', 'one-system': 'One system slips', quantum: 'Quantum (unbiased)' },
    ).default('all-systems'),
    fluctuation: quantity({
      label: 'Fluctuation size',
      symbol: 'Δε*',
      ...FLUCTUATION,
      help: 'With either limit below, it is the cap.',
    }).default(2e-5),
    boundVelocity: quantity({
      label: 'Dislocation velocity for the bound δt*',
      unit: 'm/s',
      min: 1e-15,
      max: 1e4,
      advanced: true,
      help: 'If given, Δε* stays below r δt*.',
    }).optional(),
    nullRate: quantity({
      label: 'Rate of null events',
      unit: '1/s',
      min: 0,
      max: 1e12,
      advanced: true,
      help: 'Δε* stays below r/(r + this).',
    }).default(0),
    runs: integer({ label: 'Runs in the ensemble', min: 1, max: 100_000 }).default(100),
    seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
    strainStep: quantity({ label: 'Strain step of the deterministic solvers', min: 1e-9, max: 1e-2 }).default(
      1e-5,
    ),
    eulerLimit: flag({ label: 'Search for forward Euler’s largest step' }).default(false),
  },
);

const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    rows: integer({ label: 'Rows of the curve', min: 2, max: 10_000 }).default(120),
    window: quantity({
      label: 'Last share of the strain, over which means are taken',
      min: 0.01,
      max: 1,
      advanced: true,
    }).default(0.5),
  },
);

export const schema = z.strictObject({
  material: material.prefault({}),
  loading: loading.prefault({}),
  solver: solver.prefault({}),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
