import { named } from '../../../declaration/outputs';
import { HEAP_CAPACITY } from '../../../compute/heap';
import { requireMemory } from '../../../compute/machine';
import { boxDomain } from '../../../declaration/layers';
import type { Plan, Preview } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatBytes, formatNumber } from '../../../format';
import { crystalFacts, crystalWarnings, obstacleCount, requireProbesInside } from '../dd2d-core/planning';
import { populate } from '../dd2d-core/populate';
import { rulesOf } from '../dd2d-core/rules';
import { canMove, DislocationSolver, scheduleOf, type Experiment } from '../dd2d-core/solver';
import { layerPoints, previewLayers } from '../dd2d-core/views';
import { indenterLayer, LayerBody, type Setup } from './body';
import { conditionsOf, regionOf } from './conditions';
import { layerCount } from './elements';
import { INDENTER, outputsOf, type Contents } from './outputs';
import { gapOf } from './profile';
import type { Parameters } from './schema';
import type { Slab } from './slab';

/** The height over the period. Beyond the upper limit the periodic sums overflow, and a half-space is the same body. */
const [THINNEST, THICKEST] = [0.002, 20];

function rampTimeOf({ loading, indenter, layer }: Parameters): number {
  const [needed, reason] =
    indenter.kind === 'none'
      ? ['time', 'there is no indenter']
      : layer.bottom === 'half-space'
        ? [
            'pressure',
            'a half-space yields without limit under a periodic load, so only the force can be prescribed',
          ]
        : ['depth', 'the indenter acts on a layer'];
  if (loading.kind !== needed) refuse(['loading', 'kind'], `must be "${needed}": ${reason}`);
  if (loading.kind === 'time') return 1e-9 * loading.duration;
  if (loading.kind === 'pressure') return loading.pressure / loading.rate;
  if (1e-3 * loading.depth > 0.2 * layer.height)
    refuse(
      ['loading', 'depth'],
      `must be at most ${formatNumber(200 * layer.height)} nm, a fifth of the height, since strains are taken to be small`,
    );
  return (1e-3 * loading.depth) / loading.rate;
}

/** The memory of the image field's method, and its time to start and for a step. */
function methodCost(
  { solver: { method }, indenter }: Parameters,
  slab: Slab,
): { bytes: number; start: number; step: number } {
  const { nodes, height, period } = slab;
  const relaxation = 1e-6 * nodes ** 1.5 * Math.sqrt(height / period);
  if (method === 'green') return { bytes: 2000 * nodes, start: 0, step: relaxation };
  if (slab.halfSpace) refuse(['solver', 'method'], 'finite elements cannot fill a half-space');
  if (method === 'elements' && indenter.kind !== 'flat' && indenter.kind !== 'none')
    refuse(
      ['solver', 'method'],
      'sparse factors need a contact area that is known; choose the condensed finite elements',
    );
  const count = nodes * (layerCount(slab) + 1);
  const cost =
    method === 'elements'
      ? { bytes: 450 * count * Math.log2(count), start: 2e-7 * count ** 1.5, step: 1.5e-6 * count }
      : { bytes: 60 * count, start: 5e-6 * count, step: relaxation + 4e-8 * count };
  if (cost.bytes > 0.9 * HEAP_CAPACITY)
    refuse(
      ['layer', 'nodes'],
      `these finite elements would need about ${formatBytes(cost.bytes)}, and the most is ${formatBytes(0.9 * HEAP_CAPACITY)}`,
    );
  return cost;
}

function previewOf(setup: Setup, { crystal, initial, outputs }: Experiment): Preview {
  const {
    gap,
    slab: { period, height, nodes },
    parameters: { indenter },
  } = setup;
  const room = 0.04 * Math.max(period, height);
  const layers = [
    {
      output: {
        name: 'faces',
        label: 'Faces',
        shape: 'line' as const,
        colour: [90, 96, 108] as [number, number, number],
        fields: [],
      },
      points: layerPoints([0, height, period, height, ...(setup.slab.halfSpace ? [] : [0, 0, period, 0])]),
    },
    ...(indenter.kind === 'none' ? [] : [{ output: INDENTER, ...indenterLayer(setup, 0) }]),
    ...previewLayers(outputs.layers, crystal, initial.dislocations),
  ];
  const output = {
    name: 'profile',
    label: 'Profile of the indenter',
    columns: [named('x', 'x', 'µm'), named('gap', 'Height above its lowest point', 'nm')],
    plots: [{ title: 'Profile', x: 'x', y: ['gap'] }],
  };
  const rows = Array.from(gap, (value, node) => [(node * period) / nodes, 1000 * value]).filter(([, value]) =>
    Number.isFinite(value),
  );
  return {
    dataset: { domain: boxDomain([0, -room], [period, height + room], 'µm'), fields: [], layers },
    curves: indenter.kind === 'flat' || indenter.kind === 'none' ? [] : [{ output, rows }],
  };
}

