/** Makes a microstructure from what a file holds, and says in its warnings what had to be assumed or changed. */
import { fromAxisAngle, multiply, type Quaternion } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import { InputError } from '../errors';
import { formatNumber } from '../format';
import { readMap } from '../formats/read-map';
import type { SourceMap } from '../formats/source-map';
import { seededRandom } from '../numerics/random';
import type { BuildOptions } from './build';
import { drawGrains, orientationsOfSeeds } from './draw-grains';
import type { FileGeometry } from './file-geometry';
import { FRAME_LABELS, frameRotation, turnOrientations, type Frame } from './frames';
import { connectedRegions, reconstructGrains, renumber, type Grains } from './grains';
import { countLabels, type Microstructure, type Phase } from './microstructure';
import { applyOperations, fillUnindexed, sizeAfter } from './operations';
import { GRAIN_THRESHOLD_DEGREES } from './operations-schema';
import { gather } from './regrid';

/** The file's own grains, or else those that its orientations or phases form, before any clean-up. */
export function grainsOf(map: SourceMap): Grains {
  const { layout, size, phase, grainIds, orientations } = map;
  // Solid points that the file gives no grain form one more, the last.
  if (grainIds) return renumber(grainIds.map((id, site) => (id < 0 && phase[site] >= 0 ? 2 ** 31 - 1 : id)));
  if (layout.kind === 'scattered')
    return renumber(Int32Array.from(phase, (number, point) => (number < 0 ? -1 : point)));
  const lattice = { size, shifted: layout.kind === 'hexagonal' ? layout.shifted : undefined };
  return orientations
    ? reconstructGrains(lattice, { ...map, orientations }, GRAIN_THRESHOLD_DEGREES)
    : connectedRegions(lattice, phase);
}

/** No voxel of a metal is smaller than a nanometre, so unlabelled steps below this must be metres. */
const METRES_BELOW = 1e-3;

/** The voxel size in micrometres. */
export function spacingOf(map: SourceMap, geometry: FileGeometry, warnings: string[]): Vector3 {
  let spacing = geometry.spacing ?? map.spacing;
  if (!spacing) {
    if (map.layout.kind !== 'scattered') warnings.push('The file gives no voxel size, so 1 µm was taken.');
    spacing = [1, 1, 1];
  } else if (!geometry.spacing && !map.unitStated) {
    const metres = Math.min(...spacing) < METRES_BELOW;
    warnings.push(
      `The file names no unit of length, so its step of ${formatNumber(spacing[0])} was taken as ${metres ? 'metres' : 'micrometres'}.`,
    );
    if (metres) spacing = spacing.map((step) => Number((1e6 * step).toPrecision(12))) as Vector3;
  }
  if (geometry.sections.length > 0 && !geometry.sectionSpacing && !geometry.spacing)
    warnings.push(`No distance between the sections is given, so ${formatNumber(spacing[2])} µm was taken.`);
  return [spacing[0], spacing[1], geometry.sectionSpacing ?? spacing[2]];
}

export function frameOf(map: SourceMap, geometry: FileGeometry): { frame: Frame; rotation: Quaternion } {
  const frame = geometry.frame === 'auto' ? (map.frame?.preset ?? 'aligned') : geometry.frame;
  const rotation = frameRotation(frame);
  return {
    frame,
    rotation: map.toSurface && frame !== 'aligned' ? multiply(rotation, map.toSurface) : rotation,
  };
}

function orientationsOf(
  map: SourceMap,
  geometry: FileGeometry,
  { grain, grainCount }: Grains,
  warnings: string[],
): Pick<Microstructure, 'orientations' | 'orientationIndex'> {
  if (!map.orientations) {
    warnings.push(
      `The file has no orientations, so its ${grainCount} grains got random ones (seed ${geometry.seed}).` +
        (map.materialIds ? " A DAMASK grid's own are in its material.yaml." : ''),
    );
    const drawn = drawGrains(grainCount, seededRandom(geometry.seed));
    return {
      orientations: orientationsOfSeeds(drawn),
      orientationIndex: grain,
    };
  }
  const orientationIndex = map.orientationIndex ?? new Int32Array(grain.length).map((_, site) => site);
  const { frame, rotation } = frameOf(map, geometry);
  if (geometry.frame === 'auto' && map.frame?.stated === false)
    warnings.push(
      `The file does not say how the axes of its Euler angles lie in the map. Assumed ${FRAME_LABELS[frame]}. ` +
        'Check this against the microscope; geometry.frame (or --frame) sets it.',
    );

  const { hexagonalAxis } = geometry;
  const otherAxis = hexagonalAxis !== 'auto' && (hexagonalAxis === 'a*') !== Boolean(map.turnedFromAStar);
  const hexagonal = new Uint8Array(otherAxis ? map.orientations.length / 4 : 0);
  // A phase of unknown symmetry may be given a hexagonal material, and an explicit choice says that it will be.
  const affected = map.phases.map(({ symmetry }) => symmetry === 'hexagonal' || symmetry === 'unknown');
  if (otherAxis)
    map.phase.forEach((number, site) => affected[number] && (hexagonal[orientationIndex[site]] = 1));
  const aboutC = fromAxisAngle([0, 0, 1], ((hexagonalAxis === 'a*' ? 1 : -1) * Math.PI) / 6);
  if (frame !== 'aligned' || otherAxis)
    turnOrientations(map.orientations, rotation, (entry) => (hexagonal[entry] ? aboutC : undefined));
  if (map.turnedFromAStar && !otherAxis && map.phases.some(({ symmetry }) => symmetry === 'hexagonal'))
    warnings.push(
      "Hexagonal orientations were turned by 30° about c, from Oxford's x along a* to x along a.",
    );
  return { orientations: map.orientations, orientationIndex };
}

