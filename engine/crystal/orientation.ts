/**
 * Orientations. Inside Slipline an orientation is a Hamilton unit quaternion (w, x, y, z) whose rotation takes
 * crystal components to sample components: the transpose of Bunge's matrix g. Hexagonal crystals have x along a
 * and z along c. Other conventions are converted in readers and writers only.
 */
import type { Vector3 } from '../declaration/outputs';

export type Quaternion = [number, number, number, number];

export const DEGREE = Math.PI / 180;

/** From Bunge's z-x-z angles (φ1, Φ, φ2) in radians. */
export function fromBunge(phi1: number, Phi: number, phi2: number): Quaternion {
  const sum = (phi1 + phi2) / 2;
  const difference = (phi1 - phi2) / 2;
  const c = Math.cos(Phi / 2);
  const s = Math.sin(Phi / 2);
  return [c * Math.cos(sum), s * Math.cos(difference), s * Math.sin(difference), c * Math.sin(sum)];
}

export function fromBungeDegrees([phi1, Phi, phi2]: readonly number[]): Quaternion {
  return fromBunge(phi1 * DEGREE, Phi * DEGREE, phi2 * DEGREE);
}

/** To Bunge's angles in radians, with φ1 and φ2 in [0, 2π). Where Φ is 0 or π, φ2 is 0. */
export function toBunge([w, x, y, z]: Quaternion): Vector3 {
  const c = Math.hypot(w, z);
  const s = Math.hypot(x, y);
  const sum = Math.atan2(z, w);
  const difference = Math.atan2(y, x);
  const wrap = (angle: number): number => (angle + 4 * Math.PI) % (2 * Math.PI);
  if (s < 1e-12) return [wrap(2 * sum), 0, 0];
  if (c < 1e-12) return [wrap(2 * difference), Math.PI, 0];
  return [wrap(sum + difference), 2 * Math.atan2(s, c), wrap(sum - difference)];
}

export function fromAxisAngle([x, y, z]: Vector3, angle: number): Quaternion {
  const scale = Math.sin(angle / 2) / Math.hypot(x, y, z);
  return [Math.cos(angle / 2), scale * x, scale * y, scale * z];
}

/** The rotation `b` followed by `a`. */
export function multiply(a: Quaternion, b: Quaternion): Quaternion {
  return [
    a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
    a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
    a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
    a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
  ];
}

export function inverse([w, x, y, z]: Quaternion): Quaternion {
  return [w, -x, -y, -z];
}

/** The sample components of the crystal vector `v`. */
export function rotate([w, x, y, z]: Quaternion, v: Vector3): Vector3 {
  const tx = 2 * (y * v[2] - z * v[1]);
  const ty = 2 * (z * v[0] - x * v[2]);
  const tz = 2 * (x * v[1] - y * v[0]);
  return [v[0] + w * tx + y * tz - z * ty, v[1] + w * ty + z * tx - x * tz, v[2] + w * tz + x * ty - y * tx];
}

/** Entry `index` of a flat table of quaternions. */
export function quaternionAt(table: ArrayLike<number>, index: number): Quaternion {
  return [table[4 * index], table[4 * index + 1], table[4 * index + 2], table[4 * index + 3]];
}
