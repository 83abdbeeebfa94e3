/**
 * Dislocation lines as straight segments between nodes. Slip is b = u⁺ − u⁻, with + on the side that the plane's normal
 * n points to, and a loop runs clockwise seen from the tip of n. The force per length is then (σ·b) × ξ.
 */
import type { Vector3 } from '../../../declaration/outputs';
import { positionOf } from '../../../fem/mesh';

/** A line may end only at a node that is not free. Virtual lines close a loop outside the body. */
export const NODE_KINDS = { free: 0, pinned: 1, surface: 2, virtual: 3 };
export type NodeKind = keyof typeof NODE_KINDS;

export interface Box {
  low: Vector3;
  high: Vector3;
}

/** Positions and Burgers vectors are in one unit of length. */
export interface Network {
  /** x, y and z of each node. */
  nodes: Float64Array;
  /** One of `NODE_KINDS` for each node. */
  kinds: Uint8Array;
  /** The two nodes of each segment, which runs from the first to the second. */
  segments: Int32Array;
  /** Three for each segment. */
  burgers: Float64Array;
  /** The unit normal of each segment's glide plane, or zero. */
  normals: Float64Array;
  /** In a periodic box, a segment runs to the nearest image of its second node. */
  periodic?: Box;
}

/** A polygon or an open line. */
export interface Line {
  points: Vector3[];
  burgers: Vector3;
  normal?: Vector3;
  /** An open line's ends are pinned, unless `kinds` says otherwise. */
  open?: boolean;
  kinds?: NodeKind[];
}

export function networkOf(lines: Line[]): Network {
  const [nodes, kinds, segments, burgers, normals]: number[][] = [[], [], [], [], []];
  for (const line of lines) {
    const [first, count] = [kinds.length, line.points.length];
    line.points.forEach((point, index) => {
      const isEnd = line.open && (index === 0 || index === count - 1);
      nodes.push(...point);
      kinds.push(NODE_KINDS[line.kinds?.[index] ?? (isEnd ? 'pinned' : 'free')]);
      if (line.open && index === count - 1) return;
      segments.push(first + index, first + ((index + 1) % count));
      burgers.push(...line.burgers);
      normals.push(...(line.normal ?? [0, 0, 0]));
    });
  }
  return {
    nodes: Float64Array.from(nodes),
    kinds: Uint8Array.from(kinds),
    segments: Int32Array.from(segments),
    burgers: Float64Array.from(burgers),
    normals: Float64Array.from(normals),
  };
}

export const segmentCount = ({ segments }: Network): number => segments.length / 2;

/** The image of a difference of positions that is nearest to zero. */
export function nearestImage(difference: number, axis: number, periodic?: Box): number {
  if (!periodic) return difference;
  const period = periodic.high[axis] - periodic.low[axis];
  return difference - period * Math.round(difference / period);
}

/** From a segment's first node to its second. */
export function segmentVector({ nodes, segments, periodic }: Network, segment: number): Vector3 {
  const [from, to] = [3 * segments[2 * segment], 3 * segments[2 * segment + 1]];
  const along = (axis: number): number => nearestImage(nodes[to + axis] - nodes[from + axis], axis, periodic);
  return [along(0), along(1), along(2)];
}

export function lineLength(network: Network): number {
  let length = 0;
  for (let segment = 0; segment < segmentCount(network); segment++)
    length += Math.hypot(...segmentVector(network, segment));
  return length;
}

export function armCounts({ kinds, segments }: Network): Int32Array {
  const counts = new Int32Array(kinds.length);
  for (const node of segments) counts[node]++;
  return counts;
}

/** The nodes at which the Burgers vectors of the outgoing arms do not sum to zero. Files round them, hence the tolerance. */
export function unbalancedNodes({ nodes, kinds, segments, burgers }: Network, tolerance = 1e-4): number[] {
  const sums = new Float64Array(nodes.length);
  const scales = new Float64Array(kinds.length);
  segments.forEach((node, end) => {
    const b = positionOf(burgers, end >> 1);
    scales[node] = Math.max(scales[node], Math.hypot(...b));
    b.forEach((part, axis) => (sums[3 * node + axis] += end % 2 ? -part : part));
  });
  return Array.from(kinds.keys()).filter(
    (node) => Math.hypot(...positionOf(sums, node)) > tolerance * scales[node],
  );
}

/** The free nodes that break the conservation of the Burgers vector. A valid network has none. */
export function burgersViolations(network: Network): number[] {
  return unbalancedNodes(network).filter((node) => network.kinds[node] === NODE_KINDS.free);
}
