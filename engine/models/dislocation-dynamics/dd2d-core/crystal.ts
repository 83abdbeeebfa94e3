/** Slip planes, sources and obstacles, and the dislocations on them. Lengths are in µm, stresses in MPa, times in s. */
import type { SharedParameters } from './schema';

export interface Elastic {
  shearModulus: number;
  poissonRatio: number;
  burgers: number;
  /** μb/(2π(1 − ν)): a dislocation's shear stress along its own plane, times the distance. */
  lineStress: number;
}

export function elasticOf({ youngsModulus, poissonRatio, burgers }: SharedParameters['material']): Elastic {
  const shearModulus = youngsModulus / (2 * (1 + poissonRatio));
  const lineStress = (shearModulus * burgers * 1e-3) / (2 * Math.PI * (1 - poissonRatio));
  return { shearModulus, poissonRatio, burgers: burgers * 1e-3, lineStress };
}

/** The points (x, y) + s (cos, sin), at an angle from 0 up to 180°. */
export interface Line {
  x: number;
  y: number;
  cos: number;
  sin: number;
}

export function lineThrough([x, y]: readonly number[], degrees: number): Line {
  const angle = (degrees * Math.PI) / 180;
  return { x, y, cos: Math.cos(angle), sin: Math.sin(angle) };
}

/** A place on the surface: a face or edge, and a coordinate along it. */
export interface SurfacePoint {
  face: number;
  along: number;
}

export interface PlaneEnd {
  /** Dislocations get this far, which is a little short of the surface. */
  s: number;
  /** Where they then leave the crystal; unless the end is `blocked`, and they pile up. */
  surface: SurfacePoint;
  blocked: boolean;
}

/** The part of a line that lies in the body. A plane along a periodic direction is a ring, and has no ends. */
export interface Plane extends Line {
  low: PlaneEnd;
  high: PlaneEnd;
  period?: number;
  /** Their values of s, ascending. */
  obstacles: number[];
}

/** All are made here, so that the engine sees one shape of object. */
export function planeOn({ x, y, cos, sin }: Line, low: PlaneEnd, high: PlaneEnd, period?: number): Plane {
  return { x, y, cos, sin, low, high, period, obstacles: [] };
}

/** The shape of the body, as far as the rules need it. */
export interface Region {
  /** Of the part that has sources and obstacles. */
  area: number;
  /** The height below which there are none of those, in a half-space. */
  floor?: number;
  /** The length after which the body repeats along x, if it does. */
  period?: number;
  /** The planes of one slip system. */
  planes(degrees: number, spacing: number): Plane[];
  /** The plane through the line's origin, unless that is outside or too near the surface. */
  planeThrough(line: Line): Plane | undefined;
}

export interface Source {
  plane: Plane;
  s: number;
  strength: number;
}

export interface Crystal {
  region: Region;
  planes: Plane[];
  sources: Source[];
  obstacleStrength: number;
}

export interface Dislocation {
  plane: Plane;
  s: number;
  /** The Burgers vector is this many b along the plane's direction. */
  strength: number;
  hold: Hold;
}

export enum Hold {
  Free,
  AtObstacle,
  Always,
}

/** The sum of the Burgers vectors that have left at one place, in b. */
export interface SlipStep extends SurfacePoint {
  bx: number;
  by: number;
}

/** All that changes. A time step makes a new one, and leaves the old as it was. */
export interface Configuration {
  dislocations: Dislocation[];
  steps: SlipStep[];
  /** How many time steps each source has been overloaded, with the sign of its stress. */
  timers: Float64Array;
  /** The Burgers vectors that have gone once round a ring, in b. */
  turns: number;
  nucleated: number;
  exited: number;
}

export function xOf({ plane, s }: Source | Dislocation): number {
  return plane.x + s * plane.cos;
}

export function yOf({ plane, s }: Source | Dislocation): number {
  return plane.y + s * plane.sin;
}

/** x and y of each. */
export function positionsOf(objects: (Source | Dislocation)[]): Float64Array {
  const xy = new Float64Array(2 * objects.length);
  objects.forEach((object, index) => {
    xy[2 * index] = xOf(object);
    xy[2 * index + 1] = yOf(object);
  });
  return xy;
}

/** Stresses are kept as three numbers a point: (σxx + σyy)/2, (σyy − σxx)/2 and σxy. */
export function resolvedShear({ cos, sin }: Line, stresses: Float64Array, point: number): number {
  return 2 * sin * cos * stresses[3 * point + 1] + (cos * cos - sin * sin) * stresses[3 * point + 2];
}

/** The resolved shear on each object, from the stresses at their places. */
export function shearOn(objects: (Source | Dislocation)[], stresses: Float64Array): Float64Array {
  const shear = new Float64Array(objects.length);
  objects.forEach(({ plane }, index) => (shear[index] = resolvedShear(plane, stresses, index)));
  return shear;
}

/** The steps after a dislocation has left by one end of its plane. */
export function withStep(steps: SlipStep[], plane: Plane, end: PlaneEnd, strength: number): SlipStep[] {
  const { face, along } = end.surface;
  const index = steps.findIndex((step) => step.along === along && step.face === face);
  const { bx = 0, by = 0 } = steps[index] ?? {};
  const next = steps.slice();
  next[index < 0 ? steps.length : index] = {
    face,
    along,
    bx: bx + strength * plane.cos,
    by: by + strength * plane.sin,
  };
  return next;
}
