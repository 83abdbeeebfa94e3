/** The loops of a set-up, each in the coordinates of its own plane. */
import { DEGREE, rotate } from '../../../crystal/orientation';
import type { Vector3 } from '../../../declaration/outputs';
import { refuse, type Issue } from '../../../errors';
import { isSimple, signedArea, type Point2 } from '../../../numerics/polygons';
import { AXES, cross, dot, lengthOf, minus, normalise, plus, scaled } from '../../../numerics/vector3';
import { isWithin, matrixAt, type Body } from './body';
import type { LoopParameters } from './schema';

/** A plane with right-handed axes. */
export interface Plane {
  origin: Vector3;
  first: Vector3;
  second: Vector3;
  normal: Vector3;
}

export interface Loop {
  plane: Plane;
  /** u⁺ − u⁻, in nm. */
  burgers: Vector3;
  outline: LoopParameters['outline'];
  /** Clockwise polygons that are not slipped. */
  holes?: Point2[][];
  /** The field to blame. */
  path: Issue['path'];
}

export function planeOf(origin: Vector3, normal: Vector3, angle = 0): Plane {
  const axis = AXES[Math.abs(normal[0]) > 1 - 1e-9 ? 1 : 0];
  const u = normalise(plus(axis, normal, -dot(axis, normal)));
  const first = plus(scaled(u, Math.cos(angle)), cross(normal, u), Math.sin(angle));
  return { origin, first, second: cross(normal, first), normal };
}

export const toSpace = ({ origin, first, second }: Plane, [u, v]: Point2): Vector3 =>
  plus(plus(origin, first, u), second, v);

export function toPlane({ origin, first, second }: Plane, point: Vector3): Point2 {
  const offset = minus(point, origin);
  return [dot(offset, first), dot(offset, second)];
}

/** Anticlockwise, and no further apart than about `spacing`. An ellipse gets a multiple of `multiple` points. */
export function contourOf(outline: Loop['outline'], spacing: number, multiple = 4): Point2[] {
  if (outline.shape === 'ellipse') {
    const [a, b] = outline.size;
    const count = multiple * Math.ceil((2 * Math.PI * Math.max(a, b)) / spacing / multiple);
    const angles = Array.from({ length: count }, (_, at) => (2 * Math.PI * at) / count);
    return angles.map((angle) => [a * Math.cos(angle), b * Math.sin(angle)]);
  }
  const corners: Point2[] =
    outline.shape === 'polygon'
      ? [...outline.corners]
      : [0, 1, 2, 3].map((at) => [
          outline.size[0] * (at < 2 ? 0.5 : -0.5),
          outline.size[1] * (at % 3 ? 0.5 : -0.5),
        ]);
  if (signedArea(corners) < 0) corners.reverse();
  return corners.flatMap(([u, v], at) => {
    const [du, dv] = corners[(at + 1) % corners.length].map((end, axis) => end - corners[at][axis]);
    const pieces = Math.hypot(du, dv) > 0 ? Math.max(1, Math.ceil(Math.hypot(du, dv) / spacing)) : 0;
    return Array.from({ length: pieces }, (_, piece): Point2 => [
      u + (piece * du) / pieces,
      v + (piece * dv) / pieces,
    ]);
  });
}

export function loopOf(loop: LoopParameters, burgersLength: number, body: Body, path: Issue['path']): Loop {
  for (const key of ['normal', 'burgers'] as const)
    if (lengthOf(loop[key]) < 1e-9) refuse([...path, key], 'must not be zero');
  if (loop.outline.shape === 'polygon' && !isSimple(loop.outline.corners))
    refuse([...path, 'outline', 'corners'], 'the polygon must enclose an area, and its edges must not cross');
  if (!isWithin(body, loop.centre))
    refuse([...path, 'centre'], 'must lie in the body, which is centred on the origin');
  const material = matrixAt(body, loop.centre);
  const inSample = (direction: Vector3): Vector3 =>
    normalise(loop.axes === 'crystal' ? rotate(body.materials[material].orientation, direction) : direction);
  return {
    plane: planeOf(loop.centre, inSample(loop.normal), DEGREE * loop.angle),
    burgers: scaled(inSample(loop.burgers), burgersLength),
    outline: loop.outline,
    path,
  };
}
