/** DREAM.3D files of versions 7 and 8. Users name the groups, so they are found by what they hold. */
import type { Symmetry } from '../crystal/symmetry';
import type { Vector3 } from '../declaration/outputs';
import { UNINDEXED, type Phase } from '../microstructure/microstructure';
import { normaliseOrientations, orientationsFromEuler, wholeIds } from './cell-arrays';
import type { Hdf5Node } from './hdf5';
import { MAX_NESTING, requireGrid } from './limits';
import { resolvePhases } from './scan';
import { plainGrid, qualityMap, type SourceMap } from './source-map';
import { describePhase } from './vendor-phases';

const CRYSTAL_STRUCTURES: Symmetry[] = [
  'hexagonal',
  'cubic',
  'hexagonal-low',
  'cubic-low',
  'triclinic',
  'monoclinic',
  'orthorhombic',
  'tetragonal-low',
  'tetragonal',
  'trigonal-low',
  'trigonal',
];

/** Micrometres per unit, by its code. Metres, the program's default, is often left on data in micrometres. */
const LENGTH_UNITS: Record<number, number | undefined> = { 5: 1e-3, 6: 1, 7: 1e3 };

const QUALITY_ARRAYS =
  /^(confidence ?index|image ?quality|fit|bc|bs|mad|band ?contrast|band ?slope|mean ?angular ?deviation)$/i;

interface Volume {
  group: Hdf5Node;
  size: Vector3;
  spacing: number[];
  unit?: number;
}

function findVolumes(group: Hdf5Node, depth: number): Volume[] {
  if (depth > MAX_NESTING) throw group.error(`is nested more than ${MAX_NESTING} deep`);
  const old = group.find('_SIMPL_GEOMETRY');
  const [size, spacing] = ['DIMENSIONS', 'SPACING'].map((name) =>
    (old ? (old.find(name)?.values() ?? []) : group.values(`_${name}`)).map(Number),
  );
  if (size.length === 3 && spacing.length === 3)
    return [{ group, size: size as Vector3, spacing, unit: LENGTH_UNITS[Number(group.values('Units')[0])] }];
  return old
    ? []
    : group.children().flatMap((child) => (child.length > 0 ? [] : findVolumes(child, depth + 1)));
}

/** The array of `rows` tuples whose name fits the earliest pattern. */
function findArray(
  arrays: Hdf5Node[],
  rows: number,
  components: number,
  ...patterns: RegExp[]
): Hdf5Node | undefined {
  const fitting = arrays.filter(({ length }) => length === rows * components);
  return patterns.flatMap((pattern) => fitting.filter(({ name }) => pattern.test(name))).at(0);
}

async function readOrientations(arrays: Hdf5Node[], rows: number): Promise<Float64Array | undefined> {
  const euler = findArray(arrays, rows, 3, /^euler ?angles$/i, /euler/i);
  if (euler) return orientationsFromEuler(await euler.numbers(3 * rows));
  const quaternions = await findArray(arrays, rows, 4, /quat/i)?.numbers(4 * rows);
  // The scalar is last, and the rotation is the inverse of Slipline's.
  return (
    quaternions &&
    new Float64Array(4 * rows).map((_, at) => (at % 4 === 0 ? -quaternions[at + 3] : quaternions[at - 1]))
  );
}

/** Row 0 of the phase table is a dummy. */
function phasesOf({ group }: Volume): Map<number, Phase> {
  const table = group.children().find((child) => child.find('CrystalStructures'));
  if (!table) return new Map();
  const names = (table.find('MaterialName') ?? table.find('PhaseName'))?.values() ?? [];
  const constants = table.find('LatticeConstants')?.values().map(Number) ?? [];
  const phases = table
    .get('CrystalStructures')
    .values()
    .map((code, id): [number, Phase] => [
      id,
      describePhase(
        String(names[id] ?? '').trim() || `Phase ${id}`,
        CRYSTAL_STRUCTURES[Number(code)],
        constants.slice(6 * id, 6 * id + 3),
      ),
    ]);
  return new Map(phases.slice(1));
}

export async function readDream3d(path: string, data: Hdf5Node): Promise<SourceMap> {
  const volumes = findVolumes(data, 0);
  const [volume] = volumes;
  if (!volume) throw data.error('holds no image geometry, which is the only kind that has voxels');
  const { group, size, spacing, unit } = volume;
  const cells = requireGrid(path, size);
  if (!spacing.every((step) => step > 0)) throw group.error('has a spacing that is not positive');
  const map = plainGrid('dream3d', size);
  if (volumes.length > 1)
    map.warnings.push(`The file has ${volumes.length} volumes. The first, "${group.name}", was read.`);
  map.spacing = spacing.map((step) => Number((step * (unit ?? 1)).toPrecision(7))) as Vector3;
  map.unitStated = unit !== undefined;

  const arrays = group.children().flatMap((child) => [child, ...child.children()]);
  const ids = async (rows: number, ...patterns: RegExp[]): Promise<Int32Array | undefined> => {
    const array = findArray(arrays, rows, 1, ...patterns);
    return array && wholeIds(path, array.name, await array.numbers(rows));
  };
  const features = await ids(cells, /^feature ?ids$/i, /(feature|grain).?id/i);
  const mask = await ids(cells, /^(mask|good ?voxels)$/i);
  let phaseIds = await ids(cells, /^phases?$/i);
  map.orientations = await readOrientations(arrays, cells);
  if (features && !(map.orientations && phaseIds)) {
    const largest = features.reduce((most, id) => Math.max(most, id), 0);
    const rows =
      arrays.find(({ name, shape }) => /euler|quat/i.test(name) && shape.length === 2 && shape[0] > largest)
        ?.shape[0] ?? largest + 1;
    if (!map.orientations)
      Object.assign(map, { orientations: await readOrientations(arrays, rows), orientationIndex: features });
    const phaseOf = phaseIds ? undefined : await ids(rows, /^phases?$/i);
    if (phaseOf) phaseIds = features.map((id) => phaseOf[id]);
  }
  if (!features && !phaseIds && !map.orientations)
    throw group.error('has no cell array of feature ids, phases or Euler angles');

  // Feature 0 and phase 0 both mean that the cell was not assigned.
  const phaseOfCell = phaseIds ?? new Int32Array(cells).fill(1);
  const unassigned = (cell: number): boolean =>
    phaseOfCell[cell] <= 0 || (features ? features[cell] <= 0 : mask?.[cell] === 0);
  Object.assign(map, resolvePhases({ path }, phasesOf(volume), phaseOfCell, unassigned));
  map.grainIds = features?.map((id, cell) => (map.phase[cell] === UNINDEXED ? -1 : id));
  normaliseOrientations(path, map);
  for (const array of arrays.filter(({ name, length }) => length === cells && QUALITY_ARRAYS.test(name)))
    map.quality.push(
      qualityMap(
        array.name.toLowerCase().replaceAll(' ', '_'),
        array.name,
        Float32Array.from(await array.numbers(cells)),
      ),
    );
  return map;
}