/** A phase without points needs no material. Phases that share a name get their number added. */
function withUsedPhases(structure: Microstructure): Microstructure {
  const counts = countLabels(structure.phase, structure.phases.length);
  const used = structure.phases.flatMap((phase, index) => (counts[index] > 0 ? [{ phase, index }] : []));
  const phases = used.map(({ phase, index }) =>
    used.filter((other) => other.phase.name === phase.name).length > 1
      ? { ...phase, name: `${phase.name} (${index + 1})` }
      : phase,
  );
  if (used.length === structure.phases.length) return { ...structure, phases };
  const numbers = structure.phases.map((_, old) => used.findIndex(({ index }) => index === old));
  const unused = structure.phases.filter((_, index) => counts[index] === 0).map(({ name }) => name);
  structure.warnings.push(`Left out, because no point has them: ${unused.join(', ')}.`);
  return {
    ...structure,
    phases,
    phase: structure.phase.map((number) => (number < 0 ? number : numbers[number])),
  };
}

/** Voxels centred a quarter step from the points of every row are nearest to one point each. */
function squareFromHexagonal(structure: Microstructure, shifted: number, shortRows: boolean): Microstructure {
  const { size, spacing } = structure;
  structure.warnings.push(
    `The hexagonal grid was resampled by nearest point to ${size[0]} × ${size[1]} voxels of ` +
      `${formatNumber(spacing[0], 4)} × ${formatNumber(spacing[1], 4)} µm. Every point is kept and moves by a quarter step.`,
  );
  if (!shortRows) return structure;
  const absent = (site: number): boolean =>
    site % size[0] === size[0] - 1 && (Math.floor(site / size[0]) % size[1]) % 2 === shifted;
  return gather(
    structure,
    size,
    new Int32Array(structure.phase.length).map((_, site) => (absent(site) ? site - 1 : site)),
  );
}

/** The map in voxels and in its own axes, with unindexed points still there. It takes over the map's arrays. */
export function structureOf(map: SourceMap, geometry: FileGeometry): Microstructure {
  const { layout, size, yDown, phases, phase, quality } = map;
  const warnings = [...map.warnings];
  const grains = grainsOf(map);
  const structure = withUsedPhases({
    size,
    spacing: spacingOf(map, geometry, warnings),
    yDown,
    phases,
    phase,
    ...grains,
    ...orientationsOf(map, geometry, grains, warnings),
    quality,
    warnings,
  });
  if (map.grainIds) structure.grain.forEach((_, site) => phase[site] < 0 && (structure.grain[site] = -1));
  return layout.kind === 'hexagonal'
    ? squareFromHexagonal(structure, layout.shifted, layout.shortRows)
    : structure;
}

export function isSupported({ symmetry }: Phase): boolean {
  return ['cubic', 'hexagonal', 'unknown'].includes(symmetry);
}

/** Why a map with these phases cannot be simulated, if it cannot. */
export function obstacleOf(
  { layout }: SourceMap,
  { phases, phase }: Pick<Microstructure, 'phases' | 'phase'>,
): string | undefined {
  const counts = countLabels(phase, phases.length);
  const unsupported = phases.filter((entry, index) => counts[index] > 0 && !isSupported(entry));
  const named = unsupported.map(({ name, symmetry }) => `${name} is ${symmetry}`).join(', ');
  const reasons = [
    layout.kind === 'scattered' && layout.reason,
    counts.every((count) => count === 0) && 'no point is indexed',
    unsupported.length > 0 && `only cubic and hexagonal crystals are supported, and ${named}`,
  ];
  return reasons.filter(Boolean).join('; ') || undefined;
}

/** Applies the case's steps, and fills any points that they leave unindexed. */
export async function prepare(
  structure: Microstructure,
  { operations }: FileGeometry,
  options: BuildOptions,
): Promise<Microstructure> {
  const size = sizeAfter(structure.size, operations);
  options.admit?.(size);
  return fillUnindexed(await applyOperations(structure, operations, options.signal));
}

/** The file is sound, and can still be inspected. */
export class CannotSimulate extends InputError {}

/** The map before and after its preparation. Refuses one that cannot be simulated. */
export async function microstructureOfMap(
  map: SourceMap,
  geometry: FileGeometry,
  options: BuildOptions = {},
): Promise<{ original: Microstructure; structure: Microstructure }> {
  const refuse = (obstacle: string | undefined): void => {
    if (obstacle) throw new CannotSimulate(`${geometry.path}: cannot be simulated: ${obstacle}`);
  };
  if (map.layout.kind === 'scattered') refuse(obstacleOf(map, map));
  const original = structureOf(map, geometry);
  const structure = await prepare(original, geometry, options);
  refuse(obstacleOf(map, structure));
  return { original, structure };
}

export async function importMicrostructure(
  geometry: FileGeometry,
  options: BuildOptions = {},
): Promise<Microstructure> {
  return (await microstructureOfMap(await readMap(geometry, options), geometry, options)).structure;
}
