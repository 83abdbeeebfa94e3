/** A microstructure that comes from a file, with the choices that the file leaves open. */
import { z } from 'zod';
import {
  bounded,
  choice,
  file,
  group,
  integer,
  list,
  quantity,
  triple,
  variants,
  wholeNumber,
} from '../declaration/fields';
import { MAX_SEED } from '../numerics/random';
import { FRAME_LABELS } from './frames';
import { operationsSchema } from './operations-schema';

export const MAP_EXTENSIONS =
  'ang ctf cpr crc h5oina h5 hdf5 oh5 dream3d vti vtk tesr tess txt csv tsv dat tex png tif tiff'.split(' ');

const image = variants(
  { label: 'Image', advanced: true, help: 'How the pixels of an image become phases and grains.' },
  'segmentation',
  [
    group(
      { label: 'Each grey level or colour is a phase', help: 'Each connected region is a grain.' },
      { segmentation: z.literal('phases') },
    ),
    group({ label: 'Each grey level or colour is a grain' }, { segmentation: z.literal('grains') }),
    group(
      { label: 'Painted colours are phases', help: 'All grey pixels form one more phase.' },
      { segmentation: z.literal('colours') },
    ),
    group(
      {
        label: 'Threshold',
        help: 'Pixels up to the level are the first phase, and brighter ones the second.',
      },
      {
        segmentation: z.literal('threshold'),
        level: quantity({ label: 'Grey level', help: "Without one, Otsu's method chooses it." }).optional(),
      },
    ),
  ],
);

export const frameSchema = choice(
  {
    label: 'Reference frame',
    help: "How the axes of an EBSD file's Euler angles lie in the map. It depends on the microscope's set-up.",
  },
  { auto: "The file's own, or its vendor's usual one", ...FRAME_LABELS },
).default('auto');

export const fileGeometrySchema = group(
  { label: 'From a file', help: 'An EBSD map, a voxel grid, a tessellation or an image.' },
  {
    source: z.literal('file'),
    path: file({ label: 'File', extensions: MAP_EXTENSIONS }),
    frame: frameSchema,
    hexagonalAxis: choice(
      {
        label: 'Hexagonal x axis',
        advanced: true,
        help: "The file's crystal frame. The two differ by 30° about c.",
      },
      { auto: "The format's usual one", a: 'Along a (EDAX, DAMASK, DREAM.3D)', 'a*': 'Along a* (Oxford)' },
    ).default('auto'),
    materialFile: file({
      label: 'DAMASK material file',
      extensions: ['yaml', 'yml'],
      advanced: true,
      help: "Gives the orientation and the phase of each of a grid's material ids.",
    }).optional(),
    sections: list(
      {
        label: 'Further sections',
        advanced: true,
        help: 'Serial sections or images that follow the first along z.',
      },
      file({ label: 'Section', extensions: MAP_EXTENSIONS }),
      { min: 0, max: 8192 },
    ).default([]),
    sectionSpacing: quantity({
      label: 'Distance between sections',
      unit: 'µm',
      min: 1e-6,
      max: 1e9,
      advanced: true,
    }).optional(),
    spacing: triple(
      { label: 'Voxel size', unit: 'µm', advanced: true, help: "Replaces the file's own." },
      bounded({ min: 1e-6, max: 1e9 }),
    ).optional(),
    raster: triple(
      { label: 'Grid for a tessellation', unit: 'voxels', advanced: true },
      wholeNumber({ min: 1, max: 8192 }),
    ).optional(),
    image: image.optional(),
    angleUnit: choice(
      { label: 'Angles in a table', advanced: true },
      { auto: 'By the headings, or else by their range', degrees: 'Degrees', radians: 'Radians' },
    ).default('auto'),
    seed: integer({
      label: 'Random seed',
      min: 1,
      max: MAX_SEED,
      advanced: true,
      help: 'For the orientations of a file that has none.',
    }).default(1),
    operations: operationsSchema,
  },
);

export type FileGeometry = z.output<typeof fileGeometrySchema>;
export type ImageSettings = z.output<typeof image>;

/** The geometry of a file with every choice left at its default. */
export function fileGeometry(path: string, choices: Partial<FileGeometry> = {}): FileGeometry {
  return fileGeometrySchema.parse({ source: 'file', path, ...choices });
}
