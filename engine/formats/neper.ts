/** What Neper's tessellation and raster files share: their version, orientation descriptors and `**cell` field. */
import { DEGREE, fromAxisAngle, fromBungeDegrees, inverse, type Quaternion } from '../crystal/orientation';
import { VOID, type Phase } from '../microstructure/microstructure';
import { normaliseOrientations } from './cell-arrays';
import { MAX_POINTS } from './limits';
import { resolvePhases } from './scan';
import { UNNAMED_PHASE, type SourceMap } from './source-map';
import { describePhase, edaxSymmetry } from './vendor-phases';
import type { WordScanner } from './word-scanner';

/** From Bunge's matrix g by rows. Any row of 4 q qᵀ is parallel to q, and the longest is the most accurate. */
function fromMatrix([a, b, c, d, e, f, g, h, i]: number[]): Quaternion {
  const rows: Quaternion[] = [
    [1 + a + e + i, f - h, g - c, b - d],
    [f - h, 1 + a - e - i, b + d, c + g],
    [g - c, b + d, 1 - a + e - i, f + h],
    [b - d, c + g, f + h, 1 - a - e + i],
  ];
  const best = rows.reduce((longest, row, k) => (row[k] > rows[longest][longest] ? k : longest), 0);
  return rows[best].map((value) => value / (2 * Math.sqrt(rows[best][best]))) as Quaternion;
}

export interface Descriptor {
  width: number;
  toQuaternion(values: number[]): Quaternion;
}

/** In the passive convention of today's Neper, each with its older name. */
const DESCRIPTORS: [string[], number, Descriptor['toQuaternion']][] = [
  [['rodrigues', 'R'], 3, (r) => [1, ...r].map((value) => value / Math.hypot(1, ...r)) as Quaternion],
  [['euler-bunge', 'e'], 3, fromBungeDegrees],
  [['euler-kocks', 'ek'], 3, ([Psi, Theta, phi]) => fromBungeDegrees([Psi + 90, Theta, 90 - phi])],
  [['euler-roe', 'er'], 3, ([Psi, Theta, Phi]) => fromBungeDegrees([Psi + 90, Theta, Phi - 90])],
  [['rotmat', 'g'], 9, fromMatrix],
  [
    ['axis-angle', 'rtheta'],
    4,
    ([x, y, z, angle]) => (angle === 0 ? [1, 0, 0, 0] : fromAxisAngle([x, y, z], angle * DEGREE)),
  ],
  [['quaternion', 'q'], 4, (q) => q as Quaternion],
];

/** Reads up to `**general`. Tells whether the file is from before Neper 4.10, which swapped "active" and "passive". */
export function readPreamble(
  words: WordScanner,
  kind: 'tess' | 'tesr',
): { swapped: boolean; dimension: number } {
  words.expect(`***${kind}`);
  words.expect('**format');
  const version = words.word();
  if (!/^\d+\.\d+/.test(version)) throw words.unexpected(version, 'a format version');
  // Format 2.0 of a raster names its encoding here, and again where it matters.
  if (!words.peek().startsWith('*')) words.word();
  words.expect('**general');
  const dimension = words.count('the dimension');
  if (dimension !== 2 && dimension !== 3)
    throw words.error(`has ${dimension} dimensions, and 2 or 3 are needed`);
  const [major, minor] = version.split('.').map((part) => parseInt(part));
  return { swapped: 100 * major + minor < (kind === 'tess' ? 305 : 202), dimension };
}

export function readDescriptor(words: WordScanner, swapped: boolean): Descriptor {
  const word = words.word();
  const [name, convention] = word.split(':');
  const found = DESCRIPTORS.find(([names]) => names.includes(name));
  if (!found || ![undefined, 'active', 'passive'].includes(convention))
    throw words.unexpected(word, 'an orientation descriptor');
  const [, width, toQuaternion] = found;
  const inverted = convention === (swapped ? 'passive' : 'active');
  return { width, toQuaternion: inverted ? (values) => inverse(toQuaternion(values)) : toQuaternion };
}

export function orientationsFrom(
  { width, toQuaternion }: Descriptor,
  values: ArrayLike<number>,
): Float64Array {
  const orientations = new Float64Array((4 * values.length) / width);
  const row = Array<number>(width);
  for (let entry = 0; entry * width < values.length; entry++) {
    for (let k = 0; k < width; k++) row[k] = values[entry * width + k];
    orientations.set(toQuaternion(row), 4 * entry);
  }
  return orientations;
}

/** Skips to the next field, or with `stars` 2 to the next main field. */
export function skipField(words: WordScanner, stars: 1 | 2): void {
  for (let word = words.peek(); word && !word.startsWith('*'.repeat(stars)); word = words.peek())
    words.word();
}

export interface Cells {
  count?: number;
  orientations?: Float64Array;
  groups?: Float64Array;
  symmetry?: string;
}

export function readCells(words: WordScanner, swapped: boolean): Cells {
  const cells: Cells = {
    count: words.peek().startsWith('*') ? undefined : words.count('the number of cells'),
  };
  const { count = 0 } = cells;
  if (count > MAX_POINTS) throw words.error(`has ${count} cells, and the limit is ${MAX_POINTS}`);
  while (/^\*\w/.test(words.peek())) {
    const field = words.word();
    if (field === '*ori') {
      const descriptor = readDescriptor(words, swapped);
      cells.orientations = orientationsFrom(descriptor, words.numbers(count * descriptor.width, field));
    } else if (field === '*group') cells.groups = words.numbers(count, field);
    else if (field === '*crysym') {
      // Neper writes "triclinic" when no symmetry was given.
      const name = words.word();
      cells.symmetry = name === 'triclinic' ? undefined : (edaxSymmetry(name) ?? name);
    } else skipField(words, 1);
  }
  return cells;
}

/** Completes `map` from the cell of each voxel, counted from 1, where 0 is void. Neper's groups become phases. */
export function addCells(
  words: WordScanner,
  map: SourceMap,
  { count = Infinity, groups, orientations, symmetry }: Cells,
  cellOf?: ArrayLike<number>,
): void {
  const named = (phase: Phase): Phase => describePhase(phase.name, symmetry);
  map.phases = [named(UNNAMED_PHASE)];
  if (cellOf) {
    const index = Int32Array.from(cellOf, (cell) => cell - 1);
    const odd = index.findIndex((cell, voxel) => cell < -1 || cell >= count || cell + 1 !== cellOf[voxel]);
    if (odd >= 0)
      throw words.error(`voxel ${odd + 1} is in cell ${cellOf[odd]}, which the file does not have`);
    map.grainIds = index;
    if (groups) {
      const grouped = resolvePhases(
        words,
        new Map(),
        index.map((cell) => groups[cell]),
        (voxel) => index[voxel] < 0,
      );
      map.phases = grouped.phases.map(named);
      map.phase = grouped.phase.map((number, voxel) => (map.phase[voxel] < 0 ? map.phase[voxel] : number));
    }
    index.forEach((cell, voxel) => cell < 0 && (map.phase[voxel] = VOID));
    if (orientations && !map.orientations) Object.assign(map, { orientations, orientationIndex: index });
  }
  normaliseOrientations(words.path, map);
}
