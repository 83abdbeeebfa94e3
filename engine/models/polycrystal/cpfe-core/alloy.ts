/** The crystal's constants, as a case stores them. */
import { z } from 'zod';
import { elasticitySchema } from '../../../crystal/material';
import { SLIP_FAMILIES, SLIP_FAMILY_LABELS, type SlipFamilyName } from '../../../crystal/slip-systems';
import { choice, group, list, quantity, text } from '../../../declaration/fields';

const stress = (label: string, symbol: string, min: number): z.ZodNumber =>
  quantity({ label, symbol, unit: 'MPa', min, max: 1e7 });

const family = group(
  { label: 'Slip family' },
  {
    family: choice({ label: 'Slip family' }, SLIP_FAMILY_LABELS).default('hcp-basal'),
    referenceRate: quantity({
      label: 'Reference slip rate',
      symbol: 'γ̇₀',
      unit: '1/s',
      min: 1e-12,
      max: 1e6,
    }).default(0.0023),
    rateSensitivity: quantity({ label: 'Rate sensitivity', symbol: 'm', min: 0.005, max: 1 }).default(0.02),
    resistance: stress('Initial slip resistance', 'g', 0.01).default(284),
    saturation: stress('Saturation resistance', 'g_sat', 0.01).default(450),
    athermal: stress('Athermal resistance', 's', 0).default(0),
    burgersVector: quantity({
      label: 'Burgers vector',
      symbol: 'b',
      unit: 'nm',
      min: 0.1,
      max: 2,
      advanced: true,
      provenance: 'project choice',
    }).default(0.295),
  },
);

export const alloySchema = group(
  { label: 'Crystal', help: 'γ̇ = γ̇₀ ⟨(|τ − χ| − s)/g⟩^(1/m).' },
  {
    name: text({ label: 'Name' }).default('Unnamed'),
    cOverA: quantity({
      label: 'Axial ratio',
      symbol: 'c/a',
      min: 1,
      max: 3,
      provenance: 'project choice',
      help: 'Hexagonal crystals only.',
    }).default(1.587),
    elasticity: elasticitySchema.prefault({
      symmetry: 'hexagonal',
      c11: 170e3,
      c12: 98e3,
      c13: 86e3,
      c33: 204e3,
      c44: 51e3,
    }),
    families: list({ label: 'Slip families' }, family, { max: 5 }).prefault([{}]),
    hardening: group(
      { label: 'Hardening', help: 'ġ = Σ q h₀ |1 − g/gs|ʳ sign(1 − g/gs) |γ̇|, with gs = g_sat |γ̇/γ̇₀|ⁿ.' },
      {
        modulus: stress('Hardening modulus', 'h₀', 0).default(100),
        exponent: quantity({ label: 'Hardening exponent', symbol: 'r', min: 0.01, max: 10 }).default(0.1),
        rateExponent: quantity({
          label: 'Rate exponent of the saturation',
          symbol: 'n',
          min: 0,
          max: 0.2,
        }).default(0.01),
        latent: quantity({ label: 'Latent hardening ratio', symbol: 'q', min: 0, max: 3 }).default(1),
      },
    ).prefault({}),
    backStress: group(
      { label: 'Back stress', help: 'χ̇ = c γ̇ − d χ |γ̇|.' },
      {
        modulus: quantity({
          label: 'Modulus',
          symbol: 'c',
          unit: 'MPa',
          min: 0,
          max: 1e6,
          provenance: 'project choice',
        }).default(0),
        recovery: quantity({
          label: 'Recovery',
          symbol: 'd',
          min: 0,
          max: 1e5,
          provenance: 'project choice',
        }).default(0),
      },
    ).prefault({}),
    sizeEffect: group(
      { label: 'Size effect', help: 'Adds K/√D to every initial resistance.' },
      {
        coefficient: quantity({
          label: 'Hall–Petch coefficient',
          symbol: 'K',
          unit: 'MPa √µm',
          min: 0,
          max: 1e5,
        }).default(0),
        grainSize: quantity({
          label: 'Grain size',
          symbol: 'D',
          unit: 'µm',
          min: 0.01,
          max: 1e6,
          provenance: 'project choice',
        }).default(5),
      },
    ).prefault({}),
  },
).superRefine(({ families, elasticity }, context) => {
  const lattice = SLIP_FAMILIES[families[0]?.family]?.lattice;
  families.forEach(({ family: name }, index) => {
    const refuse = (message: string): void =>
      context.addIssue({ code: 'custom', path: ['families', index, 'family'], message });
    if (SLIP_FAMILIES[name].lattice !== lattice)
      refuse(`${name} is not a slip family of the ${lattice} lattice`);
    if (families.findIndex((other) => other.family === name) < index) refuse(`${name} is listed twice`);
  });
  if (lattice && elasticity.symmetry === (lattice === 'hcp' ? 'cubic' : 'hexagonal'))
    context.addIssue({
      code: 'custom',
      path: ['elasticity', 'symmetry'],
      message: `${elasticity.symmetry} elasticity does not fit the ${lattice} lattice`,
    });
});

export type Alloy = z.output<typeof alloySchema>;

export const alloysSchema = list(
  {
    label: 'Materials',
    wizardStep: 'material',
    help: 'One for all grains, or one for each phase of a microstructure.',
  },
  alloySchema,
  { max: 100 },
);

const HEXAGONAL: SlipFamilyName[] = [
  'hcp-basal',
  'hcp-prismatic',
  'hcp-pyramidal-a',
  'hcp-pyramidal-1',
  'hcp-pyramidal-2',
];

function titanium(rateSensitivity: number, rates: number[], resistances: number[]): z.input<typeof family>[] {
  return HEXAGONAL.map((name, index) => {
    const kind = Math.min(index, 3);
    const [saturation, burgersVector] = [[450, 550, 550, 1650][kind], kind < 3 ? 0.295 : 0.553];
    return {
      family: name,
      referenceRate: rates[kind],
      rateSensitivity,
      resistance: resistances[kind],
      saturation,
      burgersVector,
    };
  });
}

export const TI_6242 = alloySchema.parse({
  name: 'Ti-6242 (Azdoud, Cheng and Ghosh)',
  families: titanium(0.015, [0.007, 0.049, 0.003, 0.003], [284, 282.2, 395, 625]),
});

export const TI_6AL = alloySchema.parse({
  name: 'Ti-6Al (Joseph, Chakraborty and Ghosh)',
  families: titanium(0.02, [0.0023, 0.0023, 0.0023, 0.0023], [284, 282.24, 395, 623.3]),
  backStress: { modulus: 500, recovery: 100 },
  sizeEffect: { coefficient: 164.5 },
});
