import type { Vector3 } from '../../declaration/outputs';
import { AXES, scaled } from '../../numerics/vector3';
import { planeSurface, type Surface } from './surfaces';

/** This attempt at a mesh has failed. Another seed may succeed. */
export class MeshError extends Error {
  override name = 'MeshError';
}

/** The box that is meshed, centred on the origin. Opposite periodic faces get the same triangles. */
export class Cell {
  readonly half: Vector3;
  /** The lower and the upper face of x, then of y and z, with outward normals. */
  readonly faces: Surface[];

  /** Points within `tolerance` of a surface lie on it. */
  constructor(
    size: Vector3,
    readonly periodic: boolean[],
    readonly tolerance: number,
  ) {
    this.half = scaled(size, 0.5);
    this.faces = AXES.flatMap((axis, at) =>
      [-1, 1].map((sign) => planeSurface(scaled(axis, sign * this.half[at]), scaled(axis, sign))),
    );
  }

  /** The point, exactly on the faces that it touches. Undefined outside. */
  admit(point: Vector3): Vector3 | undefined {
    const inside: Vector3 = [point[0], point[1], point[2]];
    for (let axis = 0; axis < 3; axis++) {
      const beyond = Math.abs(point[axis]) - this.half[axis];
      if (!(beyond <= this.tolerance)) return undefined;
      if (beyond >= -this.tolerance) inside[axis] = Math.sign(point[axis]) * this.half[axis];
    }
    return inside;
  }

  /** The periodic axes on whose faces a point lies. */
  seamsOf(point: Vector3): number[] {
    return [0, 1, 2].filter((axis) => this.periodic[axis] && Math.abs(point[axis]) === this.half[axis]);
  }

  /** The point itself, then its images across these axes. */
  twinsOf(point: Vector3, seams = this.seamsOf(point)): Vector3[] {
    return seams.reduce(
      (twins, seam) => [
        ...twins,
        ...twins.map((twin) => twin.map((x, axis) => (axis === seam ? -x : x)) as Vector3),
      ],
      [point],
    );
  }
}
