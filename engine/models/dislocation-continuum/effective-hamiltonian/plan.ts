import { named, scalarField } from '../../../declaration/outputs';
import { requireMemory } from '../../../compute/machine';
import type { Plan, Preview } from '../../../declaration/model';
import type { SolverContext } from '../../../declaration/solver';
import { refuse } from '../../../errors';
import { formatBytes } from '../../../format';
import { BandedFactor } from '../../../numerics/least-squares/banded-factor';
import { maxNorm } from '../../../numerics/search';
import { curveOf, gridDomain } from '../common';
import { solverOf, type Procedure } from '../procedure';
import { axesOf } from './axes';
import { continuation } from './continuation';
import { convergenceStudy } from './convergence';
import { CellGrid } from './grid';
import { outputsOf } from './outputs';
import { isGame, type Parameters } from './schema';
import { gameOf, loadSetup, type Setup } from './setup';
import { sweep } from './sweep';

const MAX_FACTOR_BYTES = 2 ** 31;

function admit({ problem, grid, solver, functions, study }: Setup): void {
  if (grid.dimensions > 1 && ['dislocations', 'nonconvex', 'second-order'].includes(problem.kind))
    refuse(['grid', 'dimensions'], `must be 1 for the ${problem.kind} problem`);
  if (isGame(problem) && solver.discount > 0)
    refuse(['solver', 'discount'], 'must be 0 for a mean field game');
  const cell = new CellGrid(grid.dimensions, grid.nodes);
  for (const [key, f] of Object.entries(functions)) {
    const values = cell.sample(f);
    if (/coupling/i.test(key) && (values.some((value) => value < -1e-12) || maxNorm(values) === 0))
      refuse(['problem', key], 'must be positive somewhere, and nowhere negative');
  }
  if (problem.kind !== 'dislocations' || problem.interaction !== 'pairwise') return;
  if (problem.rampNodes > grid.nodes)
    refuse(['problem', 'rampNodes'], `must be at most the number of nodes, ${grid.nodes}`);
  const { along, across } = axesOf(problem, 1);
  const densities =
    study.kind === 'sweep' ? (along.slot === 1 ? along : across).values : [problem.density.from];
  const odd = densities.find((p) => Math.abs(p * problem.periods - Math.round(p * problem.periods)) > 1e-6);
  if (odd !== undefined)
    refuse(
      ['problem', 'density'],
      `has the value ${odd}, but with Q = ${problem.periods} every density must be a multiple of 1/${problem.periods}`,
    );
}

function warningsOf({ problem, functions, grid, solver }: Setup): string[] {
  const warnings = [];
  const cell = new CellGrid(grid.dimensions, Math.min(grid.nodes, 32));
  for (const [key, f] of Object.entries(functions)) {
    const jumps = cell.sample(
      (x, y) => Math.abs(f(1, y) - f(0, y)) + (grid.dimensions > 1 ? Math.abs(f(x, 1) - f(x, 0)) : 0),
    );
    if (maxNorm(jumps) > 1e-6 * maxNorm(cell.sample(f)))
      warnings.push(`The function "${key}" does not have period 1, so it jumps at the edge of the cell.`);
  }
  if (problem.kind === 'nonconvex' && problem.scheme === 'engquist-osher')
    warnings.push(
      'Engquist–Osher converges to a wrong H̄ on the plateau of a nonconvex Hamiltonian. Use Lax–Friedrichs there.',
    );
  if (problem.kind === 'populations')
    warnings.push('This problem has many solutions. The result is the one that the start leads to.');
  if (solver.discount > 0) warnings.push('The small-δ method approximates H̄ with an error of order δ.');
  return warnings;
}

