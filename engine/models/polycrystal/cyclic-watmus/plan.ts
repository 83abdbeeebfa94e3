import { ThreadPool } from '../../../compute/thread-pool';
import type { Plan } from '../../../declaration/model';
import { couplingOf, meshSpace } from '../../../fem/space';
import { eliminate } from '../../../numerics/sparse/dissection';
import { BLOCK_BYTES } from '../../../numerics/sparse/layout';
import { requireMemory } from '../../../compute/machine';
import { boundaryOf } from '../cpfe-core/boundary';
import { stateLength } from '../cpfe-core/law';
import { admitBody, previewOf } from '../cpfe-core/outputs';
import { loadSpecimen } from '../cpfe-core/specimen';
import { Bar } from './bar';
import { earlierLandmarks } from './landmarks';
import { declareOutputs } from './outputs';
import type { Parameters } from './schema';
import { ANDERSON_DEPTH, Solid } from './solid';
import { CyclicSolver } from './solver';

/** In ordinary cycles. Jumps grow about geometrically, and each costs several cycles. */
function expectedCycles({ cycle: { count }, integration }: Parameters): number {
  const { method, compare, startCycles, mostCycles } = integration;
  const own =
    method === 'cycles'
      ? count
      : Math.min(count, startCycles + 6 * (4 * Math.log(count) + count / mostCycles));
  return own + (compare ? count : 0);
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { geometry, materials, conditions, cycle, integration, solver } = parameters;
  const landmarks = await earlierLandmarks(parameters);
  const steps = cycle.samples * expectedCycles(parameters);
  const warnings =
    integration.method === 'linear' || integration.method === 'cubic'
      ? ['Extrapolation is a baseline. It has no error control, and can be wrong by any amount.']
      : [];
  if (integration.method === 'wavelets' && integration.control !== 'states')
    warnings.push('The error of the state variables is not controlled, so long jumps can be far out.');
  if (integration.method === 'wavelets' && !integration.adapt && integration.selection !== 'all')
    warnings.push('Frozen coefficients are never checked, so the cycles may be out of equilibrium.');
  if (geometry.source === 'bar') {
    const outputs = declareOutputs(undefined, integration.compare);
    return {
      estimate: { memoryBytes: 16 * cycle.samples ** 2, seconds: 5e-7 * steps },
      facts: [{ label: 'Wavelet coefficients', value: `${cycle.samples}` }],
      warnings,
      outputs,
      start: async (context) =>
        new CyclicSolver(new Bar(geometry, parameters), parameters, outputs, context, landmarks()),
    };
  }
  const specimen = await loadSpecimen(geometry, materials);
  const { mesh } = specimen;
  const boundary = boundaryOf(mesh, conditions);
  const points = mesh.grain.length * (mesh.shape === 'hexahedron' ? 8 : 1);
  const [states, coefficients] = [points * stateLength(materials), cycle.samples * mesh.nodes.length];
  const pointBytes = 24 * states + points * (1500 + 72 * cycle.samples) + 16 * coefficients;
  admitBody(pointBytes, ['geometry']);
  const space = meshSpace(mesh);
  const { blocks } = eliminate(couplingOf(space, false), space.positions);
  const memoryBytes =
    admitBody(pointBytes + BLOCK_BYTES * blocks, ['geometry']) +
    8 * (2 * ANDERSON_DEPTH + 18) * (states + coefficients);
  requireMemory(memoryBytes, 'This mesh', ['geometry']);
  if (mesh.shape === 'tetrahedron')
    warnings.push(
      `Linear tetrahedra lock in plastic flow${solver.fBar ? ', and F-bar acts on bricks only here' : ''}, so stresses are too high.`,
    );
  const outputs = declareOutputs(mesh.shape, integration.compare);
  return {
    estimate: { memoryBytes, seconds: steps * (8e-6 * points + 5e-8 * blocks) },
    facts: [
      {
        label: 'Mesh',
        value: `${mesh.grain.length} elements, ${mesh.nodes.length / 3} nodes, ${mesh.grainCount} grains`,
      },
      { label: 'Wavelet coefficients', value: `${coefficients}` },
    ],
    warnings: [...specimen.warnings, ...warnings],
    outputs,
    preview: () => previewOf(mesh),
    async start(context) {
      const pool = new ThreadPool(context.threads);
      return new CyclicSolver(
        new Solid(pool.createHeap('cpfe'), specimen, boundary, parameters),
        parameters,
        outputs,
        context,
        landmarks(),
        pool,
      );
    },
  };
}
