/** The edges of the stretch on which H̄ is constant, by bisection between the points of a sweep. */
import type { Solution } from './point-solver';

export interface Edge {
  place: number;
  /** Half of the last bracket. It is wider than usual where Newton's method failed inside it. */
  uncertainty: number;
}

type Solve = (place: number, guess?: Float64Array) => Promise<Solution>;

async function bisectEdge(
  on: number,
  off: number,
  isOn: (value: number) => boolean,
  precision: number,
  solve: Solve,
): Promise<Edge> {
  // The solution off the plateau is the smooth one, and the better guess.
  let guess: Float64Array | undefined;
  while (Math.abs(off - on) > 2 * precision) {
    const middle = (on + off) / 2;
    const { converged, value, x } = await solve(middle, guess);
    if (!converged) break;
    if (isOn(value)) on = middle;
    else [off, guess] = [middle, x];
  }
  return { place: (on + off) / 2, uncertainty: Math.abs(off - on) / 2 };
}

/**
 * `curve` is H̄ at `places`, or NaN. Dislocations are pinned where it is 0, and only the upper edge is wanted. A convex
 * Hamiltonian has a plateau if two points share its least value. A value less than `margin` above the plateau counts as on it.
 */
export async function findPlateau(
  places: number[],
  curve: Float64Array,
  pinning: boolean,
  margin: number,
  solve: Solve,
): Promise<{ level: number; from?: Edge; to?: Edge }> {
  const known = places
    .map((place, index) => ({ place, value: curve[index] }))
    .filter(({ value }) => !Number.isNaN(value));
  const level = pinning ? 0 : Math.min(...known.map(({ value }) => value));
  const isOn = (value: number): boolean => value - level < margin;
  const on = known.flatMap(({ value }, index) => (isOn(value) ? [index] : []));
  if (on.length < (pinning ? 1 : 2)) return { level };
  const edge = async (index: number, side: number): Promise<Edge | undefined> =>
    known[index + side] &&
    bisectEdge(known[index].place, known[index + side].place, isOn, pinning ? 1e-3 : 1e-6, solve);
  return { level, from: pinning ? undefined : await edge(on[0], -1), to: await edge(on[on.length - 1], 1) };
}
