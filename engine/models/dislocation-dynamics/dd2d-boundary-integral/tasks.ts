/** The studies of the method itself: its convergence with the panels, and the cost of its sums. */
import { cpuSeconds } from '../../../compute/machine';
import { ThreadPool } from '../../../compute/thread-pool';
import { boxDomain } from '../../../declaration/layers';
import type { Solver, SolverContext } from '../../../declaration/solver';
import { fittedExponent } from '../../../numerics/fit';
import { seededRandom } from '../../../numerics/random';
import type { Configuration } from '../dd2d-core/crystal';
import { PolygonBody, type Setup } from './body';
import { BoundaryEquation } from './equation';
import { PANEL_POINTS } from './layout';
import { Multipole } from './multipole';
import { baseMesh, type Panel } from './panels';
import { contains, type Polygon } from './polygon';

/** Errors below this are rounding, and say nothing about the order. */
export const ROUNDING = 1e-10;
const SAMPLES = 200;

/** A solver that adds one row of a series at each step. */
function rowByRow(
  context: SolverContext,
  { low, high }: Polygon,
  series: string,
  steps: number,
  rowAt: (level: number) => Promise<number[]>,
  scalarsOf: (columns: (index: number) => number[]) => Record<string, number>,
): Solver {
  let rows: number[][] = [];
  return {
    position: () => ({ step: rows.length, steps, time: rows.length, finished: rows.length === steps }),
    async step() {
      rows.push(await rowAt(rows.length));
      context.append(series, rows[rows.length - 1]);
      return { storeFields: false };
    },
    scalars: () =>
      Object.fromEntries(
        Object.entries(scalarsOf((index) => rows.map((row) => row[index]))).filter(([, value]) =>
          Number.isFinite(value),
        ),
      ),
    table: () => [],
    domain: () => boxDomain(low, high, 'µm'),
    field: () => new Float32Array(0),
    save: () => ({ values: rows, arrays: {} }),
    restore: ({ values }) => void (rows = values as number[][]),
    dispose: () => Promise.resolve(),
  };
}

export function observedOrder(divisions: number[], errors: number[]): number {
  const above = (_: number, level: number): boolean => errors[level] > ROUNDING;
  return -fittedExponent(divisions.filter(above), errors.filter(above));
}

export function convergenceTask(
  setup: Setup,
  initial: Configuration,
  levels: number,
  context: SolverContext,
): Solver {
  const { parameters } = setup;
  const solveAt = async (
    level: number,
  ): Promise<{ divisions: number; gauge: number; points: number; iterations: number }> => {
    const divisions = parameters.solver.divisions * 2 ** level;
    const solver = { ...parameters.solver, divisions, adaptive: false };
    const body = new PolygonBody(
      { ...setup, moving: false, parameters: { ...parameters, solver } },
      context.threads,
    );
    try {
      const { measures } = body.solve(initial, 1, new Float64Array(0));
      return {
        divisions,
        gauge: measures.rotation ?? measures.strain,
        points: measures.boundary_points,
        iterations: measures.iterations,
      };
    } finally {
      await body.dispose();
    }
  };
  let reference: number | undefined;
  const rowAt = async (level: number): Promise<number[]> => {
    reference ??= (await solveAt(levels)).gauge;
    const { divisions, gauge, points, iterations } = await solveAt(level);
    return [divisions, points, gauge, Math.abs(gauge - reference) / (Math.abs(reference) || 1), iterations];
  };
  return rowByRow(context, setup.polygon, 'convergence', levels, rowAt, (column) => ({
    order: observedOrder(column(0), column(3)),
  }));
}

/** The least CPU time of one call, over at least three. Short calls are timed in batches. */
function leastCpuTime(work: () => void, budget = 0.15): number {
  let least = Infinity;
  for (let round = 0, end = cpuSeconds() + budget; round < 3 || cpuSeconds() < end; round++) {
    const start = cpuSeconds();
    let calls = 0;
    do work();
    while (++calls && cpuSeconds() - start < 0.01);
    least = Math.min(least, (cpuSeconds() - start) / calls);
  }
  return least;
}

function relativeError(values: ArrayLike<number>, exact: Float64Array): number {
  const squares = (of: (at: number) => number): number => exact.reduce((sum, _, at) => sum + of(at) ** 2, 0);
  return Math.sqrt(squares((at) => values[at] - exact[at]) / squares((at) => exact[at]));
}

