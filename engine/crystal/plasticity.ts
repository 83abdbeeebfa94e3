/** The slip and hardening laws that a crystal can have. Stresses are in MPa and rates in 1/s. */
import { z } from 'zod';
import {
  bounded,
  choice,
  describe,
  group,
  list,
  quantity,
  variants,
  type Range,
} from '../declaration/fields';
import { SLIP_FAMILY_LABELS } from './slip-systems';

const stress = (label: string, symbol: string, range: { min: number } | { above: number }): z.ZodNumber =>
  quantity({ label, symbol, unit: 'MPa', max: 1e8, ...range });

/** What every family of slip systems has: γ̇ = γ̇₀ (driving stress / drag stress)ⁿ. */
const flow = {
  family: choice({ label: 'Slip family' }, SLIP_FAMILY_LABELS).default('fcc-octahedral'),
  referenceRate: quantity({
    label: 'Reference slip rate',
    symbol: 'γ̇₀',
    unit: '1/s',
    above: 0,
    max: 1e12,
  }).default(0.001),
  exponent: quantity({
    label: 'Stress exponent',
    symbol: 'n',
    min: 1,
    max: 200,
    help: 'The inverse of the strain-rate sensitivity m. Whole numbers run faster.',
  }).default(20),
};

const families = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodArray<z.ZodObject<Omit<typeof flow, keyof Shape> & Shape, z.core.$strict>> =>
  list({ label: 'Slip families' }, group({ label: 'Slip family' }, { ...flow, ...shape }), { max: 6 });

const ratio = (label: string): z.ZodDefault<z.ZodNumber> => quantity({ label, min: 0, max: 100 }).default(1);

const interactionSchema = variants(
  {
    label: 'Latent hardening',
    help: 'How much slip on one system hardens another, relative to the base rate.',
  },
  'type',
  [
    group(
      { label: 'By slip plane' },
      {
        type: z.literal('planes'),
        self: ratio('Same system'),
        coplanar: ratio('Same plane'),
        other: ratio('Other planes'),
      },
    ),
    group(
      { label: 'Full matrix' },
      {
        type: z.literal('matrix'),
        rows: describe(z.array(z.array(bounded({ min: 0, max: 100 })).max(64)).max(64), {
          label: 'Interaction matrix',
          editor: 'matrix',
          help: 'Row: the system that hardens. Column: the system that slips. Systems are in the order of the manual.',
        }).default([]),
      },
    ),
  ],
).prefault({ type: 'planes' });

const recalled = (
  label: string,
  symbol: string,
  unit: string,
  value: number,
  range: Range = { min: 0 },
): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, symbol, unit, provenance: 'illustrative', max: 1e12, ...range }).default(value);
const fraction = (label: string, symbol: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, symbol, min: 0, max: 0.9 }).default(value);
const size = (label: string, symbol: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, symbol, unit: 'nm', min: 0.1, max: 1e6 }).default(value);

const precipitates = group(
  {
    label: 'Precipitates',
    help: 'They change the strength. The elastic constants above are not recomputed from them.',
  },
  {
    f1: fraction('Primary γ′ fraction', 'f₁', 0),
    d1: size('Primary γ′ size', 'd₁', 1000),
    f2: fraction('Secondary γ′ fraction', 'f₂', 0.42),
    d2: size('Secondary γ′ size', 'd₂', 108),
    f3: fraction('Tertiary γ′ fraction', 'f₃', 0.11),
    d3: size('Tertiary γ′ size', 'd₃', 7),
    grainSize: quantity({
      label: 'Grain size',
      unit: 'µm',
      min: 0.01,
      max: 1e6,
      provenance: 'project choice',
    }).default(250),
  },
).refine(({ f1, f2, f3 }) => f1 + f2 + f3 < 1, {
  path: ['f2'],
  error: 'the three fractions must add up to less than 1',
});

