/** A glide loop as monopoles, and the mesh-free transport of their line elements (9 to 11). It is plain data. */
import type { Vector3 } from '../../../declaration/outputs';
import { cross, dot, lengthOf, minus, normalise, plus, scaled } from '../../../numerics/vector3';

export interface Plane {
  normal: Vector3;
  /** Angles are measured about this point from `first` towards `second`, which is the sense of a loop. */
  centre: Vector3;
  first: Vector3;
  second: Vector3;
}

export interface Loop {
  plane: Plane;
  burgers: Vector3;
  /** The source that emitted it. */
  source: number;
  /** x and ξ of the monopoles in the body, in their order along the line. */
  positions: Vector3[];
  elements: Vector3[];
  /** Where the line leaves the body after a monopole: the angle through which it turns outside. */
  gaps: (number | null)[];
}

/** The weights of more distant neighbours are below e⁻²⁵ on a straight line. */
const NEIGHBOURS = 4;

export function planeOf(centre: Vector3, normal: Vector3, direction: Vector3): Plane {
  const first = normalise(direction);
  return { normal, centre, first, second: cross(first, normal) };
}

export function directionAt({ first, second }: Plane, angle: number): Vector3 {
  return plus(scaled(first, Math.cos(angle)), second, Math.sin(angle));
}

/** Clockwise seen from the tip of the normal. Its first monopole lies along the plane's first axis. */
export function ring(
  plane: Plane,
  centre: Vector3,
  radius: number,
  count: number,
  burgers: Vector3,
  source = 0,
): Loop {
  const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
  return {
    plane,
    burgers,
    source,
    positions: angles.map((angle) => plus(centre, directionAt(plane, angle), radius)),
    elements: angles.map((angle) =>
      scaled(directionAt(plane, angle + Math.PI / 2), (2 * Math.PI * radius) / count),
    ),
    gaps: angles.map(() => null),
  };
}

export const isOpen = ({ gaps }: Loop): boolean => gaps.some((gap) => gap !== null);

export const lengthInBody = ({ elements }: Loop): number =>
  elements.reduce((sum, xi) => sum + lengthOf(xi), 0);

/** Where a monopole's piece of line starts (−1) or ends (1). */
export function tipOf({ positions, elements }: Loop, index: number, side: -1 | 1): Vector3 {
  const own = index % positions.length;
  return plus(positions[own], elements[own], side / 2);
}

/** The stretches of a loop that lie in the body, each as its monopoles in order. */
export function runsOf({ gaps }: Loop): number[][] {
  const start = gaps.findIndex((gap) => gap !== null) + 1;
  const runs: number[][] = [[]];
  for (let step = 0; step < gaps.length; step++) {
    const index = (start + step) % gaps.length;
    runs[runs.length - 1].push(index);
    if (gaps[index] !== null) runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** The monopole itself and those up to `reach` before and after it, in order, as far as the line stays in the body. */
export function neighboursOf({ gaps }: Loop, index: number, reach: number): number[] {
  const count = gaps.length;
  const found = [index];
  for (let step = 1, forward = true, back = true; step <= reach; step++) {
    const [after, before] = [(index + step) % count, (index + reach * count - step) % count];
    forward &&= found.length < count && gaps[(after + count - 1) % count] === null;
    if (forward) found.push(after);
    back &&= found.length < count && gaps[before] === null;
    if (back) found.unshift(before);
  }
  return found;
}

/** dξ_a/dt is the sum of these weights times the velocities of these monopoles. */
export interface TransportRow {
  monopoles: number[];
  weights: number[];
}

/**
 * D_ac = ξ_a·∇N_c(x_a), where N_c ∝ exp(−β |x − x_c|²/2) and β = 2/|ξ_a|². Those functions miss linear fields, so
 * `corrected` scales each row to stretch ξ_a exactly under one.
 */
export function transportRows(loop: Loop, corrected = true): TransportRow[] {
  const { positions, elements } = loop;
  return positions.map((own, index) => {
    const monopoles = neighboursOf(loop, index, NEIGHBOURS);
    const squared = dot(elements[index], elements[index]);
    const offsets = monopoles.map((other) => minus(positions[other], own));
    const shapes = offsets.map((offset) => Math.exp(-dot(offset, offset) / squared));
    const along = offsets.map((offset) => dot(offset, elements[index]) / squared);
    const total = shapes.reduce((sum, shape) => sum + shape);
    const mean = along.reduce((sum, place, at) => sum + place * shapes[at], 0) / total;
    const weights = shapes.map((shape, at) => (2 * shape * (along[at] - mean)) / total);
    // A monopole that has lost its neighbours has no stretch to correct.
    const stretch = Math.max(
      weights.reduce((sum, weight, at) => sum + weight * along[at], 0),
      0.05,
    );
    return { monopoles, weights: corrected ? weights.map((weight) => weight / stretch) : weights };
  });
}

export function elementRates(rows: TransportRow[], velocities: Vector3[]): Vector3[] {
  return rows.map(({ monopoles, weights }) =>
    monopoles.reduce((sum: Vector3, other, at) => plus(sum, velocities[other], weights[at]), [0, 0, 0]),
  );
}

/**
 * The transport underrates the length of short waves, so on a finely resolved loop they lower its energy and grow, however
 * small the step. This subtracts `strength` times δ⁴/16 of x and ξ, in passes of at most 1.
 */
export function filtered(loop: Loop, strength: number): Loop {
  const passes = Math.ceil(strength);
  const weight = strength / (16 * passes);
  const triples = loop.positions
    .map((_, index) => neighboursOf(loop, index, 1))
    .filter(({ length }) => length === 3);
  // Each second difference is handed back to its three monopoles, which also smooths the ends of a line.
  const smooth = (values: Vector3[]): Vector3[] => {
    const next = values.map((value): Vector3 => [...value]);
    for (const [before, own, after] of triples)
      for (let axis = 0; axis < 3; axis++) {
        const bend = weight * (values[before][axis] - 2 * values[own][axis] + values[after][axis]);
        next[before][axis] -= bend;
        next[own][axis] += 2 * bend;
        next[after][axis] -= bend;
      }
    return next;
  };
  let { positions, elements } = loop;
  for (let pass = 0; pass < passes; pass++) [positions, elements] = [smooth(positions), smooth(elements)];
  return { ...loop, positions, elements };
}
