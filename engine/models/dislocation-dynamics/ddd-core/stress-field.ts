/** One interface to every way of computing a stress field, so that any two can be compared. */
import type { Vector3 } from '../../../declaration/outputs';
import { cross } from '../../../numerics/vector3';

/** How a field spreads a dislocation's core. The widths of different kinds are not interchangeable. */
export interface Core {
  kind: 'singular' | 'non-singular' | 'strain-gradient' | 'gaussian' | 'ramp';
  width: number;
}

export interface StressField {
  core: Core;
  /** For x, y and z of each point, a new array of 11, 22, 33, 23, 13 and 12. NaN outside the body. */
  stress(points: Float64Array): Float64Array;
}

/** σ·v, for the stress that starts at `at`. */
export function tractionOf(s: ArrayLike<number>, at: number, [x, y, z]: Vector3): Vector3 {
  return [
    s[at] * x + s[at + 5] * y + s[at + 4] * z,
    s[at + 5] * x + s[at + 1] * y + s[at + 3] * z,
    s[at + 4] * x + s[at + 3] * y + s[at + 2] * z,
  ];
}

/** (σ·b) × ξ */
export function peachKoehler(stress: ArrayLike<number>, at: number, b: Vector3, xi: Vector3): Vector3 {
  return cross(tractionOf(stress, at, b), xi);
}

/** The root mean square of a difference over that of the reference. */
export function relativeRms(values: ArrayLike<number>, reference: ArrayLike<number>): number {
  let [difference, size] = [0, 0];
  for (let at = 0; at < reference.length; at++) {
    difference += (values[at] - reference[at]) ** 2;
    size += reference[at] ** 2;
  }
  return difference > 0 || Number.isNaN(difference) ? Math.sqrt(difference / size) : 0;
}

/** Evenly spaced, with both ends. */
export function pointsAlong(from: Vector3, to: Vector3, count: number): Float64Array {
  return new Float64Array(3 * count).map(
    (_, at) => from[at % 3] + (Math.floor(at / 3) * (to[at % 3] - from[at % 3])) / Math.max(count - 1, 1),
  );
}
