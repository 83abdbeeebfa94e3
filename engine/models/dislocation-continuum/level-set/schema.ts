import { z } from 'zod';
import {
  choice,
  describe,
  file,
  flag,
  group,
  integer,
  list,
  pair,
  quantity,
  text,
  variants,
  wholeNumber,
  bounded,
} from '../../../declaration/fields';
import { FORMULA_HELP } from '../../../numerics/formula';
import { MAP_EXTENSIONS } from '../common';

const length = bounded({ min: 1e-9, max: 1e9 });
const coordinate = bounded({ min: -1e9, max: 1e9 });
const inBox = { box: 'box.size', centred: true };
const centre = pair({ label: 'Centre' }, coordinate).default([0, 0]);
const angle = quantity({ label: 'Angle', unit: '°', min: -360, max: 360 }).default(0);
const hole = flag({ label: 'Cut it out', help: 'Removes the slip of the shapes listed before it.' }).default(
  false,
);

const shape = variants({ label: 'Shape' }, 'shape', [
  group(
    { label: 'Disc', sketch: { shape: 'disc', ...inBox } },
    { shape: z.literal('disc'), centre, radius: describe(length, { label: 'Radius' }).default(1), hole },
  ),
  group(
    { label: 'Ellipse', sketch: { shape: 'ellipse', angle: 'angle', ...inBox } },
    {
      shape: z.literal('ellipse'),
      centre,
      size: pair({ label: 'Semi-axes' }, length).default([1.2, 0.6]),
      angle,
      hole,
    },
  ),
  group(
    { label: 'Rectangle', sketch: { shape: 'rectangle', angle: 'angle', ...inBox } },
    {
      shape: z.literal('rectangle'),
      centre,
      size: pair({ label: 'Sides' }, length).default([1.5, 1.5]),
      angle,
      hole,
    },
  ),
  group(
    { label: 'Polygon' },
    {
      shape: z.literal('polygon'),
      corners: list(
        { label: 'Corners', sketch: { shape: 'polygon', ...inBox } },
        pair({ label: 'Corner' }, coordinate).default([0, 0]),
        { min: 3, max: 500 },
      ).default([
        [-1, -1],
        [1, -1],
        [0, 1],
      ]),
      hole,
    },
  ),
]);

const initial = variants({ label: 'Slipped region at the start', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Drawing' },
    {
      kind: z.literal('drawing'),
      shapes: list({ label: 'Shapes' }, shape, { max: 200 }).prefault([{ shape: 'disc' }]),
    },
  ),
  group(
    { label: 'Formula' },
    {
      kind: z.literal('formula'),
      formula: text({
        label: 'Level function',
        symbol: 'u⁰(x, y)',
        help: `Slip is where it is at least 0. ${FORMULA_HELP}`,
      }).default('sqrt(max(2 - x^2 - y^2, 0)) - 0.5'),
    },
  ),
  group(
    { label: 'Imported mask' },
    {
      kind: z.literal('mask'),
      file: file({
        label: 'Picture or table',
        extensions: MAP_EXTENSIONS,
        help: 'Stretched over the box. A picture runs from 0 at its darkest to 1 at its brightest. A table has a row for each y, from the lowest.',
      }),
      threshold: quantity({ label: 'Threshold' }).default(0.5),
      slipped: choice(
        { label: 'Slipped where' },
        { above: 'Above it (bright)', below: 'Below it (dark)' },
      ).default('above'),
    },
  ),
]);

