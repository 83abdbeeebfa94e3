/** A crystal's constants, as a case stores them. Stresses are in MPa and rates in 1/s. */
import { z } from 'zod';
import { bounded, choice, describe, group, list, quantity, text, variants } from '../declaration/fields';
import { LATTICE_LABELS, SLIP_FAMILIES, SLIP_FAMILY_LABELS, systemCount } from './slip-systems';

const modulus = (name: string, symbol: string): z.ZodNumber =>
  quantity({ label: `Stiffness ${name}`, symbol, unit: 'MPa', above: 0, max: 1e8 });
const coupling = (name: string, symbol: string): z.ZodNumber =>
  quantity({ label: `Stiffness ${name}`, symbol, unit: 'MPa', min: -1e8, max: 1e8 });

const UNSTABLE =
  'is too large in magnitude: the stiffness is not positive definite, so the crystal is unstable';

export const elasticitySchema = variants({ label: 'Elasticity' }, 'symmetry', [
  group(
    { label: 'Cubic' },
    {
      symmetry: z.literal('cubic'),
      c11: modulus('C11', 'C₁₁').default(110_000),
      c12: coupling('C12', 'C₁₂').default(59_000),
      c44: modulus('C44', 'C₄₄').default(26_000),
    },
  ).refine(({ c11, c12 }) => c11 <= 0 || (c11 > c12 && c11 + 2 * c12 > 0), {
    path: ['c12'],
    error: UNSTABLE,
  }),
  group(
    { label: 'Hexagonal' },
    {
      symmetry: z.literal('hexagonal'),
      c11: modulus('C11', 'C₁₁').default(162_400),
      c12: coupling('C12', 'C₁₂').default(92_000),
      c13: coupling('C13', 'C₁₃').default(69_000),
      c33: modulus('C33', 'C₃₃').default(180_700),
      c44: modulus('C44', 'C₄₄').default(46_700),
    },
  )
    .refine(({ c11, c12 }) => c11 <= 0 || c11 > Math.abs(c12), { path: ['c12'], error: UNSTABLE })
    .refine(({ c11, c12, c13, c33 }) => c11 <= 0 || c33 <= 0 || (c11 + c12) * c33 > 2 * c13 ** 2, {
      path: ['c13'],
      error: UNSTABLE,
    }),
  group(
    { label: 'Isotropic' },
    {
      symmetry: z.literal('isotropic'),
      youngsModulus: quantity({
        label: "Young's modulus",
        symbol: 'E',
        unit: 'MPa',
        above: 0,
        max: 1e8,
      }).default(70_000),
      poissonRatio: quantity({ label: "Poisson's ratio", symbol: 'ν', above: -1, below: 0.5 }).default(0.3),
    },
  ),
]);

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
): z.ZodArray<z.ZodObject<typeof flow & Shape, z.core.$strict>> =>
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
  group({ label: 'None (elastic)' }, { law: z.literal('none') }),
]);

export const materialSchema = group(
  { label: 'Crystal', editor: 'material' },
  {
    kind: z.literal('crystal'),
    name: text({ label: 'Name' }).default('Unnamed'),
    source: text({
      label: 'Source',
      help: 'Where the constants come from, and which of them are only illustrative.',
    }).default(''),
    lattice: choice({ label: 'Lattice' }, LATTICE_LABELS).default('fcc'),
    cOverA: quantity({
      label: 'Axial ratio',
      symbol: 'c/a',
      min: 1,
      max: 3,
      help: 'Hexagonal crystals only.',
    }).optional(),
    elasticity: elasticitySchema.prefault({ symmetry: 'cubic' }),
    plasticity: plasticitySchema.prefault({ law: 'voce' }),
  },
).superRefine(({ lattice, cOverA, elasticity, plasticity }, context) => {
  const refuse = (path: (string | number)[], message: string): void =>
    context.addIssue({ code: 'custom', path, message });
  if (lattice === 'hcp' && cOverA === undefined)
    refuse(['cOverA'], 'a hexagonal crystal needs its axial ratio');
  if (elasticity.symmetry === (lattice === 'hcp' ? 'cubic' : 'hexagonal'))
    refuse(
      ['elasticity', 'symmetry'],
      `${elasticity.symmetry} elasticity does not fit the ${lattice} lattice`,
    );
  if (plasticity.law === 'none') return;
  const names = plasticity.families.map(({ family }) => family);
  names.forEach((name, index) => {
    const path = ['plasticity', 'families', index, 'family'];
    if (SLIP_FAMILIES[name].lattice !== lattice)
      refuse(path, `${name} is not a slip family of the ${lattice} lattice`);
    if (names.indexOf(name) < index) refuse(path, `${name} is listed twice`);
  });
  if ('interaction' in plasticity && plasticity.interaction.type === 'matrix') {
    const count = names.reduce((sum, name) => sum + systemCount(name), 0);
    const { rows } = plasticity.interaction;
    if (rows.length !== count || rows.some((row) => row.length !== count))
      refuse(
        ['plasticity', 'interaction', 'rows'],
        `must be ${count} × ${count}, one row and column per slip system`,
      );
  }
});

const voidSchema = group(
  { label: 'Void', help: 'Carries no stress.' },
  { kind: z.literal('void'), name: text({ label: 'Name' }).default('Void') },
);

/** What fills one phase of a microstructure. */
export const phaseMaterialSchema = variants({ label: 'Phase' }, 'kind', [materialSchema, voidSchema]);

export type Elasticity = z.output<typeof elasticitySchema>;
export type Plasticity = z.output<typeof plasticitySchema>;
export type Material = z.output<typeof materialSchema>;
export type PhaseMaterial = z.output<typeof phaseMaterialSchema>;
