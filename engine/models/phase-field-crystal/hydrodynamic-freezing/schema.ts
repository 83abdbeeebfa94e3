import { z } from 'zod';
import { choice, flag, group, integer, list, quantity, variants } from '../../../declaration/fields';
import { MAX_SEED } from '../../../numerics/random';

/** The paper's supercooled liquid, with the offset 3/2 that its energy needs. */
const SUPERCOOLED = 1.5 - 0.07 * Math.sqrt(3);
export const ATOM_SPACING = (4 * Math.PI) / Math.sqrt(3);

const cells = (label: string): z.ZodNumber =>
  integer({ label, min: 4, max: 4096 }).refine((count) => count % 2 === 0, 'must be even');
const speed = (label: string): z.ZodDefault<z.ZodNumber> => quantity({ label, min: -10, max: 10 }).default(0);
const density = quantity({ label: 'Mean density', symbol: 'ρ̄', above: 0, max: 100 }).default(SUPERCOOLED);

const box = group(
  {
    label: 'Box',
    wizardStep: 'geometry',
    help: 'All quantities are dimensionless. Multiples of 16 cells suit the multigrid.',
  },
  {
    width: quantity({
      label: 'Width',
      symbol: 'L',
      above: 0,
      max: 1e5,
      help: 'Atoms of the phase-field crystal are 7.26 apart.',
    }).default(32),
    cells: cells('Cells along x').default(32),
    rows: cells('Cells along y, if not as many').optional(),
    walls: variants({ label: 'Top and bottom' }, 'type', [
      group({ label: 'Periodic' }, { type: z.literal('periodic') }),
      group(
        { label: 'No-slip walls' },
        {
          type: z.literal('walls'),
          topSpeed: speed('Speed of the top wall'),
          bottomSpeed: speed('Speed of the bottom wall'),
          start: quantity({
            label: 'Time at which they start',
            min: 0,
            help: 'Until then the fluid anneals between walls at rest.',
          }).default(0),
        },
      ),
    ]).prefault({ type: 'periodic' }),
  },
);

const initial = variants({ label: 'Start', wizardStep: 'geometry' }, 'type', [
  group(
    { label: 'Liquid with noise' },
    {
      type: z.literal('noise'),
      density,
      noise: quantity({
        label: 'Noise',
        min: 0,
        max: 1,
        help: 'The density is ρ̄(1 + noise × η), with η uniform over a range of 1.',
      }).default(0.1),
      centred: flag({
        label: 'Centre the noise',
        help: "The paper's η is between 0 and 1, which raises the mean.",
      }).default(true),
      seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
    },
  ),
  group(
    {
      label: 'Hexagonal crystal in its liquid',
      help: 'At the coexistence densities of the phase-field crystal.',
    },
    {
      type: z.literal('crystal'),
      diagonal: quantity({ label: 'Diagonal', unit: 'atoms', min: 1, max: 1e4 }).default(5),
      angle: quantity({ label: 'Angle', unit: '°', min: -180, max: 180 }).default(0),
    },
  ),
  group({ label: "The paper's smooth test field" }, { type: z.literal('smooth'), density }),
  group(
    { label: 'One wave' },
    {
      type: z.literal('wave'),
      density,
      wavesX: integer({ label: 'Waves along x', min: 0, max: 2048 }).default(5),
      wavesY: integer({ label: 'Waves along y', min: 0, max: 2048 }).default(1),
      amplitude: quantity({ label: 'Relative amplitude of the density', min: 0, below: 1 }).default(1e-4),
      shear: speed('Amplitude of the velocity along y'),
      drift: speed('Uniform velocity along x'),
    },
  ),
]);

const energy = variants({ label: 'Free energy', wizardStep: 'material' }, 'type', [
  group(
    { label: 'Phase-field crystal' },
    {
      type: z.literal('pfc'),
      undercooling: quantity({ label: 'Undercooling', symbol: 'ε', min: -10, below: 1 }).default(0.025),
    },
  ),
  group(
    { label: 'Classical density functional' },
    {
      type: z.literal('cdft'),
      width: quantity({ label: 'Width of the kernel', symbol: 'ν', above: 0, max: 1e3 }).default(2.362),
      amplitude: quantity({
        label: 'Amplitude of the kernel',
        symbol: 'B',
        min: 0,
        max: 100,
        provenance: 'project choice',
        help: "The paper's kernel has B = 1, and cannot freeze.",
      }).default(3.75),
    },
  ),
]);

const method = variants({ label: 'Method', advanced: true }, 'type', [
  group(
    {
      label: 'Automatic',
      help: 'Multigrid, with the levels and damping that the step needs, and then the Fourier iteration.',
    },
    { type: z.literal('automatic') },
  ),
  group(
    { label: 'Multigrid' },
    {
      type: z.literal('multigrid'),
      levels: integer({ label: 'Levels', min: 1, max: 12 }).default(5),
      damping: quantity({ label: 'Damping', symbol: 'w', min: 0, max: 0.99 }).default(0.5),
    },
  ),
  group({ label: 'Fourier iteration' }, { type: z.literal('fourier') }),
]);

export const schema = z.strictObject({
  box: box.prefault({}),
  initial: initial.prefault({ type: 'noise' }),
  energy: energy.prefault({ type: 'pfc' }),
  fluid: group(
    { label: 'Fluid', wizardStep: 'material' },
    {
      dynamics: choice(
        { label: 'Mass moves by' },
        { flow: 'Compressible flow', gradient: 'Diffusion, without flow (for comparison)' },
      ).default('flow'),
      viscosity: quantity({ label: 'Viscosity', symbol: 'γ', above: 0, max: 1e6 }).default(2),
    },
  ).prefault({}),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      step: quantity({
        label: 'Time step',
        symbol: 's',
        above: 0,
        max: 1e4,
        help: 'Any step is stable, but a long one slows the growth of a crystal.',
      }).default(1),
      endTime: quantity({ label: 'End time', above: 0, max: 1e9 }).default(3000),
      refinement: list(
        {
          label: 'Refinement study',
          advanced: true,
          help: 'Cells along x of each grid, each twice the last. The time step is then 0.025 h².',
        },
        cells('Cells'),
        { min: 0, max: 8 },
      )
        .refine(
          (grids) =>
            grids.length !== 1 &&
            grids.every((count, index) => index === 0 || count === 2 * grids[index - 1]),
          'needs two grids or more, each twice the last',
        )
        .default([]),
      tolerance: quantity({
        label: 'Tolerance',
        min: 1e-15,
        max: 1e-4,
        advanced: true,
        help: 'On the root-mean-square residual.',
      }).default(1e-9),
      method: method.prefault({ type: 'automatic' }),
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      rows: integer({
        label: 'Rows of the history',
        min: 1,
        max: 1e6,
        help: 'At most one for each time step.',
      }).default(300),
      fieldFrames: integer({ label: 'Stored field frames', min: 1, max: 10_000 }).default(20),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
