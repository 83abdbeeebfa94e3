/**
 * Mura's formula, σ_ij = C_ijkl ε_lnh C_pqmn b_m ∮ G_kp,q dx′_h. It needs only the part of G_kp,q that is symmetric in
 * p and q. That is called the gradient here: 18 numbers, at 6k + (pq), with both shear terms added.
 */
import type { Vector3 } from '../../../declaration/outputs';
import { Eigen3 } from '../../../numerics/eigen3';
import { gaussLegendre } from '../../../numerics/legendre';
import { matrixOf, type Matrix } from '../../../numerics/matrix';
import { shifted, termIndex } from '../../../numerics/multi-index';
import { AXES } from '../../../numerics/vector3';
import { GreenFunction } from './green';
import { VOIGT_PAIRS, voigtIndex } from './stiffness';

export const GRADIENT_LENGTH = 18;
/** The stress per b_m dx′_h, at 6 (3m + h) + (ij). */
export const KERNEL_LENGTH = 54;

/** Picks ∂^γ of the gradient out of `GreenFunction.derivatives`. */
export function gradientPicker(gamma: Vector3): (derivatives: Float64Array, into: Float64Array) => void {
  const terms = [0, 1, 2].map((axis) => 6 * termIndex(shifted(gamma, axis, 1)));
  return (derivatives, into) => {
    for (let k = 0; k < 3; k++)
      for (let pair = 0; pair < 6; pair++) {
        const p = VOIGT_PAIRS[pair][0];
        const q = VOIGT_PAIRS[pair][1];
        const mirrored = p === q ? 0 : derivatives[terms[p] + voigtIndex(k, q)];
        into[6 * k + pair] = derivatives[terms[q] + voigtIndex(k, p)] + mirrored;
      }
  };
}

/** ε_lnh C_pqmn b_m ξ_h at 6l + (pq). Its product with the gradient is the distortion u_k,l. */
export function sourceStrength(stiffness: Matrix, b: Vector3, xi: Vector3, into: Float64Array): void {
  for (let pair = 0; pair < 6; pair++) {
    const c = stiffness[pair];
    const x = c[0] * b[0] + c[5] * b[1] + c[4] * b[2];
    const y = c[5] * b[0] + c[1] * b[1] + c[3] * b[2];
    const z = c[4] * b[0] + c[3] * b[1] + c[2] * b[2];
    into[pair] = y * xi[2] - z * xi[1];
    into[6 + pair] = z * xi[0] - x * xi[2];
    into[12 + pair] = x * xi[1] - y * xi[0];
  }
}

/** The linear map from a gradient to a kernel. */
export function kernelMap(
  stiffness: Matrix,
): (gradient: ArrayLike<number>, into: Float64Array | Float32Array, at: number) => void {
  const map = new Float64Array(KERNEL_LENGTH * GRADIENT_LENGTH);
  const strength = new Float64Array(GRADIENT_LENGTH);
  for (let row = 0; row < KERNEL_LENGTH; row++) {
    sourceStrength(stiffness, AXES[Math.floor(row / 18)], AXES[Math.floor(row / 6) % 3], strength);
    for (let k = 0; k < 3; k++)
      strength.forEach((value, at) => {
        map[GRADIENT_LENGTH * row + 6 * k + (at % 6)] +=
          stiffness[row % 6][voigtIndex(k, Math.floor(at / 6))] * value;
      });
  }
  return (gradient, into, at) => {
    for (let row = 0; row < KERNEL_LENGTH; row++) {
      let sum = 0;
      for (let column = 0; column < GRADIENT_LENGTH; column++)
        sum += map[GRADIENT_LENGTH * row + column] * gradient[column];
      into[at + row] = sum;
    }
  };
}

/** Directions that cover a half sphere evenly. */
export function spiralDirections(count: number): Vector3[] {
  return Array.from({ length: count }, (_, index) => {
    const [z, turn] = [(index + 0.5) / count, 2.399963229728653 * index];
    return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
  });
}