const superalloy = group(
  {
    label: 'γ/γ′ superalloy with back stress (IN100)',
    help: 'γ̇ = γ̇₁⟨(|τ − χ| − κ)/D⟩ⁿ¹ + γ̇₂(|τ − χ|/D)ⁿ². The threshold κ and the back stress χ follow the dislocation density.',
  },
  {
    law: z.literal('superalloy'),
    families: families({
      referenceRate: recalled('Reference slip rate', 'γ̇₁', '1/s', 8.7, { above: 0 }),
      exponent: recalled('Stress exponent', 'n₁', '', 15, { min: 1, max: 200 }),
      creepRate: recalled('Reference creep rate', 'γ̇₂', '1/s', 3.9e-11),
      creepExponent: recalled('Creep exponent', 'n₂', '', 9, { min: 1, max: 200 }),
      tau0: recalled('Lattice resistance', 'τ₀', 'MPa', 85.1),
      drag: recalled('Drag stress', 'D', 'MPa', 150, { above: 0 }),
      h0: recalled('Storage factor', 'h₀', '', 4.8),
      k1: recalled('Forest storage', 'k₁', '1/mm', 2.6e5),
      k2: recalled('Dynamic recovery', 'k₂', '', 8.2),
      eta0: recalled('Back stress factor', 'η₀', '', 2.82),
      density: recalled('Initial dislocation density', 'ρ', '1/mm²', 1e5, { above: 0 }),
    }).prefault([{}, { family: 'fcc-cube', tau0: 170.2, drag: 180, h0: 2.4 }]),
    precipitates: precipitates.prefault({}),
    strengthening: group(
      { label: 'Strengthening coefficients', advanced: true },
      {
        cp1: recalled('Primary γ′', 'cₚ₁', 'MPa √mm', 1.351),
        cp2: recalled('Secondary γ′', 'cₚ₂', 'MPa √mm', 1.351),
        cp3: recalled('Tertiary γ′', 'cₚ₃', 'MPa/√mm', 1.22e5),
        cgr: recalled('Grain boundaries', 'c_gr', 'MPa √mm', 9.432),
        nk: recalled('Superposition exponent', 'nₖ', '', 1, { min: 0.5, max: 4 }),
        kDelta: recalled('Storage at precipitates', 'k_δ', '', 2.5e-3),
      },
    ).prefault({}),
    moduli: group(
      { label: 'Constituents', advanced: true },
      {
        precipitateShear: recalled('Shear modulus of γ′', 'μ′', 'MPa', 81_515, { above: 0 }),
        matrixShear: recalled('Shear modulus of γ', 'μ', 'MPa', 130_150, { above: 0 }),
        precipitateBurgers: recalled('Burgers vector of γ′', 'b′', 'nm', 0.25, { above: 0 }),
        matrixBurgers: recalled('Burgers vector of γ', 'b', 'nm', 0.41, { above: 0 }),
      },
    ).prefault({}),
  },
);

const constant = (
  label: string,
  symbol: string,
  value: number,
  unit = '',
  range: Range = { min: 0 },
): z.ZodDefault<z.ZodNumber> => quantity({ label, symbol, unit, max: 1e12, ...range }).default(value);

