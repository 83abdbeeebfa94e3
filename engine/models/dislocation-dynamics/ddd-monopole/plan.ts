import { HEAP_CAPACITY } from '../../../compute/heap';
import { requireMemory } from '../../../compute/machine';
import type { Plan, Preview } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { brickCount } from '../../../fem/bricks/brick';
import { brickCoupling } from '../../../fem/bricks/brick-solid';
import { formatBytes, formatNumber } from '../../../format';
import { eliminate } from '../../../numerics/sparse/dissection';
import { mean } from '../../../numerics/statistics';
import { BODY_LAYER, lineLayer, lineLayerOutput } from '../ddd-core/line-layers';
import { ring } from './loop';
import { LoopSolver } from './loop-solver';
import { loopOutputs, wireOutputs } from './outputs';
import type { Parameters } from './schema';
import { setupOf, type Setup } from './setup';
import { domainOf, familiesOf, layerOf, linesOf } from './views';
import { WireSolver } from './wire-solver';

const MAX_TIME_STEPS = 1e7;
const FEW_SOURCES = 12;

/** A wire's run is guessed from the time that twisting needs to supply the plastic strain and the hardening with it. */
function timeSteps({
  geometry,
  loading,
  solver,
  twistRate,
  moduli,
  drag,
  width,
  ring: shape,
  sources,
}: Setup): number {
  const spacing = Math.max((2 * Math.PI * shape.radius) / shape.monopoles, width);
  const step = Math.min(
    solver.timeStep,
    (30 * drag * width * spacing) / (moduli.shearModulus * shape.burgersLength ** 2),
  );
  if (loading.kind === 'shear') return loading.duration / step;
  const strain =
    Math.min((3 * loading.plasticStrain + 0.1) * (1 + 20 / (sources.length + 1)), loading.maxStrain) / 100;
  return (strain * 2 * (geometry.kind === 'wire' ? geometry.aspect : 1)) / (twistRate * step);
}

function estimateOf(setup: Setup): Plan['estimate'] {
  const { mesh, sources, solver } = setup;
  const steps = timeSteps(setup);
  if (steps > MAX_TIME_STEPS)
    refuse(
      ['loading'],
      `needs about ${formatNumber(steps, 2)} time steps, and the limit is ${MAX_TIME_STEPS}. Load faster or for less long, or lengthen the step`,
    );
  const { blocks = 0, products = 0 } = mesh ? eliminate(brickCoupling(mesh), mesh.nodes) : {};
  const bricks = mesh ? brickCount(mesh) * (mesh.nodesPerBrick === 20 ? 1 : 0.2) : 0;
  const memoryBytes = 2 ** 26 + 72 * blocks + 90_000 * bricks;
  if (memoryBytes > 0.9 * HEAP_CAPACITY)
    refuse(
      ['geometry', 'mesh'],
      `needs ${formatBytes(memoryBytes)}, and the limit is ${formatBytes(0.9 * HEAP_CAPACITY)}`,
    );
  requireMemory(memoryBytes, 'This mesh', ['geometry', 'mesh']);
  const monopoles = setup.ring.monopoles * (sources.length > 0 ? 5 + 0.6 * sources.length : 1);
  const solve = 12e-9 * blocks + 1e-5 * bricks + 3e-7 * monopoles * bricks ** (2 / 3);
  const glide = 3e-8 * monopoles ** 2 + 3e-5 * monopoles;
  return {
    memoryBytes,
    seconds:
      0.5 + 6e-9 * products + 8e-4 * bricks + steps * (glide + solve / Math.min(solver.imageInterval, 4)),
  };
}

/** The body, with the loop that each source would emit. */
function previewOf(setup: Setup): Preview {
  const { radius, monopoles } = setup.ring;
  const loops = [
    ...setup.loops,
    ...setup.sources.map(({ plane, position, burgers }) => ring(plane, position, radius, monopoles, burgers)),
  ];
  const families = familiesOf(setup);
  const layers = [
    { output: lineLayerOutput(families), ...lineLayer(linesOf(loops).network, families) },
    ...(setup.mesh ? [{ output: BODY_LAYER, ...layerOf('body', setup, [], () => []) }] : []),
  ];
  return { dataset: { domain: domainOf(setup), fields: [], layers } };
}

export function plan(parameters: Parameters): Plan {
  const setup = setupOf(parameters);
  const { geometry, loading, mesh, sources, width, ring: shape } = setup;
  const facts = [
    {
      label: 'A new loop',
      value: `${shape.monopoles} monopoles at ${formatNumber(shape.radius, 4)} nm, with ε = ${formatNumber(width / shape.burgersLength, 3)} b and a mean self-stress of ${formatNumber(mean(setup.selfStresses), 4)} MPa`,
    },
    ...(mesh
      ? [
          {
            label: 'Mesh',
            value: `${brickCount(mesh)} bricks of ${mesh.nodesPerBrick} nodes, ${mesh.nodes.length} unknowns`,
          },
        ]
      : []),
  ];
  const common = { estimate: estimateOf(setup), facts, warnings: [], preview: () => previewOf(setup) };
  if (geometry.kind === 'wire' && loading.kind === 'torsion') {
    facts.push(
      {
        label: 'Sources',
        value: `${sources.length}, which fire at a resolved stress of ${formatNumber(setup.nucleation.stress, 4)} MPa`,
      },
      {
        label: 'Surface strain rate',
        value: `${formatNumber((1e12 * setup.twistRate) / (2 * geometry.aspect), 3)} /s. At such rates drag adds to the strength, most of all in thick wires`,
      },
    );
    return {
      ...common,
      warnings:
        sources.length > 0 && sources.length < FEW_SOURCES
          ? [
              `With only ${sources.length} source${sources.length > 1 ? 's' : ''}, the strength can vary threefold between seeds, and depends on when a source may fire again. Run several realisations.`,
            ]
          : [],
      outputs: wireOutputs(familiesOf(setup)),
      start: (context) => Promise.resolve(new WireSolver(setup, geometry, loading, context)),
    };
  }
  const duration = loading.kind === 'shear' ? loading.duration : 0;
  return {
    ...common,
    outputs: loopOutputs(Boolean(mesh), familiesOf(setup)),
    start: (context) => Promise.resolve(new LoopSolver(setup, duration, context)),
  };
}
