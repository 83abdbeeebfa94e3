/** Where a case's microstructure comes from. */
import { z } from 'zod';
import {
  bounded,
  choice,
  group,
  integer,
  list,
  quantity,
  triple,
  variants,
  wholeNumber,
} from '../declaration/fields';
import { MAX_SEED } from '../numerics/random';
import { fileGeometrySchema } from './file-geometry';
import { eulerSchema as euler, polycrystalChoices } from './generator-schema';
import { operationsSchema } from './operations-schema';

const size = triple(
  {
    label: 'Grid',
    unit: 'voxels',
    help: 'Any size works, primes too. Use 1 along z for a columnar, 2D structure.',
  },
  wholeNumber({ min: 1, max: 8192 }),
);

const spacing = triple({ label: 'Voxel size', unit: 'µm' }, bounded({ min: 1e-6, max: 1e9 })).default([
  1, 1, 1,
]);

const voronoi = group(
  { label: 'Generated polycrystal', help: 'Periodic Voronoi or Laguerre grains.' },
  {
    source: z.literal('voronoi'),
    size: size.default([16, 16, 16]),
    spacing,
    grains: integer({ label: 'Grains', min: 1, max: 1_000_000 }).default(64),
    seed: integer({ label: 'Random seed', min: 1, max: MAX_SEED }).default(1),
    voids: integer({ label: 'Spherical voids', min: 0, max: 100_000, advanced: true }).default(0),
    porosity: quantity({
      label: 'Void volume fraction',
      symbol: 'f',
      above: 0,
      max: 0.3,
      advanced: true,
      help: 'Used when there are voids.',
    }).default(0.04),
    ...polycrystalChoices,
    operations: operationsSchema,
  },
);

const layer = group(
  { label: 'Layer' },
  {
    phase: integer({
      label: 'Phase',
      min: 1,
      max: 100,
      help: 'Its place in the list of materials, from 1.',
    }).default(1),
    thickness: quantity({ label: 'Relative thickness', above: 0 }).default(1),
    euler,
  },
);

const laminate = group(
  { label: 'Laminate' },
  {
    source: z.literal('laminate'),
    size: size.default([1, 1, 32]),
    spacing,
    normal: choice({ label: 'Layer normal' }, { x: 'x', y: 'y', z: 'z' }).default('z'),
    layers: list({ label: 'Layers' }, layer, { max: 100 }).prefault([{}, { euler: [0, 45, 0] }]),
  },
);

const inclusion = group(
  { label: 'One void or inclusion', help: 'An ellipsoid in the middle of a single crystal.' },
  {
    source: z.literal('inclusion'),
    size: size.default([32, 32, 32]),
    spacing,
    content: choice({ label: 'Content' }, { void: 'Void', inclusion: 'A second phase' }).default('void'),
    fraction: quantity({ label: 'Volume fraction', symbol: 'f', above: 0, below: 1 }).default(0.04),
    aspect: triple(
      { label: 'Shape', help: 'The relative lengths of its axes.' },
      bounded({ min: 0.01, max: 100 }),
    ).default([1, 1, 1]),
    euler,
    inclusionEuler: triple({
      label: 'Bunge angles of the inclusion',
      unit: '°',
      components: ['φ1', 'Φ', 'φ2'],
    }).default([0, 0, 0]),
  },
);

const singleCrystal = group({ label: 'Single crystal' }, { source: z.literal('single-crystal'), euler });

export const geometrySchema = variants(
  { label: 'Microstructure', editor: 'microstructure', wizardStep: 'geometry' },
  'source',
  [voronoi, fileGeometrySchema, laminate, inclusion, singleCrystal],
);

export type Geometry = z.output<typeof geometrySchema>;
export type VoronoiGeometry = z.output<typeof voronoi>;
export type LaminateGeometry = z.output<typeof laminate>;
export type InclusionGeometry = z.output<typeof inclusion>;
