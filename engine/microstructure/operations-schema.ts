/** The steps that prepare a microstructure. A case lists them, so the original stays and each can be taken back. */
import { z } from 'zod';
import {
  choice,
  group,
  integer,
  list,
  quantity,
  text,
  triple,
  variants,
  wholeNumber,
} from '../declaration/fields';

export const GRAIN_THRESHOLD_DEGREES = 10;

const voxels = (label: string, min: number): ReturnType<typeof triple> =>
  triple({ label, unit: 'voxels' }, wholeNumber({ min, max: 65_536 }));

const operation = variants({ label: 'Step' }, 'type', [
  group(
    { label: 'Fill unindexed points', help: 'Each takes the orientation of the nearest indexed point.' },
    { type: z.literal('fill-unindexed') },
  ),
  group({ label: 'Make unindexed points void' }, { type: z.literal('void-unindexed') }),
  group(
    { label: 'Discard poor points', help: 'Points outside the limits count as not indexed.' },
    {
      type: z.literal('discard-points'),
      field: text({
        label: 'Quality map',
        help: 'Such as confidence_index or mean_angular_deviation.',
      }).default('confidence_index'),
      below: quantity({ label: 'Discard below' }).optional(),
      above: quantity({ label: 'Discard above' }).optional(),
    },
  ),
  group(
    { label: 'Remove a phase', help: 'Its points count as not indexed, and it needs no material.' },
    { type: z.literal('remove-phase'), name: text({ label: 'Phase name' }).default('') },
  ),
  group(
    {
      label: 'Reconstruct grains',
      help: 'Joins neighbours of one phase that differ by less than the threshold.',
    },
    {
      type: z.literal('reconstruct-grains'),
      threshold: quantity({ label: 'Threshold', unit: '°', above: 0, max: 60 }).default(
        GRAIN_THRESHOLD_DEGREES,
      ),
    },
  ),
  group(
    { label: 'Merge small grains', help: 'Their voxels join the nearest larger grain.' },
    {
      type: z.literal('merge-small-grains'),
      minVoxels: integer({ label: 'Smallest grain to keep', unit: 'voxels', min: 2, max: 1e9 }).default(10),
    },
  ),
  group(
    { label: 'Crop' },
    {
      type: z.literal('crop'),
      start: voxels('First voxel, from 0', 0).default([0, 0, 0]),
      size: voxels('Size', 1).default([32, 32, 1]),
    },
  ),
  group(
    {
      label: 'Resample',
      help: 'Each new voxel copies the nearest old one. Orientations are never averaged.',
    },
    { type: z.literal('resample'), size: voxels('New grid', 1).default([64, 64, 1]) },
  ),
  group(
    { label: 'Extrude', help: 'Repeats each layer along z.' },
    {
      type: z.literal('extrude'),
      layers: integer({ label: 'Copies of each layer', min: 1, max: 8192 }).default(8),
    },
  ),
  group(
    {
      label: 'Add a free-surface buffer',
      help: 'Void layers part the structure from its periodic copy, so both faces across the axis are free.',
    },
    {
      type: z.literal('buffer'),
      axis: choice({ label: 'Surface normal' }, { x: 'x', y: 'y', z: 'z' }).default('z'),
      layers: integer({ label: 'Void layers', min: 1, max: 1024 }).default(2),
    },
  ),
]);

export const operationsSchema = list({ label: 'Preparation', help: 'Applied in order.' }, operation, {
  min: 0,
  max: 100,
}).default([]);

export type Operation = z.output<typeof operation>;
