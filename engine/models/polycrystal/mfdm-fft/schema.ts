import { z } from 'zod';
import { choice, flag, group, list, quantity } from '../../../declaration/fields';
import { loadPathSchema } from '../../../loading/load-path';
import { geometrySchema } from '../../../microstructure/geometry';
import { coreSettings, fieldFrames, schemeLabels } from '../fft-core/settings';

export const VARIANTS = {
  local: { label: 'Local', moving: false, backStress: false, forest: false },
  energetic: { label: 'Energetic', moving: true, backStress: true, forest: false },
  dissipative: { label: 'Dissipative', moving: true, backStress: false, forest: true },
  combined: { label: 'Combined', moving: true, backStress: true, forest: true },
};
export type Variant = keyof typeof VARIANTS;

/** A plastic channel whose (111)[10−1] system shears along x on planes normal to z, between elastic layers. */
export function channel(voxels: number, elastic: number, period: number): z.input<typeof geometrySchema> {
  const wall = { phase: 2, thickness: elastic / 2 };
  const layers = [
    wall,
    { phase: 1, thickness: voxels - elastic, euler: [300, 54.7356, 45] as [number, number, number] },
    wall,
  ];
  return {
    source: 'laminate',
    size: [1, voxels, 1],
    spacing: [period / voxels, period / voxels, period / voxels],
    normal: 'y',
    layers,
  };
}

/** The tensor rate Ė13 is 10⁻³/s, so the engineering one is twice that. */
export const SHEAR = {
  type: 'ramp',
  mode: 'pure-shear',
  axis: 'x',
  secondAxis: 'z',
  strainRate: 2e-3,
} as const;

const positive = (label: string, symbol: string, unit: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, symbol, unit, above: 0, max: 1e9 }).default(value);

const crystal = group(
  {
    label: 'FCC crystal',
    wizardStep: 'material',
    help: "The defaults are the paper's, for aluminium. Elasticity is uniform and isotropic.",
  },
  {
    youngsModulus: positive("Young's modulus", 'E', 'MPa', 69_000),
    poissonRatio: quantity({ label: "Poisson's ratio", symbol: 'ν', above: -1, below: 0.5 }).default(0.33),
    referenceRate: positive('Reference slip rate', 'γ̇₀', '1/s', 1),
    exponent: quantity({ label: 'Stress exponent', symbol: 'n', min: 1, max: 100 }).default(20),
    tau0: positive('Initial strength', 'τ₀', 'MPa', 3),
    tauS: positive('Saturation strength', 'τs', 'MPa', 12),
    theta0: quantity({
      label: 'Stage II hardening rate',
      symbol: 'θ₀',
      unit: 'MPa',
      min: 0,
      max: 1e6,
    }).default(150),
    burgers: quantity({ label: 'Burgers vector', symbol: 'b', unit: 'nm', min: 0.01, max: 10 }).default(
      0.286,
    ),
    eta: quantity({ label: 'Taylor factor', symbol: 'η', above: 0, max: 2 }).default(0.33),
    forest: quantity({ label: 'Forest coefficient', symbol: 'k₀', min: 0, max: 1e4 }).default(20),
    defectLength: quantity({
      label: 'Defect length',
      symbol: 'l',
      min: 0,
      max: 1e6,
      help: 'The defect energy is ½ τ₀ l² α:α.',
    }).default(0.9),
    defectLengthUnit: choice(
      { label: 'Defect length in' },
      { cell: "Units of the cell's longest edge", microns: 'Micrometres' },
    ).default('cell'),
  },
).refine(({ tau0, tauS }) => tauS > tau0, {
  path: ['tauS'],
  error: 'must be greater than the initial strength',
});

const variantFlag = (variant: Variant, help: string): z.ZodDefault<z.ZodBoolean> =>
  flag({ label: VARIANTS[variant].label, help }).default(true);

export const schema = z.strictObject({
  geometry: geometrySchema.prefault(channel(32, 4, 0.25)),
  crystal: crystal.prefault({}),
  phases: list(
    {
      label: 'Phases',
      wizardStep: 'material',
      help: 'One for each phase of the microstructure, in its order.',
    },
    choice({ label: 'Phase' }, { plastic: 'Plastic', elastic: 'Elastic' }),
    { max: 100 },
  ).default(['plastic', 'elastic']),
  variants: group(
    {
      label: 'Models to compare',
      wizardStep: 'material',
      help: 'Fields are those of the last that is chosen.',
    },
    {
      local: variantFlag('local', 'Ordinary crystal plasticity, without a length scale.'),
      energetic: variantFlag('energetic', 'Moving dislocations and their back stress.'),
      dissipative: variantFlag('dissipative', 'Moving dislocations and forest hardening.'),
      combined: variantFlag('combined', 'All three.'),
    },
  )
    .refine((chosen) => Object.values(chosen).includes(true), {
      path: ['combined'],
      error: 'choose at least one model',
    })
    .prefault({}),
  loading: loadPathSchema.prefault({
    segments: [
      { ...SHEAR, strain: 0.004, steps: 40 },
      { ...SHEAR, strain: -0.008, steps: 80 },
    ],
  }),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      timeStep: quantity({
        label: 'Longest increment',
        symbol: 'Δt',
        unit: 's',
        above: 0,
        help: 'Transport and back stress may shorten it. The filter acts once per increment, so the Nye tensor depends on it.',
      }).default(0.01),
      interface: choice(
        { label: "Beside a laminate's elastic layers" },
        {
          paper: "No plastic shear across the interface (the paper's text)",
          strict: 'No plastic flow at all (strict)',
        },
      ).default('paper'),
      tolerance: coreSettings.tolerance.unwrap().default(1e-5),
      scheme: choice(
        { label: 'Iteration scheme', advanced: true },
        {
          polarisation: schemeLabels.polarisation,
          'augmented-lagrangian': schemeLabels['augmented-lagrangian'],
        },
      ).default('polarisation'),
      operator: coreSettings.operator,
      maxIterations: coreSettings.maxIterations,
      maxCuts: coreSettings.maxCuts,
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      fieldFrames,
      reverseOffset: quantity({
        label: 'Offset for reverse yield',
        above: 0,
        max: 0.1,
        provenance: 'project choice',
        help: 'The reverse plastic strain at which the Bauschinger stress is read. The paper does not define it.',
      }).default(2e-5),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
