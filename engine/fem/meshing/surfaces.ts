/** The surfaces to which a mesh conforms. */
import type { Vector3 } from '../../declaration/outputs';
import { dot, lengthOf, normalise, plus, scaled } from '../../numerics/vector3';

export interface Surface {
  /** Curved surfaces are convex, and do not meet each other. */
  curved: boolean;
  /** The signed distance, which may be rough far from a curved surface. It is negative inside. */
  level(point: Vector3): number;
  normal(point: Vector3): Vector3;
  /** Whether the part that matters may come within `reach` of a point that is on or near the surface. */
  covers(point: Vector3, reach: number): boolean;
  /** Whether a convex polygon on the surface at most touches the rim of that part. It spares needless cuts. */
  skirts?(corners: Vector3[], tolerance: number): boolean;
}

const everywhere = (): boolean => true;

export function planeSurface(
  origin: Vector3,
  normal: Vector3,
  covers: Surface['covers'] = everywhere,
): Surface {
  const offset = dot(origin, normal);
  return { curved: false, level: (point) => dot(point, normal) - offset, normal: () => normal, covers };
}

/** An infinite semi-axis makes it a cylinder. */
export function ellipsoidSurface(centre: Vector3, semiAxes: Vector3): Surface {
  const gradient = (point: Vector3): Vector3 => [
    (point[0] - centre[0]) / semiAxes[0] ** 2,
    (point[1] - centre[1]) / semiAxes[1] ** 2,
    (point[2] - centre[2]) / semiAxes[2] ** 2,
  ];
  return {
    curved: true,
    level(point) {
      const slope = gradient(point);
      const radius = Math.sqrt(dot(slope, plus(point, centre, -1)));
      return radius > 1e-9 ? (radius * (radius - 1)) / lengthOf(slope) : -Math.min(...semiAxes);
    },
    normal: (point) => normalise(gradient(point)),
    covers: everywhere,
  };
}

/** Normals within this sine of the span of others add no constraint that can be met reliably. */
const INDEPENDENT = 0.02;

/** The shortest step that would bring a point onto all the surfaces if they were flat. */
function newtonStep(point: Vector3, surfaces: Surface[], tolerance: number): Vector3 | undefined {
  const basis: Vector3[] = [];
  let step: Vector3 = [0, 0, 0];
  for (const surface of surfaces) {
    const normal = surface.normal(point);
    const rest = basis.reduce((left, unit) => plus(left, unit, -dot(left, unit)), normal);
    const [sine, missing] = [lengthOf(rest), surface.level(point) + dot(step, normal)];
    if (sine > INDEPENDENT) {
      basis.push(scaled(rest, 1 / sine));
      step = plus(step, rest, -missing / sine ** 2);
    } else if (!(Math.abs(missing) <= tolerance)) return undefined;
  }
  return step;
}

/** A nearby point that lies on all the surfaces, if they meet there. */
export function settle(start: Vector3, surfaces: Surface[], tolerance: number): Vector3 | undefined {
  const curved = surfaces.some((surface) => surface.curved);
  let point = start;
  for (let iteration = 0; iteration < 12; iteration++) {
    const step = newtonStep(point, surfaces, tolerance);
    if (!step) return undefined;
    point = plus(point, step);
    if (!curved || lengthOf(step) < 1e-3 * tolerance) return point;
  }
  return undefined;
}

/** The part of a vector that is tangent to all the surfaces at a point. */
export function tangentPart(vector: Vector3, point: Vector3, surfaces: Surface[]): Vector3 {
  const basis: Vector3[] = [];
  const across = (start: Vector3): Vector3 =>
    basis.reduce((left, unit) => plus(left, unit, -dot(left, unit)), start);
  for (const surface of surfaces) {
    const rest = across(surface.normal(point));
    if (lengthOf(rest) > INDEPENDENT) basis.push(normalise(rest));
  }
  return across(vector);
}
