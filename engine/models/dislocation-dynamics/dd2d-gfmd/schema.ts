import { z } from 'zod';
import {
  choice,
  describe,
  file,
  group,
  integer,
  list,
  quantity,
  variants,
} from '../../../declaration/fields';
import { TABLE_EXTENSIONS } from '../../../formats/number-table';
import { MAX_SEED } from '../../../numerics/random';
import { defectFields, DRAG, glideFields, material, MAX_SPEED, output, placedIn } from '../dd2d-core/schema';

const length = (label: string, help?: string): z.ZodNumber =>
  quantity({ label, help, unit: 'µm', min: 1e-3, max: 1000 });
const height = (label: string): z.ZodNumber => quantity({ label, unit: 'nm', above: 0, max: 1e5 });

const layer = group(
  {
    label: 'Layer',
    help: 'It repeats along x, and y is the height above its bottom.',
    wizardStep: 'geometry',
  },
  {
    period: length('Period').default(12),
    height: length(
      'Height',
      'In a half-space, the depth down to which there are sources and obstacles.',
    ).default(6),
    bottom: choice(
      { label: 'Bottom' },
      { fixed: 'Fixed', sliding: 'Slides along x', free: 'Free', 'half-space': 'None: a half-space' },
    ).default('fixed'),
    nodes: integer({ label: 'Nodes on each face', min: 16, max: 65_536 }).default(512),
  },
).prefault({});

const contact = choice({ label: 'Contact' }, { sticking: 'Sticking', frictionless: 'Frictionless' });

const indenter = variants({ label: 'Rigid indenter', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Flat punch', help: 'In the middle of the period. All of it stays in contact.' },
    { kind: z.literal('flat'), width: length('Width').default(1), contact: contact.default('sticking') },
  ),
  group(
    { label: 'Sinusoid' },
    {
      kind: z.literal('sinusoid'),
      amplitude: height('Amplitude').default(10),
      waves: integer({ label: 'Waves in a period', min: 1, max: 4096 }).default(1),
      contact: contact.default('frictionless'),
    },
  ),
  group(
    { label: 'Rough', help: 'A self-affine profile with random phases.' },
    {
      kind: z.literal('rough'),
      roughness: height('Root-mean-square height').default(10),
      hurst: quantity({ label: 'Hurst exponent', min: 0, max: 1, provenance: 'illustrative' }).default(0.8),
      longest: length('Longest wavelength').default(3),
      shortest: length('Shortest wavelength').default(0.2),
      seed: integer({ label: 'Realisation of the profile', min: 1, max: MAX_SEED }).default(1),
      contact: contact.default('frictionless'),
    },
  ),
  group(
    {
      label: 'From a file',
      help: 'A profile that is shorter than the period is centred, and nothing touches beside it.',
    },
    {
      kind: z.literal('file'),
      path: file({
        label: 'Profile',
        help: 'Two columns: x in µm, and the height of the indenter’s lower surface.',
        extensions: TABLE_EXTENSIONS,
      }),
      heightUnit: choice({ label: 'Unit of the heights' }, { um: 'µm', nm: 'nm' }).default('um'),
      contact: contact.default('frictionless'),
    },
  ),
  group({ label: 'None' }, { kind: z.literal('none') }),
]).prefault({ kind: 'flat' });

const placed = placedIn({ box: ['layer.period', 'layer.height'] }, [1, 1]);

const defects = group(
  { label: 'Sources and obstacles', wizardStep: 'material' },
  {
    ...defectFields,
    planeSpacing: defectFields.planeSpacing.default(200),
    sourceDensity: defectFields.sourceDensity.default(30),
    nucleationTime: defectFields.nucleationTime.default(0.1),
    obstacleDensity: defectFields.obstacleDensity.default(30),
  },
).prefault({});

