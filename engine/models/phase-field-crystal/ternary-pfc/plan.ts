import { fftObstacle } from '../../../compute/gpu/fft';
import type { Plan, Preview } from '../../../declaration/model';
import { named, scalarField, type Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { sum } from '../../../numerics/statistics';
import { scheduleOf } from '../evolution';
import { planePreview } from '../layers';
import { admitMemory, describeSize, gridFacts, starter } from '../planning';
import { withBalance } from './alloy';
import { diagramStudy } from './diagram-study';
import { correlationRows, energyStudy } from './energy-study';
import { AlloyGrowth } from './growth';
import { crystalsOf, geometryOf, seedOf, type Growth } from './initial';
import { diagramOutputs, energyOutputs, growthOutputs } from './outputs';
import type { Parameters } from './schema';
import { soluteSize } from './stepper';
import { studySolver } from './study';

/** For each component, on the density's grid and on the concentrations'. */
const SECONDS_PER_POINT = [2e-8, 3e-8];
const MAX_STEPS = 1e9;
/** Single precision can lose 3 × 10⁻⁸ of a concentration in each step, and so 0.003 in this many. */
const MAX_SINGLE_STEPS = 1e5;

const namesOf = ({ alloy }: Parameters): string[] =>
  alloy.components.map(({ name }, i) => name.trim() || `component ${i + 1}`);
const volume = ([x, y, z]: Vector3): number => x * y * z;

function checkComposition(fractions: number[], count: number, path: string[]): void {
  if (fractions.length !== count - 1)
    refuse(path, `needs ${count - 1} entries: one for each component but the last`);
  if (sum(fractions) > 1 + 1e-12) refuse(path, 'must add up to at most 1');
}

function stateFact(parameters: Parameters): Plan['facts'][number] {
  const { composition, temperature } = parameters.state;
  const parts = withBalance(composition).map((c, i) => `${formatNumber(c, 3)} ${namesOf(parameters)[i]}`);
  return { label: 'State', value: `${parts.join(', ')} at σ = ${temperature}` };
}

function correlationCurves(parameters: Parameters): Preview['curves'] {
  return [{ output: energyOutputs(namesOf(parameters)).tables[0], rows: correlationRows(parameters) }];
}

function checkStart({ alloy, task: { start } }: Growth, box: Vector3): void {
  const count = alloy.components.length;
  const path = ['task', 'start'];
  if (start.type === 'nucleus') {
    if (start.composition) checkComposition(start.composition, count, [...path, 'composition']);
    const room = Math.min(...box.slice(0, alloy.lattice === 'fcc' ? 3 : 2)) / 2;
    if (start.radius > room)
      refuse([...path, 'radius'], `must be at most ${formatNumber(room, 3)} to fit in the box`);
  }
  const room = box[start.type === 'slab' ? 0 : 1];
  if ('thickness' in start && start.thickness > room)
    refuse([...path, 'thickness'], `must be at most ${formatNumber(room, 3)} to fit in the box`);
}

function growthWarnings(parameters: Growth, box: Vector3): string[] {
  const { alloy, task } = parameters;
  const { constant } = crystalsOf(parameters)[0];
  const warnings: string[] = [];
  if (task.step * alloy.mobility > 0.002)
    warnings.push(
      'With Δt Mₙ above 0.002 the time step limits how fast a front can move. Patterns are qualitative, and speeds and times are not converged.',
    );
  const periodic = [
    ...(task.start.type === 'slab' ? [1] : []),
    ...(alloy.lattice === 'fcc' && 'thickness' in task.start ? [2] : []),
  ];
  if (periodic.some((axis) => Math.abs(box[axis] / constant - Math.round(box[axis] / constant)) > 0.05))
    warnings.push(
      'The box is not a whole number of unit cells along the front, so the crystal is strained or has a fault.',
    );
  return warnings;
}

function planGrowth(parameters: Growth): Plan {
  const { alloy, task } = parameters;
  const count = alloy.components.length;
  const dimensions = alloy.lattice === 'fcc' ? 3 : 2;
  if (task.start.type === 'lamellae' && task.start.sequence.some((main) => main > count))
    refuse(['task', 'start', 'sequence'], `must name components from 1 to ${count}`);
  if (task.filter[0] >= task.filter[1])
    refuse(['task', 'filter'], 'the first wavenumber must be below the second');
  if (task.endTime / task.step > MAX_STEPS)
    refuse(['task', 'endTime'], `needs more than ${MAX_STEPS} time steps`);
  const geometry = geometryOf(parameters);
  const { size, box } = geometry;
  checkStart(parameters, box);
  const resolution = (Math.min(...crystalsOf(parameters).map(({ constant }) => constant)) * size[0]) / box[0];
  if (resolution < 4.999 && task.start.type !== 'melt')
    refuse(
      ['task', task.start.type === 'lamellae' ? 'points' : 'spacing'],
      `gives ${formatNumber(resolution, 2)} points to a unit cell, which needs at least 5`,
    );

  const coarse = soluteSize(geometry, task);
  const [points, solute] = [size, coarse].map(([x, y, z]) => volume([x + 4, y, z]));
  const heapBytes = 8 * (points * (4 + 3 * count) + solute * (count * (3 + dimensions) + 1));
  const memoryBytes = admitMemory(heapBytes, 60 * points + 8 * (count + 2) * solute, ['task', 'points']);
  const seconds = count * (SECONDS_PER_POINT[0] * points + SECONDS_PER_POINT[1] * solute);
  const schedule = scheduleOf({ end: task.endTime, step: task.step }, task, seconds);
  const outputs = growthOutputs(namesOf(parameters), dimensions === 3);
  const seed = seedOf(parameters, geometry);
  return {
    estimate: { memoryBytes, seconds: 0.3 + seconds * (schedule.steps + 5 * task.fieldFrames) },
    facts: [
      stateFact(parameters),
      { label: 'Box', value: describeSize(box, dimensions) },
      ...gridFacts(box, size, dimensions),
      ...gridFacts(box, coarse, dimensions, 'Grid of the concentrations'),
      { label: 'Time', value: `${schedule.steps} steps of ${task.step}` },
    ],
    warnings: growthWarnings(parameters, box),
    outputs,
    gpu: {
      work: 'The time steps are taken',
      points: volume(size),
      obstacle:
        schedule.steps > MAX_SINGLE_STEPS
          ? `with more than ${MAX_SINGLE_STEPS} time steps, single precision would lose the small change of each`
          : fftObstacle(size),
    },
    preview: () => ({
      ...planePreview(
        box,
        scalarField(named('crystal', 'Initial crystal')),
        (point) => seed(point).share,
        box[2] / 2,
      ),
      curves: correlationCurves(parameters),
    }),
    start: starter((pool) => new AlloyGrowth(pool, parameters), schedule, outputs),
  };
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { alloy, state, task } = parameters;
  const count = alloy.components.length;
  checkComposition(state.composition, count, ['state', 'composition']);
  if (alloy.interpolation === 'H3' && count !== 3)
    refuse(['alloy', 'interpolation'], 'H3 needs three components');
  if (task.type === 'growth') return planGrowth({ ...parameters, task });

  const solid = alloy.lattice === 'fcc';
  const common = {
    gpu: { work: '', points: 0, obstacle: 'energies and phase diagrams need double precision' },
    warnings: task.shells < 7 ? ['Fewer than seven shells overestimate the energy of the solid.'] : [],
    preview: () => ({ curves: correlationCurves(parameters) }),
  };
  if (task.type === 'energy')
    return {
      ...common,
      estimate: {
        memoryBytes: 1e8,
        seconds:
          0.3 +
          (solid ? 3e-3 : 6e-4) * task.attempts * task.shells ** 2 +
          2e-4 * task.points ** (solid ? 3 : 2),
      },
      facts: [stateFact(parameters)],
      outputs: energyOutputs(namesOf(parameters)),
      start: async (context) => studySolver(energyStudy(parameters, task), context),
    };
  if (count !== 3) refuse(['alloy', 'components'], 'a phase diagram needs three components');
  return {
    ...common,
    estimate: { memoryBytes: 1e8, seconds: (solid ? 4 : 1) * (1 + 1e-3 / task.scan ** 2 + 0.1 * task.ties) },
    facts: [
      {
        label: 'Section',
        value: `${namesOf(parameters).join(', ')} at σ = ${state.temperature}, with ${task.shells} shells`,
      },
    ],
    outputs: diagramOutputs(namesOf(parameters), solid),
    start: async (context) => studySolver(diagramStudy(parameters, task), context),
  };
}
