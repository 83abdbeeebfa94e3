/** Finds grains, phases and orientations among the named arrays of a VTK grid. */
import { DEGREE, fromBunge } from '../crystal/orientation';
import { VOID, type Phase } from '../microstructure/microstructure';
import type { NumberArray } from './binary';
import { resolvePhases } from './scan';
import { fileError } from './source-file';
import type { SourceMap } from './source-map';

export interface CellArray {
  name: string;
  components: number;
  integer: boolean;
  read(): Promise<NumberArray>;
}

export function wholeIds(path: string, name: string, values: ArrayLike<number>): Int32Array {
  const ids = Int32Array.from(values);
  const odd = ids.findIndex((id, cell) => id !== values[cell]);
  if (odd >= 0)
    throw fileError(path, `"${name}" must hold whole numbers below 2³¹, but cell ${odd} has ${values[odd]}`);
  return ids;
}

/** Quaternions from three Bunge angles a row, which are multiplied by `unit` to give radians. */
export function orientationsFromEuler(euler: ArrayLike<number>, unit = 1): Float64Array {
  const orientations = new Float64Array((4 * euler.length) / 3);
  for (let row = 0; 3 * row < euler.length; row++)
    orientations.set(
      fromBunge(unit * euler[3 * row], unit * euler[3 * row + 1], unit * euler[3 * row + 2]),
      4 * row,
    );
  return orientations;
}

/** Scales each used quaternion to unit length, and refuses one that is far from it. */
export function normaliseOrientations(
  path: string,
  { orientations, orientationIndex, phase }: SourceMap,
): void {
  if (!orientations) return;
  for (let cell = 0; cell < phase.length; cell++) {
    if (phase[cell] < 0) continue;
    const at = 4 * (orientationIndex?.[cell] ?? cell);
    let square = 0;
    for (let c = 0; c < 4; c++) square += orientations[at + c] ** 2;
    if (!(Math.abs(square - 1) < 0.02)) throw fileError(path, `cell ${cell} has no valid orientation`);
    for (let c = 0; c < 4; c++) orientations[at + c] /= Math.sqrt(square);
  }
}

/** Completes `map`, a plain grid, from its arrays. `phases` are those that the file names, if any. */
export async function addCellArrays(
  path: string,
  map: SourceMap,
  arrays: CellArray[],
  phases: Phase[] = [],
): Promise<SourceMap> {
  const find = (pattern: RegExp, components = 1): CellArray | undefined =>
    arrays.find((array) => array.components === components && pattern.test(array.name));
  const ids = async (array?: CellArray): Promise<Int32Array | undefined> =>
    array && wholeIds(path, array.name, await array.read());

  const material = find(/^material[ _]?(ids?)?$/i);
  const phase = find(/^phases?[ _]?(ids?)?$/i);
  const quaternion = find(/^orientation$/i, 4);
  const euler = find(/^euler[ _]?(angles?)?$/i, 3);
  let grain = find(/^(grain|feature)s?[ _]?(ids?)?$/i) ?? material;
  if (!grain && !phase && !quaternion && !euler) {
    const scalars = arrays.filter(({ components }) => components === 1);
    grain = scalars.find(({ integer }) => integer) ?? scalars[0];
    if (!grain) throw fileError(path, 'has no array of material, grain or phase ids, and no orientations');
    map.warnings.push(
      `No array is named "material" or "grain", so "${grain.name}" was taken as the grain ids.`,
    );
  }
  map.grainIds = await ids(grain);
  if (material) map.materialIds = material === grain ? map.grainIds : await ids(material);
  else if (!quaternion && !euler) map.materialIds = map.grainIds;

  const phaseIds = await ids(phase);
  const isVoid = (cell: number): boolean => (phaseIds ?? map.grainIds ?? [])[cell] < 0;
  if (phaseIds) Object.assign(map, resolvePhases({ path }, new Map(phases.entries()), phaseIds, isVoid));
  for (let cell = 0; cell < map.points; cell++) if (isVoid(cell)) map.phase[cell] = VOID;

  if (quaternion) map.orientations = Float64Array.from(await quaternion.read());
  else if (euler) {
    const angles = await euler.read();
    const degrees = angles.some((angle) => angle > 4 * Math.PI + 0.1);
    map.orientations = orientationsFromEuler(angles, degrees ? DEGREE : 1);
    map.warnings.push(`"${euler.name}" was read as Bunge angles in ${degrees ? 'degrees' : 'radians'}.`);
  }
  normaliseOrientations(path, map);
  return map;
}
