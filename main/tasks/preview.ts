/** Tasks on a set-up's microstructure: what the wizard shows of it, and its export. */
import { z } from 'zod';
import { requireMemory } from '../../engine/compute/machine';
import { phaseMaterialSchema } from '../../engine/crystal/material';
import type { Plan } from '../../engine/declaration/model';
import type { Json } from '../../engine/declaration/solver';
import { decimate } from '../../engine/display/slices';
import { formatNumber } from '../../engine/format';
import { writeMicrostructure, type Written } from '../../engine/formats/write-map';
import { buildMicrostructure, type BuildOptions } from '../../engine/microstructure/build';
import { geometrySchema } from '../../engine/microstructure/geometry';
import { voxelCount } from '../../engine/microstructure/microstructure';
import { previewMicrostructure as previewOf, type Preview } from '../../engine/microstructure/preview';
import { validate } from '../../engine/project/validation';
import type { MicrostructurePreview } from '../ipc/data';

/** 128³. */
const MAX_CELLS = 2 ** 21;
const BYTES_PER_VOXEL = 40;

const WITHIN_MEMORY: BuildOptions = {
  admit: (size) => requireMemory(BYTES_PER_VOXEL * voxelCount(size), `A grid of ${size.join(' × ')}`, []),
};

const percent = (fraction: number): string => `${formatNumber(100 * fraction, 3)}%`;

function factsOf({ dataset, statistics, inspection }: Preview): Plan['facts'] {
  const { size, spacing } = dataset.domain;
  const { grains, phases, voidFraction, unindexedFraction, diameter } = statistics;
  const gaps = [
    { name: 'Void', fraction: voidFraction },
    { name: 'Not indexed', fraction: unindexedFraction },
  ];
  const shares = [...phases, ...gaps.filter(({ fraction }) => fraction > 0)];
  const file = inspection && [
    { label: 'File', value: `${inspection.points} points, ${percent(inspection.indexedFraction)} indexed` },
  ];
  // Scattered points are drawn on a grid that is not theirs.
  if (file && !inspection.grid)
    return [...file, { label: 'Phases', value: phases.map(({ name }) => name).join(', ') }];
  return [
    ...(file ?? []),
    { label: 'Grid', value: `${size.join(' × ')} voxels` },
    {
      label: 'Extent',
      value: `${size.map((count, axis) => formatNumber(count * spacing[axis], 4)).join(' × ')} µm`,
    },
    { label: 'Grains', value: `${grains}, of mean diameter ${formatNumber(diameter.mean, 3)} µm` },
    {
      label: 'Phases',
      value: shares.map(({ name, fraction }) => `${name} (${percent(fraction)})`).join(', '),
    },
  ];
}

export async function previewMicrostructure(geometry: Json): Promise<MicrostructurePreview> {
  const preview = await previewOf(validate(geometrySchema, geometry), WITHIN_MEMORY);
  const { dataset, original, phases, statistics, inspection, frame, segmentation, obstacle, warnings } =
    preview;
  return {
    ...decimate(dataset, MAX_CELLS),
    ...{ frame, segmentation, obstacle, warnings },
    original: original && decimate(original, MAX_CELLS),
    statistics: inspection?.grid === null ? undefined : statistics,
    flat: dataset.domain.size[2] === 1,
    facts: factsOf(preview),
    phases: phases.map(({ name, symmetry }, index) => ({
      name,
      symmetry,
      fraction: statistics.phases[index].fraction,
    })),
  };
}

export async function exportMicrostructure(geometry: Json, phases: Json, file: string): Promise<Written> {
  const structure = await buildMicrostructure(validate(geometrySchema, geometry), WITHIN_MEMORY);
  const materials = z.array(phaseMaterialSchema).length(structure.phases.length).safeParse(phases).data;
  const { files, warnings } = await writeMicrostructure(file, structure, { materials });
  const unused = materials
    ? []
    : ['The set-up has no valid material for each phase, so its materials were not used.'];
  return { files, warnings: [...unused, ...warnings] };
}
