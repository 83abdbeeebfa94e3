/** Exponents (a, b, c) of monomials in three variables, by rising degree. A lower order's list starts a higher one's. */
import type { Vector3 } from '../declaration/outputs';

/** How many have a degree of at most `order`. */
export const termCount = (order: number): number => ((order + 1) * (order + 2) * (order + 3)) / 6;

export function termIndex([a, b, c]: Vector3): number {
  return termCount(a + b + c - 1) + ((b + c) * (b + c + 1)) / 2 + c;
}

export function multiIndices(order: number): Vector3[] {
  const list: Vector3[] = [];
  for (let degree = 0; degree <= order; degree++)
    for (let rest = 0; rest <= degree; rest++)
      for (let c = 0; c <= rest; c++) list.push([degree - rest, rest - c, c]);
  return list;
}

export function shifted(alpha: Vector3, axis: number, by: number): Vector3 {
  return alpha.map((power, at) => (at === axis ? power + by : power)) as Vector3;
}

/** For building monomials one from another: each but the first is term `parent` times the variable `axis`. */
export function parentOf(alpha: Vector3): { parent: number; axis: number } {
  const axis = alpha.findIndex((power) => power > 0);
  return axis < 0 ? { parent: 0, axis: 0 } : { parent: termIndex(shifted(alpha, axis, -1)), axis };
}

export const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
