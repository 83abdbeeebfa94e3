/** The proper rotations of the eleven Laue classes, and misorientation under them. */
import type { Vector3 } from '../declaration/outputs';
import { fromAxisAngle, multiply, type Quaternion } from './orientation';

const turn = (axis: Vector3, fold: number): Quaternion => fromAxisAngle(axis, (2 * Math.PI) / fold);
const X: Vector3 = [1, 0, 0];
const Z: Vector3 = [0, 0, 1];

/** `-low` is the lower Laue class of a crystal system. The monoclinic axis is b. */
const GENERATORS = {
  triclinic: [],
  monoclinic: [turn([0, 1, 0], 2)],
  orthorhombic: [turn(Z, 2), turn(X, 2)],
  'tetragonal-low': [turn(Z, 4)],
  tetragonal: [turn(Z, 4), turn(X, 2)],
  'trigonal-low': [turn(Z, 3)],
  trigonal: [turn(Z, 3), turn(X, 2)],
  'hexagonal-low': [turn(Z, 6)],
  hexagonal: [turn(Z, 6), turn(X, 2)],
  'cubic-low': [turn(Z, 2), turn([1, 1, 1], 3)],
  cubic: [turn(Z, 4), turn([1, 1, 1], 3)],
} satisfies Record<string, Quaternion[]>;

export type Symmetry = keyof typeof GENERATORS;

/** In the order of the International Tables, which is also Oxford's numbering from 1. */
export const LAUE_CLASSES = Object.keys(GENERATORS) as Symmetry[];

function closure(generators: Quaternion[]): Float64Array {
  const group: Quaternion[] = [[1, 0, 0, 0]];
  const same = (a: Quaternion, b: Quaternion): boolean =>
    Math.abs(a.reduce((sum, value, i) => sum + value * b[i], 0)) > 1 - 1e-9;
  for (const member of group) {
    for (const generator of generators) {
      const product = multiply(member, generator);
      if (!group.some((known) => same(known, product))) group.push(product);
    }
  }
  return Float64Array.from(group.flat());
}

const OPERATORS = new Map(LAUE_CLASSES.map((name) => [name as string, closure(GENERATORS[name])]));

/** A flat table of quaternions, the identity first. A phase of unknown symmetry is taken as cubic. */
export function symmetryOperators(symmetry: string): Float64Array {
  return OPERATORS.get(symmetry) ?? symmetryOperators('cubic');
}

/**
 * cos(θ/2) of the smallest rotation θ between entries `i` and `j` of a table of orientations. The search stops
 * at the first equivalent above `enough`.
 */
export function misorientationCosine(
  table: ArrayLike<number>,
  i: number,
  j: number,
  operators: Float64Array,
  enough = 1,
): number {
  const aw = table[4 * i];
  const ax = table[4 * i + 1];
  const ay = table[4 * i + 2];
  const az = table[4 * i + 3];
  const bw = table[4 * j];
  const bx = table[4 * j + 1];
  const by = table[4 * j + 2];
  const bz = table[4 * j + 3];
  // a⁻¹ b lies in the crystal frame, where the symmetry acts.
  const w = aw * bw + ax * bx + ay * by + az * bz;
  const x = aw * bx - ax * bw - ay * bz + az * by;
  const y = aw * by + ax * bz - ay * bw - az * bx;
  const z = aw * bz - ax * by + ay * bx - az * bw;
  let best = 0;
  for (let k = 0; k < operators.length && best <= enough; k += 4) {
    const cosine = w * operators[k] + x * operators[k + 1] + y * operators[k + 2] + z * operators[k + 3];
    best = Math.max(best, Math.abs(cosine));
  }
  return Math.min(best, 1);
}

/** The smallest rotation between two orientations of one phase, in radians. */
export function misorientation(a: Quaternion, b: Quaternion, symmetry: string): number {
  return 2 * Math.acos(misorientationCosine([...a, ...b], 0, 1, symmetryOperators(symmetry)));
}
