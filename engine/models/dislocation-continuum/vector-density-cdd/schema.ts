import { z } from 'zod';
import {
  choice,
  flag,
  group,
  integer,
  list,
  quantity,
  triple,
  variants,
  wholeNumber,
} from '../../../declaration/fields';
import { MAX_SEED } from '../../../numerics/random';
import { FRAMES, PAPER_SYSTEM } from './systems';

const system = integer({
  label: 'Slip system',
  min: 1,
  max: 12,
  help: FRAMES.map(({ name }, index) => `${index + 1}: ${name}`).join(', '),
}).default(PAPER_SYSTEM);
const deviation = quantity({
  label: 'Standard deviation of a line',
  unit: 'l',
  min: 0.8,
  max: 20,
  provenance: 'project choice',
  help: 'Lines have a Gaussian cross-section.',
}).default(1.2);
const radius = (label: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, unit: 'µm', above: 0, max: 1000 }).default(value);
const density = (label: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, unit: 'µm⁻²', min: 1e-6, max: 1e5 }).default(value);

const mesh = group(
  { label: 'Periodic box', wizardStep: 'geometry' },
  {
    cells: triple(
      {
        label: 'Cells',
        components: ['[110]', '[1̄10]', '[001]'],
        help: 'A cell is l × l × √2 l and holds two nodes.',
      },
      wholeNumber({ min: 2, max: 2048 }),
    ).default([8, 8, 6]),
    size: quantity({ label: 'Mesh size', symbol: 'l', unit: 'µm', min: 0.001, max: 100 }).default(0.125),
  },
);

const loop = group(
  { label: 'Loop' },
  {
    system,
    centre: triple(
      { label: 'Centre, from the middle of the box', unit: 'µm' },
      z.number().min(-1e4).max(1e4),
    ).default([0, 0, 0]),
    radius: radius('Radius', 0.6),
    content: quantity({
      label: 'Number of dislocations',
      min: -1000,
      max: 1000,
      help: 'A positive loop grows under a positive resolved stress.',
    }).default(1),
  },
);

const initial = variants({ label: 'Initial dislocations', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Random loops' },
    {
      kind: z.literal('random-loops'),
      count: integer({ label: 'Loops on each system', min: 1, max: 1000 }).default(2),
      smallestRadius: radius('Smallest radius', 0.4),
      largestRadius: radius('Largest radius', 1.2),
      density: density('Total density', 1.5),
      deviation,
      seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
    },
  ),
  group(
    { label: 'Loops' },
    {
      kind: z.literal('loops'),
      loops: list({ label: 'Loops' }, loop, { max: 1000 }).prefault([{}]),
      deviation,
    },
  ),
  group(
    { label: 'Uniform screw lines' },
    { kind: z.literal('uniform'), density: density('Density of each system', 0.125) },
  ),
  group(
    { label: 'Wall of screw lines across x' },
    {
      kind: z.literal('wall'),
      system,
      position: quantity({ label: 'Position', unit: 'µm', min: -1e4, max: 1e4 }).default(2),
      density: density('Peak density', 1),
      deviation,
    },
  ),
  group(
    { label: 'Wave of slip' },
    {
      kind: z.literal('wave'),
      system,
      indices: triple({ label: 'Periods along the box' }, wholeNumber({ min: -512, max: 512 })).default([
        1, 1, 1,
      ]),
      slip: quantity({ label: 'Amplitude', symbol: 'γ₀', above: 0, max: 0.1 }).default(1e-4),
    },
  ),
]);

const material = group(
  { label: 'FCC crystal', wizardStep: 'material' },
  {
    youngsModulus: quantity({
      label: 'Young’s modulus',
      symbol: 'E',
      unit: 'GPa',
      min: 1,
      max: 2000,
    }).default(189),
    poissonRatio: quantity({ label: 'Poisson’s ratio', symbol: 'ν', min: 0, max: 0.49 }).default(0.26),
    burgersVector: quantity({ label: 'Burgers vector', symbol: 'b', unit: 'nm', min: 0.1, max: 2 }).default(
      0.254,
    ),
    drag: quantity({ label: 'Drag coefficient', symbol: 'B', unit: 'Pa·s', min: 1e-8, max: 1 }).default(
      7.12e-6,
    ),
    friction: quantity({ label: 'Friction stress', symbol: 'τ₀', unit: 'MPa', min: 0, max: 1e4 }).default(3),
    lomer: quantity({ label: 'Strength of Lomer locks', min: 0, max: 10 }).default(0.084),
    hirth: quantity({ label: 'Strength of Hirth locks', min: 0, max: 10 }).default(0.051),
  },
);

