import { requireMemory } from '../../../compute/machine';
import { HEAP_CAPACITY } from '../../../compute/heap';
import type { Plan } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatBytes, formatNumber } from '../../../format';
import { gridOf, lineLayer, lineLayerOutput } from '../ddd-core/line-layers';
import type { Medium } from '../ddd-core/medium';
import { segmentCount, unbalancedNodes } from '../ddd-core/network';
import { TreeSearch } from './choice';
import { CostModel } from './cost';
import { networkOutputs, PAIR_OUTPUTS } from './outputs';
import { PairSolver } from './pair-solver';
import type { Geometry, Parameters } from './schema';
import { crystalOf, networkSetup, type NetworkSetup } from './setup';
import { NetworkSolver } from './solver';

const anisotropyFact = ({ anisotropy }: Medium): Plan['facts'][number] => ({
  label: 'Anisotropy',
  value: `the slowest shear wave's modulus varies ${formatNumber(anisotropy, 3)}-fold with direction`,
});

function pairPlan(parameters: Parameters, pair: Geometry<'cell-pair'>): Plan {
  const medium = crystalOf(parameters);
  if (pair.lastOrder < pair.firstOrder)
    refuse(['geometry', 'lastOrder'], `must be at least the first order, ${pair.firstOrder}`);
  if (!(Math.hypot(...pair.burgers) > 0)) refuse(['geometry', 'burgers'], 'must not be zero');
  return {
    estimate: { memoryBytes: 2 ** 26, seconds: 0.5 + 5e-4 * medium.anisotropy * pair.mapPoints ** 3 },
    facts: [
      anisotropyFact(medium),
      { label: 'Reference', value: 'Mura’s singular formula, by adaptive quadrature' },
    ],
    warnings: [],
    outputs: PAIR_OUTPUTS,
    start: (context) =>
      Promise.resolve(new PairSolver(pair, medium.stiffness, parameters.solver.derivatives, context)),
  };
}

/** The time and memory of the method, before any tree has been tried. */
function methodCost({ work, solver: { method } }: NetworkSetup): { seconds: number; bytes: number } {
  const costs = new CostModel(work);
  const direct = { seconds: costs.directSeconds(), bytes: 0 };
  const { low, high } = work.box;
  if (method.kind === 'direct') return direct;
  if (method.kind === 'cutoff') {
    const share = high.reduce(
      (product, end, axis) => product * Math.min((2 * method.radius) / (end - low[axis]), 1),
      1,
    );
    return { seconds: direct.seconds * (0.2 + share), bytes: 0 };
  }
  const shape =
    method.kind === 'fixed'
      ? { order: method.order, gap: method.gap, side: method.leaves }
      : new TreeSearch(work, costs, method.tolerance / 100).next()?.shape;
  if (!shape) return direct;
  const tree = { seconds: costs.treeSeconds(shape), bytes: costs.treeBytes(shape) };
  if (method.kind === 'automatic') return method.allowDirect && direct.seconds < tree.seconds ? direct : tree;
  if (method.leaves < method.gap + 2)
    refuse(['solver', 'method', 'leaves'], `must be at least ${method.gap + 2}, or all cells are neighbours`);
  if (tree.bytes > 0.7 * HEAP_CAPACITY)
    refuse(
      ['solver', 'method'],
      `this tree needs ${formatBytes(tree.bytes)}, and the limit is ${formatBytes(0.7 * HEAP_CAPACITY)}. Lower the order or the number of leaves`,
    );
  return tree;
}

function warningsOf({ network, solver: { method } }: NetworkSetup): string[] {
  const ends = unbalancedNodes(network).length;
  return [
    method.kind === 'cutoff' &&
      'Segments beyond the cutoff are left out. Their stress falls off slowly, and its error is not estimated.',
    network.periodic &&
      method.kind !== 'cutoff' &&
      'The network is wrapped into its box and taken alone in an infinite crystal. Its periodic images are left out, so lines end at the faces, and forces near those are not ParaDiS’s.',
    ends > 0 &&
      `Lines end at ${ends} pinned nodes. The stress of an open line is not in equilibrium, and differs between codes.`,
  ].filter((warning) => typeof warning === 'string');
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const {
    geometry,
    solver: { method },
    output,
  } = parameters;
  if (geometry.kind === 'cell-pair') return pairPlan(parameters, geometry);
  const setup = await networkSetup(parameters, geometry);
  const { network, families, work } = setup;
  const shortest = Math.min(...work.box.high.map((end, axis) => end - work.box.low[axis]));
  if (method.kind === 'cutoff' && network.periodic && method.radius > shortest / 2)
    refuse(
      ['solver', 'method', 'radius'],
      `must be at most half of the periodic box, ${formatNumber(shortest / 2)} nm`,
    );
  const { seconds, bytes } = methodCost(setup);
  const memoryBytes = 2 ** 27 + bytes + 3000 * segmentCount(network) + 80 * work.points.length;
  requireMemory(memoryBytes, 'This network', ['geometry']);
  return {
    estimate: { memoryBytes, seconds: 1 + seconds * (output.isotropic ? 1.7 : 1) },
    facts: [
      { label: 'Network', value: `${segmentCount(network)} segments between ${network.kinds.length} nodes` },
      anisotropyFact(work.medium),
      {
        label: 'Core',
        value: `non-singular, with a = ${work.medium.coreRadius} nm; forces include no core energy`,
      },
    ],
    warnings: warningsOf(setup),
    outputs: networkOutputs(output, method.kind === 'automatic', families),
    gpu: {
      work: 'The direct sums of the stress field are taken',
      points: output.grid[0] * output.grid[1] * output.grid[2],
      obstacle: method.kind === 'cutoff' ? 'a cutoff is summed on the CPU only' : undefined,
    },
    preview: () => ({
      dataset: {
        domain: gridOf(work.box, [1, 1, 1]),
        fields: [],
        layers: [{ output: lineLayerOutput(families), ...lineLayer(network, families) }],
      },
    }),
    start: (context) => Promise.resolve(new NetworkSolver(setup, context)),
  };
}
