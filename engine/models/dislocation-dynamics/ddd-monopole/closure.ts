/**
 * Loops that leave the body (section 2.6). Monopoles outside are deleted. Each end of the surviving line, half an element
 * beyond its last monopole, is led straight out to the surface, and a semicircle of virtual monopoles closes the gap.
 */
import type { Vector3 } from '../../../declaration/outputs';
import {
  between,
  cross,
  distance,
  dot,
  lengthOf,
  minus,
  normalise,
  plus,
  scaled,
} from '../../../numerics/vector3';
import type { Body } from './body';
import { directionAt, tipOf, type Loop, type Plane } from './loop';
import type { Elements } from './sums';

const VIRTUAL_MONOPOLES = 10;
/** The greatest angle between two corners of a polygon that follows the surface. */
const SURFACE_STEP = Math.PI / 48;

const wrapped = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

function angleOf({ centre, first, second }: Plane, x: Vector3): number {
  const offset = minus(x, centre);
  return Math.atan2(dot(offset, second), dot(offset, first));
}

/** The angle from the end of a monopole to the start of the next. Across a gap, it follows on from its last value. */
function turnAfter(loop: Loop, index: number): number {
  const turn = angleOf(loop.plane, tipOf(loop, index + 1, -1)) - angleOf(loop.plane, tipOf(loop, index, 1));
  const before = loop.gaps[index] ?? 0;
  return before + wrapped(turn - before);
}

/**
 * Deletes the monopoles that are not `inside`. If none is left, returns how often the loop went round the body: 1 if it cut
 * through. A gap whose ends have passed each other closes again.
 */
export function afterExit(loop: Loop, inside: boolean[]): Loop | number {
  const count = inside.length;
  const turnOver = (index: number): number =>
    wrapped(angleOf(loop.plane, tipOf(loop, index, 1)) - angleOf(loop.plane, tipOf(loop, index, -1))) +
    turnAfter(loop, index);
  if (!inside.includes(true))
    return Math.round(inside.reduce((sum, _, index) => sum + turnOver(index), 0) / (2 * Math.PI));
  const gaps = inside.map((isInside, index) => {
    if (!isInside || (loop.gaps[index] === null && inside[(index + 1) % count])) return null;
    let turn = turnAfter(loop, index);
    for (let next = (index + 1) % count; !inside[next]; next = (next + 1) % count) turn += turnOver(next);
    return turn > 0 || !inside[(index + 1) % count] ? turn : null;
  });
  const kept = <T>(values: T[]): T[] => values.filter((_, index) => inside[index]);
  return { ...loop, positions: kept(loop.positions), elements: kept(loop.elements), gaps: kept(gaps) };
}

function beyondSurface(body: Body, plane: Plane, angle: number, height = 0): Vector3 {
  const direction = directionAt(plane, angle);
  return plus(plane.centre, direction, body.reach(plane.centre, direction) + height);
}

/** Where the ray from the section's centre through `x` meets the surface. */
export function surfacePointOf(body: Body, plane: Plane, x: Vector3): Vector3 {
  return beyondSurface(body, plane, angleOf(plane, x));
}

/** The direction in the plane that is normal to the surface there. */
export function surfaceNormalOf(body: Body, plane: Plane, x: Vector3): Vector3 {
  const [behind, ahead] = [-1e-3, 1e-3].map((turn) => beyondSurface(body, plane, angleOf(plane, x) + turn));
  return normalise(cross(plane.normal, minus(ahead, behind)));
}

/**
 * The corners of the virtual line after a monopole, from its end to the start of the next. A plane semicircle would cut
 * through a wire where the gap is wide, so it is bent round the surface.
 */
export function virtualPath(loop: Loop, index: number, body: Body): Vector3[] {
  const { plane } = loop;
  const [end, start, turn] = [tipOf(loop, index, 1), tipOf(loop, index + 1, -1), turnAfter(loop, index)];
  const from = angleOf(plane, end);
  const [out, back] = [beyondSurface(body, plane, from), beyondSurface(body, plane, from + turn)];
  const radius = (distance(out, plane.centre) + distance(back, plane.centre)) / 2;
  // Round the far side of the body the gap closes again, but the arc must stay clear of it.
  const height = Math.max(distance(out, back), Math.min(Math.abs(turn), 1) * radius) / 2;
  const arc = Array.from({ length: VIRTUAL_MONOPOLES - 1 }, (_, corner) => {
    const around = (Math.PI * (corner + 1)) / VIRTUAL_MONOPOLES;
    return beyondSurface(body, plane, from + (turn * (1 - Math.cos(around))) / 2, height * Math.sin(around));
  });
  return [end, ...(body.contains(end) ? [out] : []), ...arc, ...(body.contains(start) ? [back] : []), start];
}