/** Dislocations of three slip systems and both signs, evenly spread. */
function randomDislocations(polygon: Polygon, count: number): { xy: Float64Array; moments: Float64Array } {
  const random = seededRandom(1);
  const [xy, moments] = [new Float64Array(2 * count), new Float64Array(2 * count)];
  for (let at = 0; at < xy.length;) {
    const [x, y] = polygon.low.map((low, axis) => low + random() * (polygon.high[axis] - low));
    if (!contains(polygon, x, y)) continue;
    const angle = (Math.PI / 3) * Math.floor(6 * random());
    xy.set([x, y], at);
    moments.set([Math.cos(angle), Math.sin(angle)], at);
    at += 2;
  }
  return { xy, moments };
}

export interface Cost {
  seconds: number;
  /** In L², against direct sums at a sample of the targets. */
  error: number;
}

/** The stress of `count` dislocations on each other, with the building of the trees. */
export function dislocationCost(multipole: Multipole, polygon: Polygon, count: number): Cost {
  const { xy, moments } = randomDislocations(polygon, count);
  const direct = new Multipole(multipole.heap, 0, true);
  const free = multipole.heap.scope();
  let stresses: Float64Array = new Float64Array(0);
  const seconds = leastCpuTime(() => {
    stresses = multipole.stressAt([multipole.dislocations(xy, moments)], xy);
    free();
  });
  const exact = direct.stressAt([direct.dislocations(xy, moments)], xy.subarray(0, 2 * SAMPLES));
  free();
  return { seconds, error: relativeError(stresses, exact) };
}

/** One right-hand side and one iteration on `panels`, with the building of the trees. */
function boundaryCost(multipole: Multipole, polygon: Polygon, panels: Panel[]): Cost {
  const random = seededRandom(1);
  const values = new Float64Array(2 * PANEL_POINTS * panels.length).map(() => random() - 0.5);
  const image = new Float64Array(values.length);
  const direct = new Multipole(multipole.heap, 0, true);
  const free = multipole.heap.scope();
  const seconds = leastCpuTime(() => {
    const equation = new BoundaryEquation(multipole, polygon, panels);
    equation.rightHandSide(values);
    equation.apply(values, image);
    free();
  });

  const sumOf = (method: Multipole, targetPanels: Panel[]): Float64Array => {
    const targets = method.panelTargets(targetPanels);
    const results = method.results(targets);
    method.sum(new BoundaryEquation(method, polygon, panels).layerOf(values, values), targets)(results);
    return results;
  };
  const stride = Math.ceil((PANEL_POINTS * panels.length) / SAMPLES);
  const fast = sumOf(multipole, panels);
  const perPanel = fast.length / panels.length;
  const sampled = fast.filter((_, at) => Math.floor(at / perPanel) % stride === 0);
  const error = relativeError(
    sampled,
    sumOf(
      direct,
      panels.filter((_, index) => index % stride === 0),
    ),
  );
  free();
  return { seconds, error };
}

/** A base mesh with about `points` points, and no fewer than the coarsest has. */
function meshOfSize(polygon: Polygon, points: number, tolerance: number): Panel[] {
  let [low, high] = [4, points];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (PANEL_POINTS * baseMesh(polygon, middle, tolerance).length > points) high = middle;
    else low = middle;
  }
  return baseMesh(polygon, low, tolerance);
}

export function timingTask(
  { polygon, parameters: { solver } }: Setup,
  first: number,
  levels: number,
  context: SolverContext,
): Solver {
  const rowAt = async (level: number): Promise<number[]> => {
    const count = first * 2 ** level;
    const multipole = new Multipole(
      new ThreadPool(1).createHeap('boundary-integral'),
      solver.sumTolerance,
      solver.sums === 'direct',
    );
    const panels = meshOfSize(polygon, count, solver.tolerance);
    const [inside, boundary] = [
      dislocationCost(multipole, polygon, count),
      boundaryCost(multipole, polygon, panels),
    ];
    return [
      count,
      inside.seconds,
      inside.error,
      PANEL_POINTS * panels.length,
      boundary.seconds,
      boundary.error,
    ];
  };
  return rowByRow(context, polygon, 'timing', levels, rowAt, (column) => ({
    dislocation_exponent: fittedExponent(column(0), column(1)),
    boundary_exponent: fittedExponent(column(3), column(4)),
  }));
}
