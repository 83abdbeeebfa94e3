/** A network's segments as they lie in space, each on its own, and cut where they pass from one cell to another. */
import type { Vector3 } from '../../../declaration/outputs';
import { segmentCount, segmentVector, type Network } from './network';

export interface Pieces {
  /** Both ends of each. */
  ends: Float64Array;
  /** The segment that each is part of, and from where to where along it, between 0 and 1. */
  owners: Int32Array;
  spans: Float64Array;
}

function packed(ends: number[], owners: number[], spans: number[]): Pieces {
  return { ends: Float64Array.from(ends), owners: Int32Array.from(owners), spans: Float64Array.from(spans) };
}

/** Segments without length are left out. */
export function wholeSegments(network: Network): Pieces {
  const [ends, owners, spans]: number[][] = [[], [], []];
  for (let segment = 0; segment < segmentCount(network); segment++) {
    const [start, vector] = [3 * network.segments[2 * segment], segmentVector(network, segment)];
    if (vector.every((part) => part === 0)) continue;
    for (let c = 0; c < 6; c++) ends.push(network.nodes[start + (c % 3)] + (c < 3 ? 0 : vector[c - 3]));
    owners.push(segment);
    spans.push(0, 1);
  }
  return packed(ends, owners, spans);
}

/** Cuts at the planes that divide space into cells of this size. */
export function cutPieces(whole: Pieces, corner: Vector3, size: Vector3): Pieces {
  const [ends, owners, spans]: number[][] = [[], [], []];
  const between = (values: Float64Array, from: number, to: number, u: number): number =>
    values[from] + u * (values[to] - values[from]);
  whole.owners.forEach((owner, piece) => {
    const cuts = [1];
    for (let axis = 0; axis < 3; axis++) {
      const from = (whole.ends[6 * piece + axis] - corner[axis]) / size[axis];
      const to = (whole.ends[6 * piece + 3 + axis] - corner[axis]) / size[axis];
      for (let plane = Math.floor(Math.min(from, to)) + 1; plane < Math.max(from, to); plane++)
        cuts.push((plane - from) / (to - from));
    }
    let start = 0;
    for (const cut of cuts.sort((a, b) => a - b)) {
      // A sliver would have no direction.
      if (cut < 1 && (cut - start < 1e-7 || cut > 1 - 1e-7)) continue;
      for (let c = 0; c < 6; c++)
        ends.push(between(whole.ends, 6 * piece + (c % 3), 6 * piece + 3 + (c % 3), c < 3 ? start : cut));
      spans.push(
        between(whole.spans, 2 * piece, 2 * piece + 1, start),
        between(whole.spans, 2 * piece, 2 * piece + 1, cut),
      );
      owners.push(owner);
      start = cut;
    }
  });
  return packed(ends, owners, spans);
}

/** In a periodic box, the segments are cut at its faces and wrapped into it. */
export function piecesOf(network: Network): Pieces {
  if (!network.periodic) return wholeSegments(network);
  const { low, high } = network.periodic;
  const size = high.map((end, axis) => end - low[axis]) as Vector3;
  const pieces = cutPieces(wholeSegments(network), low, size);
  const ends = pieces.ends.map((x, at, all) => {
    const [first, axis] = [at - (at % 6), at % 3];
    const middle = (all[first + axis] + all[first + 3 + axis]) / 2;
    return x - size[axis] * Math.floor((middle - low[axis]) / size[axis]);
  });
  return { ...pieces, ends };
}
