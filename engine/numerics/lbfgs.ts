/** Minima of a function of many variables, by limited-memory BFGS. */
import { accumulate, inner } from './matrix';
import { maxNorm } from './search';

/** The value at `x`. It fills `gradient`. */
export type LargeObjective = (x: Float64Array, gradient: Float64Array) => number;

export interface LbfgsSettings {
  /** On the 2-norm of the gradient. */
  tolerance: number;
  /** A typical diagonal entry of the Hessian, which scales the first step. */
  curvature: number;
  /** No variable moves by more than this in one step. */
  reach: number;
  /** Values that differ by less than this cannot be told apart. */
  noise: number;
  /** The most evaluations. */
  limit: number;
  /** Awaited before each step. */
  beforeStep?(x: Float64Array): Promise<void>;
}

export interface LbfgsOutcome {
  evaluations: number;
  gradientNorm: number;
  converged: boolean;
}

const MEMORY = 12;
const ARMIJO = 1e-4;

interface Secant {
  step: Float64Array;
  change: Float64Array;
  /** step · change */
  product: number;
}

/** The two-loop recursion: minus the approximate inverse Hessian times the gradient. */
function descend(secants: Secant[], gradient: Float64Array, curvature: number, out: Float64Array): void {
  out.set(gradient);
  const weights: number[] = [];
  for (let k = secants.length - 1; k >= 0; k--) {
    weights[k] = inner(secants[k].step, out) / secants[k].product;
    accumulate(out, -weights[k], secants[k].change);
  }
  const last = secants.at(-1);
  const scale = last ? last.product / inner(last.change, last.change) : 1 / curvature;
  for (let at = 0; at < out.length; at++) out[at] *= -scale;
  secants.forEach(({ step, change, product }, k) =>
    accumulate(out, -weights[k] - inner(change, out) / product, step),
  );
}

/** Moves `x` to the nearest minimum. */
export async function lbfgs(
  f: LargeObjective,
  x: Float64Array,
  { tolerance, curvature, reach, noise, limit, beforeStep }: LbfgsSettings,
): Promise<LbfgsOutcome> {
  const vector = (): Float64Array => new Float64Array(x.length);
  const [gradient, direction, trial, trialGradient] = [vector(), vector(), vector(), vector()];
  const secants: Secant[] = [];
  let value = f(x, gradient);
  for (let evaluations = 1; ;) {
    const gradientNorm = Math.sqrt(inner(gradient, gradient));
    if (!(gradientNorm > tolerance) || evaluations >= limit)
      return { evaluations, gradientNorm, converged: gradientNorm <= tolerance };
    await beforeStep?.(x);
    descend(secants, gradient, curvature, direction);
    const slope = inner(gradient, direction);
    for (let length = Math.min(1, reach / maxNorm(direction)); ; length /= 3) {
      if (evaluations++ >= limit) return { evaluations: limit, gradientNorm, converged: false };
      trial.set(x);
      accumulate(trial, length, direction);
      const trialValue = f(trial, trialGradient);
      // Near the minimum the decrease is lost in rounding, so it is taken from the slopes at both ends.
      const rise =
        Math.abs(trialValue - value) <= noise
          ? (length * (slope + inner(trialGradient, direction))) / 2
          : trialValue - value;
      if (!(rise <= ARMIJO * length * slope)) continue;
      value = trialValue;
      break;
    }
    const oldest = secants.length === MEMORY ? secants.shift() : undefined;
    const { step, change } = oldest ?? { step: vector(), change: vector() };
    for (let at = 0; at < x.length; at++) {
      step[at] = trial[at] - x[at];
      change[at] = trialGradient[at] - gradient[at];
    }
    const product = inner(step, change);
    if (product > 0) secants.push({ step, change, product });
    else secants.length = 0;
    x.set(trial);
    gradient.set(trialGradient);
  }
}
