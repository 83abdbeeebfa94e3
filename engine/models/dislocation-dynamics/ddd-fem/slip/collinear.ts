/**
 * The collinear reaction. Where lines of one Burgers vector meet in opposite senses at the intersection of their planes,
 * they cancel: both regions then end on the intersection, and the slip runs on from one into the other.
 */
import type { Vector3 } from '../../../../declaration/outputs';
import { settle, planeSurface } from '../../../../fem/meshing/surfaces';
import { signedArea, type Point2, type Region } from '../../../../numerics/polygons';
import { cross, distance, dot, lengthOf, minus, normalise, plus, scaled } from '../../../../numerics/vector3';
import { toPlane, toSpace } from '../loops';
import { edgesOf } from './polyline';
import type { Fineness, Seam, SlipSystem } from './region';

// In spacings: lines react if each is within REACH of the intersection, and together they fall short of it by less than
// CONTACT, over a length of at least SHORTEST. The intersection is sampled every SAMPLE.
const REACH = 1.2;
const CONTACT = 0.15;
const SHORTEST = 0.5;
const SAMPLE = 0.01;

export interface Intersection {
  origin: Vector3;
  direction: Vector3;
}

/** +1 or −1 if the Burgers vectors are equal or opposite, and otherwise 0. */
export function senseBetween(a: SlipSystem, b: SlipSystem): number {
  return (
    [1, -1].find((sign) => distance(a.burgers, scaled(b.burgers, sign)) < 1e-4 * lengthOf(a.burgers)) ?? 0
  );
}

/** Of two planes on which lines can react. */
function intersectionOf(a: SlipSystem, b: SlipSystem): Intersection | undefined {
  const along = cross(a.plane.normal, b.plane.normal);
  if (senseBetween(a, b) === 0 || lengthOf(along) < 0.1) return undefined;
  const origin = settle(
    a.plane.origin,
    [a, b].map(({ plane }) => planeSurface(plane.origin, plane.normal)),
    0,
  );
  return origin && { origin, direction: normalise(along) };
}

/** For each sample of the intersection, the nearest edge: its sense along it, and by how much its region falls short of it. */
function approachOf(
  polygons: Region,
  { plane }: SlipSystem,
  { origin, direction }: Intersection,
  spacing: number,
): Map<number, { sense: number; short: number }> {
  const left = cross(plane.normal, direction);
  const nearest = new Map<number, { sense: number; short: number }>();
  for (const edge of polygons.flatMap((points) => edgesOf({ points, closed: true }))) {
    const ends = edge.map((end) => minus(toSpace(plane, end), origin));
    const [from, to] = ends.map((end) => dot(end, direction) / (SAMPLE * spacing));
    const [first, second] = ends.map((end) => dot(end, left) / spacing);
    if (Math.min(first, second) > REACH || Math.max(first, second) < -REACH) continue;
    const sense = Math.sign(to - from);
    for (let sample = Math.ceil(Math.min(from, to)); sample < Math.max(from, to); sample++) {
      const short = sense * (first + ((second - first) * (sample - from)) / (to - from));
      if (Math.abs(short) < Math.abs(nearest.get(sample)?.short ?? REACH))
        nearest.set(sample, { sense, short });
    }
  }
  return nearest;
}

interface Stretch {
  from: number;
  to: number;
  /** Of each region's line. */
  senses: number[];
}

function cancellingStretches(
  pair: SlipSystem[],
  regions: Region[],
  line: Intersection,
  spacing: number,
): Stretch[] {
  const [first, second] = pair.map((system, at) => approachOf(regions[at], system, line, spacing));
  const stretches: Stretch[] = [];
  for (const [sample, a] of [...first].sort((x, y) => x[0] - y[0])) {
    const b = second.get(sample);
    if (!b || a.sense * b.sense * senseBetween(pair[0], pair[1]) > 0 || a.short + b.short > CONTACT) continue;
    const last = stretches[stretches.length - 1];
    if (last && last.senses[0] === a.sense && (sample - last.to) * SAMPLE < SHORTEST) last.to = sample;
    else stretches.push({ from: sample, to: sample, senses: [a.sense, b.sense] });
  }
  return stretches
    .filter(({ from, to }) => (to - from) * SAMPLE > SHORTEST)
    .map(({ from, to, senses }) => ({
      from: (from - 1) * SAMPLE * spacing,
      to: (to + 1) * SAMPLE * spacing,
      senses,
    }));
}

/** Makes the regions end on their seams, in place, and returns the seams of each. */
export function joinCollinear(
  systems: SlipSystem[],
  regions: Region[],
  { spacing, booleans }: Fineness,
): Seam[][] {
  const seams = systems.map((): Seam[] => []);
  for (let a = 0; a < systems.length; a++)
    for (let b = a + 1; b < systems.length; b++) {
      const line = intersectionOf(systems[a], systems[b]);
      if (!line) continue;
      for (const { from, to, senses } of cancellingStretches(
        [systems[a], systems[b]],
        [regions[a], regions[b]],
        line,
        spacing,
      )) {
        const inwards = [a, b].map((own, at) =>
          scaled(cross(systems[own].plane.normal, line.direction), senses[at]),
        );
        [a, b].forEach((own, at) => {
          const { plane, domain } = systems[own];
          const pointAt = (along: number, depth: number): Point2 =>
            toPlane(plane, plus(plus(line.origin, line.direction, along), inwards[at], depth));
          const ends = (senses[at] > 0 ? [from, to] : [to, from]).map((along) =>
            pointAt(along, 0),
          ) as Seam['ends'];
          const strip = (depth: number): Region => {
            const corners = [pointAt(from, 0), pointAt(to, 0), pointAt(to, depth), pointAt(from, depth)];
            return [signedArea(corners) > 0 ? corners : corners.reverse()];
          };
          const depth = (REACH + CONTACT) * spacing;
          const trimmed = booleans.difference(booleans.union(regions[own], strip(depth)), strip(-depth));
          regions[own] = booleans
            .intersection(trimmed, domain.area)
            .filter((polygon) => Math.abs(signedArea(polygon)) > 0.1 * spacing ** 2);
          seams[own].push({ ends, partner: at === 0 ? b : a, intoPartner: inwards[1 - at] });
        });
      }
    }
  return seams;
}
