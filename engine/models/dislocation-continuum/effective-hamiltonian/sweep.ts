/** H̄ over a line or a grid of points, and then the edges of its plateau. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { SolverContext } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { contoursOf, segmentPoints } from '../../../numerics/contours';
import { maxNorm } from '../../../numerics/search';
import { gridDomain, joinedLines } from '../common';
import { evenly, type Procedure, type Snapshot } from '../procedure';
import { axesOf, drawnCurves, plateauLines, pointOf } from './axes';
import { centredSlope } from './hamiltonians';
import { findPlateau } from './plateau';
import { PointSolver, type Solution } from './point-solver';
import type { SweptProblem } from './schema';
import { hamiltonianOf, type Setup } from './setup';

const STORED_CORRECTORS = 20;
const STORED_MAPS = 1;
/** The first lies just above the least H̄, and so outlines a plateau there. */
const CONTOURS = 12;

/** Only the pairwise interaction over many periods is worth sharing between threads. */
export function poolFor(problem: SweptProblem, nodes: number, { threads }: SolverContext): ThreadPool {
  const heavy =
    problem.kind === 'dislocations' &&
    problem.interaction === 'pairwise' &&
    problem.periods * nodes ** 2 > 5e5;
  return new ThreadPool(heavy ? threads : 1);
}

export function requireConverged({ converged, residual, iterations }: Solution, where: string): void {
  if (!converged)
    throw new SolverError(
      `Newton’s method did not converge ${where}: |F|² is ${formatNumber(residual, 2)} after ${iterations} iterations. ` +
        'Try damping, more iterations, or on a very fine grid a larger tolerance.',
    );
}

/** Lax–Friedrichs can be trusted only where it is monotone. */
export function judge(
  problem: SweptProblem,
  { hamiltonian }: PointSolver,
  { x }: Solution,
  context: SolverContext,
): void {
  if (problem.kind !== 'nonconvex' || problem.scheme !== 'lax-friedrichs') return;
  const { grid, point } = hamiltonian;
  const slopes = x.subarray(0, grid.count).map((_, node) => centredSlope(grid, x, node, point[0]));
  const needed = maxNorm(slopes.map((slope) => 2 * slope * (slope * slope - 1)));
  if (needed > problem.viscosity)
    context.warn(
      `The viscosity is below max|H′|, so the scheme is not monotone. Use about ${2 ** Math.ceil(Math.log2(needed))}.`,
    );
}

