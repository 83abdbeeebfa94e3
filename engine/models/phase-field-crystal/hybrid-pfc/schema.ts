import { z } from 'zod';
import {
  choice,
  flag,
  group,
  integer,
  list,
  pair,
  quantity,
  variants,
  wholeNumber,
} from '../../../declaration/fields';
import { LATTICES } from '../lattices';
import * as shared from '../settings';

const geometry = variants({ label: 'Initial state', wizardStep: 'geometry' }, 'start', [
  group(
    { label: 'Nuclei in liquid' },
    {
      start: z.literal('nuclei'),
      box: shared.box.default([290, 251]),
      fitToLattice: flag({
        label: 'Fit the box to the lattice',
        help: 'Rounds the box to whole periods, so that an unrotated crystal fills it without strain.',
      }).default(true),
      nuclei: shared.planeNuclei.prefault([
        { centre: [105, 125], radius: 22, angle: 19 },
        { centre: [185, 125], radius: 22, angle: -19 },
      ]),
      windows: list(
        { label: 'Windows', help: 'Where the density is resolved atom by atom. They must not overlap.' },
        group({ label: 'Window', sketch: { shape: 'rectangle', box: 'box' } }, shared.windowShape),
        { min: 0, max: 64 },
      ).prefault([{ centre: [145, 125], size: [70, 150] }]),
    },
  ),
  group(shared.BICRYSTAL, {
    ...shared.bicrystal.shape,
    windowWidth: quantity({
      label: 'Width of the windows',
      min: 1,
      max: 1e5,
      help: 'One lies along each boundary.',
    }).default(23.4 * LATTICES.triangular.constant),
  }),
]);

const points = (label: string): z.ZodOptional<ReturnType<typeof pair>> =>
  pair(
    { label, advanced: true, help: 'Replaces the spacing.' },
    wholeNumber({ min: 2, max: 1_000_000 }),
  ).optional();

const values = (
  label: string,
  entry: z.ZodNumber,
  defaults: number[],
): z.ZodDefault<z.ZodArray<z.ZodDefault<z.ZodNumber>>> =>
  list({ label }, entry.default(defaults[0]), { max: 100 }).default(defaults);

const AGAINST = 'Each case is compared with the case as set up, and with PFC on the whole box.';
const width = quantity({ label: 'Width', min: 1, max: 1e5 });

const study = variants({ label: 'Study', wizardStep: 'loading' }, 'kind', [
  group({ label: 'None: a single run' }, { kind: z.literal('none') }),
  group(
    {
      label: 'Fine grid',
      help: 'Runs PFC on the whole box at each spacing, against the fine grid of the set-up.',
    },
    {
      kind: z.literal('fine-grid'),
      values: values('Spacings', quantity({ label: 'Spacing', min: 0.1, max: 1.5 }), [1.4, 1.2, 1]),
    },
  ),
  group(
    { label: 'Coarse grid', help: AGAINST },
    {
      kind: z.literal('coarse-grid'),
      values: values('Spacings', quantity({ label: 'Spacing', min: 0.5, max: 10 }), [5, 4, 3.5]),
    },
  ),
  group(
    { label: 'Window width', help: AGAINST },
    { kind: z.literal('window'), values: values('Widths along x', width, [50, 80, 120]) },
  ),
  group(
    { label: 'Buffer width', help: AGAINST },
    {
      kind: z.literal('buffer'),
      values: values('Widths', quantity({ label: 'Width', min: 5, max: 1000 }), [8, 12, 24, 36]),
    },
  ),
  group(
    { label: 'Kernel rank', help: AGAINST },
    {
      kind: z.literal('rank'),
      values: values('Ranks', integer({ label: 'Rank', min: 1, max: 256 }), [3, 5, 8, 12]),
    },
  ),
]);

export const schema = z.strictObject({
  geometry: geometry.prefault({ start: 'nuclei' }),
  material: group(
    {
      label: 'Material',
      wizardStep: 'material',
      help: 'The triangular lattice. The mobility acts only in the windows; 0.66 matches the pace of the amplitudes.',
    },
    shared.densityCoefficients,
  ).prefault({}),
  time: shared.timeSettings(1000, 1),
  study: study.prefault({ kind: 'none' }),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      coupling: choice(
        { label: 'Coupling' },
        { 'one-way': 'One-way (simplified)', 'two-way': 'Two-way (full)', none: 'None: amplitudes alone' },
      ).default('one-way'),
      fineSpacing: quantity({ label: 'Largest fine spacing', min: 0.1, max: 1.5 }).default(0.8),
      coarseSpacing: quantity({ label: 'Largest coarse spacing', min: 0.5, max: 10 }).default(3),
      buffer: quantity({ label: 'Buffer around each window', min: 5, max: 1000 }).default(
        2.1 * LATTICES.triangular.constant,
      ),
      finePoints: points('Fine grid points'),
      coarsePoints: points('Coarse grid points'),
      kernel: shared.kernel,
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      ...shared.outputSettings,
      comparePfc: flag({
        label: 'Run PFC alongside',
        help: 'On the whole box, for its boundary energy and the gap to its density. The run then saves no time.',
      }).default(false),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
