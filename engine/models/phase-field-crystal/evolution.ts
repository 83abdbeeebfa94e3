/** Turns a model that takes many equal time steps into a `Solver`, which takes them in batches. */
import type { ThreadPool } from '../../compute/thread-pool';
import type { LayerData } from '../../declaration/layers';
import type { Domain, FieldValues, Outputs } from '../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../declaration/solver';
import { SolverError } from '../../errors';
import { formatNumber } from '../../format';
import type { GpuStepper } from './spectral/gpu-stepper';

export type Measurements = Record<string, number>;

export interface Evolution {
  /** Takes time steps. Returns false if the fields have diverged. */
  advance(steps: number): boolean | Promise<boolean>;
  /** For a model with a GPU solver. `advance(0)` follows its steps, to drop what was derived from the old fields. */
  gpuStepper?(): GpuStepper;
  /** The scalars, and the columns of the history, by name. `last` asks also for those that cost much. */
  measure(last: boolean, time: number): Measurements;
  /** Looks at the newest two measurements for something to warn of. Returns true to end the run early. */
  review?(now: Measurements, before: Measurements, warn: (message: string) => void): boolean;
  domain(): Domain;
  field(name: string): FieldValues;
  layer(name: string): LayerData;
  table(name: string): number[][];
  state(): Record<string, ArrayBufferView>;
  restore(state: SavedState): void;
}

export interface Schedule {
  timeStep: number;
  steps: number;
  /** Time steps between rows of the history. */
  recordSteps: number;
  /** The most time steps between chances to pause. */
  batchSteps: number;
  fieldFrames: number;
}

/** A batch should take about this long, so that a pause is prompt. */
const BATCH_SECONDS = 0.2;
/** A measurement costs a few time steps. */
const LEAST_STEPS = 10;
/** By how much of itself the free energy of single-precision fields may wander. */
const SINGLE_ROUNDING = 1e-6;

export function scheduleOf(
  time: { end: number; step: number },
  output: { records: number; fieldFrames: number },
  secondsPerStep: number,
): Schedule {
  const steps = Math.max(1, Math.round(time.end / time.step));
  return {
    timeStep: time.step,
    steps,
    recordSteps: Math.max(LEAST_STEPS, Math.ceil(steps / output.records)),
    batchSteps: Math.max(LEAST_STEPS, Math.round(BATCH_SECONDS / secondsPerStep)),
    fieldFrames: output.fieldFrames,
  };
}

/** Whether every value is a number that a dimensionless density or amplitude can take. */
export function isBounded(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (!(Math.abs(values[index]) < 1e3)) return false;
  return true;
}

const RISING_ENERGY = 'The free energy rose, which the equations do not allow. Use a shorter time step.';

function energyRose(now: Measurements, before: Measurements, rounding: number): boolean {
  return now.free_energy > before.free_energy + rounding * (Math.abs(before.free_energy) + 1e-5);
}

/** A gradient flow only lowers the energy, so a rise shows a time step that is too long. */
export function warnOfRisingEnergy(
  now: Measurements,
  before: Measurements,
  warn: (message: string) => void,
): void {
  if (energyRose(now, before, 1e-9)) warn(RISING_ENERGY);
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export class EvolutionSolver implements Solver {
  private done = 0;
  private converged = false;
  private gpuStepper: GpuStepper | undefined;
  private measured: Measurements | undefined;
  /** The state before the batch, to return to if the batch diverges. */
  private readonly backup: Record<string, Uint8Array> = {};

  constructor(
    private readonly evolution: Evolution,
    private readonly schedule: Schedule,
    private readonly outputs: Outputs,
    private readonly context: SolverContext,
    private readonly pool: ThreadPool,
  ) {}

  position(): Position {
    const { steps, timeStep } = this.schedule;
    const time = Number((this.done * timeStep).toPrecision(14));
    return { step: this.done, steps, time, finished: this.converged || this.done === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { evolution, context, done } = this;
    const { steps, recordSteps, batchSteps, fieldFrames } = this.schedule;
    const before = this.scalars();
    const frame = Math.floor((done * fieldFrames) / steps);
    const nextFrame = Math.ceil(((frame + 1) * steps) / fieldFrames);
    const nextRecord = Math.min(steps, recordSteps * (Math.floor(done / recordSteps) + 1));
    // The GPU pauses within a batch, so its fields are read only for a row or a frame.
    const target = Math.min(nextRecord, nextFrame, context.gpu ? Infinity : done + batchSteps);
    await this.advanceTo(target);
    if (done === 0) this.record(before);
    if (target === nextRecord) {
      this.measure();
      const withinRounding = context.gpu && !energyRose(this.scalars(), before, SINGLE_ROUNDING);
      const warn = (message: string): void => {
        if (message !== RISING_ENERGY || !withinRounding) context.warn(message);
      };
      this.converged = evolution.review?.(this.scalars(), before, warn) ?? false;
      if (this.converged) this.measure();
      this.record(this.scalars());
    }
    return { storeFields: target === nextFrame };
  }

  /** Those of the newest row of the history, whose time is among them. */
  scalars(): Measurements {
    return this.measured ?? this.measure();
  }

  table(name: string): number[][] {
    return this.evolution.table(name);
  }

  domain(): Domain {
    return this.evolution.domain();
  }

  field(name: string): FieldValues {
    return this.evolution.field(name);
  }

  layer(name: string): LayerData {
    return this.evolution.layer(name);
  }

  save(): SolverState {
    const { done, converged } = this;
    return { values: { done, converged, measured: this.scalars() }, arrays: this.evolution.state() };
  }

  restore(state: SavedState): void {
    Object.assign(this, state.values);
    this.evolution.restore(state);
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private measure(): Measurements {
    const { time, finished } = this.position();
    return (this.measured = { time, ...this.evolution.measure(finished, time) });
  }

  private record(measured: Measurements): void {
    const [{ name, columns }] = this.outputs.series;
    const row = columns.map((column) => measured[column.name]);
    this.context.append(name, row);
  }

  private async advance(steps: number): Promise<boolean> {
    const { evolution, context } = this;
    if (!context.gpu || !evolution.gpuStepper) return evolution.advance(steps);
    await (this.gpuStepper ??= evolution.gpuStepper()).advance(context.gpu, steps, context.pausePoint);
    return evolution.advance(0);
  }

  private async advanceTo(target: number): Promise<void> {
    const { evolution, backup } = this;
    for (const [name, array] of Object.entries(evolution.state())) {
      if (backup[name]?.length !== array.byteLength) backup[name] = new Uint8Array(array.byteLength);
      backup[name].set(bytesOf(array));
    }
    const rollBack = (): void =>
      evolution.restore({
        values: null,
        byteLength: (name) => backup[name].length,
        readInto: (name, array) => bytesOf(array).set(backup[name]),
      });
    try {
      if (!(await this.advance(target - this.done))) {
        const [time, timeStep] = [this.position().time, this.schedule.timeStep].map((t) => formatNumber(t));
        throw new SolverError(`The fields diverged after time ${time}. Use a time step below ${timeStep}.`);
      }
    } catch (error) {
      if (error instanceof SolverError) rollBack();
      throw error;
    }
    this.done = target;
  }
}