export function sweep(
  setup: Setup,
  problem: SweptProblem,
  withEdges: boolean,
  context: SolverContext,
): Procedure {
  const { dimensions, nodes } = setup.grid;
  const axes = axesOf(problem, dimensions);
  const [along, across] = [axes.along.values, axes.across.values];
  const pool = poolFor(problem, nodes, context);
  const solver = new PointSolver(
    hamiltonianOf(setup, problem, nodes, pool),
    setup.solver,
    context.pausePoint,
  );
  const { unknowns } = solver.system;
  const lines = withEdges ? plateauLines(problem, axes) : [];
  const blank = new Float64Array(along.length * across.length).fill(NaN);

  const solveAlone = async (point: number[]): Promise<Solution> => {
    let iteration = 0;
    const solution = await solver.solve(point, undefined, (x, residual) => {
      if (Number.isFinite(residual))
        context.append('newton', [iteration++, residual, solver.constantOf(x).value]);
    });
    requireConverged(solution, `at (${point.join(', ')})`);
    return solution;
  };

  /** All points with one value of `along`. Each starts from the last that converged on its own curve. */
  const solveColumn = async (column: number, last: Snapshot): Promise<Snapshot> => {
    const [map, effort, solutions] = ['map', 'effort', 'solutions'].map((name) => last.arrays[name].slice());
    const values = { ...last.values };
    for (const [line, acrossValue] of across.entries()) {
      const point = pointOf(axes, along[column], acrossValue);
      const kept = solutions.subarray(line * unknowns, (line + 1) * unknowns);
      const solution = await (blank.length === 1
        ? solveAlone(point)
        : solver.solve(point, setup.solver.warmStart ? kept : undefined));
      const { converged, value, iterations, residual, low, high } = solution;
      effort[line * along.length + column] = iterations;
      if (converged) {
        judge(problem, solver, solution, context);
        map[line * along.length + column] = value;
        kept.set(solution.x);
        Object.assign(values, {
          effective_hamiltonian: value,
          lower_bound: low,
          upper_bound: high,
          iterations,
          residual,
        });
      } else
        context.warn(
          'Some points did not converge. They are blank in the map, left out of the curves, and marked in points.csv.',
        );
      context.append('points', [
        along[column],
        acrossValue,
        converged ? value : 0,
        iterations,
        Math.min(residual, 1e100) || 0,
        +converged,
      ]);
      values.mean_iterations += (iterations - values.mean_iterations) / ++values.points;
      values.unconverged += +!converged;
    }
    for (const line of blank.length > 1 ? drawnCurves(axes) : []) {
      const value = map[line * along.length + column];
      if (Number.isFinite(value)) context.append('curves', [along[column], across[line], value]);
    }
    if (column === 0 && values.unconverged === values.points)
      throw new SolverError('Newton’s method converged at no point.');
    return { values, arrays: { map, effort, solutions } };
  };

  const findEdges = async (line: number, { values, arrays }: Snapshot): Promise<Snapshot> => {
    const curve = arrays.map.subarray(line * along.length, (line + 1) * along.length);
    const pinning = problem.kind === 'dislocations';
    const noise = Math.max(1e-6, 3 * Math.sqrt(setup.solver.tolerance));
    const at = (value: number, guess?: Float64Array): Promise<Solution> =>
      solver.solve(pointOf(axes, value, across[line]), guess);
    const { level, from, to } = await findPlateau(along, curve, pinning, noise, at);
    if (!pinning) {
      const found = {
        ...((from || to) && { plateau: level }),
        ...(from && { plateau_from: from.place }),
        ...(to && { plateau_to: to.place }),
      };
      return { values: { ...values, ...found }, arrays };
    }
    if (!to) return { values, arrays };
    const flowing = await findPlateau(
      along,
      curve,
      pinning,
      Math.max(noise, problem.offsetSpeed * Math.abs(across[line])),
      at,
    );
    if (!flowing.to) return { values, arrays };
    const { place, uncertainty } = flowing.to;
    context.append('pinning', [across[line], to.place, place, Math.max(to.uncertainty, uncertainty)]);
    const least_flow_stress = Math.min(values.least_flow_stress ?? Infinity, place);
    const greatest_flow_stress = Math.max(values.greatest_flow_stress ?? -Infinity, place);
    return { values: { ...values, least_flow_stress, greatest_flow_stress }, arrays };
  };

  const isMap = across.length > 1;
  const mapSize = [along.length, across.length];
  const mapStart = [along[0], across[0]];
  const mapSpacing = [along[1] - along[0], across[1] - across[0]];
  const stores = evenly(isMap ? STORED_MAPS : STORED_CORRECTORS, along.length);
  return {
    steps: along.length + lines.length,
    initial: {
      values: { points: 0, mean_iterations: 0, unconverged: 0 },
      arrays: { map: blank, effort: blank, solutions: new Float64Array(across.length * unknowns) },
    },
    advance: (step, last) =>
      step < along.length
        ? solveColumn(along.length - 1 - step, last)
        : findEdges(lines[step - along.length], last),
    storesFields: (taken) => taken <= along.length && stores(taken),
    domain: () =>
      isMap
        ? { ...gridDomain(mapSize, mapStart, mapSpacing, ''), axes: [axes.along.label, axes.across.label] }
        : gridDomain([nodes, nodes].slice(0, dimensions), [0, 0], [1 / nodes, 1 / nodes], ''),
    field(name, { arrays }) {
      if (isMap) return Float32Array.from(name === 'iterations' ? arrays.effort : arrays.map);
      const count = nodes ** dimensions;
      const start = name === 'corrector_2' ? count : 0;
      return Float32Array.from(arrays.solutions.subarray(start, start + count));
    },
    layer(_, { arrays: { map } }) {
      const known = map.filter(Number.isFinite).sort();
      const [low, high] = [known[0], known[known.length - 1]];
      const levels = Array.from(
        { length: high - low > 1e-6 ? CONTOURS : 0 },
        (_, k) => low + ((k + 0.02) * (high - low)) / CONTOURS,
      );
      const sets = levels.map((level) =>
        segmentPoints(contoursOf(map, mapSize, level, false).segments, mapStart, mapSpacing),
      );
      return joinedLines(sets, 'effective_hamiltonian', levels);
    },
    dispose: () => pool.dispose(),
  };
}
