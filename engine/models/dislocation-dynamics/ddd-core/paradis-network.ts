/** Networks to and from ParaDiS's data files, whose lengths are in Burgers vectors. */
import type { FileOutput, Vector3 } from '../../../declaration/outputs';
import { positionOf } from '../../../fem/mesh';
import { PINNED_CONSTRAINT, readParadis } from '../../../formats/paradis';
import { paradisText } from '../../../formats/paradis-writer';
import { fileError } from '../../../formats/source-file';
import { burgersViolations, NODE_KINDS, type Box, type Network } from './network';

/** For `Outputs.files`. `Solver.file` then returns `networkText`. */
export const NETWORK_FILE: FileOutput = { name: 'network.data', label: 'The last network, for ParaDiS' };

const scaledBox = ({ low, high }: Box, factor: number): Box => ({
  low: low.map((x) => x * factor) as Vector3,
  high: high.map((x) => x * factor) as Vector3,
});

/** `burgersLength` is the file's unit of length. Its box is taken as periodic, as ParaDiS does by default. */
export async function readNetwork(path: string, burgersLength: number): Promise<Network & { periodic: Box }> {
  const data = await readParadis(path);
  const network = {
    nodes: data.nodes.map((x) => x * burgersLength),
    // The lowest three bits pin one axis each; ParaDiS's other constraints mark the surface.
    kinds: Uint8Array.from(data.constraints, (constraint) => {
      if (constraint === 0) return NODE_KINDS.free;
      return (constraint & PINNED_CONSTRAINT) === PINNED_CONSTRAINT ? NODE_KINDS.pinned : NODE_KINDS.surface;
    }),
    segments: data.segments,
    burgers: data.burgers.map((x) => x * burgersLength),
    normals: data.normals.map((x, at, all) => x / (Math.hypot(...positionOf(all, Math.floor(at / 3))) || 1)),
    periodic: scaledBox(data, burgersLength),
  };
  const broken = burgersViolations(network);
  if (broken.length > 0)
    throw fileError(
      path,
      `the Burgers vector is not conserved at ${broken.length} free node${broken.length > 1 ? 's' : ''}, first at (${positionOf(data.nodes, broken[0]).join(', ')}). A line may end only at a pinned node`,
    );
  return network;
}

/** With lengths in nm. `box` should hold the network. Every node that is not free is written as pinned. */
export function networkText(network: Network, box: Box, burgersLength: number): string {
  return paradisText(
    {
      ...scaledBox(box, 1 / burgersLength),
      nodes: network.nodes.map((x) => x / burgersLength),
      constraints: Int32Array.from(network.kinds, (kind) =>
        kind === NODE_KINDS.free ? 0 : PINNED_CONSTRAINT,
      ),
      segments: network.segments,
      burgers: network.burgers.map((x) => x / burgersLength),
      normals: network.normals,
    },
    `Written by Slipline. Lengths are in units of burgMag = ${Number((1e-9 * burgersLength).toPrecision(12))} m.`,
  );
}