const kernel = variants({ label: 'Elastic kernel', wizardStep: 'material' }, 'kind', [
  group(
    { label: 'Peierls–Nabarro', help: 'The Burgers vector lies along y.' },
    {
      kind: z.literal('peierls-nabarro'),
      coreSize: describe(length, { label: 'Core size', symbol: 'δ' }).default(0.5),
      poissonRatio: quantity({ label: 'Poisson’s ratio', symbol: 'ν', above: -1, below: 0.5 }).default(0),
      averaging: choice(
        { label: 'Average over cells', advanced: true },
        {
          auto: 'Sum the aliases if δ is under two cells',
          'one-term': 'One term (43)',
          'alias-sum': 'Sum of aliases (42)',
        },
      ).default('auto'),
    },
  ),
  group(
    { label: 'Formula' },
    {
      kind: z.literal('formula'),
      formula: text({
        label: 'Kernel',
        symbol: 'c⁰(x, y)',
        help: `The speed that a unit of slipped area causes at (x, y). ${FORMULA_HELP}`,
      }).default('(x^2 + y^2 - 0.5) / (4*pi*(x^2 + y^2 + 0.25)^2.5)'),
      coreSize: describe(length, {
        label: 'Core size',
        symbol: 'δ',
        help: 'Only for the reliability ratio.',
      }).default(0.5),
      images: integer({ label: 'Periodic images on each side', min: 0, max: 20, advanced: true }).default(3),
      zeroMean: flag({
        label: 'Remove the mean',
        advanced: true,
        help: 'Uniform slip causes no stress. This also makes up for the images that are left out.',
      }).default(true),
    },
  ),
]);

export const schema = z.strictObject({
  box: group(
    {
      label: 'Periodic box',
      wizardStep: 'geometry',
      help: 'Centred on the origin. All lengths share one arbitrary unit.',
    },
    {
      size: pair({ label: 'Size' }, length).default([6, 6]),
      nodes: pair({ label: 'Nodes' }, wholeNumber({ min: 8, max: 8192 })).default([150, 150]),
    },
  ).prefault({}),
  initial: initial.prefault({ kind: 'drawing' }),
  kernel: kernel.prefault({ kind: 'peierls-nabarro' }),
  loading: group(
    { label: 'Loading', wizardStep: 'loading' },
    {
      stress: quantity({
        label: 'Applied stress',
        min: -1e9,
        max: 1e9,
        help: 'As the speed that it gives a line. Positive values spread the slip.',
      }).default(0),
      time: quantity({
        label: 'End time',
        symbol: 'T',
        min: 1e-18,
        max: 1e18,
        help: 'Scaled by the mobility and the shear modulus.',
      }).default(2),
    },
  ).prefault({}),
  study: variants({ label: 'Study', wizardStep: 'loading' }, 'kind', [
    group({ label: 'One run' }, { kind: z.literal('single') }),
    group(
      { label: 'Convergence study', help: 'The spacing and the step halve from one grid to the next.' },
      { kind: z.literal('convergence'), levels: integer({ label: 'Grids', min: 3, max: 8 }).default(4) },
    ),
  ]).prefault({ kind: 'single' }),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      step: variants({ label: 'Time step' }, 'rule', [
        group({ label: 'From the present largest speed' }, { rule: z.literal('adaptive') }),
        group({ label: 'From the kernel’s L¹ norm (Theorem 2)' }, { rule: z.literal('kernel-norm') }),
        group({ label: 'From the discrete kernel’s L¹ norm' }, { rule: z.literal('discrete-norm') }),
        group(
          { label: 'Fixed' },
          {
            rule: z.literal('fixed'),
            size: quantity({ label: 'Step', symbol: 'Δt', above: 0 }).default(0.05),
          },
        ),
      ]).prefault({ rule: 'adaptive' }),
      hamiltonian: choice(
        { label: 'Upwind gradient' },
        { 'osher-sethian': 'Osher–Sethian', 'rouy-tourin': 'Rouy–Tourin' },
      ).default('osher-sethian'),
      reinitialiseEvery: integer({
        label: 'Steps between reinitialisations',
        min: 0,
        max: 1e9,
        help: 'Resets u to the distance from the front. 0 never does.',
      }).default(0),
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      fronts: integer({
        label: 'Stored fronts and fields',
        min: 1,
        max: 1000,
        help: 'Evenly spread in time, and drawn over each other.',
      }).default(10),
      rows: integer({ label: 'Rows of the curves', min: 1, max: 100_000 }).default(200),
      levels: list(
        { label: 'Levels of u to draw', advanced: true },
        quantity({ label: 'Level' }).default(0),
        { max: 9 },
      ).default([0]),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Box = Parameters['box'];
export type Shape = z.output<typeof shape>;
