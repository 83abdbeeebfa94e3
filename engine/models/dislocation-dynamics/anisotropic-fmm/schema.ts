import { z } from 'zod';
import { elasticitySchema } from '../../../crystal/material';
import {
  bounded,
  choice,
  describe,
  file,
  flag,
  group,
  integer,
  list,
  quantity,
  triple,
  variants,
  wholeNumber,
} from '../../../declaration/fields';
import { TENSOR_COMPONENTS } from '../../../declaration/outputs';
import { MAX_SEED } from '../../../numerics/random';

export const MAX_ORDER = 14;
export const MAX_GAP = 5;

const coordinate = bounded({ min: -1e8, max: 1e8 });
const place = (label: string): ReturnType<typeof triple> => triple({ label, unit: 'nm' }, coordinate);
const length = (label: string, symbol?: string, help?: string): z.ZodNumber =>
  quantity({ label, symbol, help, unit: 'nm', min: 1e-3, max: 1e8 });
const burgersVector = triple(
  { label: 'Burgers vector', symbol: 'b', unit: 'nm' },
  bounded({ min: -1e3, max: 1e3 }),
);
const sides = integer({ label: 'Segments in a loop', min: 3, max: 100_000 });
const six = (
  entry: z.ZodNumber,
): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber, z.ZodNumber, z.ZodNumber, z.ZodNumber], null> =>
  z.tuple([entry, entry, entry, entry, entry, entry]);

const truncation = {
  truncation: choice(
    { label: 'Truncation', advanced: true },
    { triangular: 'Triangular: |α| + |β| ≤ p', rectangular: 'Rectangular: |α| ≤ m, |β| ≤ p − m' },
  ).default('triangular'),
  momentOrder: integer({
    label: 'Order of the moments',
    symbol: 'm',
    min: 0,
    max: MAX_ORDER,
    advanced: true,
    help: 'For rectangular truncation. Without it, half of the order, rounded up.',
  }).optional(),
};

const geometry = variants({ label: 'Dislocations', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Cloud of random glide loops' },
    {
      kind: z.literal('loop-cloud'),
      loops: integer({ label: 'Loops', min: 1, max: 200_000 }).default(500),
      sides: sides.default(6),
      radius: length('Loop radius').default(40),
      size: length('Edge of the cube').default(1000),
      systems: choice(
        { label: 'Slip systems' },
        { 'bcc-110': 'BCC {110}⟨111⟩', 'fcc-octahedral': 'FCC {111}⟨110⟩' },
      ).default('bcc-110'),
      burgersLength: quantity({
        label: 'Burgers vector',
        symbol: 'b',
        unit: 'nm',
        min: 1e-3,
        max: 1e3,
        provenance: 'recalled',
      }).default(0.2725),
      seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
    },
  ),
  group(
    { label: 'Circular loops' },
    {
      kind: z.literal('loops'),
      loops: list(
        { label: 'Loops' },
        group(
          { label: 'Loop' },
          {
            centre: place('Centre').default([0, 0, 0]),
            normal: triple(
              { label: 'Normal', help: 'The side that it points to slips by the Burgers vector.' },
              coordinate,
            ).default([0, 0, 1]),
            radius: length('Radius').default(50),
            burgers: burgersVector.default([0.25, 0, 0]),
            sides: sides.default(48),
          },
        ),
        { max: 10_000 },
      ).prefault([{}]),
    },
  ),
  group(
    { label: 'Polygons' },
    {
      kind: z.literal('polygons'),
      polygons: list(
        { label: 'Polygons' },
        group(
          { label: 'Polygon' },
          {
            corners: list(
              { label: 'Corners', help: 'In the sense of the line. The last is joined to the first.' },
              place('Corner').default([0, 0, 0]),
              { min: 3, max: 100_000 },
            ).default([
              [0, 0, 0],
              [0, 100, 0],
              [100, 0, 0],
            ]),
            burgers: burgersVector.default([0.25, 0, 0]),
          },
        ),
        { max: 10_000 },
      ).prefault([{}]),
    },
  ),
  group(
    { label: 'ParaDiS data file' },
    {
      kind: z.literal('file'),
      file: file({ label: 'Network', extensions: ['data'] }),
      burgersLength: quantity({
        label: 'Burgers vector',
        symbol: 'b',
        unit: 'nm',
        min: 1e-3,
        max: 1e3,
        help: 'The unit of length in the file: burgMag in the control file.',
      }).default(0.255),
    },
  ),
  group(
    {
      label: 'Error study of two cells',
      help: 'The paper’s test: a loop through the face centres of one cell, seen from another. Only the material applies to it.',
    },
    {
      kind: z.literal('cell-pair'),
      halfSize: length('Half size of a cell', 'd').default(50),
      separation: quantity({
        label: 'Distance between the centres',
        symbol: 'L',
        unit: 'd',
        min: 2.5,
        max: 1000,
      }).default(4),
      burgers: burgersVector.default([-0.05, 0.2, 0.3]),
      firstOrder: integer({ label: 'First order', symbol: 'p', min: 1, max: MAX_ORDER }).default(2),
      lastOrder: integer({ label: 'Last order', symbol: 'p', min: 1, max: MAX_ORDER }).default(7),
      ...truncation,
      mapPoints: integer({ label: 'Points along each edge of the error map', min: 2, max: 32 }).default(10),
    },
  ),
]);

const stiffnessRow = six(bounded({ min: -1e8, max: 1e8 }));
const MOLYBDENUM = { symmetry: 'cubic', c11: 460_000, c12: 176_000, c44: 110_000 } as const;

