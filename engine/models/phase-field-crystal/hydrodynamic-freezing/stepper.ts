/** What the two dynamics share. */

/** Plain fields in the heap. The velocity holds u, then v. */
export interface FluidState {
  density: Float64Array;
  velocity: Float64Array;
  /** The velocity one step earlier, from which the next is extrapolated. */
  earlier: Float64Array;
}

export interface Outcome {
  iterations: number;
  residual: number;
}

export interface Stepper {
  /** The method in use, among those that it tries in turn. Part of the state. */
  method: number;
  /** Takes one time step, or returns `undefined` and leaves the state as it was. */
  advance(state: FluidState, wallSpeeds: [number, number]): Outcome | undefined;
}

export interface Convergence {
  tolerance: number;
  /** A residual that stops falling below this has reached rounding. */
  roundOff: number;
}

/** Repeats `improve`, which returns the new residual, until that is small; gives up if it grows or takes too long. */
export function iterate(
  initial: number,
  improve: () => number,
  limit: number,
  { tolerance, roundOff }: Convergence,
): Outcome | undefined {
  for (let iterations = 0, residual = initial, best = Infinity; iterations <= limit; iterations++) {
    if (residual <= tolerance || (residual <= roundOff && residual > 0.7 * best))
      return { iterations, residual };
    if (!(residual < 1e3 * best) && iterations > 0) break;
    best = Math.min(best, residual);
    residual = improve();
  }
  return undefined;
}