function addChords(path: Vector3[], longest: number, { positions, elements }: Elements): void {
  for (let corner = 1; corner < path.length; corner++) {
    const chord = minus(path[corner], path[corner - 1]);
    const parts = Math.max(Math.ceil(lengthOf(chord) / longest), 1);
    for (let part = 0; part < parts; part++) {
      positions.push(plus(path[corner - 1], chord, (part + 0.5) / parts));
      elements.push(scaled(chord, 1 / parts));
    }
  }
}

/** The loop's own monopoles, followed by its virtual ones. */
export function withVirtualMonopoles(loop: Loop, body?: Body): Elements {
  const all = {
    positions: [...loop.positions],
    elements: [...loop.elements],
    burgers: loop.burgers,
    normal: loop.plane.normal,
  };
  loop.gaps.forEach(
    (gap, index) => gap !== null && body && addChords(virtualPath(loop, index, body), Infinity, all),
  );
  return all;
}

/** A corner for a monopole. It is moved out by a twelfth of the second difference, so that polygon and curve have one area. */
function cornerOf({ positions, gaps }: Loop, index: number): Vector3 {
  const count = positions.length;
  const before = (index + count - 1) % count;
  if (gaps[index] !== null || gaps[before] !== null) return positions[index];
  return between(positions[index], between(positions[before], positions[(index + 1) % count], 0.5), -1 / 6);
}

function polygonOf(loop: Loop, closeGap: (index: number) => Vector3[]): Vector3[] {
  return loop.gaps.flatMap((gap, index) => [cornerOf(loop, index), ...(gap === null ? [] : closeGap(index))]);
}

/**
 * The whole loop as short chords. The monopoles' own elements close it only roughly, and the boundary would take what is
 * missing for a load that is out of balance.
 */
export function outlineOf(loop: Loop, body: Body, longest: number): Elements {
  const corners = polygonOf(loop, (index) => virtualPath(loop, index, body));
  const outline = { positions: [], elements: [], burgers: loop.burgers, normal: loop.plane.normal };
  addChords([...corners, corners[0]], longest, outline);
  return outline;
}

/** Corners along the surface, through the angle `turn`. */
export function alongSurface(body: Body, plane: Plane, from: number, turn: number): Vector3[] {
  const steps = Math.ceil(Math.abs(turn) / SURFACE_STEP) || 1;
  return Array.from({ length: steps + 1 }, (_, step) =>
    beyondSurface(body, plane, from + (turn * step) / steps),
  );
}

/** The part of the loop's area that lies in the body. */
export function slippedPolygon(loop: Loop, body?: Body): Vector3[] {
  if (!body) return polygonOf(loop, () => []);
  const { plane } = loop;
  return polygonOf(loop, (index) => {
    const end = tipOf(loop, index, 1);
    return [
      end,
      ...alongSurface(body, plane, angleOf(plane, end), turnAfter(loop, index)),
      tipOf(loop, index + 1, -1),
    ];
  }).map((corner) => (body.contains(corner) ? corner : surfacePointOf(body, plane, corner)));
}

/** ∫ f dA over a polygon that runs clockwise, for a linear f. */
export function integralOver(
  corners: Vector3[],
  normal: Vector3,
  f: (x: Vector3) => number = () => 1,
): number {
  const [apex] = corners;
  return corners.reduce((sum, corner, at) => {
    const next = corners[(at + 1) % corners.length];
    const area = dot(normal, cross(minus(next, apex), minus(corner, apex))) / 2;
    return sum + area * f(scaled(plus(plus(apex, corner), next), 1 / 3));
  }, 0);
}

/** The length by which the ends of the line are led out to the surface. It is in the body, but no monopole carries it. */
export function unresolvedLength(loop: Loop, body: Body): number {
  const shortfall = (tip: Vector3): number =>
    body.contains(tip) ? distance(tip, surfacePointOf(body, loop.plane, tip)) : 0;
  return loop.gaps.reduce(
    (sum: number, gap, index) =>
      gap === null ? sum : sum + shortfall(tipOf(loop, index, 1)) + shortfall(tipOf(loop, index + 1, -1)),
    0,
  );
}
