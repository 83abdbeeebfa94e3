import { z } from 'zod';
import { choice, flag, group, integer, list, quantity, variants } from '../../../declaration/fields';

const number = (
  label: string,
  symbol: string,
  value: number,
  range: { min?: number; above?: number; max?: number; below?: number },
): z.ZodDefault<z.ZodNumber> => quantity({ label, symbol, ...range }).default(value);
const even = (label: string, value: number): z.ZodDefault<z.ZodNumber> =>
  integer({ label, min: 2, max: 16_384 })
    .refine((count) => count % 2 === 0, 'must be even')
    .default(value);

const peak = group(
  { label: 'Peak' },
  {
    wavenumber: number('Wave number', 'k', 2 * Math.PI, { min: 1, max: 50 }),
    width: number('Width', 'σ', 0.8, { min: 0.05, max: 5 }),
  },
);

const solid = (label: string, wavenumber: number): z.ZodPrefault<typeof solidShape> =>
  solidShape.meta({ title: label }).prefault({ peaks: [{ wavenumber }] });
const solidShape = z.strictObject({
  peaks: list({ label: 'Correlation peaks', help: 'The first sets the triangular lattice.' }, peak, {
    max: 8,
  }),
  meltingScale: number('Temperature scale of the peaks', 'T_M', 1, { above: 0, max: 100 }),
});

const alloy = group(
  {
    label: 'Alloy',
    wizardStep: 'material',
    help: "Everything is dimensionless. The defaults are the paper's eutectic of figure 3.",
  },
  {
    alpha: solid('Solid α, rich in A', 2 * Math.PI),
    beta: solid('Solid β, rich in B', 7.83185307179586),
    cubic: number('Cubic coefficient', 't', 1.4, { min: 0, max: 3 }),
    quartic: number('Quartic coefficient', 'v', 1, { min: 0.1, max: 10 }),
    mixing: number('Weight of mixing', 'w', 0.02, { above: 0, max: 2 }),
    reference: number('Reference composition', 'c₀', 0.5, { above: 0, below: 1 }),
    enthalpy: number('Mixing enthalpy at τ = 0', 'ε', 0, { min: -100, max: 100 }),
    enthalpySlope: number('Its change with τ', 'dε/dτ', 0, { min: -1e3, max: 1e3 }),
    wellDepth: number('Depth of the well at k = 0', 'Bₓ', 0, { min: 0, max: 20 }),
    wellWidth: number('Width of the well', 'σ₀', 0.8, { min: 0.05, max: 5 }),
    gradient: quantity({
      label: 'Gradient energy',
      symbol: 'W_c',
      min: 0,
      max: 100,
      provenance: 'project choice',
    }).default(1),
    smoothing: number('Smoothing of the composition', 'λ_c', 0.21, { min: 0.01, max: 5 }),
    mobilityA: number('Mobility of A', 'M_A', 20, { above: 0, max: 1e4 }),
    mobilityB: number('Mobility of B', 'M_B', 20, { above: 0, max: 1e4 }),
  },
);

const slab = group(
  { label: 'Slab' },
  {
    phase: choice({ label: 'Phase' }, { alpha: 'Solid α', beta: 'Solid β', liquid: 'Liquid' }).default(
      'alpha',
    ),
    share: quantity({ label: 'Relative length', above: 0, max: 1e3 }).default(1),
    composition: number('Composition', 'c', 0.085, { min: 0.001, max: 0.999 }),
    angle: quantity({
      label: 'Rotation',
      unit: '°',
      min: -30,
      max: 30,
      help: 'The nearest lattice vector is fitted across the channel, which strains the crystal. The review step gives the result.',
    }).default(0),
  },
);

