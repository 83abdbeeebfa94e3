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
import * as shared from '../settings';

const region = { box: shared.box.default([400, 400]), depth: shared.depth.default(100) };

const geometry = variants({ label: 'Initial state', wizardStep: 'geometry' }, 'start', [
  group(
    {
      label: 'Misfit layers',
      help: 'A stretched layer between two compressed ones: four edge dislocations in 2D, two square networks in 3D.',
    },
    {
      start: z.literal('layers'),
      side: quantity({
        label: 'Side of the box',
        symbol: 'L',
        min: 40,
        max: 1e5,
        help: shared.LENGTH_HELP,
      }).default(80 * Math.PI),
      slab: flag({
        label: 'Slab',
        help: 'BCC only: misfit along x alone, so that one point along y is enough.',
      }).default(false),
    },
  ),
  group(
    { label: 'Rotated grains', help: 'Amplitudes describe rotations up to about 10° well.' },
    {
      start: z.literal('nuclei'),
      ...region,
      matrix: choice(
        { label: 'Around the grains' },
        { crystal: 'Unrotated crystal', liquid: 'Liquid' },
      ).default('crystal'),
      nuclei: shared.nuclei.prefault([{ centre: [200, 200], radius: 120, angle: 5 }]),
    },
  ),
  group(
    {
      label: 'Displaced crystal',
      help: 'One period of a sine along x, for elastic constants and relaxation rates.',
    },
    {
      start: z.literal('crystal'),
      ...region,
      scale: quantity({ label: 'Amplitude over its bulk value', min: 0, max: 3 }).default(1),
      gradient: triple(
        {
          label: 'Peak displacement gradient',
          symbol: '∂u/∂x',
          help: 'The x entry stretches; the others shear.',
        },
        z.number().min(-0.1, 'must be at least -0.1').max(0.1, 'must be at most 0.1'),
      ).default([0, 0, 0]),
    },
  ),
]);

export const schema = z.strictObject({
  geometry: geometry.prefault({ start: 'layers' }),
  material: group(
    { label: 'Material', wizardStep: 'material' },
    {
      lattice: choice({ label: 'Lattice' }, { triangular: 'Triangular (2D)', bcc: 'BCC (3D)' }).default(
        'triangular',
      ),
      b0: quantity({ label: 'Temperature coefficient', symbol: 'B₀', min: -1, max: 1 }).default(0.02),
      bx: quantity({ label: 'Elastic coefficient', symbol: 'Bₓ', above: 0, max: 100 }).default(0.98),
      tau: quantity({
        label: 'Cubic coefficient',
        symbol: 'τ',
        min: 0,
        max: 10,
        provenance: 'project choice',
        help: "The paper's 1/3 melts the triangular crystal.",
      }).default(0.5),
      v: quantity({ label: 'Quartic coefficient', symbol: 'v', min: 0.001, max: 10 }).default(1 / 3),
      units: group(
        {
          label: 'Physical units',
          help: 'Gives the results in nm, and adds the stress. The inputs stay dimensionless.',
        },
        {
          latticeConstant: quantity({
            label: 'Lattice constant',
            symbol: 'a',
            unit: 'nm',
            above: 0,
            max: 1e4,
            provenance: 'illustrative',
          }).default(0.2866),
          shearModulus: quantity({
            label: 'Shear modulus',
            symbol: 'C₄₄',
            unit: 'GPa',
            above: 0,
            max: 1e4,
            provenance: 'illustrative',
          }).default(116),
        },
      ).optional(),
    },
  ).prefault({}),
  time: shared.timeSettings(2000, 1),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      spacing: quantity({ label: 'Largest grid spacing', min: 0.1, max: 4 }).default(2),
      points: triple(
        {
          label: 'Grid points',
          advanced: true,
          help: 'Replaces the spacing. z counts only for BCC, and y not for a slab.',
        },
        wholeNumber({ min: 1, max: 100_000 }),
      ).optional(),
      momentum: quantity({
        label: 'Momentum',
        min: 0,
        below: 1,
        help: 'About 0.98, with a time step of 1.2, relaxes a large box far sooner. Time then only counts iterations.',
      }).default(0),
      tolerance: quantity({
        label: 'Residual at which to stop',
        min: 0,
        max: 1,
        help: 'The root mean square of δF/δη*. With 0 the run goes on to the end time.',
      }).default(0),
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      ...shared.outputSettings,
      elasticity: choice(
        {
          label: 'Classical reference',
          help: 'For misfit layers. BCC is anisotropic, with a Zener ratio of 2.',
        },
        { isotropic: 'Isotropic, by periodic images', anisotropic: 'Anisotropic, in Fourier space' },
      ).default('isotropic'),
      zoom: group(shared.ZOOM, {
        ...shared.zoomShape,
        z: quantity({ label: 'Height', min: 0, max: 1e5, help: 'BCC only.' }).default(0),
      }).optional(),
      refinement: integer({
        label: 'Refinement of the fields',
        min: 1,
        max: 16,
        advanced: true,
        help: 'The density is given where the refined spacing is at most 1.5. By default, enough for that unless it takes over 600000 points.',
      }).optional(),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