/** The greatest over the least modulus of the slowest wave, over all directions: about Zener's ratio, or its inverse. */
export function anisotropyOf(stiffness: Matrix): number {
  const eigen = new Eigen3();
  const slowest = spiralDirections(2000).map((z) => {
    const christoffel = matrixOf(3, (i, r) => {
      let sum = 0;
      for (let j = 0; j < 3; j++)
        for (let s = 0; s < 3; s++) sum += stiffness[voigtIndex(i, j)][voigtIndex(r, s)] * z[j] * z[s];
      return sum;
    });
    eigen.matrix.set(christoffel.flat());
    eigen.solve();
    return Math.min(eigen.value(0), eigen.value(1), eigen.value(2));
  });
  return Math.max(...slowest) / Math.min(...slowest);
}

/** The fewest steps in Ψ with which derivatives up to `order` have settled to `accuracy`, in a few directions. */
export function anglesFor(stiffness: Matrix, order: number, accuracy: number): number {
  const directions: Vector3[] = [...spiralDirections(5), [1, 0, 0], [1, 1, 0]];
  const sample = (angles: number): Float64Array[] => {
    const green = new GreenFunction(stiffness, order, angles);
    return directions.map((x) => green.derivatives(x).slice(-3 * (order + 1) * (order + 2)));
  };
  for (let angles = 9 + order, values = sample(angles); ;) {
    // Odd counts, because a symmetric integrand can look settled on even ones.
    const more = (Math.ceil(1.3 * angles) + 1) | 1;
    const finer = sample(more);
    const change = finer.map(
      (exact, at) => Math.hypot(...exact.map((value, c) => value - values[at][c])) / Math.hypot(...exact),
    );
    if (Math.max(...change) < accuracy || angles > 1000) return angles;
    [angles, values] = [more, finer];
  }
}

/** The gradient by integration over Ψ. */
export function exactGradient(stiffness: Matrix, accuracy: number): (x: Vector3) => Float64Array {
  const green = new GreenFunction(stiffness, 1, anglesFor(stiffness, 1, accuracy));
  const pick = gradientPicker([0, 0, 0]);
  return (x) => {
    const gradient = new Float64Array(GRADIENT_LENGTH);
    pick(green.derivatives(x), gradient);
    return gradient;
  };
}

/**
 * The singular stress of segments to about 10⁻¹⁰, without tables: the reference for a few points that are off the lines.
 * `ends` holds both ends of each segment.
 */
export function exactStress(
  stiffness: Matrix,
  ends: Float64Array,
  burgers: Vector3,
  points: Float64Array,
): Float64Array {
  const [gradientAt, toKernel] = [exactGradient(stiffness, 1e-11), kernelMap(stiffness)];
  const rule = gaussLegendre(8);
  const reach = 4 * Math.sqrt(anisotropyOf(stiffness));
  const kernel = new Float64Array(KERNEL_LENGTH);
  const stress = new Float64Array(2 * points.length);
  for (let point = 0; 3 * point < points.length; point++)
    for (let first = 0; first < ends.length; first += 6) {
      const xi = [0, 1, 2].map((axis) => ends[first + 3 + axis] - ends[first + axis]);
      const from = (u: number): Vector3 =>
        xi.map((part, axis) => points[3 * point + axis] - ends[first + axis] - u * part) as Vector3;
      const integral = new Float64Array(GRADIENT_LENGTH);
      const integrate = (middle: number, half: number): void => {
        if (Math.hypot(...from(middle)) < reach * half * Math.hypot(...xi) && half > 1e-9)
          return [-1, 1].forEach((side) => integrate(middle + (side * half) / 2, half / 2));
        rule.points.forEach((place, index) =>
          gradientAt(from(middle + half * place)).forEach(
            (value, at) => (integral[at] += half * rule.weights[index] * value),
          ),
        );
      };
      integrate(0.5, 0.5);
      toKernel(integral, kernel, 0);
      kernel.forEach(
        (value, at) =>
          (stress[6 * point + (at % 6)] += value * burgers[Math.floor(at / 18)] * xi[Math.floor(at / 6) % 3]),
      );
    }
  return stress;
}