const channel = group(
  { label: 'Channel', wizardStep: 'geometry', help: 'Periodic, with slabs one after another along x.' },
  {
    columns: even('Points along x', 512),
    rows: even('Points along y', 12),
    spacing: number('Spacing', 'Δx', 0.09, { min: 0.01, max: 2 }),
    atomsAcross: integer({
      label: 'Atoms across',
      min: 1,
      max: 1000,
      help: 'Fits Δy to the first solid. Without it the cells start square.',
    }).optional(),
    slabs: list({ label: 'Slabs' }, slab, { max: 8 }).prefault([{}, { phase: 'liquid', composition: 0.337 }]),
    liquidEnds: quantity({
      label: 'Artificial liquid at each end',
      min: 0,
      max: 0.25,
      advanced: true,
      provenance: 'project choice',
      help: 'As a share of the length. A penalty on the lattice melts it there, which frees the stress along x.',
    }).default(0),
  },
);

const temperature = quantity({ label: 'Temperature', symbol: 'τ', min: 0.01, max: 2 });
const pressure = quantity({ label: 'Pressure', symbol: 'P₀', min: -0.05, max: 2 });

const stage = group(
  {
    label: 'Stage',
    help: 'Pressure and temperature move linearly to the given values, or stay as they are.',
  },
  {
    duration: quantity({ label: 'Duration', above: 0, max: 1e7 }).default(2000),
    pressure: pressure.optional(),
    temperature: temperature.optional(),
    longWaves: flag({
      label: 'Equilibrate long waves only',
      advanced: true,
      help: 'Evens out the chemical potentials without moving the lattice.',
    }).default(false),
  },
);

const task = variants({ label: 'Task', wizardStep: 'loading' }, 'type', [
  group(
    { label: 'Evolve the channel' },
    { type: z.literal('dynamics'), stages: list({ label: 'Stages' }, stage, { max: 100 }).prefault([{}]) },
  ),
  group(
    { label: 'Phase diagram' },
    {
      type: z.literal('diagram'),
      axis: choice(
        { label: 'Against' },
        { temperature: 'Temperature, at the given pressure', pressure: 'Pressure, at the given temperature' },
      ).default('temperature'),
      from: quantity({ label: 'From', min: -0.05, max: 2 }).default(0.13),
      to: quantity({ label: 'To', min: -0.05, max: 2 }).default(0.25),
      levels: integer({ label: 'Levels', min: 2, max: 1000 }).default(49),
    },
  ),
]);

export const schema = z.strictObject({
  channel: channel.prefault({ atomsAcross: 1 }),
  alloy: alloy.prefault({}),
  state: group(
    { label: 'Initial state', wizardStep: 'loading' },
    { temperature: temperature.default(0.2), pressure: pressure.default(0.01) },
  ).prefault({}),
  task: task.prefault({ type: 'dynamics' }),
  barostat: group(
    { label: 'Barostat', wizardStep: 'loading' },
    {
      cell: choice(
        { label: 'The cell changes' },
        {
          'long-axis': 'Along x only',
          isotropic: 'Equally along x and y',
          anisotropic: 'Freely in shape too',
          fixed: 'Not at all',
        },
      ).default('long-axis'),
      form: choice(
        { label: 'Densities are', advanced: true },
        {
          multiplicative: "Scaled, which keeps each point's atoms",
          additive: 'Shifted uniformly (older method, for comparison)',
        },
      ).default('multiplicative'),
      mobility: number('Mobility', 'M_p', 0.01, { above: 0, max: 100 }),
    },
  ).prefault({}),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      step: quantity({
        label: 'Time step',
        symbol: 'Δt',
        min: 1e-5,
        max: 100,
        provenance: 'project choice',
      }).default(0.5),
      shells: integer({
        label: 'Shells of the mode expansion',
        min: 1,
        max: 12,
        help: 'With one shell the liquidus is far from that of the dynamics.',
      }).default(12),
      volumeStep: quantity({
        label: 'Largest change of volume in a step',
        min: 1e-6,
        max: 0.01,
        advanced: true,
        provenance: 'project choice',
      }).default(1e-3),
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      rows: integer({ label: 'Rows of the history for each stage', min: 1, max: 10_000 }).default(40),
      fieldFrames: integer({ label: 'Stored field frames', min: 1, max: 1000 }).default(10),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Alloy = Parameters['alloy'];
export type Conditions = Parameters['state'];
export type Phase = Parameters['channel']['slabs'][number]['phase'];
