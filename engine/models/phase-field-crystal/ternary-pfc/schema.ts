import { z } from 'zod';
import {
  bounded,
  choice,
  flag,
  group,
  integer,
  list,
  pair,
  quantity,
  text,
  variants,
  wholeNumber,
} from '../../../declaration/fields';
import { MAX_SEED } from '../../../numerics/random';
import { outputSettings } from '../settings';

/** A component whose two peaks are `ratio` apart: √2 for the square lattice and 2/√3 for FCC. */
export function componentOf(
  name: string,
  wavenumber: number,
  reference: number,
  ratio = Math.SQRT2,
): Component {
  const peaks = [
    { wavenumber, width: 0.8, transition: 0.55 },
    { wavenumber: ratio * wavenumber, width: 0.8 * Math.SQRT2, transition: 0.55 },
  ];
  return { name, peaks, reference, mobility: 1, kappa: 1 };
}

export const CU_MG_AL = [
  componentOf('Cu', (81 * Math.PI) / 38, 0.333),
  componentOf('Mg', (54 * Math.PI) / 29, 0.333),
  componentOf('Al', 2 * Math.PI, 0.334),
];

const peak = group(
  { label: 'Peak' },
  {
    wavenumber: quantity({ label: 'Position', symbol: 'k', min: 1, max: 50 }).default(2 * Math.PI),
    width: quantity({ label: 'Width', symbol: 'α', min: 0.05, max: 5 }).default(0.8),
    transition: quantity({ label: 'Transition temperature', symbol: 'σ_M', min: 0.01, max: 10 }).default(
      0.55,
    ),
  },
);

const component = group(
  { label: 'Component' },
  {
    name: text({ label: 'Name' }).default('X'),
    peaks: list({ label: 'Correlation peaks', help: 'The first sets the lattice constant.' }, peak, {
      max: 6,
    }).default(CU_MG_AL[2].peaks),
    reference: quantity({ label: 'Reference concentration', symbol: 'c⁰', min: 1e-4, max: 1 }).default(0.333),
    mobility: quantity({ label: 'Mobility', symbol: 'M', above: 0, max: 1e4 }).default(1),
    kappa: quantity({ label: 'Gradient coefficient', symbol: 'κ', min: 0, max: 100 }).default(1),
  },
);

const alloy = group(
  {
    label: 'Alloy',
    wizardStep: 'material',
    help: 'All is dimensionless. The unit of length is the lattice constant of Al, 0.405 nm.',
  },
  {
    lattice: choice(
      { label: 'Lattice', help: 'The peaks must suit it.' },
      { square: 'Square (2D)', fcc: 'FCC (3D)' },
    ).default('square'),
    interpolation: choice(
      { label: 'Weights of the correlations' },
      {
        H0: 'H0: linear',
        H1: 'H1: cubic',
        H2: 'H2: normalised squares',
        H3: 'H3: quintic, for three components',
      },
    ).default('H2'),
    eta: quantity({ label: 'Cubic coefficient', symbol: 'η', min: 0, max: 3 }).default(1.4),
    chi: quantity({ label: 'Quartic coefficient', symbol: 'χ', min: 0.1, max: 10 }).default(1),
    omega: quantity({ label: 'Entropy of mixing', symbol: 'ω', min: 1e-4, max: 1 }).default(0.005),
    mobility: quantity({ label: 'Mobility of the density', symbol: 'Mₙ', above: 0, max: 1e4 }).default(1),
    components: list({ label: 'Components' }, component, { min: 2, max: 6 }).default(CU_MG_AL),
  },
);

const fractions = (label: string): z.ZodArray<z.ZodNumber> =>
  list(
    { label, help: 'Of each component but the last, which is the balance.' },
    quantity({ label: 'Concentration', min: 0, max: 1 }),
    { max: 5 },
  );

const state = group(
  { label: 'State', wizardStep: 'loading' },
  {
    temperature: quantity({
      label: 'Temperature',
      symbol: 'σ',
      min: 0,
      max: 2,
      help: 'The default components melt near 0.24.',
    }).default(0.182),
    composition: fractions('Composition').default([0.1, 0.1]),
  },
);

const length = (label: string, min = 0.5): z.ZodNumber => quantity({ label, min, max: 1e4 });

