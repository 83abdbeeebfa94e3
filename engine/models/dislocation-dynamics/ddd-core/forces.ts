/** Peach–Koehler forces on a network, from its own field and a uniform stress. */
import { positionOf } from '../../../fem/mesh';
import type { DirectField } from './direct-field';
import { RESULT_LENGTH } from './layout';
import { segmentCount, segmentVector } from './network';
import { peachKoehler } from './stress-field';

export interface Forces {
  /** On each node: the force along its arms, weighted linearly towards it. */
  nodal: Float64Array;
  /** The mean force per length on each segment. */
  perLength: Float64Array;
}

/** Works through `total` items in batches of about a quarter of a second, between which a run can pause. */
export async function inSlices(
  total: number,
  pausePoint: () => Promise<void>,
  work: (first: number, last: number) => void,
): Promise<void> {
  for (let first = 0, size = 64; first < total;) {
    await pausePoint();
    const [last, start] = [Math.min(first + size, total), performance.now()];
    work(first, last);
    first = last;
    size = Math.ceil(size * Math.min(4, Math.max(0.5, 250 / (performance.now() - start + 1)))) + 16;
  }
}

export async function forcesOn(
  field: DirectField,
  applied: ArrayLike<number> = [0, 0, 0, 0, 0, 0],
  pausePoint = (): Promise<void> => Promise.resolve(),
): Promise<Forces> {
  const { network, pieces } = field;
  const nodal = new Float64Array(network.nodes.length);
  const perLength = new Float64Array(3 * segmentCount(network));
  await inSlices(pieces.owners.length, pausePoint, (first, last) => {
    const integrals = field.alongPieces(first, last).map((value, at) => value + applied[at % 6] / 2);
    for (let piece = first; piece < last; piece++) {
      const segment = pieces.owners[piece];
      const [b, vector] = [positionOf(network.burgers, segment), segmentVector(network, segment)];
      const share = pieces.spans[2 * piece + 1] - pieces.spans[2 * piece];
      const length = Math.hypot(...vector);
      for (let end = 0; end < 2; end++) {
        const place = pieces.spans[2 * piece + end];
        peachKoehler(integrals, RESULT_LENGTH * (piece - first) + 6 * end, b, vector).forEach(
          (part, axis) => {
            nodal[3 * network.segments[2 * segment] + axis] += (1 - place) * share * part;
            nodal[3 * network.segments[2 * segment + 1] + axis] += place * share * part;
            perLength[3 * segment + axis] += (share * part) / length;
          },
        );
      }
    }
  });
  return { nodal, perLength };
}
