/**
 * Chooses the order and the gap from a tolerance. The paper's errors hold on the axis between two cells; in their corners
 * the series can diverge. So candidates are tried on the network itself, cheapest first, against direct sums.
 */
import type { Vector3 } from '../../../declaration/outputs';
import { seededRandom } from '../../../numerics/random';
import { relativeRms } from '../ddd-core/stress-field';
import type { CostModel, Workload } from './cost';
import { MAX_GAP, MAX_ORDER } from './schema';
import { gridOver, type MultipoleField, type TreeShape } from './tree';

const SIDES = [3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48];
const MAX_TREE_BYTES = 2 ** 31;
const MAX_TRIALS = 16;
/** A sampled error is uncertain by some tens of percent, so a candidate must stay this far within the tolerance. */
const MARGIN = 0.7;

/** Points where the run needs its field: on the lines if it computes forces, and among its field points. */
export function samplePoints(
  { pieces, points, forces }: Workload,
  count: number,
  seed: number,
): Float64Array {
  const random = seededRandom(seed);
  const samples = Array.from({ length: count }, (_, index): number[] => {
    const onLine = points.length === 0 || (forces && index % 2 === 0);
    const at = Math.floor(random() * (onLine ? pieces.owners.length : points.length / 3));
    const u = random();
    return [0, 1, 2].map((axis) =>
      onLine
        ? (1 - u) * pieces.ends[6 * at + axis] + u * pieces.ends[6 * at + 3 + axis]
        : points[3 * at + axis],
    ) as Vector3;
  });
  return Float64Array.from(samples.flat());
}

/** The r.m.s. difference from the direct sum, over the r.m.s. of the far field and of the whole stress. */
export function sampledError(field: MultipoleField, points: Float64Array): { far: number; total: number } {
  const [far, tree, direct] = [field.farStress(points), field.stress(points), field.stressOfAll(points)];
  const directFar = direct.map((value, at) => value - (tree[at] - far[at]));
  // Where every source is a neighbour, the difference of the two direct sums is only rounding.
  return {
    far: far.some((value) => value !== 0) ? relativeRms(far, directFar) : 0,
    total: relativeRms(tree, direct),
  };
}

/** How the error is expected to fall with the order, for one gap. Each trial replaces the guess by a measurement. */
interface Forecast {
  gap: number;
  rate: number;
  order: number;
  error: number;
}

export class TreeSearch {
  private readonly forecasts: Forecast[];
  private trials = 0;

  constructor(
    private readonly work: Workload,
    private readonly costs: CostModel,
    private readonly tolerance: number,
  ) {
    // A rough fit to molybdenum and sodium, and hopeful. It only sets the order in which candidates are tried.
    this.forecasts = Array.from({ length: MAX_GAP }, (_, index) => {
      const rate = (1.2 * work.medium.anisotropy ** 0.35) / (index + 1.6);
      return { gap: index + 1, rate, order: 1, error: 0.7 * rate };
    });
  }

  /** The cheapest tree that is expected to meet the tolerance, if any is. */
  next(): { shape: TreeShape; seconds: number } | undefined {
    const { box, medium } = this.work;
    const candidates = this.forecasts.flatMap(({ gap, rate, order: tried, error }) => {
      const order =
        tried + Math.max(1, Math.round(Math.log((MARGIN * this.tolerance) / error) / Math.log(rate)));
      if (rate > 0.9 || !(order <= MAX_ORDER) || this.trials >= MAX_TRIALS) return [];
      // The series know nothing of the core.
      const clearsCore = (side: number): boolean =>
        gap * gridOver(box, side).cellSize > medium.coreRadius * Math.sqrt(3 / this.tolerance);
      const limit = 4 * Math.cbrt(this.work.pieces.owners.length) + 8;
      return SIDES.filter((side) => side > 1.5 * gap + 1 && side <= limit && clearsCore(side))
        .map((side) => ({ side, gap, order }))
        .filter((shape) => this.costs.treeBytes(shape) < MAX_TREE_BYTES)
        .map((shape) => ({ shape, seconds: this.costs.treeSeconds(shape) }));
    });
    return candidates.sort((a, b) => a.seconds - b.seconds)[0];
  }

  /** Records a trial, and tells whether it is good enough. */
  accepts({ gap, order }: TreeShape, error: number): boolean {
    this.trials++;
    const forecast = this.forecasts[gap - 1];
    if (forecast.order > 1)
      forecast.rate = Math.max(
        forecast.rate,
        Math.min((error / forecast.error) ** (1 / (order - forecast.order)), 1.15 * forecast.rate),
      );
    Object.assign(forecast, { order, error });
    return error <= MARGIN * this.tolerance;
  }
}
