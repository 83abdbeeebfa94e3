/** Finds a scan's grid from its coordinates, because headers can be missing or stale, and rows in any order. */
import type { Vector3 } from '../declaration/outputs';
import { formatNumber } from '../format';
import { requireGrid } from './limits';
import { fileError } from './source-file';
import type { Layout } from './source-map';

/** What a header claims along x, y and z. */
export interface ClaimedGrid {
  size: (number | undefined)[];
  step: (number | undefined)[];
}

export interface Coordinates {
  path: string;
  /** x, y and, in a volume, z of each point, in micrometres. */
  position: ArrayLike<number>[];
  /** The line of each point, in a text file. */
  lines?: Int32Array;
  claimed?: ClaimedGrid;
}

interface Grid {
  layout: Layout;
  size: Vector3;
  spacing?: Vector3;
  siteOf: Int32Array;
}

/** Equally spaced coordinates. A single one has no step. */
interface Axis {
  start: number;
  step?: number;
  count: number;
  /** A coordinate that lies between the others. */
  stray?: number;
}

/** A grid with more sites than this for each point is taken as scattered points. */
const MAX_SITES_PER_POINT = 20;

function distinctValues(values: ArrayLike<number>): Float64Array {
  const sorted = Float64Array.from(values).sort();
  let count = 1;
  for (let i = 1; i < sorted.length; i++) if (sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  return sorted.slice(0, count);
}

function fitAxis(values: ArrayLike<number>): Axis {
  const levels = distinctValues(values);
  const start = levels[0];
  const span = levels[levels.length - 1] - start;
  const gaps = levels.subarray(1).map((level, i) => level - levels[i]);
  // Gaps of the size of single-precision rounding are no steps.
  const noise = 3e-7 * Math.max(Math.abs(start), Math.abs(start + span));
  const steps = gaps.filter((gap) => gap > noise).sort();
  if (steps.length === 0) return { start, count: 1 };

  const fit = (typical: number): Axis => {
    // Counting gap by gap keeps the rounding of printed coordinates from adding up.
    const intervals = gaps.reduce((sum, gap) => sum + Math.round(gap / typical), 0);
    const step = span / intervals;
    const offset = (level: number): number =>
      Math.abs((level - start) / step - Math.round((level - start) / step));
    if (levels.every((level) => offset(level) < 0.25)) return { start, step, count: intervals + 1 };
    const odd = gaps.findIndex((gap) => Math.abs(gap / typical - Math.round(gap / typical)) > 0.2);
    return { start, step, count: intervals + 1, stray: levels[odd + 1] };
  };
  const byMedian = fit(steps[(steps.length - 1) >> 1]);
  if (byMedian.stray === undefined) return byMedian;
  // Where positions jitter, most gaps are jitter, and the step is the gap that makes up most of the length.
  let covered = 0;
  const byLength = fit(steps.find((gap) => (covered += gap) >= span / 2) ?? span);
  return byLength.stray === undefined && byLength.count > 3 ? byLength : byMedian;
}

/** Orientations without positions, lined up so that they can be shown. */
export function unplacedPoints(points: number): Grid {
  const siteOf = new Int32Array(points).map((_, index) => index);
  const reason =
    'it lists orientations without positions (a generated polycrystal can take it as its texture)';
  return {
    layout: { kind: 'scattered', x: Float64Array.from(siteOf), y: new Float64Array(points), reason },
    size: [points, 1, 1],
    siteOf,
  };
}

function scattered({ position, lines }: Coordinates, axes: Axis[]): Grid {
  const points = position[0].length;
  const axis = axes.findIndex(({ stray }) => stray !== undefined);
  const point = axis < 0 ? -1 : Array.prototype.indexOf.call(position[axis], axes[axis].stray);
  const where =
    lines && point >= 0 ? ` (first at ${'xyz'[axis]} = ${axes[axis].stray}, line ${lines[point]})` : '';
  const [x, y] = position.map((values) => Float64Array.from(values));
  const reason = `its points are scattered and do not form a grid${where}`;
  return { ...unplacedPoints(points), layout: { kind: 'scattered', x, y, reason } };
}

function compareWithHeader(
  { claimed, lines }: Coordinates,
  grid: Grid,
  steps: Axis[],
  warnings: string[],
): void {
  if (!claimed) return;
  const { size, spacing = [1, 1, 1] } = grid;
  const show = (values: (number | undefined)[]): string =>
    values
      .slice(0, size[2] > 1 ? 3 : 2)
      .map((value) => (value === undefined ? '?' : formatNumber(value)))
      .join(' × ');
  const stepDiffers = claimed.step.some(
    (step, axis) => step && steps[axis]?.step && Math.abs(step / spacing[axis] - 1) > 0.01,
  );
  if (stepDiffers)
    warnings.push(
      `The header gives steps of ${show(claimed.step)}, but the coordinates give ${show(spacing)}, which are used.`,
    );
  if (!claimed.size.some((count, axis) => count && count !== size[axis])) return;
  const [columns, rows = 0, sections = 0] = claimed.size;
  const cut = lines && !stepDiffers && columns === size[0] && (rows > size[1] || sections > size[2]);
  warnings.push(
    `The header gives a grid of ${show(claimed.size)}, but the coordinates give ${show(size)}, which is used.` +
      (cut ? ` The file may be truncated after line ${lines.at(-1)}.` : ''),
  );
}

/** Refuses repeated points and a file that stops within a row, and reports other gaps. */
function checkCoverage({ path, lines, claimed }: Coordinates, grid: Grid, warnings: string[]): void {
  const { layout, size, siteOf } = grid;
  const pointAt = new Int32Array(size[0] * size[1] * size[2]).fill(-1);
  siteOf.forEach((site, point) => {
    const earlier = pointAt[site];

    if (earlier >= 0) {
      const other = lines ? `line ${lines[earlier]}` : `point ${earlier + 1}`;
      throw fileError(path, `a point has the same position as ${other}`, lines?.[point]);
    }
    pointAt[site] = point;
  });
  const exists = (site: number): boolean =>
    layout.kind !== 'hexagonal' ||
    !layout.shortRows ||
    site % size[0] < size[0] - 1 ||
    (Math.floor(site / size[0]) % size[1]) % 2 !== layout.shifted;
  let missing = 0;
  let firstMissing = Infinity;
  for (let site = pointAt.length - 1; site >= 0; site--) {
    if (pointAt[site] >= 0 || !exists(site)) continue;
    missing++;
    firstMissing = site;
  }
  const [columns = 0, rows = 0] = claimed?.size ?? [];
  const inFirstRow = size[1] * size[2] === 1 && size[0] < columns && rows > 1;
  if (inFirstRow || (missing > 0 && siteOf.every((site) => site < firstMissing))) {
    const remedy = 'To use the part that is there, delete the incomplete last row';
    throw fileError(path, `the file is truncated: it ends before its grid is full. ${remedy}`, lines?.at(-1));
  }
  if (missing === 0) return;
  const before = pointAt.subarray(0, firstMissing).findLast((point) => point >= 0);
  const where = lines ? ` (the first next to line ${lines[before ?? 0]})` : '';
  warnings.push(
    `${missing} points of the grid are missing from the file${where}. They count as not indexed.`,
  );
}

export function findGrid(coordinates: Coordinates, warnings: string[]): Grid {
  const { path, position, claimed } = coordinates;
  const points = position[0].length;
  const axes = position.map(fitAxis);
  const counts = [0, 1, 2].map((axis) => axes[axis]?.count ?? 1) as Vector3;
  const sparse = !(counts[0] * counts[1] * counts[2] <= MAX_SITES_PER_POINT * points);
  if (sparse || axes.some(({ stray }) => stray !== undefined)) return scattered(coordinates, axes);

  const indexOf = (axis: number, point: number): number => {
    const step = axes[axis]?.step;
    return step ? Math.round((position[axis][point] - axes[axis].start) / step) : 0;
  };
  // On a hexagonal grid the x coordinates step by half, and the points occupy one colour of that chequerboard.
  const colour = (point: number): number => (indexOf(0, point) + indexOf(1, point)) % 2;
  let hexagonal = counts[0] > 2 && counts[1] > 1;
  for (let point = 1; hexagonal && point < points; point++) hexagonal = colour(point) === colour(0);

  const size: Vector3 = [hexagonal ? Math.ceil(counts[0] / 2) : counts[0], counts[1], counts[2]];
  requireGrid(path, size);
  const steps = [0, 1, 2].map((axis) => {
    const step = axes[axis]?.step;
    return step ? Number((step * (hexagonal && axis === 0 ? 2 : 1)).toPrecision(6)) : claimed?.step[axis];
  });
  const anyStep = steps.find((step) => step && step > 0);
  const grid: Grid = {
    layout: hexagonal
      ? { kind: 'hexagonal', shifted: 1 - colour(0), shortRows: counts[0] % 2 === 1 }
      : { kind: 'square' },
    size,
    spacing: anyStep ? (steps.map((step) => (step && step > 0 ? step : anyStep)) as Vector3) : undefined,
    siteOf: new Int32Array(points).map(
      (_, point) =>
        (indexOf(0, point) >> (hexagonal ? 1 : 0)) +
        size[0] * (indexOf(1, point) + size[1] * indexOf(2, point)),
    ),
  };
  checkCoverage(coordinates, grid, warnings);
  compareWithHeader(coordinates, grid, axes, warnings);
  return grid;
}
