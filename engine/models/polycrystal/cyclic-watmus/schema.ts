import { z } from 'zod';
import {
  choice,
  describe,
  file,
  flag,
  group,
  integer,
  list,
  quantity,
  variants,
  wholeNumber,
} from '../../../declaration/fields';
import { alloysSchema, TI_6AL } from '../cpfe-core/alloy';
import { conditionsSchema, equilibriumTolerance, fBar, specimenSchema } from '../cpfe-core/schema';

const MAX_CYCLES = 1e9;

const resistance = (label: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, symbol: 'g', unit: 'MPa', min: 0.01, max: 1e7 }).default(value);

const bar = group(
  {
    label: 'Bar of two elements',
    help: 'It has its own material and load, and ignores the materials and the boundary conditions.',
  },
  {
    source: z.literal('bar'),
    strain: quantity({ label: 'Mean strain at a load factor of 1', min: 1e-9, max: 0.5 }).default(0.003),
    youngsModulus: quantity({ label: 'Young’s modulus', symbol: 'E', unit: 'MPa', min: 1, max: 1e7 }).default(
      200_000,
    ),
    referenceRate: quantity({
      label: 'Reference strain rate',
      symbol: 'ȧ',
      unit: '1/s',
      min: 1e-12,
      max: 1e6,
    }).default(0.0023),
    rateSensitivity: quantity({ label: 'Rate sensitivity', symbol: 'm', min: 0.005, max: 1 }).default(0.02),
    hardening: quantity({ label: 'Hardening modulus', symbol: 'h', unit: 'MPa', min: 0, max: 1e6 }).default(
      100,
    ),
    firstResistance: resistance('Initial resistance of element 1', 320),
    secondResistance: resistance('Initial resistance of element 2', 600),
  },
);

const cycle = group(
  {
    label: 'Cycle',
    wizardStep: 'loading',
    help: 'The load factor is the mean plus the amplitude times the waveform.',
  },
  {
    waveform: choice(
      { label: 'Waveform' },
      { sine: 'Sine', triangle: 'Triangle', dwell: 'Dwell at the peak' },
    ).default('sine'),
    mean: quantity({ label: 'Mean factor', min: -1e6, max: 1e6 }).default(0),
    amplitude: quantity({ label: 'Amplitude of the factor', min: 0, max: 1e6 }).default(1),
    period: quantity({ label: 'Period', symbol: 'T', unit: 's', min: 1e-9, max: 1e9 }).default(1),
    dwellShare: quantity({ label: 'Share of the period in dwell', min: 0, max: 0.99 }).default(0.75),
    samples: integer({ label: 'Samples in a cycle', symbol: 'n', min: 8, max: 1024 })
      .refine((count) => (count & (count - 1)) === 0, 'must be a power of two')
      .default(128),
    count: integer({ label: 'Cycles', min: 1, max: MAX_CYCLES }).default(1000),
  },
);

const integration = group(
  { label: 'Integration over cycles', wizardStep: 'solver' },
  {
    method: choice(
      { label: 'Method' },
      {
        wavelets: 'Wavelet jumps',
        cycles: 'Cycle by cycle',
        linear: 'Linear extrapolation',
        cubic: 'Cubic extrapolation',
      },
    ).default('wavelets'),
    compare: flag({
      label: 'Compare with cycle-by-cycle integration',
      help: 'It runs alongside, and takes far longer.',
    }).default(false),
    earlierRun: file({
      label: 'Start from an earlier run',
      extensions: ['bin'],
      advanced: true,
      help: 'Its checkpoint.bin. This run then starts at the last cycle that it kept before the one asked for.',
    }).optional(),
    startCycles: integer({ label: 'Ordinary cycles before a jump', min: 3, max: 10_000 }).default(6),
    mostCycles: integer({
      label: 'Largest jump',
      unit: 'cycles',
      min: 1,
      max: MAX_CYCLES,
      help: 'Extrapolation always takes this jump.',
    }).default(1_000_000),
    control: choice(
      { label: 'Control of the jump' },
      {
        states: 'Forces, and each state variable',
        forces: 'Forces only, as in the paper',
        none: 'None: double up to the largest',
      },
    ).default('states'),
    stateTolerance: quantity({
      label: 'Local error of the states',
      min: 1e-8,
      max: 0.1,
      provenance: 'project choice',
    }).default(1e-4),
    forceTolerance: quantity({
      label: 'Local error of the forces',
      symbol: 'η',
      min: 1e-12,
      max: 1,
      advanced: true,
    }).default(1e-2),
    selection: choice(
      { label: 'Coefficients that evolve at first' },
      {
        curvature: 'By curvature on each level',
        rate: 'By rate of change',
        fastest: 'The fastest few',
        all: 'All',
      },
    ).default('curvature'),
    threshold: quantity({ label: 'Threshold of that selection', min: 0, max: 1, advanced: true }).default(
      1e-3,
    ),
    count: integer({ label: 'Number of the fastest', min: 1, max: 1024, advanced: true }).default(10),
    adapt: flag({ label: 'Add and remove coefficients' }).default(true),
    removal: quantity({
      label: 'Threshold of removal',
      symbol: 'η_del',
      min: 0,
      max: 1,
      advanced: true,
      provenance: 'project choice',
    }).default(1e-8),
  },
);

const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    rebuild: list(
      {
        label: 'Cycles to rebuild',
        help: 'Their loops and fields are stored, as are the last cycle’s. Cycle N follows N complete ones.',
      },
      describe(wholeNumber({ min: 0, max: MAX_CYCLES }), { label: 'Cycle' }),
      { min: 0, max: 200 },
    ).default([1, 10, 100]),
    profileAxis: choice(
      { label: 'Direction of the line profile', help: 'It runs through the middle of the specimen.' },
      { x: 'x', y: 'y', z: 'z' },
    ).default('z'),
  },
);

export const schema = z.strictObject({
  geometry: variants({ label: 'Specimen', wizardStep: 'geometry' }, 'source', [
    bar,
    ...specimenSchema.options,
  ]).prefault({ source: 'bricks' }),
  materials: alloysSchema.prefault([TI_6AL]),
  conditions: conditionsSchema.prefault({ loads: [{ kind: 'traction', value: 700 }] }),
  cycle: cycle.prefault({}),
  integration: integration.prefault({}),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    { fBar: fBar.default(true), tolerance: equilibriumTolerance.default(1e-6) },
  ).prefault({}),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
export type BarSpecimen = z.output<typeof bar>;
