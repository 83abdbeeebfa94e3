/** `slipline inspect` and `slipline convert` for dislocation networks. */
import { InputError } from '../../engine/errors';
import { formatNumber } from '../../engine/format';
import { extensionOf } from '../../engine/formats/detect';
import { writeVtu } from '../../engine/formats/vtk-writer';
import {
  armCounts,
  lineLength,
  NODE_KINDS,
  segmentCount,
} from '../../engine/models/dislocation-dynamics/ddd-core/network';
import { readNetwork } from '../../engine/models/dislocation-dynamics/ddd-core/paradis-network';
import { piecesOf } from '../../engine/models/dislocation-dynamics/ddd-core/pieces';
import type { Report } from './inspect';

export async function networkReport(file: string): Promise<Report> {
  const network = await readNetwork(file, 1);
  const { low, high } = network.periodic;
  const figures = {
    box: high.map((end, axis) => end - low[axis]),
    pinned: network.kinds.filter((kind) => kind === NODE_KINDS.pinned).length,
    junctions: armCounts(network).filter((arms) => arms > 2).length,
    segments: segmentCount(network),
    lineLength: lineLength(network),
  };
  const points = network.kinds.length;
  const rows = [
    ['Format', 'ParaDiS nodal data'],
    ['Box', `${figures.box.map((side) => formatNumber(side)).join(' × ')} b`],
    [
      'Nodes',
      `${points}, of which ${figures.pinned} pinned and ${figures.junctions} with more than two arms`,
    ],
    ['Segments', String(figures.segments)],
    ['Line length', `${formatNumber(figures.lineLength, 7)} b`],
  ];
  const asMap = { grid: null, spacingMicrons: null, phases: [], indexedFraction: 0, grains: null };
  return { json: { format: 'paradis', ...asMap, points, warnings: [], network: figures }, rows };
}

/** Lines for ParaView, wrapped into the periodic box, with lengths in Burgers vectors. */
export async function convertNetwork(input: string, output: string): Promise<void> {
  if (extensionOf(output) !== 'vtu')
    throw new InputError(`${output}: a dislocation network converts to .vtu only`);
  const network = await readNetwork(input, 1);
  const { ends, owners } = piecesOf(network);
  const cells = new Int32Array(2 * owners.length).map((_, point) => point);
  const arrays = Object.entries({ burgers: network.burgers, normal: network.normals }).map(
    ([name, values]) => ({
      name,
      type: 'Float64' as const,
      components: 3,
      values: () =>
        new Float64Array(3 * owners.length).map((_, at) => values[3 * owners[Math.floor(at / 3)] + (at % 3)]),
    }),
  );
  writeVtu(output, { shape: 'line', points: ends, cells }, [], arrays);
}
