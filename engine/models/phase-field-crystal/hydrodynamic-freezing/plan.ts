import { HEAP_CAPACITY } from '../../../compute/heap';
import { requireMemory } from '../../../compute/machine';
import type { Plan } from '../../../declaration/model';
import { InputError, type Issue } from '../../../errors';
import { formatNumber } from '../../../format';
import { domainOf, type Resolution } from './fluid';
import { initialState } from './initial';
import { declareOutputs, DENSITY } from './outputs';
import { ATOM_SPACING, type Parameters } from './schema';
import { FreezingSolver } from './solver';

/** The multigrid's levels, the transforms and the state; then the Fourier iteration's history. */
const HEAP_BYTES_PER_CELL = 360;
const OTHER_BYTES_PER_CELL = 430;
const SECONDS_PER_CELL_AND_STEP = 1e-7;
const MAX_STEPS = 1e8;

function resolutionsOf({ box, solver, output }: Parameters): Resolution[] {
  const study = solver.refinement.length > 0;
  return (study ? solver.refinement : [box.cells]).map((nx) => {
    const spacing = box.width / nx;
    const steps = Math.max(
      1,
      Math.ceil(solver.endTime / (study ? 0.025 * spacing ** 2 : solver.step) - 1e-9),
    );
    const ny = (nx * (box.rows ?? box.cells)) / box.cells;
    const rows = Math.min(steps, Math.ceil(output.rows / (solver.refinement.length || 1)));
    return {
      box: { nx, ny, spacing, walls: box.walls.type === 'walls' },
      step: solver.endTime / steps,
      steps,
      rows,
    };
  });
}

function issuesOf({ box, initial, energy, fluid, solver }: Parameters, resolutions: Resolution[]): Issue[] {
  const issues: Issue[] = [];
  const refuse = (path: string, message: string): void =>
    void issues.push({ path: path.split('.'), message });
  const { nx, ny, spacing } = resolutions[resolutions.length - 1].box;
  if (initial.type === 'crystal') {
    if (energy.type !== 'pfc')
      refuse('initial.type', 'a crystal in its liquid needs the phase-field crystal energy');
    else if (energy.undercooling < 0.01 || energy.undercooling > 0.5)
      refuse('energy.undercooling', 'must be from 0.01 to 0.5 for a crystal in its liquid');
    if (initial.diagonal * ATOM_SPACING > Math.min(nx, ny) * spacing)
      refuse('initial.diagonal', 'the crystal does not fit in the box');
  }
  if (initial.type === 'smooth' && initial.density < 0.06)
    refuse('initial.density', 'must be at least 0.06, or the test field is negative in places');
  if (solver.refinement.length > 0 && initial.type !== 'smooth' && initial.type !== 'wave')
    refuse('solver.refinement', 'needs a smooth start: the test field or one wave');
  if (resolutions.some((grid) => grid.box.ny % 2 !== 0 || grid.box.ny < 4))
    refuse('solver.refinement', 'each grid must have an even number of rows, at least 4');
  if (
    fluid.dynamics === 'gradient' &&
    box.walls.type === 'walls' &&
    (box.walls.topSpeed || box.walls.bottomSpeed)
  )
    refuse('fluid.dynamics', 'moving walls have no effect without flow');
  if (resolutions.some(({ steps }) => steps > MAX_STEPS))
    refuse('solver.endTime', `needs more than ${MAX_STEPS} time steps`);
  if (nx * ny * HEAP_BYTES_PER_CELL > 0.9 * HEAP_CAPACITY)
    refuse('box.cells', 'the grid is too large: the solver holds about 13 million cells');
  return issues;
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { energy, fluid, solver } = parameters;
  const resolutions = resolutionsOf(parameters);
  const issues = issuesOf(parameters, resolutions);
  if (issues.length > 0) throw new InputError(issues);

  const { box, step, steps } = resolutions[resolutions.length - 1];
  const sum = (of: (resolution: Resolution) => number): number =>
    resolutions.reduce((total, grid) => total + grid.box.nx * grid.box.ny * of(grid), 0);
  const memoryBytes = 1e8 + sum(() => HEAP_BYTES_PER_CELL + OTHER_BYTES_PER_CELL);
  requireMemory(memoryBytes, `a grid of ${box.nx} × ${box.ny} cells`, ['box', 'cells']);
  const period = energy.type === 'pfc' ? 2 * Math.PI : 1.39 * energy.width;
  const coarse = box.spacing > period / 5 && solver.refinement.length === 0;
  const shown = resolutions[0].box;
  return {
    estimate: {
      memoryBytes,
      seconds: 0.2 + SECONDS_PER_CELL_AND_STEP * sum((grid) => grid.steps * Math.sqrt(1 + 20 * grid.step)),
    },
    facts: [
      {
        label: 'Grid',
        value: `${box.nx} × ${box.ny} cells of ${formatNumber(box.spacing, 3)}, ${box.walls ? 'between walls' : 'periodic'}`,
      },
      { label: 'Time', value: `${steps} steps of ${formatNumber(step, 3)}` },
    ],
    warnings: coarse
      ? ['There are fewer than five cells to a lattice plane, so a crystal is not resolved.']
      : [],
    outputs: declareOutputs(solver.refinement.length > 0, fluid.dynamics === 'flow'),
    preview: async () => ({
      dataset: {
        domain: domainOf(shown),
        fields: [{ output: DENSITY, values: Float32Array.from(initialState(parameters, shown).density) }],
      },
    }),
    start: async (context) => new FreezingSolver(parameters, resolutions, context),
  };
}
