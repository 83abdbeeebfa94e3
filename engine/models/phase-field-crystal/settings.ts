/** The parameters that the family's models have in common. */
import { z } from 'zod';
import {
  bounded,
  group,
  integer,
  list,
  pair,
  quantity,
  triple,
  variants,
  type FieldInfo,
} from '../../declaration/fields';

export const LENGTH = bounded({ min: 1, max: 1e5 });
export const LENGTH_HELP = 'The lattice constant is 7.255 (triangular), 6.283 (square) or 8.886 (BCC).';

export const box = pair(
  { label: 'Box', symbol: 'L', help: `Lengths are dimensionless. ${LENGTH_HELP}` },
  LENGTH,
);

export const depth = quantity({ label: 'Depth (BCC only)', min: 1, max: 1e5, help: 'The box along z.' });

const planeNucleus = {
  centre: pair({ label: 'Centre', help: 'From the corner of the box.' }).default([50, 50]),
  radius: quantity({ label: 'Radius', above: 0, max: 1e5 }).default(25),
  angle: quantity({ label: 'Rotation', symbol: 'θ', unit: '°', min: -180, max: 180 }).default(0),
};

const NUCLEUS: FieldInfo = { label: 'Nucleus', sketch: { shape: 'disc', box: 'box', angle: 'angle' } };

const NUCLEI: FieldInfo = {
  label: 'Nuclei',
  help: 'Where nuclei overlap the nearer centre wins, so large ones fill the box with grains.',
};

export const planeNuclei = list(NUCLEI, group(NUCLEUS, planeNucleus), { max: 500 });

export const nuclei = list(
  NUCLEI,
  group(NUCLEUS, {
    ...planeNucleus,
    z: quantity({
      label: 'Centre along z',
      advanced: true,
      help: 'BCC only. By default, half the depth.',
    }).optional(),
    axis: triple({ label: 'Rotation axis', advanced: true, help: 'BCC only. By default, z.' }).optional(),
  }),
  { max: 500 },
);

export const BICRYSTAL: FieldInfo = {
  label: 'Bicrystal',
  help: 'Two symmetric tilt boundaries in a box that fits both grains. Each grain is turned by θ, where tan θ is n/(√3 m) for the triangular lattice and n/m for the square one.',
};

export const bicrystal = group(BICRYSTAL, {
  start: z.literal('bicrystal'),
  n: integer({ label: 'Index n', min: 0, max: 1000 }).default(2),
  m: integer({ label: 'Index m', min: 1, max: 1000 }).default(4),
  repeats: integer({ label: 'Periods across each grain', min: 1, max: 10_000 }).default(4),
  rows: integer({ label: 'Periods along the boundary', min: 1, max: 10_000 }).default(1),
  liquidGap: quantity({ label: 'Liquid at each boundary', min: 0, max: 1000, help: 'Its width.' }).default(0),
});

export const densityCoefficients = {
  lambda: quantity({ label: 'Liquid stiffness', symbol: 'λ', above: 0, max: 10 }).default(0.6),
  kappa: quantity({ label: 'Crystal stiffness', symbol: 'κ', above: 0, max: 10 }).default(0.46),
  delta: quantity({ label: 'Cubic coefficient', symbol: 'δ', min: 0, max: 5 }).default(1),
  mobility: quantity({ label: 'Mobility', symbol: 'M', above: 0, max: 100 }).default(0.66),
  meanDensity: quantity({
    label: 'Mean density',
    symbol: 'Ψ₀',
    min: -3,
    max: 3,
    help: 'With the default coefficients, 0.82 freezes wholly and 0.849 grows dendrites.',
  }).default(0.82),
};

export function timeSettings(
  end: number,
  step: number,
): z.ZodPrefault<z.ZodObject<Record<'end' | 'step', z.ZodDefault<z.ZodNumber>>, z.core.$strict>> {
  return group(
    { label: 'Time', wizardStep: 'loading', help: 'Time is dimensionless.' },
    {
      end: quantity({ label: 'End time', symbol: 't', above: 0, max: 1e8 }).default(end),
      step: quantity({ label: 'Time step', symbol: 'Δt', min: 1e-6, max: 100 }).default(step),
    },
  ).prefault({});
}

export const outputSettings = {
  records: integer({
    label: 'Rows of the history',
    min: 1,
    max: 100_000,
    help: 'At most one for every 10 time steps, besides the initial state.',
  }).default(50),
  fieldFrames: integer({
    label: 'Stored field frames',
    min: 1,
    max: 10_000,
    help: 'Spread evenly over the run, besides the initial state.',
  }).default(10),
};

export const windowShape = {
  centre: pair({ label: 'Centre', help: 'From the corner of the box. A window may cross its edge.' }).default(
    [0, 0],
  ),
  size: pair({ label: 'Size', help: 'A window as large as the box spans it.' }, LENGTH).default([100, 100]),
};

export const zoomShape = {
  centre: pair({ label: 'Centre', help: 'From the corner of the box.' }).default([100, 100]),
  size: pair({ label: 'Size' }, bounded({ min: 5, max: 400 })).default([120, 120]),
};

export const ZOOM: FieldInfo = {
  label: 'Patch of atoms',
  help: 'The density in a rectangle, drawn over the fields of a box that is too large to show it everywhere.',
};

const cutoff = quantity({
  label: 'Cut-off',
  min: 0,
  max: 0.01,
  advanced: true,
  provenance: 'project choice',
  help: 'The tail of the kernel is dropped below this share of its peak.',
}).default(1e-7);

export const kernel = variants({ label: 'Convolution kernel' }, 'form', [
  group({ label: 'Whole, by a padded FFT', help: 'Exact, and the fastest.' }, { form: z.literal('fft') }),
  group(
    { label: 'Truncated SVD', help: 'A sum of passes along rows and columns.' },
    { form: z.literal('svd'), rank: integer({ label: 'Rank', min: 1, max: 256 }).default(12), cutoff },
  ),
  group(
    { label: 'Sparse', help: 'A direct sum over the entries that matter.' },
    { form: z.literal('sparse'), cutoff },
  ),
]).prefault({ form: 'fft' });
