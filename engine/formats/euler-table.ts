/** A table of Bunge angles: a map if it has coordinates, and otherwise a list of orientations. */
import type { FileGeometry } from '../microstructure/file-geometry';
import { VOID } from '../microstructure/microstructure';
import { wholeIds } from './cell-arrays';
import { mapOfScan, resolvePhases } from './scan';
import { fileError, type ReadOptions } from './source-file';
import { qualityMap, type SourceMap } from './source-map';
import { readTable } from './table';

/** A heading in lower case, without its unit and punctuation. */
function keyOf(heading: string): string {
  const bare = heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/ ?[([].*/, '')
    .replace(/[ _](deg\w*|rad\w*|[uμ]m)$/, '');
  return bare.replace(/φ/g, 'phi').replace(/[^a-z0-9]/g, '');
}

const ANGLES = [/^(phi|euler|eulerangle)1$/, /^(phi|(euler|eulerangle)2)$/, /^(phi2|(euler|eulerangle)3)$/];
const HEADLESS = ['phi1', 'phi', 'phi2', 'weight'];

export async function readEulerTable(
  path: string,
  options: ReadOptions,
  { angleUnit }: Pick<FileGeometry, 'angleUnit'>,
): Promise<SourceMap> {
  const { headings, columns, lines } = await readTable(path, options);
  const keys = headings.some(Boolean) ? headings.map(keyOf) : HEADLESS.slice(0, columns.length);
  const indexOf = (pattern: RegExp): number => keys.findIndex((key) => pattern.test(key));
  const column = (pattern: RegExp): Float64Array | undefined => columns[indexOf(pattern)];
  const angles = ANGLES.flatMap((pattern) => column(pattern) ?? []);
  if (angles.length < 3 || keys.length < columns.length)
    throw fileError(
      path,
      `its ${columns.length} columns need headings: phi1, Phi, phi2, and for a map x, y, z, phase and grain`,
      lines[0],
    );
  const euler = new Float64Array(3 * lines.length).map((_, at) => angles[at % 3][Math.floor(at / 3)]);

  const warnings: string[] = [];
  const stated = /rad|deg|°/i
    .exec(angleUnit === 'auto' ? headings[indexOf(ANGLES[0])] : angleUnit)?.[0]
    .toLowerCase();
  const degrees = stated ? stated !== 'rad' : euler.some((angle) => Math.abs(angle) > 2 * Math.PI + 0.01);
  if (!stated)
    warnings.push(
      `The table names no unit of angle. By their range they were read as ${degrees ? 'degrees' : 'radians'} (geometry.angleUnit).`,
    );

  const axes = [...'xyz'].map((axis) => column(new RegExp(`^${axis}(pos|position)?$`)));
  const position = axes[0] && axes[1] ? axes.filter((values) => values !== undefined) : [];
  const [phaseIds = new Float64Array(lines.length).fill(1), grains] = [
    /^phase(id)?$/,
    /^(grain|feature)(id)?$/,
  ].map(column);
  for (const values of [...position, phaseIds, grains ?? []]) {
    const blank = values.findIndex((value) => !Number.isFinite(value));
    if (blank >= 0) throw fileError(path, 'a coordinate, phase or grain is missing', lines[blank]);
  }
  const ids = wholeIds(path, 'phase', phaseIds);
  const { phases, phase } = resolvePhases(
    { path, lines },
    new Map(),
    ids,
    (row) => ids[row] < 0 || Number.isNaN(angles[0][row]),
  );
  const weights = column(/^(weight|w|volume|fraction|volumefraction)$/);
  const map = mapOfScan({
    path,
    lines,
    format: 'euler-table',
    position,
    euler,
    degrees,
    phases,
    phase: phase.map((number, row) => (ids[row] < 0 ? VOID : number)),
    grainIds: grains && wholeIds(path, 'grain', grains),
    quality: weights ? [qualityMap('weight', 'Weight', Float32Array.from(weights))] : [],
    warnings,
  });
  return {
    ...map,
    yDown: false,
    unitStated: /[uµμ]m\b|micro/i.test(headings[indexOf(/^x(pos|position)?$/)] ?? ''),
  };
}