const start = variants({ label: 'Start' }, 'type', [
  group(
    { label: 'Nucleus' },
    {
      type: z.literal('nucleus'),
      shape: choice({ label: 'Shape' }, { round: 'Disc or sphere', square: 'Square or cube' }).default(
        'round',
      ),
      radius: length('Radius or half side').default(5),
      taper: length('Taper beyond it', 0).default(1),
      composition: fractions("Composition, if not the melt's").optional(),
    },
  ),
  group(
    { label: 'Planar front' },
    { type: z.literal('slab'), thickness: length('Thickness of the slab').default(8) },
  ),
  group(
    { label: 'Lamellae', help: 'The spacing is set so that they fill the width free of stress.' },
    {
      type: z.literal('lamellae'),
      sequence: list(
        { label: 'Sequence', help: 'The main component of each, counted from 1.' },
        integer({ label: 'Component', min: 1, max: 6 }),
        { max: 64 },
      ).default([1, 3, 2, 3]),
      cells: integer({ label: 'Unit cells across each', min: 2, max: 1000 }).default(8),
      thickness: length('Height').default(12),
      purity: quantity({
        label: 'Share of the main component',
        min: 0.5,
        max: 0.99,
        provenance: 'project choice',
      }).default(0.85),
    },
  ),
  group(
    { label: 'Melt with noise' },
    {
      type: z.literal('melt'),
      densityNoise: quantity({ label: 'Noise of the density', min: 0, max: 2 }).default(0),
      noise: quantity({ label: 'Noise of the concentrations', min: 0, max: 0.1 }).default(0.001),
      seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
    },
  ),
]);

const POINTS = wholeNumber({ min: 4, max: 32768 }).refine((count) => count % 2 === 0, 'must be even');

export const growth = group(
  { label: 'Growth from the melt' },
  {
    type: z.literal('growth'),
    points: pair({ label: 'Grid points' }, POINTS).default([256, 256]),
    depth: integer({ label: 'Grid points along z (FCC only)', min: 4, max: 2048 }).default(64),
    pointsPerCell: quantity({ label: 'Points to a unit cell', min: 5, max: 64 }).default(8),
    spacing: quantity({
      label: 'Spacing',
      symbol: 'Δx',
      min: 1e-3,
      max: 10,
      advanced: true,
      help: 'Overrides the points to a unit cell.',
    }).optional(),
    start: start.prefault({ type: 'nucleus' }),
    endTime: quantity({ label: 'End time', above: 0, max: 1e8 }).default(900),
    step: quantity({
      label: 'Time step',
      symbol: 'Δt',
      min: 1e-6,
      max: 100,
      help: 'Above about 0.002 the step, and not the mobility, limits the speed of a front.',
    }).default(3),
    stabiliser: quantity({
      label: 'Stabiliser',
      symbol: 's',
      min: 0,
      max: 20,
      provenance: 'project choice',
      help: "The density's implicit coefficient is 1 + s. The paper has 0.",
    }).default(1),
    variation: choice(
      { label: "Density's potential", help: 'Only the exact variation must lower the energy.' },
      { paper: 'As in the paper', exact: 'Exact variation' },
    ).default('paper'),
    filtered: flag({ label: 'Filter the concentrations' }).default(true),
    filter: pair(
      { label: 'Filter', components: ['passes below', 'cuts above'], help: 'Wavenumbers.' },
      bounded({ min: 0.01, max: 100 }),
    ).default([1, 1.25]),
    ...outputSettings,
  },
);

const shells = integer({ label: 'Shells', min: 1, max: 14 }).default(12);

const task = variants({ label: 'Task', wizardStep: 'geometry' }, 'type', [
  growth,
  group(
    { label: 'Phase diagram' },
    {
      type: z.literal('diagram'),
      shells,
      scan: quantity({ label: 'Step of the scan', min: 0.005, max: 0.05 }).default(0.02),
      tangents: choice(
        { label: 'Common tangents' },
        { direct: 'On the energies themselves', paraboloid: 'On fitted paraboloids' },
      ).default('direct'),
      ties: integer({ label: 'Tie lines for each solid', min: 1, max: 200 }).default(25),
      eutectic: flag({ label: 'Find the eutectic point' }).default(true),
    },
  ),
  group(
    { label: 'Energy of the solid, by three routes' },
    {
      type: z.literal('energy'),
      shells,
      attempts: integer({ label: 'Attempts at annealing', min: 1, max: 200 }).default(20),
      seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
      points: integer({ label: 'Points along the unit cell', min: 8, max: 64 }).default(16),
    },
  ),
]);

export const schema = z.strictObject({
  task: task.prefault({ type: 'growth' }),
  alloy: alloy.prefault({}),
  state: state.prefault({}),
});

export interface Component {
  name: string;
  peaks: { wavenumber: number; width: number; transition: number }[];
  reference: number;
  mobility: number;
  kappa: number;
}
export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
export type Alloy = Parameters['alloy'];
export type Task<Type> = Extract<Parameters['task'], { type: Type }>;
