/** Joins serial sections into a volume. They are stacked as they are, without alignment. */
import { basename } from 'node:path';
import type { Phase } from '../microstructure/microstructure';
import { requirePhaseCount } from './limits';
import { fileError } from './source-file';
import type { SourceMap } from './source-map';

function requireSameGrid(path: string, map: SourceMap, firstPath: string, first: SourceMap): void {
  if (map.layout.kind === 'scattered' || map.size[2] > 1 || map.grainIds || !map.orientations)
    throw fileError(path, 'cannot be a section of a stack: it is not a two-dimensional orientation map');
  const describe = ({ format, layout, size, spacing = [1, 1, 1] }: SourceMap): string =>
    `a ${layout.kind} ${format} grid of ${size[0]} × ${size[1]} with steps ${spacing[0].toPrecision(3)} × ${spacing[1].toPrecision(3)}`;
  if (describe(map) !== describe(first) || JSON.stringify(map.layout) !== JSON.stringify(first.layout))
    throw fileError(path, `is ${describe(map)}, but ${basename(firstPath)} is ${describe(first)}`);
}

export function stackSections(paths: string[], maps: SourceMap[]): SourceMap {
  const [first] = maps;
  maps.forEach((map, index) => requireSameGrid(paths[index], map, paths[0], first));
  const sites = first.phase.length;
  const phases: Phase[] = [...first.phases];
  const phase = new Int8Array(sites * maps.length);
  const orientations = new Float64Array(4 * phase.length);
  const quality = first.quality.map(({ output }) => ({
    output,
    values: new Float32Array(phase.length).fill(NaN),
  }));
  maps.forEach((map, section) => {
    // Sections may number their phases differently, so names decide.
    const numbers = map.phases.map((entry, index) => {
      const same = (other?: Phase): boolean =>
        other?.name === entry.name && other.symmetry === entry.symmetry;
      if (same(phases[index])) return index;
      return phases.some(same) ? phases.findIndex(same) : phases.push(entry) - 1;
    });
    requirePhaseCount(paths[section], phases.length);
    phase.set(
      map.phase.map((number) => (number < 0 ? number : numbers[number])),
      section * sites,
    );
    orientations.set(map.orientations ?? [], 4 * section * sites);
    for (const { output, values } of map.quality)
      quality.find((known) => known.output.name === output.name)?.values.set(values, section * sites);
  });
  const inAll = (warning: string): boolean => maps.every(({ warnings }) => warnings.includes(warning));
  const own = maps.flatMap(({ warnings }, index) =>
    warnings.filter((warning) => !inAll(warning)).map((warning) => `${basename(paths[index])}: ${warning}`),
  );
  return {
    ...first,
    size: [first.size[0], first.size[1], maps.length],
    points: maps.reduce((sum, { points }) => sum + points, 0),
    phases,
    phase,
    orientations,
    quality,
    warnings: [
      ...first.warnings.filter(inAll),
      ...own,
      `${maps.length} sections were stacked along z as they are, without aligning them.`,
    ],
  };
}
