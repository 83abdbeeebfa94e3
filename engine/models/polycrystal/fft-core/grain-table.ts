/** Per-grain statistics of voxel fields. */
import { named, type FieldValues, type Quantity } from '../../../declaration/outputs';
import type { Microstructure } from '../../../microstructure/microstructure';

/** The columns of `grainRows`. The voxel is where the first field peaks in the grain. */
export function grainColumns(fields: Quantity[]): Quantity[] {
  const statistics = fields.flatMap(({ name, label, unit }) => [
    { name: `max_${name}${unit && `_${unit}`}`, label: `${label}, max`, unit },
    { name: `mean_${name}${unit && `_${unit}`}`, label: `${label}, mean`, unit },
  ]);
  const place = ['i', 'j', 'k'].map((index) => named(`voxel_${index}`, `Voxel ${index}`));
  return [
    named('grain', 'Grain'),
    named('phase', 'Phase'),
    named('voxels', 'Voxels'),
    ...statistics,
    ...place,
  ];
}

function statistics(
  { grain, grainCount }: Microstructure,
  values: FieldValues,
): { count: number; sum: number; max: number; at: number }[] {
  const grains = Array.from({ length: grainCount }, () => ({ count: 0, sum: 0, max: -Infinity, at: 0 }));
  for (let voxel = 0; voxel < grain.length; voxel++) {
    if (grain[voxel] < 0 || Number.isNaN(values[voxel])) continue;
    const entry = grains[grain[voxel]];
    entry.count++;
    entry.sum += values[voxel];
    if (values[voxel] <= entry.max) continue;
    entry.max = values[voxel];
    entry.at = voxel;
  }
  return grains;
}

/** One row per solid grain, with the highest peak of the first field first. Phases count from 1. */
export function grainRows(microstructure: Microstructure, fields: (() => FieldValues)[]): number[][] {
  const [nx, ny] = microstructure.size;
  const all = fields.map((read) => statistics(microstructure, read()));
  const rows = all[0].flatMap(({ count, at }, grain) => {
    if (count === 0) return [];
    const figures = all.flatMap((field) => [field[grain].max, field[grain].sum / field[grain].count]);
    const place = [at % nx, Math.floor(at / nx) % ny, Math.floor(at / (nx * ny))];
    return [[grain, microstructure.phase[at] + 1, count, ...figures, ...place]];
  });
  return rows.sort((a, b) => b[3] - a[3]);
}
