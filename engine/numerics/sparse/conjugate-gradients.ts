import type { Operator, Vectors } from '../krylov';

/**
 * Solves A x = b from x = 0, for a positive definite matrix and preconditioner. It yields before each iteration,
 * and returns whether the preconditioned residual's energy norm has fallen by `tolerance`, from its first value
 * or from the energy `scale` if that is smaller.
 */
export function* conjugateGradients(
  { create, dot, combine }: Vectors,
  multiply: Operator,
  precondition: Operator,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
  limit: number,
  scale = Infinity,
): Generator<void, { iterations: number; converged: boolean }> {
  const [residual, direction, image] = [create(), create(), create()];
  residual.set(b);
  x.fill(0);
  for (let iterations = 0, first = 0, previous = Infinity; ; iterations++) {
    precondition(residual, image);
    const energy = dot(residual, image);
    if (iterations === 0) first = Math.min(energy, scale);
    const converged = Math.abs(energy) <= tolerance ** 2 * first;
    if (converged || !(energy > 0) || iterations === limit) return { iterations, converged };
    yield;
    combine(direction, energy / previous, image, 1);
    multiply(direction, image);
    const step = energy / dot(direction, image);
    combine(x, 1, direction, step);
    combine(residual, 1, image, -step);
    previous = energy;
  }
}
