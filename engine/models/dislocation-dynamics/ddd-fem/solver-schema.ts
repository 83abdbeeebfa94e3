import { z } from 'zod';
import { choice, flag, group, integer, quantity, variants } from '../../../declaration/fields';

const theory = group(
  { label: 'Layered theory' },
  {
    method: z.literal('theory'),
    forces: flag({ label: 'Compute the force on the lines' }).default(true),
    harmonics: integer({
      label: 'Most harmonics along a side',
      help: 'The series takes as many as each height needs. Heights that need more than this are left out.',
      min: 8,
      max: 4096,
      advanced: true,
    }).default(1024),
    polygons: choice(
      { label: 'Transform of polygons', advanced: true },
      { edges: 'Exact sum over the edges', cubature: 'Green–Gauss cubature' },
    ).default('edges'),
  },
);

const elements = group(
  { label: 'Finite elements' },
  {
    method: z.literal('elements'),
    steps: integer({
      label: 'Steps of motion',
      help: 'With 0 the lines stay where they are. A run ends early when no line is left to move.',
      min: 0,
      max: 10_000,
    }).default(0),
    endTime: quantity({
      label: 'End time',
      unit: 'ps',
      help: 'The run ends here if it has steps left.',
      above: 0,
      max: 1e15,
    }).default(1e6),
    drag: quantity({ label: 'Drag', symbol: 'B', unit: 'Pa s', min: 1e-9, max: 1e3 }).default(1e-5),
    advance: quantity({
      label: 'Advance per step',
      help: 'Of the fastest point, in spacings of a line’s points.',
      min: 0.02,
      max: 1,
      provenance: 'project choice',
    }).default(0.7),
    restingSpeed: quantity({
      label: 'Speed that counts as rest',
      unit: 'm/s',
      help: 'The run ends when every point is slower.',
      min: 0,
      max: 1e9,
      advanced: true,
    }).default(0),
    rings: integer({
      label: 'Rings across the core',
      symbol: 'm̄',
      min: 1,
      max: 8,
      provenance: 'project choice',
    }).default(2),
    outerRings: integer({
      label: 'Rings beyond the core',
      min: 0,
      max: 4,
      advanced: true,
      provenance: 'project choice',
    }).default(1),
    sectors: integer({
      label: 'Sectors round a line',
      help: 'An even number. It sets the fineness of the whole mesh, whose nodes grow as its cube.',
      min: 8,
      max: 40,
      provenance: 'project choice',
    })
      .multipleOf(2, 'must be even')
      .default(16),
    web: flag({
      label: 'Spider web',
      help: 'Without it, tetrahedra reach up to the lines.',
      advanced: true,
    }).default(true),
    domainRadius: quantity({
      label: 'Radius of the domain integral',
      symbol: 'r_b',
      unit: 'r₀',
      help: 'Its weight is 1 up to half of this.',
      min: 2.5,
      max: 10,
      advanced: true,
      provenance: 'project choice',
    }).default(4),
    tolerance: quantity({
      label: 'Tolerance of equilibrium',
      help: 'In the energy norm, against the lines’ own field.',
      min: 1e-12,
      max: 1e-4,
      advanced: true,
    }).default(1e-5),
    meshSeed: integer({
      label: 'Random seed of the mesh',
      help: 'Runs that differ only in it show the noise of the mesh.',
      min: 1,
      max: 1e6,
      advanced: true,
    }).default(1),
  },
);

export const solver = variants({ label: 'Solver', wizardStep: 'solver' }, 'method', [elements, theory]);

export type TheorySettings = z.output<typeof theory>;
export type ElementSettings = z.output<typeof elements>;
