import { requireMemory } from '../../../compute/machine';
import type { Layer, LayerOutput } from '../../../declaration/layers';
import { boxDomain } from '../../../declaration/layers';
import type { Plan, Preview } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { crystalFacts, crystalWarnings, obstacleCount, requireProbesInside } from '../dd2d-core/planning';
import { populate } from '../dd2d-core/populate';
import { rulesOf } from '../dd2d-core/rules';
import { canMove, DislocationSolver, scheduleOf, type Experiment } from '../dd2d-core/solver';
import { layerPoints, previewLayers } from '../dd2d-core/views';
import { MOST_FACTORED_POINTS } from './base-grid';
import { PolygonBody, type Setup } from './body';
import { PANEL_POINTS } from './layout';
import { CONVERGENCE, loadingOutputs, TIMING } from './outputs';
import { baseMesh } from './panels';
import { clearance, contains, endOf, polygonOf, tractionAt, type Polygon } from './polygon';
import { regionOf } from './region';
import type { Parameters } from './schema';
import { convergenceTask, timingTask } from './tasks';

const MOST_POINTS = 2 ** 20;
const MOST_DIRECT_POINTS = 2 ** 16;

const TRACTIONS: LayerOutput = {
  name: 'tractions',
  label: 'Tractions',
  shape: 'point',
  glyph: 'arrow',
  direction: 'traction',
  fields: [{ name: 'traction', label: 'Final traction', unit: 'MPa', kind: 'vector' }],
};

function previewOf(
  { edges, low, high, size }: Polygon,
  stress: number,
  { crystal, initial, outputs }: Experiment,
): Preview {
  const arrows = edges.flatMap((edge) => {
    const count =
      edge.traction.some((part) => part !== 0) && stress !== 0 ? Math.ceil((24 * edge.length) / size) : 0;
    return Array.from({ length: count }, (_, index) => ({
      edge,
      along: ((index + 0.5) * edge.length) / count,
    }));
  });
  const layers: Layer[] = [
    {
      output: { name: 'outline', label: 'Outline', shape: 'line', colour: [90, 96, 108], fields: [] },
      points: layerPoints(edges.flatMap((edge) => [edge.x, edge.y, ...endOf(edge)])),
    },
    {
      output: TRACTIONS,
      points: layerPoints(
        arrows.flatMap(({ edge, along }) => [edge.x + along * edge.cos, edge.y + along * edge.sin]),
      ),
      fields: {
        traction: Float32Array.from(
          arrows.flatMap(({ edge, along }) => [
            ...[0, 1].map((axis) => stress * tractionAt(edge, along, axis)),
            0,
          ]),
        ),
      },
    },
    ...previewLayers(outputs.layers, crystal, initial.dislocations),
  ];
  const room = 0.08 * size;
  return {
    dataset: {
      domain: boxDomain(
        low.map((end) => end - room),
        high.map((end) => end + room),
        'µm',
      ),
      fields: [],
      layers,
    },
  };
}

/** The points of the finest mesh that the task starts from. */
function admitMesh({ solver, task }: Parameters, polygon: Polygon): number {
  const base = PANEL_POINTS * baseMesh(polygon, solver.divisions, solver.tolerance).length;
  const perimeter = polygon.edges.reduce((sum, { length }) => sum + length, 0);
  const finest = {
    loading: () => base,
    convergence: (levels: number) =>
      base + Math.round(((PANEL_POINTS * perimeter) / polygon.size) * solver.divisions * 2 ** levels),
    timing: (levels: number) => Math.max(base, ('first' in task ? task.first : 0) * 2 ** (levels - 1)),
  }[task.kind]('levels' in task ? task.levels : 0);
  const most = solver.sums === 'direct' ? MOST_DIRECT_POINTS : MOST_POINTS;
  if (finest > most)
    refuse(
      task.kind === 'loading' ? ['solver', 'divisions'] : ['task', 'levels'],
      `the boundary would have about ${finest} points; the most with these sums is ${most}`,
    );
  if (
    solver.adaptive &&
    solver.sums === 'multipole' &&
    solver.sumTolerance > 0.01 * solver.refinementTolerance
  )
    refuse(
      ['solver', 'sumTolerance'],
      `must be at most ${formatNumber(0.01 * solver.refinementTolerance)}, a hundredth of the refinement’s, or panels would be halved to resolve the error of the sums`,
    );
  return finest;
}

