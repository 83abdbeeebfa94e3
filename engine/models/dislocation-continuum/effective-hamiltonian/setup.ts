/** From parameters to discrete problems. */
import type { ThreadPool } from '../../../compute/thread-pool';
import { refuse } from '../../../errors';
import { fileError } from '../../../formats/source-file';
import { parseFormula } from '../../../numerics/formula';
import { seededRandom } from '../../../numerics/random';
import { maxNorm } from '../../../numerics/search';
import { readMap } from '../imported-map';
import { dislocations } from './dislocations';
import { CellGrid } from './grid';
import {
  nonconvexUpwind,
  nonconvexViscous,
  powerLaw,
  secondOrder,
  weaklyCoupled,
  type Hamiltonian,
} from './hamiltonians';
import { segregatedStart, uniformStart, type Game } from './mean-field-game';
import type { GameProblem, Parameters, PeriodicMap, SweptProblem } from './schema';

type CellFunction = (x: number, y: number) => number;

export interface Setup extends Parameters {
  /** The problem's periodic functions, by their keys. */
  functions: Record<string, CellFunction>;
}

/** Bilinear, and periodic. A single column is read as a single row. */
async function importedMap(
  { file, scale, offset }: Extract<PeriodicMap, { kind: 'map' }>,
  dimensions: number,
): Promise<CellFunction> {
  const table = await readMap(file);
  const rows = table[0].length === 1 ? [table.flat()] : table;
  if (dimensions === 1 && rows.length > 1)
    throw fileError(
      file,
      `has ${rows.length} rows of ${rows[0].length} values, but a problem in 1D needs one row or one column`,
    );
  const cyclic = <T>(items: T[], at: number, value: (item: T) => number): number => {
    const index = Math.floor(at * items.length);
    const fraction = at * items.length - index;
    return (
      (1 - fraction) * value(items[index % items.length]) +
      fraction * value(items[(index + 1) % items.length])
    );
  };
  return (x, y) => offset + scale * cyclic(rows, y, (row) => cyclic(row, x, Number));
}

export async function loadSetup(parameters: Parameters): Promise<Setup> {
  const functions: Setup['functions'] = {};
  for (const [key, value] of Object.entries(parameters.problem)) {
    if (typeof value !== 'object' || !('kind' in value)) continue;
    const map = value as PeriodicMap;
    functions[key] =
      map.kind === 'map'
        ? await importedMap(map, parameters.grid.dimensions)
        : parseFormula(map.formula, ['x', 'y'], ['problem', key, 'formula']).at;
  }
  return { ...parameters, functions };
}

export function hamiltonianOf(
  setup: Setup,
  problem: SweptProblem,
  nodes: number,
  pool: ThreadPool,
): Hamiltonian {
  const grid = new CellGrid(setup.grid.dimensions, nodes);
  const values = (key: string): Float64Array => grid.sample(setup.functions[key]);
  switch (problem.kind) {
    case 'dislocations':
      return dislocations(grid, problem, values('obstacles'), pool);
    case 'power':
      return powerLaw(grid, problem.exponent, values('potential'));
    case 'nonconvex':
      return problem.scheme === 'engquist-osher'
        ? nonconvexUpwind(grid, values('potential'))
        : nonconvexViscous(grid, problem.viscosity, values('potential'));
    case 'second-order':
      return secondOrder(grid, problem.strength, values('potential'));
    case 'coupled':
      return weaklyCoupled(
        grid,
        ['potential', 'secondPotential'].map(values),
        ['coupling', 'secondCoupling'].map(values),
      );
  }
}

/** Equal stretches in 1D, and in 2D the cells of random points. They go to the populations in turn. */
function patchOwners(
  grid: CellGrid,
  { populations, patches, seed }: Extract<GameProblem, { kind: 'populations' }>,
): Float64Array {
  const count = populations * patches;
  if (grid.dimensions === 1) return grid.sample((x) => Math.floor(x * count) % populations);
  const random = seededRandom(seed);
  const centres = Array.from({ length: count }, () => [random(), random()]);
  return grid.sample((x, y) => {
    const distances = centres.map(([cx, cy]) => Math.hypot(x - cx, y - cy));
    return distances.indexOf(Math.min(...distances)) % populations;
  });
}

export interface PreparedGame extends Game {
  /** The ν at which the continuation starts, and the guess there. */
  firstDiffusion: number;
  start(): Float64Array;
  /** A better guess from these densities, if there is a way to one. */
  settle?(densities: Float64Array[]): Float64Array;
}

export function gameOf(setup: Setup, problem: GameProblem, nodes: number): PreparedGame {
  const grid = new CellGrid(setup.grid.dimensions, nodes, problem.kind === 'populations');
  if (problem.kind === 'game') {
    const crowding = parseFormula(problem.crowding, ['m'], ['problem', 'crowding']);
    const slope = crowding.derivative('m');
    for (const formula of [crowding, slope]) formula.at(1);
    const game: Game = {
      ...{ grid, populations: 1, cost: grid.sample(setup.functions.cost) },
      coupling: (_i, _j, m) => crowding.unchecked(m, 0, 0),
      couplingSlope: (_i, _j, m) => slope.unchecked(m, 0, 0),
      positive: ![0, -1].every((m) => Number.isFinite(crowding.unchecked(m, 0, 0))),
    };
    return { ...game, firstDiffusion: Math.max(problem.diffusion, 1), start: () => uniformStart(game) };
  }

  const { populations, patches } = problem;
  const weights =
    problem.weights ?? Array.from({ length: populations ** 2 }, (_, at) => +(at % (populations + 1) > 0));
  if (weights.length !== populations ** 2)
    refuse(
      ['problem', 'weights'],
      `needs ${populations ** 2} entries for ${populations} populations, but has ${weights.length}`,
    );
  const game: Game = {
    ...{ grid, populations, cost: new Float64Array(grid.count), positive: false },
    coupling: (i, j, m) => weights[i * populations + j] * m,
    couplingSlope: (i, j) => weights[i * populations + j],
  };
  const strength = maxNorm(weights) || 1;
  // Low enough for the patches to stay apart, and high enough for the grid to resolve their borders.
  const patchSize = (populations * patches) ** (-1 / grid.dimensions);
  const firstDiffusion = Math.max(
    problem.diffusion,
    Math.sqrt(strength) * Math.min(2 / nodes, patchSize / 8),
  );
  const settle = (densities: Float64Array[]): Float64Array =>
    segregatedStart(game, firstDiffusion, densities, strength);
  const patchesOf = (i: number): Float64Array =>
    patchOwners(grid, problem).map((owner) => (owner === i ? 1 : 1e-4));
  return {
    ...game,
    firstDiffusion,
    settle,
    start: () => settle(Array.from({ length: populations }, (_, i) => patchesOf(i))),
  };
}
