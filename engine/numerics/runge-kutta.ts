import { SolverError } from '../errors';
import { addScaled } from './matrix';

export interface AdaptiveStep {
  /** The error allowed in one step, relative to each component. */
  tolerance: number;
  /** Per component, the size below which its error is judged absolutely. */
  floors: number[];
  /** The step to try first. */
  step: number;
}

const MAX_STEPS = 2_000_000;

/** Integrates y′ = f(y) over `duration` with Bogacki and Shampine's 3(2) pair. Returns y, and the step to try next. */
export function bogackiShampine(
  rate: (y: number[]) => number[],
  start: number[],
  duration: number,
  { tolerance, floors, step }: AdaptiveStep,
): { y: number[]; step: number } {
  let y = start;
  let k1 = rate(y);
  for (let left = duration, attempts = 0; left > 0; attempts++) {
    if (attempts > MAX_STEPS || !(step > 0))
      throw new SolverError(
        'The Runge–Kutta step became too small: the prescribed stress is more than the material can carry.',
      );
    const h = Math.min(step, left);
    const k2 = rate(addScaled(y, h / 2, k1));
    const k3 = rate(addScaled(y, (3 * h) / 4, k2));
    const next = y.map((value, i) => value + (h * (2 * k1[i] + 3 * k2[i] + 4 * k3[i])) / 9);
    const k4 = rate(next);
    let error = 0;
    for (let i = 0; i < y.length; i++) {
      const difference = (h * (-5 * k1[i] + 6 * k2[i] + 8 * k3[i] - 9 * k4[i])) / 72;
      error = Math.max(error, Math.abs(difference) / Math.max(Math.abs(y[i]), floors[i]) / tolerance);
    }
    if (error <= 1) [y, k1, left] = [next, k4, left - h];
    // A step that was shortened to end on time says nothing against the longer one.
    if (error > 1 || h === step || Number.isNaN(error))
      step = h * Math.min(2, Math.max(0.5, 0.9 * error ** (-1 / 3) || 0.5));
  }
  return { y, step };
}