const rate = (label: string): z.ZodDefault<z.ZodNumber> =>
  quantity({
    label,
    unit: '1/s',
    min: 0,
    max: 1e12,
    provenance: 'project choice',
    help: 'Not calibrated. 0 switches it off.',
  }).default(1e6);

const reactions = group(
  {
    label: 'Reactions',
    wizardStep: 'material',
    help: 'The paper gives no formulas for them. This closure is Slipline’s own.',
  },
  {
    collinear: flag({ label: 'Collinear annihilation' }).default(true),
    crossSlipRate: rate('Rate of cross slip'),
    glissileRate: rate('Rate of glissile junctions'),
  },
);

const speed = (label: string, value: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, unit: 'm/s', min: -1e4, max: 1e4 }).default(value);
const fixedSteps = {
  step: quantity({ label: 'Time step', symbol: 'Δt', unit: 'ns', min: 1e-6, max: 1e12 }).default(1.875),
  steps: integer({ label: 'Time steps', min: 1, max: 1e8 }).default(16),
};

const loading = variants({ label: 'Loading', wizardStep: 'loading' }, 'kind', [
  group(
    { label: 'Relaxation, then tension' },
    {
      kind: z.literal('strain-rate'),
      axis: triple(
        { label: 'Load axis', components: ['h', 'k', 'l'] },
        z.number().min(-1000).max(1000),
      ).default([0, 0, 1]),
      rate: quantity({ label: 'Strain rate', unit: '1/s', min: 1e-3, max: 1e7 }).default(2000),
      strain: quantity({ label: 'Final strain', above: 0, max: 0.1 }).default(0.015),
      steps: integer({ label: 'Most time steps under load', min: 1, max: 1e9 }).default(300),
      viscosity: quantity({
        label: 'Artificial viscosity, over l |v|',
        min: 0,
        max: 1,
        advanced: true,
        provenance: 'project choice',
        help: 'Upwinding has ½. With 0, as in the paper, ripples at steep fronts act as sources of dislocations.',
      }).default(0.5),
      relaxedSpeed: quantity({
        label: 'Speed that counts as relaxed',
        unit: 'm/s',
        above: 0,
        max: 1e4,
        advanced: true,
      }).default(0.01),
      relaxationSteps: integer({
        label: 'Most time steps of relaxation',
        min: 0,
        max: 1e8,
        advanced: true,
      }).default(2000),
    },
  ),
  group(
    { label: 'Prescribed speed, normal to the lines' },
    { kind: z.literal('speed'), speed: speed('Speed', 30), ...fixedSteps },
  ),
  group(
    { label: 'Prescribed uniform velocity' },
    {
      kind: z.literal('velocity'),
      along: speed('Along the slip direction', 0),
      across: speed('Across it, in the slip plane', -30),
      ...fixedSteps,
    },
  ),
]);

const solver = group(
  { label: 'Solver', wizardStep: 'solver' },
  {
    update: choice(
      { label: 'Plastic distortion', help: 'Which one drives the stress. The errors of both are reported.' },
      { density: 'Rebuilt from the density (Algorithm 2)', slip: 'Integrated slip (Algorithm 1)' },
    ).default('density'),
    courant: quantity({ label: 'Courant number', above: 0, max: 1 }).default(0.45),
    stressIncrement: quantity({
      label: 'Largest elastic stress increment',
      unit: 'MPa',
      min: 1e-6,
      max: 100,
      advanced: true,
      provenance: 'project choice',
    }).default(0.25),
    penalty: quantity({
      label: 'Divergence penalty',
      symbol: 'c',
      min: 0,
      max: 100,
      advanced: true,
      provenance: 'project choice',
    }).default(1),
    tolerance: quantity({
      label: 'Tolerance of the transport',
      min: 1e-13,
      max: 1e-5,
      advanced: true,
    }).default(1e-7),
    meshes: integer({
      label: 'Meshes of a convergence study',
      min: 1,
      max: 6,
      help: 'Above 1, a wave of slip at a uniform velocity is compared with its closed form, halving l and Δt each time.',
    }).default(1),
  },
);

const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    stepsPerRow: integer({ label: 'Time steps between rows', min: 1, max: 1e6 }).default(10),
    fieldFrames: integer({ label: 'Stored frames', min: 1, max: 1000 }).default(20),
    system: system.meta({ ...system.unwrap().meta(), title: 'Slip system of the fields' }),
  },
);

export const schema = z.strictObject({
  mesh: mesh.prefault({}),
  initial: initial.prefault({ kind: 'random-loops' }),
  material: material.prefault({}),
  reactions: reactions.prefault({}),
  loading: loading.prefault({ kind: 'strain-rate' }),
  solver: solver.prefault({}),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