const material = group(
  { label: 'Crystal', wizardStep: 'material' },
  {
    elasticity: variants({ label: 'Elasticity' }, 'symmetry', [
      ...elasticitySchema.options,
      group(
        { label: 'Any symmetry' },
        {
          symmetry: z.literal('general'),
          rows: describe(
            z.tuple([stiffnessRow, stiffnessRow, stiffnessRow, stiffnessRow, stiffnessRow, stiffnessRow]),
            {
              label: 'Stiffness',
              unit: 'MPa',
              editor: 'matrix',
              help: 'Voigt’s symmetric matrix, in the order 11, 22, 33, 23, 13, 12.',
            },
          ).default([
            [460_000, 176_000, 176_000, 0, 0, 0],
            [176_000, 460_000, 176_000, 0, 0, 0],
            [176_000, 176_000, 460_000, 0, 0, 0],
            [0, 0, 0, 110_000, 0, 0],
            [0, 0, 0, 0, 110_000, 0],
            [0, 0, 0, 0, 0, 110_000],
          ]),
        },
      ),
    ]).prefault(MOLYBDENUM),
    orientation: triple(
      {
        label: 'Orientation',
        unit: '°',
        components: ['φ₁', 'Φ', 'φ₂'],
        help: 'Bunge’s angles. Loops and files are given in the sample’s axes.',
      },
      bounded({ min: -360, max: 360 }),
    ).default([0, 0, 0]),
    coreRadius: quantity({
      label: 'Core radius',
      symbol: 'a',
      unit: 'nm',
      min: 1e-4,
      max: 1e4,
      provenance: 'project choice',
      help: 'Of the non-singular theory of Cai and others: rc in ParaDiS. Forces depend on its logarithm.',
    }).default(1),
  },
);

const loading = group(
  { label: 'Load', wizardStep: 'loading' },
  {
    stress: describe(six(bounded({ min: -1e6, max: 1e6 })), {
      label: 'Uniform applied stress',
      unit: 'MPa',
      components: TENSOR_COMPONENTS,
    }).default([0, 0, 0, 0, 0, 0]),
  },
);

const method = variants({ label: 'Method' }, 'kind', [
  group(
    { label: 'Multipoles, to a tolerance' },
    {
      kind: z.literal('automatic'),
      tolerance: quantity({
        label: 'Tolerance',
        unit: '%',
        min: 0.01,
        max: 50,
        help: 'For the r.m.s. error of the far field. The error of the whole stress is smaller.',
      }).default(5),
      allowDirect: flag({ label: 'Sum directly where that is faster' }).default(true),
    },
  ),
  group(
    { label: 'Multipoles, with a given tree' },
    {
      kind: z.literal('fixed'),
      order: integer({ label: 'Order', symbol: 'p', min: 1, max: MAX_ORDER }).default(5),
      gap: integer({
        label: 'Gap',
        symbol: 'g',
        unit: 'cells',
        min: 1,
        max: MAX_GAP,
        help: 'Cells this near are summed directly. The paper has 1, which is too few off the axis.',
      }).default(2),
      leaves: integer({ label: 'Leaves along each edge', min: 3, max: 64 }).default(8),
      ...truncation,
    },
  ),
  group({ label: 'Direct sum' }, { kind: z.literal('direct') }),
  group(
    { label: 'Direct sum within a cutoff' },
    {
      kind: z.literal('cutoff'),
      radius: length(
        'Cutoff',
        undefined,
        'In a file’s periodic box, the nearest image of each segment counts. What lies beyond is left out.',
      ).default(1000),
    },
  ),
]);

const solver = group(
  { label: 'Solver', wizardStep: 'solver' },
  {
    method: method.prefault({ kind: 'automatic' }),
    pairAccuracy: quantity({
      label: 'Accuracy of one pair',
      min: 1e-12,
      max: 1e-2,
      advanced: true,
      help: 'What quadrature and the table of the Green’s function aim at. At most a twentieth of the tolerance is used. The table stops at about 10⁻⁷.',
    }).default(1e-3),
    derivatives: choice(
      { label: 'Derivatives of the Green’s function', advanced: true },
      { cosine: 'By the cosine (Appendix C)', angle: 'By the angle (Appendix B)' },
    ).default('cosine'),
  },
);

const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    forces: flag({ label: 'Forces on the lines' }).default(true),
    grid: triple({ label: 'Points of the stress field' }, wholeNumber({ min: 1, max: 1024 })).default([
      96, 96, 5,
    ]),
    lineFrom: describe(place('Start of the stress profile'), {
      label: 'Start of the stress profile',
      help: 'Without both ends, it runs along x through the middle.',
    }).optional(),
    lineTo: place('End of the stress profile').optional(),
    linePoints: integer({ label: 'Points of the profile', min: 2, max: 100_000 }).default(400),
    points: list({ label: 'More field points' }, place('Point').default([0, 0, 0]), {
      min: 0,
      max: 100_000,
    }).default([]),
    isotropic: flag({
      label: 'Compare with isotropic moduli',
      help: 'Repeats the run with Voigt’s average of the stiffness.',
    }).default(false),
  },
);

export const schema = z.strictObject({
  geometry: geometry.prefault({ kind: 'loop-cloud' }),
  material: material.prefault({}),
  loading: loading.prefault({}),
  solver: solver.prefault({}),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Geometry<Kind> = Extract<Parameters['geometry'], { kind: Kind }>;
