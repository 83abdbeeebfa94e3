/** Symmetric second-order tensors, as the components 11, 22, 33, 23, 13, 12 without any factor. */
import type { Vector3 } from '../declaration/outputs';
import type { Matrix } from '../numerics/matrix';

export type Tensor = number[];

export const zeroTensor = (): Tensor => [0, 0, 0, 0, 0, 0];

/** Mandel's vector, in which the double contraction is the ordinary dot product. */
export function toMandel(tensor: ArrayLike<number>): number[] {
  return Array.from({ length: 6 }, (_, c) => (c < 3 ? tensor[c] : Math.SQRT2 * tensor[c]));
}

export function fromMandel(vector: number[]): Tensor {
  return vector.map((value, c) => (c < 3 ? value : Math.SQRT1_2 * value));
}

export function toMatrix([a11, a22, a33, a23, a13, a12]: Tensor): Matrix {
  return [
    [a11, a12, a13],
    [a12, a22, a23],
    [a13, a23, a33],
  ];
}

/** sym(a ⊗ b) */
export function symmetricProduct(a: Vector3, b: Vector3): Tensor {
  const mean = (i: number, j: number): number => (a[i] * b[j] + a[j] * b[i]) / 2;
  return [mean(0, 0), mean(1, 1), mean(2, 2), mean(1, 2), mean(0, 2), mean(0, 1)];
}

export function norm(tensor: ArrayLike<number>): number {
  return Math.hypot(...toMandel(tensor));
}

/** √(3/2 σ′:σ′) of the tensor that starts at `at`. */
export function vonMises(t: ArrayLike<number>, at = 0): number {
  const normal = (t[at] - t[at + 1]) ** 2 + (t[at + 1] - t[at + 2]) ** 2 + (t[at + 2] - t[at]) ** 2;
  return Math.sqrt(normal / 2 + 3 * (t[at + 3] ** 2 + t[at + 4] ** 2 + t[at + 5] ** 2));
}

/** √(2/3 ε′:ε′) of the tensor that starts at `at`. */
export function equivalentStrain(t: ArrayLike<number>, at = 0): number {
  return (2 / 3) * vonMises(t, at);
}
