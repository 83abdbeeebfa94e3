/** The lattices of the family, in lengths that make the shortest reciprocal vector 1. */
import type { Vector3 } from '../../declaration/outputs';
import { cross, dot, normalise } from '../../numerics/vector3';

export type LatticeName = 'triangular' | 'square' | 'bcc';

export interface Lattice {
  name: LatticeName;
  dimensions: 2 | 3;
  /** The lattice constant. */
  constant: number;
  /** The smallest rectangular period. */
  cell: Vector3;
  /** One of each opposite pair of reciprocal vectors, in shells of equal length. */
  shells: Vector3[][];
}

const SIN60 = Math.sqrt(3) / 2;
const H = Math.SQRT1_2;
const SQUARE = 2 * Math.PI;
const TRIANGULAR = SQUARE / SIN60;
const CUBIC = SQUARE / H;

// prettier-ignore
export const LATTICES: Record<LatticeName, Lattice> = {
  triangular: {
    name: 'triangular', dimensions: 2, constant: TRIANGULAR, cell: [TRIANGULAR, 2 * SQUARE, 1],
    shells: [[[-SIN60, -0.5, 0], [0, 1, 0], [SIN60, -0.5, 0]]],
  },
  square: {
    name: 'square', dimensions: 2, constant: SQUARE, cell: [SQUARE, SQUARE, 1],
    shells: [[[1, 0, 0], [0, 1, 0]], [[1, 1, 0], [1, -1, 0]]],
  },
  bcc: {
    name: 'bcc', dimensions: 3, constant: CUBIC, cell: [CUBIC, CUBIC, CUBIC],
    shells: [[[H, H, 0], [H, 0, H], [0, H, H], [0, H, -H], [H, -H, 0], [-H, 0, H]]],
  },
};

export const DEGREE = Math.PI / 180;

/** Turns a vector anticlockwise about an axis, by Rodrigues' formula. */
export function rotated(v: Vector3, angle: number, axis: Vector3 = [0, 0, 1]): Vector3 {
  const n = normalise(axis);
  const across = cross(n, v);
  const along = dot(n, v) * (1 - Math.cos(angle));
  return v.map((value, i) => value * Math.cos(angle) + across[i] * Math.sin(angle) + n[i] * along) as Vector3;
}

/** `value` modulo `period`, from 0. */
export function wrap(value: number, period: number): number {
  const rest = value % period;
  return rest < 0 ? rest + period : rest + 0;
}

/** The shortest of a separation's periodic images. */
export function nearestImage(separation: number, period: number): number {
  return separation - period * Math.round(separation / period);
}
