/** The choices that shape a generated polycrystal. Their defaults give plain Voronoi grains with random orientations. */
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
} from '../declaration/fields';
import { frameSchema, MAP_EXTENSIONS } from './file-geometry';

export const eulerSchema = triple({
  label: 'Bunge angles',
  unit: '°',
  components: ['φ1', 'Φ', 'φ2'],
}).default([0, 0, 0]);

const sizeSpread = quantity({
  label: 'Spread of sizes',
  symbol: 'σ',
  min: 0,
  max: 1,
  help: 'The standard deviation of ln(diameter) in a log-normal distribution. 0 gives equal grains.',
}).default(0.35);

const sizes = variants({ label: 'Grain sizes' }, 'type', [
  group({ label: 'As random centres give them (Voronoi)' }, { type: z.literal('voronoi') }),
  group(
    { label: 'Log-normal, fitted (Laguerre)', help: 'Weights are fitted until each grain has its size.' },
    { type: z.literal('laguerre'), spread: sizeSpread },
  ),
  group(
    {
      label: 'Relaxed centres (Wen and Zabaras)',
      help: 'Spheres of the wanted sizes push the centres apart. The sizes follow only roughly.',
    },
    { type: z.literal('relaxed'), spread: sizeSpread },
  ),
]);

const scatter = quantity({
  label: 'Scatter',
  unit: '°',
  min: 0,
  max: 90,
  help: 'The root-mean-square angle from the ideal orientation.',
}).default(10);

const direction = (label: string, help?: string): z.ZodDefault<ReturnType<typeof triple>> =>
  triple({ label, help })
    .refine((vector) => vector.some(Boolean), 'must not be all zero')
    .default([0, 0, 1]);

const texture = variants({ label: 'Texture' }, 'type', [
  group({ label: 'Random' }, { type: z.literal('random') }),
  group(
    { label: 'Fibre' },
    {
      type: z.literal('fibre'),
      crystalDirection: direction(
        'Crystal direction',
        'In Cartesian axes. A hexagonal crystal has a along x and c along z.',
      ),
      sampleDirection: direction('Sample direction'),
      scatter,
    },
  ),
  group({ label: 'One component' }, { type: z.literal('component'), euler: eulerSchema, scatter }),
  group(
    {
      label: 'Measured',
      help: 'Orientations are drawn from a map or a table, each phase from the phase in the same place.',
    },
    {
      type: z.literal('measured'),
      path: file({ label: 'File', extensions: MAP_EXTENSIONS }),
      frame: frameSchema,
    },
  ),
]);

export const polycrystalChoices = {
  sizes: sizes.prefault({ type: 'voronoi' }),
  aspect: triple(
    { label: 'Grain shape', help: 'The relative lengths of the grains.' },
    bounded({ min: 0.01, max: 100 }),
  ).default([1, 1, 1]),
  texture: texture.prefault({ type: 'random' }),
  phaseFractions: list(
    {
      label: 'Phase fractions',
      advanced: true,
      help: 'Relative volumes. Whole grains are shared out to meet them.',
    },
    quantity({ label: 'Fraction', above: 0 }).default(1),
    { max: 20 },
  ).default([1]),
  inclusions: integer({
    label: 'Spherical inclusions',
    min: 0,
    max: 100_000,
    advanced: true,
    help: 'They form one more phase, the last.',
  }).default(0),
  inclusionFraction: quantity({
    label: 'Inclusion volume fraction',
    above: 0,
    max: 0.3,
    advanced: true,
    help: 'Used when there are inclusions.',
  }).default(0.05),
  placement: choice(
    { label: 'Voids and inclusions lie', advanced: true },
    { anywhere: 'Anywhere', 'inside-grains': 'Wholly inside grains' },
  ).default('anywhere'),
};

export type Texture = z.output<typeof texture>;
