/** What all orientation scans share: points with Bunge angles, placed on the grid that their coordinates form. */
import { DEGREE, fromBunge } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import { UNINDEXED, type Phase, type QualityMap } from '../microstructure/microstructure';
import { requirePhaseCount } from './limits';
import { findGrid, unplacedPoints, type Coordinates } from './scan-grid';
import { fileError } from './source-file';
import type { SourceMap } from './source-map';

export interface Scan extends Coordinates {
  format: string;
  /** Three Bunge angles a point. */
  euler: ArrayLike<number>;
  degrees: boolean;
  phases: Phase[];
  /** Per point: an index into `phases`, or `UNINDEXED`. */
  phase: Int8Array;
  grainIds?: Int32Array;
  quality: QualityMap[];
  /** Oxford's crystal frame: x along a*, which in hexagonal axes is 30° from a. */
  xAlongAStar?: boolean;
  warnings: string[];
}

/** What to add to φ2 to bring x from a* to a. Under six-fold symmetry +30° and −30° are the same. */
export function aStarToA({ symmetry }: Phase): number {
  if (symmetry.startsWith('hexagonal')) return 30 * DEGREE;
  return symmetry.startsWith('trigonal') ? -30 * DEGREE : 0;
}

/**
 * Turns a file's phase ids into indices of a list. Ids that `isUnindexed` accepts need no phase. A file that
 * declares no phases gets one of unknown symmetry for each id.
 */
export function resolvePhases(
  { path, lines }: Pick<Coordinates, 'path' | 'lines'>,
  declared: Map<number, Phase>,
  ids: ArrayLike<number>,
  isUnindexed: (point: number) => boolean,
): { phases: Phase[]; phase: Int8Array } {
  const known = new Map(declared);
  for (let point = 0; point < ids.length; point++) {
    const id = ids[point];
    if (known.has(id) || isUnindexed(point)) continue;
    if (declared.size > 0) {
      const list = [...declared.keys()].sort((a, b) => a - b).join(', ');
      throw fileError(path, `phase ${id} is not in the header, which declares ${list}`, lines?.[point]);
    }
    known.set(id, { name: `Phase ${id}`, symmetry: 'unknown' });
    requirePhaseCount(path, known.size, lines?.[point]);
  }
  requirePhaseCount(path, known.size);
  const sorted = [...known].sort(([a], [b]) => a - b);
  const indexOf = new Map(sorted.map(([id], index) => [id, index]));
  const phase = new Int8Array(ids.length);
  for (let point = 0; point < ids.length; point++)
    phase[point] = isUnindexed(point) ? UNINDEXED : (indexOf.get(ids[point]) ?? UNINDEXED);
  return { phases: sorted.map(([, entry]) => entry), phase };
}

/** The coordinates of points that are stored row by row. */
export function rasterPositions(nx: number, ny: number, dx: number, dy: number): Float64Array[] {
  const points = new Float64Array(nx * ny);
  return [points.map((_, point) => (point % nx) * dx), points.map((_, point) => Math.floor(point / nx) * dy)];
}

function checkAngles({ path, lines, euler, degrees, phase, warnings }: Scan): void {
  const turn = degrees ? 360 : 2 * Math.PI;
  let largest = 0;
  for (let i = 0; i < euler.length; i++) {
    const point = Math.floor(i / 3);
    if (phase[point] < 0) continue;
    const angle = Math.abs(euler[i]);
    if (Number.isNaN(angle)) phase[point] = UNINDEXED;
    else if (angle > 2 * turn) {
      const message = `the Euler angle ${euler[i]} is out of range for ${degrees ? 'degrees' : 'radians'}`;
      throw fileError(path, message, lines?.[point]);
    } else largest = Math.max(largest, angle);
  }
  if (degrees && largest > 0 && largest <= 2 * Math.PI + 1e-3)
    warnings.push('No Euler angle exceeds 2π. They were read as degrees, but may be radians.');
}

export function mapOfScan(scan: Scan): SourceMap {
  const { format, euler, phases, warnings } = scan;
  const points = scan.phase.length;
  if (points === 0) throw fileError(scan.path, 'has no data rows');
  checkAngles(scan);
  const { layout, size, spacing, siteOf } =
    scan.position.length > 0 ? findGrid(scan, warnings) : unplacedPoints(points);
  const sites = size[0] * size[1] * size[2];
  const inOrder = sites === points && siteOf.every((site, point) => site === point);
  const place = <T extends Int8Array | Int32Array | Float32Array>(values: T, absent: number): T => {
    if (inOrder) return values;
    const placed = new (values.constructor as new (length: number) => T)(sites);
    placed.fill(absent);
    for (let point = 0; point < points; point++) placed[siteOf[point]] = values[point];
    return placed;
  };

  const unit = scan.degrees ? DEGREE : 1;
  const offsets = phases.map((phase) => (scan.xAlongAStar ? aStarToA(phase) : 0));
  const orientations = new Float64Array(4 * sites);
  for (let point = 0; point < points; point++) {
    const phase = scan.phase[point];
    const angles: Vector3 =
      phase < 0
        ? [0, 0, 0]
        : [
            unit * euler[3 * point],
            unit * euler[3 * point + 1],
            unit * euler[3 * point + 2] + offsets[phase],
          ];
    const quaternion = fromBunge(angles[0], angles[1], angles[2]);
    for (let c = 0; c < 4; c++) orientations[4 * siteOf[point] + c] = quaternion[c];
  }
  return {
    format,
    layout,
    size,
    spacing,
    unitStated: true,
    points,
    yDown: true,
    phases,
    phase: place(scan.phase, UNINDEXED),
    grainIds: scan.grainIds && place(scan.grainIds, -1),
    orientations,
    turnedFromAStar: scan.xAlongAStar,
    quality: scan.quality.map(({ output, values }) => ({ output, values: place(values, NaN) })),
    warnings,
  };
}
