/** The parameters that both finite-element models have. */
import { z } from 'zod';
import {
  bounded,
  choice,
  file,
  flag,
  group,
  integer,
  list,
  quantity,
  text,
  triple,
  variants,
  wholeNumber,
} from '../../../declaration/fields';
import { FACE_HELP } from '../../../fem/conditions';
import { eulerSchema } from '../../../microstructure/generator-schema';
import { geometrySchema } from '../../../microstructure/geometry';
import { MAX_SEED } from '../../../numerics/random';

const MESH_EXTENSIONS = ['msh', 'inp'];

const orientations = {
  orientations: list(
    {
      label: 'Orientations',
      help: 'Of the first grains, in order. The others are the file’s own, or random.',
    },
    eulerSchema,
    { min: 0, max: 100_000 },
  ).default([]),
  seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
};

const bricks = group(
  { label: 'Brick-shaped grains', help: 'Grains are numbered with x fastest.' },
  {
    source: z.literal('bricks'),
    grains: triple({ label: 'Grains' }, wholeNumber({ min: 1, max: 100 })).default([2, 2, 2]),
    divisions: integer({ label: 'Elements along a grain', min: 1, max: 50 }).default(1),
    box: triple({ label: 'Size', unit: 'µm' }, bounded({ min: 1e-3, max: 1e9 })).default([1, 1, 1]),
    ...orientations,
  },
);

const meshFile = group(
  { label: 'Mesh file', help: 'Tetrahedra or bricks from Gmsh, Neper or Abaqus.' },
  {
    source: z.literal('mesh'),
    path: file({ label: 'File', extensions: MESH_EXTENSIONS }),
    scale: quantity({ label: 'The file’s unit of length', unit: 'µm', min: 1e-6, max: 1e9 }).default(1),
    ...orientations,
  },
);

const bicrystal = group(
  { label: 'Bicrystal', help: 'Two cubes of 1 µm, one above the other, in 640 tetrahedra.' },
  {
    source: z.literal('bicrystal'),
    lower: eulerSchema.meta({ ...eulerSchema.unwrap().meta(), title: 'Bunge angles below' }),
    upper: triple({ label: 'Bunge angles above', unit: '°', components: ['φ1', 'Φ', 'φ2'] }).default([
      0, 90, 0,
    ]),
  },
);

export const specimenSchema = variants({ label: 'Specimen', wizardStep: 'geometry' }, 'source', [
  bicrystal,
  bricks,
  meshFile,
  ...geometrySchema.options,
]);
export type SpecimenGeometry = z.output<typeof specimenSchema>;

const face = (name: string): z.ZodDefault<z.ZodString> =>
  text({ label: 'Face', help: FACE_HELP }).default(name);

const support = group(
  { label: 'Support' },
  {
    face: face('z0'),
    directions: choice(
      { label: 'Held along' },
      { x: 'x', y: 'y', z: 'z', xy: 'x and y', xz: 'x and z', yz: 'y and z', xyz: 'x, y and z' },
    ).default('xyz'),
  },
);

const load = group(
  { label: 'Load' },
  {
    face: face('z1'),
    direction: choice({ label: 'Direction' }, { x: 'x', y: 'y', z: 'z' }).default('z'),
    kind: choice(
      { label: 'Kind' },
      {
        displacement: 'Displacement (µm)',
        strain: 'Displacement over the specimen’s length',
        traction: 'Dead traction (MPa)',
        force: 'Dead force (mN)',
      },
    ).default('strain'),
    value: quantity({
      label: 'Value',
      min: -1e12,
      max: 1e12,
      help: 'It is multiplied by the load history.',
    }).default(0.01),
  },
);

const conditions = {
  supports: list({ label: 'Supports' }, support, { min: 0, max: 16 }).prefault(
    (['x', 'y', 'z'] as const).map((axis) => ({ face: `${axis}0`, directions: axis })),
  ),
  loads: list({ label: 'Loads', help: 'The first is the one that is plotted.' }, load, { max: 12 }).prefault([
    {},
  ]),
};

export const conditionsSchema = group({ label: 'Boundary conditions', wizardStep: 'loading' }, conditions);
export type Conditions = z.output<typeof conditionsSchema>;

export const fBar = flag({
  label: 'F-bar',
  help: 'Averages the dilatation over a brick, or over sibling tetrahedra, against locking.',
});
export const equilibriumTolerance = quantity({
  label: 'Tolerance of equilibrium',
  min: 1e-10,
  max: 1e-3,
  advanced: true,
});
export const method = choice(
  { label: 'Equilibrium iteration' },
  { newton: 'Newton', broyden: 'Broyden, on a kept factorisation' },
);
