import { HEAP_CAPACITY } from '../../../compute/heap';
import { requireMemory } from '../../../compute/machine';
import type { Plan } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { within } from '../common';
import { solverOf } from '../procedure';
import { convergenceStudy, refined } from './convergence';
import { constantsOf } from './crystal';
import { Lattice } from './lattice';
import { outputsOf } from './outputs';
import type { Parameters } from './schema';
import { evolution } from './solver';

/** In the heap, with scratch for six threads; and in two snapshots. */
const HEAP_BYTES_PER_NODE = 2000;
const SNAPSHOT_BYTES_PER_NODE = 1100;
const SECONDS_PER_NODE_STEP = 6e-6;
/** Building a loop visits every periodic image that it reaches. */
const MAX_RADIUS_IN_BOXES = 10;

function checkInitial({ initial }: Parameters, { box, cells }: Lattice): void {
  const limit = MAX_RADIUS_IN_BOXES * Math.min(...box);
  const tooLarge = `must be at most ${within(limit)} µm in this box`;
  if (initial.kind === 'random-loops') {
    if (initial.largestRadius < initial.smallestRadius)
      refuse(
        ['initial', 'largestRadius'],
        `must be at least the smallest radius, ${initial.smallestRadius} µm`,
      );
    if (initial.largestRadius > limit) refuse(['initial', 'largestRadius'], tooLarge);
  }
  if (initial.kind === 'loops')
    initial.loops.forEach(
      ({ radius }, index) => radius > limit && refuse(['initial', 'loops', index, 'radius'], tooLarge),
    );
  if (
    initial.kind === 'wave' &&
    (initial.indices.every((index) => index === 0) ||
      initial.indices.some((index, axis) => 2 * Math.abs(index) >= cells[axis]))
  )
    refuse(
      ['initial', 'indices'],
      'must not all be 0, and each must be less than half the cells along its axis',
    );
}

function checkLoading({ loading, mesh }: Parameters): void {
  if (loading.kind === 'strain-rate') {
    if (loading.axis.every((index) => index === 0)) refuse(['loading', 'axis'], 'must not be zero');
    return;
  }
  const speed =
    loading.kind === 'speed' ? Math.abs(loading.speed) : Math.hypot(loading.along, loading.across);
  const limit = (1e3 * mesh.size) / speed;
  if (loading.step > limit)
    refuse(
      ['loading', 'step'],
      `must be at most ${within(limit)} ns, the time in which a line crosses one element`,
    );
}

/** Under load, a step is about the relaxation time at ten times the mean density, or one stress increment. */
function expectedSteps({ loading, material, initial, solver }: Parameters): number {
  if (loading.kind !== 'strain-rate') return loading.steps;
  const { young, mu, burgers, mobility } = constantsOf(material);
  const density = 'density' in initial ? 10 * initial.density : 10;
  const needed =
    loading.strain *
    Math.max((mobility * mu * burgers * density) / loading.rate, young / solver.stressIncrement);
  return loading.relaxationSteps + Math.min(loading.steps, Math.ceil(needed));
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { mesh, initial, loading, solver } = parameters;
  const lattice = new Lattice(mesh.cells, mesh.size);
  checkInitial(parameters, lattice);
  checkLoading(parameters);
  let start: Plan['start'] = async (context) => evolution(parameters, context);
  if (solver.meshes > 1) {
    if (initial.kind !== 'wave' || loading.kind !== 'velocity')
      refuse(['solver', 'meshes'], 'must be 1, unless a wave of slip moves at a prescribed uniform velocity');
    start = async (context) => solverOf(convergenceStudy(parameters, initial, loading, context));
  }
  const finest = refined(parameters, solver.meshes - 1).mesh;
  const { nodes } = new Lattice(finest.cells, finest.size);
  if (nodes * HEAP_BYTES_PER_NODE > HEAP_CAPACITY)
    refuse(
      ['mesh', 'cells'],
      `give ${nodes} nodes; the most is ${within(HEAP_CAPACITY / HEAP_BYTES_PER_NODE)}`,
    );
  const memoryBytes = nodes * (HEAP_BYTES_PER_NODE + SNAPSHOT_BYTES_PER_NODE);
  requireMemory(memoryBytes, 'This mesh', ['mesh', 'cells']);
  const steps = expectedSteps(parameters) * 2 ** (solver.meshes - 1);
  const { crossSlipRate, glissileRate } = parameters.reactions;
  return {
    estimate: { memoryBytes, seconds: SECONDS_PER_NODE_STEP * nodes * steps },
    facts: [
      { label: 'Box', value: `${lattice.box.map((length) => formatNumber(length, 4)).join(' × ')} µm` },
      { label: 'Mesh', value: `${nodes} nodes, ${2 * nodes} tetrahedra, ${2 * nodes} pyramids` },
      {
        label: 'Time steps',
        value: loading.kind === 'strain-rate' ? `about ${formatNumber(steps, 2)}` : `${steps}`,
      },
    ],
    warnings:
      solver.meshes === 1 && crossSlipRate + glissileRate > 0
        ? [
            'The rates of cross slip and of glissile junctions are not calibrated, so hardening is qualitative.',
          ]
        : [],
    outputs: outputsOf(parameters),
    start,
  };
}
