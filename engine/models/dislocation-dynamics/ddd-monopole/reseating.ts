/**
 * Positions and line elements evolve separately, and the transport does not see a zigzag, so in time they stop describing
 * one line. Ends that have met the surface also drift away from it. Such a loop's monopoles are laid out anew along its
 * line, as particle methods are remeshed. The paper does not do this.
 */
import type { Vector3 } from '../../../declaration/outputs';
import { intervalOf } from '../../../numerics/search';
import { between, distance, dot, lengthOf, minus, normalise, plus, scaled } from '../../../numerics/vector3';
import type { Body } from './body';
import { surfaceNormalOf, surfacePointOf } from './closure';
import { isOpen, lengthInBody, runsOf, tipOf, type Loop } from './loop';

export interface Seating {
  /** The length of a new loop's elements, for which the core is calibrated, and their number. */
  spacing: number;
  monopoles: number;
  /** Whether a loop may get more monopoles than it was born with. */
  split: boolean;
}

/** How far, in elements, two neighbours' ends may part, or an end may be from the surface. */
const PLAY = 0.25;
const SAMPLES_PER_SPAN = 6;

export function needsReseating(loop: Loop, { spacing, split }: Seating, body?: Body): boolean {
  const lengths = loop.elements.map(lengthOf);
  const mean = lengthInBody(loop) / lengths.length;
  if ((split && mean > 1.25 * spacing) || (isOpen(loop) && lengths.length > 3 && mean < 0.6 * spacing))
    return true;
  if (lengths.some((length) => length < 0.5 * mean || length > 2 * mean)) return true;
  return loop.gaps.some((gap, index) => {
    const tips = [tipOf(loop, index, 1), tipOf(loop, index + 1, -1)];
    if (gap === null || !body) return distance(tips[0], tips[1]) > PLAY * mean;
    return tips.some((tip) => distance(tip, surfacePointOf(body, loop.plane, tip)) > PLAY * mean);
  });
}

/** Hermite's cubic from `a` to `b`, with these derivatives there. */
function cubicAt(a: Vector3, slopeA: Vector3, b: Vector3, slopeB: Vector3, t: number): Vector3 {
  return plus(plus(between(a, b, t * t * (3 - 2 * t)), slopeA, t * (1 - t) ** 2), slopeB, -t * t * (1 - t));
}

/** Without monopoles at its ends that have turned away from the line. The stress would draw such a hook into the body. */
function withoutHooks({ positions, elements }: Loop, run: number[]): number[] {
  const follows = (own: number, from: number, to: number): boolean =>
    dot(normalise(elements[own]), normalise(minus(positions[to], positions[from]))) > 0.3;
  let [first, last] = [0, run.length - 1];
  while (last - first > 1 && !follows(run[first], run[first + 1], run[first + 2])) first++;
  while (last - first > 1 && !follows(run[last], run[last - 2], run[last - 1])) last--;
  return run.slice(first, last + 1);
}

/** The points halfway between the monopoles, in which a zigzag cancels, and for an open run its two ends. */
function knotsOf(loop: Loop, whole: number[], body?: Body): Vector3[] {
  const { positions, elements, gaps, plane } = loop;
  const middleAfter = (index: number): Vector3 => {
    const next = (index + 1) % positions.length;
    const chord = distance(positions[index], positions[next]);
    const [from, to] = [index, next].map((own) => scaled(normalise(elements[own]), chord));
    return cubicAt(positions[index], from, positions[next], to, 0.5);
  };
  if (!body || gaps[whole[whole.length - 1]] === null) return whole.map(middleAfter);
  const run = withoutHooks(loop, whole);
  // The line goes straight on to the surface, unless it runs nearly along it.
  const endOf = (index: number, side: -1 | 1): Vector3[] => {
    const [x, length] = [positions[index], lengthOf(elements[index])];
    const [onward, outward] = [scaled(elements[index], side / length), surfaceNormalOf(body, plane, x)];
    const [straight, shortest] = [body.reach(x, onward), body.reach(x, outward)];
    return straight < Math.max(1.5 * length, 1.5 * shortest)
      ? [plus(x, onward, straight)]
      : [x, plus(x, outward, shortest)];
  };
  return [
    ...endOf(run[0], -1).reverse(),
    ...run.slice(0, -1).map(middleAfter),
    ...endOf(run[run.length - 1], 1),
  ];
}

/** A smooth curve through the knots, as points with their distances along it. */
function curveThrough(given: Vector3[], closed: boolean): { points: Vector3[]; arcs: number[] } {
  const knots = given.filter((knot, at) => at === 0 || distance(knot, given[at - 1]) > 0);
  const count = knots.length;
  const knotAt = (index: number): Vector3 =>
    knots[closed ? (index + count) % count : Math.min(Math.max(index, 0), count - 1)];
  // The tangent of the circle through three knots.
  const tangents = knots.map((knot, index) => {
    const [back, ahead] = [minus(knot, knotAt(index - 1)), minus(knotAt(index + 1), knot)];
    const [before, after] = [lengthOf(back), lengthOf(ahead)];
    const tangent =
      before * after > 0 ? plus(scaled(back, after / before), ahead, before / after) : plus(back, ahead);
    return scaled(tangent, 1 / (lengthOf(tangent) || 1));
  });
  const [points, arcs] = [[knots[0]], [0]];
  for (let span = 0; span < (closed ? count : count - 1); span++) {
    const chord = distance(knots[span], knotAt(span + 1));
    const [from, to] = [span, (span + 1) % count].map((index) => scaled(tangents[index], chord));
    for (let sample = 1; sample <= SAMPLES_PER_SPAN; sample++) {
      const point = cubicAt(knots[span], from, knotAt(span + 1), to, sample / SAMPLES_PER_SPAN);
      arcs.push(arcs[arcs.length - 1] + distance(point, points[points.length - 1]));
      points.push(point);
    }
  }
  return { points, arcs };
}

export function reseated(loop: Loop, { spacing, monopoles, split }: Seating, body?: Body): Loop {
  const runs = runsOf(loop).map((run) => {
    const gap = loop.gaps[run[run.length - 1]];
    const { points, arcs } = curveThrough(knotsOf(loop, run, body), gap === null);
    return { gap, points, arcs, length: arcs[arcs.length - 1] };
  });
  const total = runs.reduce((sum, { length }) => sum + length, 0);
  const next: Loop = { ...loop, positions: [], elements: [], gaps: [] };
  for (const { gap, points, arcs, length } of runs) {
    const pointAt = (arc: number): Vector3 => {
      const at = intervalOf(arcs, arc);
      return between(points[at], points[at + 1], (arc - arcs[at]) / (arcs[at + 1] - arcs[at] || 1));
    };
    const wanted = Math.round(Math.min(length / spacing, split ? Infinity : (monopoles * length) / total));
    const count = Math.max(wanted, gap === null ? monopoles : 3);
    for (let index = 0; index < count; index++) {
      const [start, middle, end] = [0, 0.5, 1].map((share) => pointAt(((index + share) * length) / count));
      next.positions.push(middle);
      next.elements.push(scaled(normalise(minus(end, start)), length / count));
      next.gaps.push(index === count - 1 ? gap : null);
    }
  }
  return next;
}
