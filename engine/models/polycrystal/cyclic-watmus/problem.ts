/** What the cycle-scale integrator asks of a specimen. */
import type { Daubechies } from './daubechies';
import type { Parameters } from './schema';

/** The jump equation at each point: `weight` y − `history` − `cycles` (Φ(y) − y) = 0. */
export interface Jump {
  cycles: number;
  weight: number;
  history: Float64Array;
}

/** The state y at the start of a cycle, and the wavelet coefficients q of the displacements during it. */
export interface Cycle {
  state: Float64Array;
  coefficients: Float64Array;
}

export interface CyclicProblem {
  transform: Daubechies;
  /** The size against which each variable's error is measured; ∞ for those that do not count. */
  scales: Float64Array;
  /** How many times the material has been taken through a cycle. */
  sweeps: number;
  initialState(): Float64Array;
  /** An ordinary cycle, step by step. `start` is the displacement at its start, if known. Returns Φ(y) and the history. */
  integrate(
    state: Float64Array,
    start?: Float64Array,
  ): Generator<void, { end: Float64Array; history: Float64Array }>;
  /**
   * Solves the jump and the equilibrium of the `evolving` coefficients, from the guess in `cycle` and in place. With
   * `adding`, a frozen coefficient that is out of equilibrium joins them. Tells whether it converged.
   */
  solve(jump: Jump, cycle: Cycle, evolving: Uint8Array, adding: boolean): Generator<void, boolean>;
  /** Restores what a linear combination of states loses. */
  normalise(state: Float64Array): void;
  /** The paper's measure (65) of an error in the state: the plastic part, as the forces feel it. */
  forceError(error: Float64Array): number;
  /** The model's scalars for a state at the start of a cycle. */
  measure(state: Float64Array, displacement: Float64Array): Record<string, number>;
  /** A row of `loops` for each sample of a cycle, less the cycle and the time. */
  rebuild(cycle: Cycle): number[][];
}

/** The load at τ/T from 0 to 1. A dwell rises, holds at the top, and falls; it starts at the bottom. */
export function waveOf({
  waveform,
  mean,
  amplitude,
  dwellShare,
}: Parameters['cycle']): (phase: number) => number {
  const shapes = {
    sine: (phase: number) => Math.sin(2 * Math.PI * phase),
    triangle: (phase: number) => (phase < 0.25 ? 4 * phase : phase < 0.75 ? 2 - 4 * phase : 4 * phase - 4),
    dwell: (phase: number) => 2 * Math.min(1, (2 * Math.min(phase, 1 - phase)) / (1 - dwellShare)) - 1,
  };
  return (phase) => mean + amplitude * shapes[waveform](phase);
}
