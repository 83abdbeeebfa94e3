import { z } from 'zod';
import {
  choice,
  flag,
  group,
  integer,
  quantity,
  triple,
  variants,
  wholeNumber,
} from '../../../declaration/fields';
import { MAX_SEED } from '../../../numerics/random';
import * as shared from '../settings';

const region = {
  box: shared.box.default([290, 226]),
  depth: shared.depth.default(71),
  fitToLattice: flag({
    label: 'Fit the box to the lattice',
    help: 'Rounds the box to whole periods, so that an unrotated crystal fills it without strain.',
  }).default(true),
};

const geometry = variants({ label: 'Initial state', wizardStep: 'geometry' }, 'start', [
  group(
    { label: 'Nuclei in liquid' },
    {
      start: z.literal('nuclei'),
      ...region,
      nuclei: shared.nuclei.prefault([
        { centre: [65, 60], angle: 0 },
        { centre: [205, 50], angle: 9 },
        { centre: [110, 170], angle: -11 },
        { centre: [245, 160], angle: 21 },
      ]),
    },
  ),
  shared.bicrystal,
  group(
    { label: 'Noise' },
    {
      start: z.literal('noise'),
      ...region,
      amplitude: quantity({
        label: 'Amplitude',
        min: 0,
        max: 2,
        help: 'Of uniform noise at each point.',
      }).default(1),
      seed: integer({ label: 'Seed', min: 1, max: MAX_SEED }).default(1),
    },
  ),
  group(
    { label: 'Single crystal' },
    {
      start: z.literal('crystal'),
      ...region,
      amplitude: quantity({
        label: 'Amplitude',
        min: -1,
        max: 1,
        help: 'Of every lattice wave. By default, that of least energy.',
      }).optional(),
    },
  ),
  group(
    { label: 'Density wave in liquid', help: 'A cosine along x, for growth and decay rates.' },
    {
      start: z.literal('wave'),
      ...region,
      amplitude: quantity({ label: 'Amplitude', min: 0, max: 2 }).default(0.001),
      periods: integer({ label: 'Periods in the box', min: 1, max: 100_000 }).default(46),
    },
  ),
]);

const method = variants({ label: 'Step' }, 'method', [
  group(
    { label: 'Fourier', help: 'The whole periodic box, by two transforms a step.' },
    { method: z.literal('fft') },
  ),
  group(
    { label: 'Convolution', help: 'The same step in real space, which allows walls and a window. 2D only.' },
    {
      method: z.literal('convolution'),
      boundary: choice(
        { label: 'Boundary' },
        { periodic: 'Periodic', dirichlet: 'Walls at the mean density' },
      ).default('periodic'),
      window: group(
        { label: 'Window', help: 'The density outside it is frozen.' },
        shared.windowShape,
      ).optional(),
      kernel: shared.kernel,
    },
  ),
]);

export const schema = z.strictObject({
  geometry: geometry.prefault({ start: 'nuclei' }),
  material: group(
    { label: 'Material', wizardStep: 'material' },
    {
      lattice: choice(
        { label: 'Lattice' },
        { triangular: 'Triangular (2D)', square: 'Square (2D)', bcc: 'BCC (3D)' },
      ).default('triangular'),
      ...shared.densityCoefficients,
    },
  ).prefault({}),
  time: shared.timeSettings(2000, 1),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      spacing: quantity({ label: 'Largest grid spacing', min: 0.1, max: 1.5 }).default(0.8),
      points: triple(
        { label: 'Grid points', advanced: true, help: 'Replaces the spacing. z counts only for BCC.' },
        wholeNumber({ min: 1, max: 100_000 }),
      ).optional(),
      step: method.prefault({ method: 'fft' }),
    },
  ).prefault({}),
  output: group({ label: 'Output', wizardStep: 'solver' }, shared.outputSettings).prefault({}),
});

export type Parameters = z.output<typeof schema>;
