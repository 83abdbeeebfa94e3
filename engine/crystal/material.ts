/** A crystal's constants, as a case stores them. Stresses are in MPa and rates in 1/s. */
import { z } from 'zod';
import { choice, group, list, quantity, text, variants } from '../declaration/fields';
import { plasticitySchema } from './plasticity';
import { LATTICE_LABELS, SLIP_FAMILIES, systemCount } from './slip-systems';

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

export const phasesSchema = list(
  {
    label: 'Materials',
    editor: 'phases',
    wizardStep: 'material',
    help: 'One for each phase of the microstructure, in its order.',
  },
  phaseMaterialSchema,
  { max: 100 },
);

export type Elasticity = z.output<typeof elasticitySchema>;
export type Plasticity = z.output<typeof plasticitySchema>;
export type Material = z.output<typeof materialSchema>;
export type PhaseMaterial = z.output<typeof phaseMaterialSchema>;
