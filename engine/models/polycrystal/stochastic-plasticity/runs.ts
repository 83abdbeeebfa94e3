/** Runs of one material point, side by side on the threads. */
import type { Heap } from '../../../compute/heap';
import {
  EULER,
  REFERENCE_POINTS,
  RUN_ARRIVED,
  RUN_DENSITIES,
  RUN_DEVIATION,
  RUN_LENGTH,
  RUN_STRESS,
  SYSTEMS,
} from './layout';

/** Events between chances to pause, shared among the runs. */
const BUDGET = 200_000;

export class Runs {
  readonly records: Float64Array;

  constructor(
    private readonly heap: Heap,
    private readonly law: Float64Array,
    readonly count: number,
  ) {
    this.records = heap.float64(count * RUN_LENGTH);
  }

  /** Streams are far apart and depend only on the key and the run's number. */
  reset(density: number, key = 0): this {
    const { records } = this;
    const streams = new BigUint64Array(records.buffer, records.byteOffset, records.length);
    records.fill(0);
    for (let run = 0; run < this.count; run++) {
      streams[run * RUN_LENGTH] = ((BigInt(key) << 32n) + BigInt(run)) * 0xd1342543de82ef95n;
      records.fill(density, run * RUN_LENGTH + RUN_DENSITIES, run * RUN_LENGTH + RUN_DENSITIES + SYSTEMS);
    }
    return this;
  }

  *advance(mode: number, strain: number, step = 0, reference?: Float64Array): Generator<void, void> {
    const budget = Math.max(100, Math.floor(BUDGET / this.count));
    for (;;) {
      this.heap.run(
        'advanceRuns',
        this.count,
        this.law.byteOffset,
        this.records.byteOffset,
        mode,
        strain,
        step,
        budget,
        reference?.byteOffset ?? 0,
      );
      if (this.each(RUN_ARRIVED).every(Boolean)) return;
      yield;
    }
  }

  /** An entry of every run. */
  each(entry: number): number[] {
    return Array.from({ length: this.count }, (_, run) => this.records[run * RUN_LENGTH + entry]);
  }

  mean(entry: number): number {
    return meanOf(this.each(entry));
  }
}

export function meanOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
}

export function deviationOf(values: number[]): number {
  const mean = meanOf(values);
  return Math.sqrt(
    values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / Math.max(1, values.length - 1),
  );
}

/** The converged curve takes this many steps, and no smaller step is tried. */
const CONVERGED_STEPS = 500_000;

/** The largest time step of the 1-2-5 series with which forward Euler stays within 10% of the converged curve. */
export function* largestEulerStep(
  run: Runs,
  reference: Float64Array,
  density: number,
  strain: number,
  rate: number,
): Generator<void, number> {
  const finest = strain / rate / CONVERGED_STEPS;
  run.reset(density);
  for (let point = 1; point <= REFERENCE_POINTS; point++) {
    yield* run.advance(EULER, (strain * point) / REFERENCE_POINTS, finest);
    reference[point] = run.mean(RUN_STRESS);
  }
  for (let power = Math.floor(Math.log10(strain / rate)); ; power--)
    for (const step of [5, 2, 1].map((digit) => Number(`${digit}e${power}`))) {
      if (step <= finest) return finest;
      if (2 * step * rate > strain) continue;
      yield* run.reset(density).advance(EULER, strain, step, reference);
      if (run.mean(RUN_DEVIATION) <= 0.1) return step;
    }
}