function warningsOf({ parameters, polygon, moving }: Setup, experiment: Experiment): string[] {
  const { glide, solver, loading } = parameters;
  const warnings = crystalWarnings(
    experiment,
    Math.min(...[0, 1].map((axis) => polygon.high[axis] - polygon.low[axis])),
  );
  if (
    polygon.edges.every(({ traction }) => traction.every((part) => Math.abs(part) < 1e-9)) &&
    loading.stress !== 0
  )
    warnings.push('No edge carries a traction, so the specimen is not loaded.');
  if (obstacleCount(experiment.crystal) > 0 && !glide.subSteps)
    warnings.push(
      'Explicit steps let the dislocations of a pile-up run into each other and merge. With obstacles, resolve pile-ups within a step.',
    );
  if (moving && !solver.adaptive)
    warnings.push(
      'Without refinement, the forces on dislocations within a panel’s length of the boundary are wrong.',
    );
  return warnings;
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { specimen, material, loading, task, glide, placed } = parameters;
  const polygon = polygonOf(specimen);
  const points = admitMesh(parameters, polygon);
  const rules = rulesOf(parameters, { merging: true, subSteps: glide.subSteps });
  const { crystal, initial } = populate(
    regionOf(polygon, 1.5 * rules.captureDistance),
    polygon.size,
    parameters,
  );
  requireProbesInside(
    parameters,
    (x, y) => contains(polygon, x, y) && clearance(polygon, x, y) > 1e-9 * polygon.size,
  );

  const moving = task.kind === 'loading' && canMove({ crystal, initial });
  const schedule = scheduleOf(
    Math.abs(loading.stress) / (loading.rate * material.youngsModulus),
    loading.hold * 1e-9,
    moving,
    parameters,
  );
  const counts = {
    sources: crystal.sources.length,
    obstacles: obstacleCount(crystal),
    probes: placed.probes.length,
  };
  const outputs = loadingOutputs(specimen.kind === 'bar' && specimen.load === 'bending', counts);
  const experiment: Experiment = { parameters, crystal, initial, rules, schedule, outputs };
  const setup: Setup = { parameters, polygon, crystal, rules, moving };

  const objects = points + 4 * counts.sources + 4 * initial.dislocations.length;
  const memoryBytes =
    1e8 + 2000 * objects + (moving && points <= MOST_FACTORED_POINTS ? 32 * points ** 2 : 0);
  requireMemory(memoryBytes, 'This specimen', ['solver', 'divisions']);
  const common = {
    facts: [
      { label: 'Area', value: `${formatNumber(polygon.area, 4)} µm²` },
      { label: 'Boundary points before refinement', value: String(points) },
    ],
    preview: () => previewOf(polygon, loading.stress, experiment),
  };
  if (task.kind !== 'loading')
    return {
      ...common,
      estimate: { memoryBytes, seconds: task.levels + 5e-5 * points },
      warnings: [],
      outputs: task.kind === 'timing' ? TIMING : CONVERGENCE,
      start: async (context) =>
        task.kind === 'timing'
          ? timingTask(setup, task.first, task.levels, context)
          : convergenceTask(setup, initial, task.levels, context),
    };
  return {
    ...common,
    facts: [...common.facts, ...crystalFacts(experiment)],
    estimate: { memoryBytes, seconds: 1 + 2e-6 * objects * schedule.steps },
    warnings: warningsOf(setup, experiment),
    outputs,
    start: async (context) =>
      new DislocationSolver(experiment, new PolygonBody(setup, context.threads), context),
  };
}