const loading = variants({ label: 'Loading', wizardStep: 'loading' }, 'kind', [
  group(
    { label: 'To a depth', help: 'For an indenter on a layer.' },
    {
      kind: z.literal('depth'),
      depth: quantity({ label: 'Final depth', unit: 'nm', min: 0, max: 1e5 }).default(100),
      rate: quantity({
        label: 'Speed of the indenter',
        unit: 'µm/s',
        min: 1e-3,
        max: 1e9,
        provenance: 'project choice',
      }).default(4e4),
    },
  ),
  group(
    { label: 'To a pressure', help: 'For an indenter on a half-space.' },
    {
      kind: z.literal('pressure'),
      pressure: quantity({ label: 'Final force over the period', unit: 'MPa', min: 0, max: 1e5 }).default(50),
      rate: quantity({
        label: 'Its rate',
        unit: 'MPa/s',
        min: 1e-3,
        max: 1e15,
        provenance: 'project choice',
      }).default(5e7),
    },
  ),
  group(
    { label: 'For a time', help: 'Without an indenter.' },
    {
      kind: z.literal('time'),
      duration: quantity({ label: 'Duration', unit: 'ns', min: 0, max: 1e9 }).default(500),
    },
  ),
]).prefault({ kind: 'depth' });

const patchFields = {
  face: choice({ label: 'Face' }, { top: 'Top', bottom: 'Bottom' }).default('top'),
  direction: choice({ label: 'Component' }, { x: 'Along x', y: 'Along y' }).default('y'),
  from: quantity({ label: 'From', unit: 'periods', min: 0, max: 1 }).default(0),
  to: quantity({ label: 'To', unit: 'periods', min: 0, max: 1 }).default(1),
  waves: integer({
    label: 'Sine waves in a period',
    help: 'With 0 the value is uniform.',
    min: 0,
    max: 4096,
  }).default(0),
};

const patches = list(
  {
    label: 'Conditions on parts of a face',
    help: 'Each grows with the load, and replaces the bottom’s condition and earlier entries where it applies. A flat punch replaces them all.',
    wizardStep: 'loading',
  },
  variants({ label: 'Condition' }, 'kind', [
    group(
      { label: 'Traction' },
      {
        kind: z.literal('traction'),
        ...patchFields,
        traction: quantity({ label: 'Final traction', unit: 'MPa', min: -1e5, max: 1e5 }).default(0),
      },
    ),
    group(
      { label: 'Displacement' },
      {
        kind: z.literal('displacement'),
        ...patchFields,
        displacement: quantity({ label: 'Final displacement', unit: 'nm', min: -1e5, max: 1e5 }).default(0),
      },
    ),
  ]),
  { min: 0, max: 100 },
).default([]);

const glide = group(
  { label: 'Glide', wizardStep: 'solver' },
  {
    drag: quantity({ ...DRAG, provenance: 'project choice' }).default(1e-4),
    maxSpeed: quantity({ ...MAX_SPEED, provenance: 'project choice' }).default(20),
    timeStep: describe(glideFields.timeStep, {
      label: 'Time step',
      symbol: 'Δt',
      unit: 'ns',
      help: 'The paper’s step jumps over the locks between slip systems. A shorter one resolves them, and can raise the pressure greatly.',
    }).default(2.5),
    captureDistance: glideFields.captureDistance,
  },
).prefault({});

const solver = group(
  { label: 'Image field', wizardStep: 'solver' },
  {
    method: choice(
      {
        label: 'Method',
        help: 'Both kinds of finite elements give the same solution. The sparse factors need a flat punch or no indenter.',
      },
      {
        green: 'Green’s function dynamics',
        elements: 'Finite elements, sparse factors',
        'condensed-elements': 'Finite elements, condensed onto the faces',
      },
    ).default('green'),
    tolerance: quantity({
      label: 'Tolerance of the relaxation',
      help: 'The largest residual traction over the mean contact pressure.',
      min: 1e-11,
      max: 1e-2,
      advanced: true,
      provenance: 'project choice',
    }).default(1e-6),
  },
).prefault({});

export const schema = z.strictObject({
  layer,
  indenter,
  placed,
  material,
  defects,
  loading,
  patches,
  glide,
  solver,
  output,
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
