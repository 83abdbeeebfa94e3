/**
 * The time step of a spectral model: all that a compute device has to replace. Set-up, measurements and
 * checkpoints see only these members.
 */
export interface Stepper {
  /** The real-space fields, laid out by their `SpectralGrid`. They may be rewritten between calls to `advance`. */
  readonly fields: Float64Array;
  /** Whatever else the next step depends on, for checkpoints. */
  readonly history?: Float64Array;
  advance(steps: number): void | Promise<void>;
}
