import { fftObstacle } from '../../../compute/gpu/fft';
import { DEGREE } from '../../../crystal/orientation';
import type { Plan } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { DENSITY } from '../outputs';
import { admitMemory, domainOf } from '../planning';
import { DiagramSolver } from './diagram-solver';
import { FIELD_COUNT } from './layout';
import { diagramOutputs, dynamicsOutputs } from './outputs';
import type { Parameters } from './schema';
import { layOut, seed, type Layout } from './slabs';
import { BinarySolver, type Stage } from './solver';

const SECONDS_PER_POINT_AND_STEP = 1.2e-7;
const SECONDS_PER_LEVEL = 0.2;

function slabFacts({ slabs }: Layout): Plan['facts'] {
  return slabs.map(({ bulk, lattice }, index) => {
    const fit = lattice
      ? `, turned by ${formatNumber(lattice.angle / DEGREE, 3)}° and strained by ${(100 * lattice.strain).toFixed(2)}% across`
      : '';
    return {
      label: `Slab ${index + 1}`,
      value: `${bulk.phase}, c = ${bulk.composition}, n = ${formatNumber(bulk.unknowns[0], 4)}${fit}`,
    };
  });
}

function warningsOf({ slabs, spacing }: Layout, { solver }: Parameters): string[] {
  const warnings =
    solver.shells < 4
      ? ['With fewer than four shells the phase diagram is far from that of the dynamics.']
      : [];
  if (slabs.some(({ lattice }) => lattice && Math.abs(lattice.strain) > 0.05))
    warnings.push('A crystal is strained by over 5% to fit across the channel, and may melt.');
  if (slabs.some(({ lattice, bulk }) => lattice && Math.max(...spacing) * bulk.unknowns[1] > 1.1))
    warnings.push('There are fewer than six points to a lattice plane.');
  return warnings;
}

function gpuObstacle({ barostat, channel }: Parameters): string | undefined {
  if (barostat.cell === 'anisotropic') return 'it has no barostat that changes the shape of the cell';
  if (barostat.form === 'additive') return 'it has no additive barostat';
  return fftObstacle([channel.columns, channel.rows, 1]);
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { task, state, channel, solver, alloy } = parameters;
  if (task.type === 'diagram') {
    if (task.axis === 'temperature' && Math.min(task.from, task.to) < 0.01)
      refuse(['task', 'from'], 'temperatures must be at least 0.01');
    if (task.from === task.to) refuse(['task', 'to'], 'must differ from the start');
    const other = task.axis === 'temperature' ? 'pressure' : 'temperature';
    return {
      estimate: { memoryBytes: 1e8, seconds: SECONDS_PER_LEVEL * task.levels },
      facts: [
        { label: 'Diagram', value: `${task.levels} levels of ${task.axis} at the ${other} ${state[other]}` },
      ],
      warnings: warningsOf({ slabs: [], spacing: [] }, parameters),
      outputs: diagramOutputs(task.axis),
      gpu: { work: '', points: 0, obstacle: 'phase diagrams need double precision' },
      start: async (context) => new DiagramSolver(parameters, task, context),
    };
  }

  const { columns, rows } = channel;
  const memoryBytes = admitMemory(8 * FIELD_COUNT * (columns + 4) * rows, 48 * columns * rows, [
    'channel',
    'columns',
  ]);
  const layout = layOut(parameters);
  const stages: Stage[] = [];
  for (const { duration, pressure, temperature, longWaves } of task.stages) {
    const last = stages.at(-1);
    const from = last?.to ?? state;
    const to = { pressure: pressure ?? from.pressure, temperature: temperature ?? from.temperature };
    stages.push({ start: last ? last.start + last.duration : 0, duration, from, to, longWaves });
  }
  const steps = stages.reduce((sum, { duration }) => sum + duration / solver.step, 0);
  if (alloy.smoothing > 1)
    refuse(['alloy', 'smoothing'], 'must be at most 1 in a run, or the composition follows single atoms');
  return {
    estimate: { memoryBytes, seconds: 1.5 + SECONDS_PER_POINT_AND_STEP * columns * rows * steps },
    facts: [
      {
        label: 'Grid',
        value: `${columns} × ${rows} points, ${layout.spacing.map((step) => formatNumber(step, 4)).join(' × ')} apart`,
      },
      ...slabFacts(layout),
    ],
    warnings: warningsOf(layout, parameters),
    outputs: dynamicsOutputs(channel.slabs.map(({ phase }) => phase)),
    gpu: {
      work: 'This is a preview: the time steps are taken',
      points: columns * rows,
      onRequest: true,
      obstacle: gpuObstacle(parameters),
    },
    preview() {
      const { densities } = seed(layout, channel, columns);
      const values = new Float32Array(columns * rows).map(
        (_, point) => densities[point] + densities[columns * rows + point] - 1,
      );
      const domain = domainOf([columns, rows, 1], [columns * layout.spacing[0], rows * layout.spacing[1], 1]);
      return { dataset: { domain, fields: [{ output: DENSITY, values }] } };
    },
    start: async (context) => new BinarySolver(parameters, layout, stages, context),
  };
}