/** The unknowns, and how many of them a row of the Jacobian spans. */
function sizeOf({ problem, grid }: Parameters, nodes: number): { unknowns: number; span: number } {
  const fields =
    problem.kind === 'populations'
      ? 2 * problem.populations
      : problem.kind === 'game' || problem.kind === 'coupled'
        ? 2
        : 1;
  const unknowns = fields * nodes ** grid.dimensions;
  if (problem.kind === 'dislocations' && problem.interaction !== 'none') return { unknowns, span: unknowns };
  return {
    unknowns,
    span: fields * ((problem.kind === 'populations' ? 2 : 4) * nodes ** (grid.dimensions - 1) + 1),
  };
}

function procedureOf(setup: Setup, withEdges: boolean, context: SolverContext): Procedure {
  const { study, problem, grid } = setup;
  if (study.kind === 'convergence') return convergenceStudy(setup, study.levels, context);
  return isGame(problem)
    ? continuation(setup, problem, grid.nodes, context)
    : sweep(setup, problem, withEdges, context);
}

/** The first of the problem's periodic functions. */
function previewOf({ functions, grid: { dimensions, nodes } }: Setup): Preview {
  const [name] = Object.keys(functions);
  if (!name) return {};
  const quantity = named(
    name,
    { obstacles: 'Stress of the obstacles c₀', cost: 'Cost f' }[name] ?? 'Potential V',
  );
  if (dimensions === 1)
    return {
      curves: [curveOf(named('x', 'Position x'), quantity, [0, 1 - 1 / nodes], (x) => functions[name](x, 0))],
    };
  const values = new Float32Array(new CellGrid(2, nodes).sample(functions[name]));
  return {
    dataset: {
      domain: gridDomain([nodes, nodes], [0, 0], [1 / nodes], ''),
      fields: [{ output: scalarField(quantity), values }],
    },
  };
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { problem, grid, study, solver } = parameters;
  const nodes = grid.nodes * (study.kind === 'convergence' ? 2 ** (study.levels - 1) : 1);
  const { unknowns, span } = sizeOf(parameters, nodes);
  const factorBytes = BandedFactor.bytes(unknowns, span, 12);
  if (factorBytes > MAX_FACTOR_BYTES)
    refuse(
      ['grid', 'nodes'],
      `${nodes} nodes need ${formatBytes(factorBytes)} for the QR factor, and the most is ${formatBytes(MAX_FACTOR_BYTES)}`,
    );
  const axes = isGame(problem) || study.kind === 'convergence' ? undefined : axesOf(problem, grid.dimensions);
  const [along, across] = [axes?.along, axes?.across].map((axis) => axis?.values.length ?? 1);
  const memoryBytes =
    (span === unknowns ? 6 : 2) * factorBytes + unknowns * (400 + 16 * across) + 64 * along * across;
  requireMemory(memoryBytes, 'This grid', ['grid', 'nodes']);
  const setup = await loadSetup(parameters);
  admit(setup);
  if (isGame(problem)) gameOf(setup, problem, grid.nodes);

  const pairs =
    problem.kind === 'dislocations' && problem.interaction === 'pairwise' ? problem.periods * nodes ** 2 : 0;
  const iterationSeconds = unknowns * (6e-7 + 1.2e-10 * span ** 2) + 1.5e-9 * pairs;
  const iterations = isGame(problem)
    ? 6 + 15 * Math.max(0, -Math.log(problem.diffusion))
    : (pairs > 0 ? 40 : 10) * along * across;
  const withEdges = study.kind === 'sweep' && study.plateauEdges && solver.discount === 0;
  return {
    estimate: { memoryBytes, seconds: iterations * iterationSeconds },
    facts: [
      { label: 'Unknowns', value: `${unknowns}, and the ergodic constant` },
      { label: 'Cell problems', value: String(study.kind === 'convergence' ? study.levels : along * across) },
    ],
    warnings: warningsOf(setup),
    outputs: outputsOf(parameters),
    preview: () => previewOf(setup),
    start: async (context) => solverOf(procedureOf(setup, withEdges, context)),
  };
}