const irradiated = group(
  {
    label: 'Irradiated steel with Frank loops',
    help: 'γ̇ = γ̇₀⟨(|τ| − τc)/K₀⟩ⁿ. τc follows the densities of dislocations and of Frank loops, which are made dimensionless by b².',
  },
  {
    law: z.literal('irradiated'),
    families: families({
      family: choice(
        { label: 'Slip family' },
        { 'fcc-octahedral': SLIP_FAMILY_LABELS['fcc-octahedral'] },
      ).default('fcc-octahedral'),
      referenceRate: constant('Reference slip rate', 'γ̇₀', 1, '1/s', { above: 0 }),
      exponent: constant('Stress exponent', 'n', 15, '', { min: 1, max: 200 }),
      drag: constant('Drag stress', 'K₀', 10, 'MPa', { above: 0 }),
    }).prefault([{}]),
    friction: constant('Lattice friction', 'τ̄₀', 58, 'MPa'),
    unlockingStress: constant('Unlocking stress', 'τa', 61.2, 'MPa'),
    unlockingSlip: constant('Unlocking slip', 'γ̄₀', 0.5, '', { min: 1e-6 }),
    shearModulus: constant('Shear modulus', 'μ̄', 65_500, 'MPa'),
    dislocations: group(
      { label: 'Dislocations' },
      {
        density: constant('Initial density', 'r_D', 1.03e-11, '', { min: 1e-30, max: 1 }),
        freePath: constant('Mean free path factor', 'κ̄', 42.8, '', { above: 0 }),
        annihilation: constant('Annihilation', 'Gc', 10.4),
        loopStorage: constant('Storage at loops', 'K_dl', 2.5e-7),
      },
    ).prefault({}),
    loops: group(
      { label: 'Frank loops' },
      {
        density: constant('Initial density', 'r_L', 4.9e-6, '', { min: 0, max: 1 }),
        saturation: constant('Final density', 'r_L,sat', 3.234e-6, '', { min: 0, max: 1 }),
        strength: constant('Obstacle strength', 'α_L', 0.57),
        sweeping: constant('Removal by glide', 'A_L', 5.548e8),
      },
    ).prefault({}),
    junctions: group(
      { label: 'Interaction coefficients', advanced: true },
      {
        self: constant('Same system', 'a₁', 0.124),
        coplanar: constant('Coplanar', 'a₂', 0.124),
        hirth: constant('Hirth lock', 'a₃', 0.07),
        collinear: constant('Collinear', 'a₄', 0.625),
        glissile: constant('Glissile junction', 'a₅', 0.137),
        lomer: constant('Lomer lock', 'a₆', 0.122),
      },
    ).prefault({}),
  },
);

export const plasticitySchema = variants({ label: 'Plasticity' }, 'law', [
  group(
    {
      label: 'Power law, Voce hardening',
      help: 'γ̇ = γ̇₀ |τ/κ|ⁿ. κ follows τ₀ + (τ₁ + θ₁Γ)(1 − exp(−θ₀Γ/τ₁)) in the accumulated slip Γ.',
    },
    {
      law: z.literal('voce'),
      families: families({
        tau0: stress('Initial slip resistance', 'τ₀', { above: 0 }).default(47),
        tau1: stress('Saturation increment', 'τ₁', { min: 0 }).default(86),
        theta0: stress('Initial hardening rate', 'θ₀', { min: 0 }).default(550),
        theta1: stress('Final hardening rate', 'θ₁', { min: 0 }).default(16),
      }).prefault([{}]),
      interaction: interactionSchema,
    },
  ),
  group(
    {
      label: 'Power law, saturation hardening (phenopowerlaw)',
      help: 'γ̇ = γ̇₀ |τ/ξ|ⁿ. dξ/dt = h₀ (1 − ξ/ξ∞)ᵃ Σ q |γ̇|, as in DAMASK, without twinning.',
    },
    {
      law: z.literal('phenopowerlaw'),
      families: families({
        xi0: stress('Initial slip resistance', 'ξ₀', { above: 0 }).default(31),
        xiInf: stress('Saturation resistance', 'ξ∞', { above: 0 }).default(63),
        h0: stress('Hardening modulus', 'h₀', { min: 0 }).default(75),
        a: quantity({ label: 'Hardening exponent', symbol: 'a', above: 0, max: 20 }).default(2.25),
      }).prefault([{}]),
      interaction: interactionSchema,
    },
  ),
  group(
    { label: 'Overstress law, no hardening', help: 'γ̇ = γ̇₀ ⟨(|τ| − τc)/K⟩ⁿ with a fixed threshold τc.' },
    {
      law: z.literal('overstress'),
      families: families({
        threshold: stress('Threshold stress', 'τc', { min: 0 }).default(285),
        drag: stress('Drag stress', 'K', { above: 0 }).default(10),
      }).prefault([{}]),
    },
  ),
  superalloy,
  irradiated,
  group({ label: 'None (elastic)' }, { law: z.literal('none') }),
]);