function warningsOf({ slab, gap, parameters: { indenter } }: Setup, experiment: Experiment): string[] {
  const warnings = crystalWarnings(experiment, slab.height);
  const { sources } = experiment.crystal;
  if (sources.some(({ plane }) => plane.cos !== sources[0].plane.cos))
    warnings.push(
      'Where slip systems cross, the pressure depends on the time step: a shorter one resolves their locks, and can double it. Compare runs only at one step.',
    );
  const spacing = slab.period / slab.nodes;
  if (indenter.kind === 'flat' && indenter.width < 8 * spacing)
    warnings.push(
      'Fewer than eight node spacings span the punch, so its pressure is rough. Raise the number of nodes.',
    );
  const slopes = gap
    .map((height, node) => Math.abs(height - gap[node - 1]) / spacing)
    .filter(Number.isFinite);
  if (slopes.some((slope) => slope > 1))
    warnings.push(
      'Parts of the profile are steeper than 45°, but contact is found as if slopes were small. Check the unit of its heights.',
    );
  return warnings;
}

export async function prepare(parameters: Parameters): Promise<{ setup: Setup; experiment: Experiment }> {
  const { period, height, nodes, bottom } = parameters.layer;
  const { indenter, placed } = parameters;
  if (height < THINNEST * period || height > THICKEST * period)
    refuse(
      ['layer', 'height'],
      `must lie between ${formatNumber(THINNEST * period)} and ${formatNumber(THICKEST * period)} µm for this period`,
    );
  if (height < (2 * period) / nodes)
    refuse(
      ['layer', 'nodes'],
      `must be at least ${Math.ceil((2 * period) / height)}, so that the layer is two node spacings high`,
    );
  const rampTime = rampTimeOf(parameters);
  const rules = rulesOf(parameters, { merging: false, subSteps: true });
  const slab: Slab = { ...rules, period, height, nodes, halfSpace: bottom === 'half-space' };
  const gap = await gapOf(indenter, slab);
  const conditions = conditionsOf(parameters, slab, gap);
  // The nodes cannot resolve the field of a dislocation that is nearer to them than this.
  const margin = Math.max(period / nodes / 2, rules.captureDistance);
  const { crystal, initial } = populate(
    regionOf(slab, conditions, margin),
    Math.max(period, height),
    parameters,
  );
  requireProbesInside(parameters, (x, y) => x >= 0 && x <= period && y >= 0 && y <= height);

  const contents: Contents = {
    indenter: indenter.kind === 'flat' || indenter.kind === 'none' ? indenter.kind : 'profile',
    halfSpace: slab.halfSpace,
    elastic: crystal.sources.length + initial.dislocations.length === 0,
    sources: crystal.sources.length,
    obstacles: obstacleCount(crystal),
    probes: placed.probes.length,
  };
  // Where a profile sticks depends on the path, so it takes every step even in an elastic layer.
  const sticks = contents.indenter === 'profile' && 'contact' in indenter && indenter.contact === 'sticking';
  const schedule = scheduleOf(rampTime, 0, sticks || canMove({ crystal, initial }), parameters);
  return {
    setup: { parameters, slab, conditions, gap, crystal },
    experiment: { parameters, crystal, initial, rules, schedule, outputs: outputsOf(contents) },
  };
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { setup, experiment } = await prepare(parameters);
  const { slab, crystal } = setup;
  const cost = methodCost(parameters, slab);
  const objects = crystal.sources.length + experiment.initial.dislocations.length;
  const memoryBytes = 1e8 + cost.bytes + 2000 * objects;
  requireMemory(memoryBytes, 'This layer', ['layer', 'nodes']);
  return {
    estimate: {
      memoryBytes,
      seconds:
        0.3 +
        cost.start +
        experiment.schedule.steps *
          (cost.step + 8e-6 * objects + 4e-9 * objects * (objects + 2 * slab.nodes)),
    },
    facts: [
      { label: 'Node spacing', value: `${formatNumber((1000 * slab.period) / slab.nodes, 3)} nm` },
      ...crystalFacts(experiment),
    ],
    warnings: warningsOf(setup, experiment),
    outputs: experiment.outputs,
    preview: () => previewOf(setup, experiment),
    start: async (context) =>
      new DislocationSolver(experiment, new LayerBody(setup, context.threads), context),
  };
}
