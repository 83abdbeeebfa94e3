/** The contract between a model's solver and the runner that drives it. */
import type { Gpu } from '../compute/gpu/program';
import type { LayerData } from './layers';
import type { Domain, FieldValues } from './outputs';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type Backend = 'cpu' | 'gpu';

/** What the runner gives to a solver. */
export interface SolverContext {
  threads: number;
  backend: Backend;
  /**
   * The device, while the run has one. A step that meets a `GpuError` lets it through, holding its last good state.
   * It is then taken again without this member.
   */
  gpu?: Gpu;
  /** Adds a row to a declared series, with values in the order of its columns. */
  append(series: string, row: number[]): void;
  /**
   * Rows and warnings from a step that is interrupted are dropped on resuming, because the step is taken again. A
   * solver that commits parts of a step calls this whenever its saved state has moved past all rows so far.
   */
  commitRows?(): void;
  /** Tells the user of something that limits how far the result can be trusted. Repeats are dropped. */
  warn(message: string): void;
  /**
   * Await this between iterations. It returns at once unless the run is paused, and throws when the run is
   * stopped. The solver must let that exception through, and be left holding its last committed state.
   */
  pausePoint(): Promise<void>;
}

export interface Position {
  /** Steps completed. */
  step: number;
  /** Steps in all; for a solver that runs until it converges, its upper limit. */
  steps: number;
  /** Simulated time, in the model's unit. */
  time: number;
  finished: boolean;
}

/** A solver's committed state. The arrays may be views of its own memory: they are written before it goes on. */
export interface SolverState {
  values: Json;
  arrays: Record<string, ArrayBufferView>;
}

export interface SavedState {
  values: Json;
  byteLength(name: string): number;
  /** Fills `target`, which must have the saved array's size. A large state is thus never held twice. */
  readInto(name: string, target: ArrayBufferView): void;
}

/** A saved array of doubles whose length is not known beforehand. */
export function readArray(saved: SavedState, name: string): Float64Array {
  const array = new Float64Array(saved.byteLength(name) / 8);
  saved.readInto(name, array);
  return array;
}

export interface Solver {
  position(): Position;
  /**
   * Takes one requested step. Throws `SolverError` if it cannot, and is then left holding its last good state.
   * Resolves to whether the user asked for the fields of this step to be stored. The runner always stores
   * those of the initial and the last state.
   */
  step(): Promise<{ storeFields: boolean }>;
  /** The declared scalars that exist so far. Called after every step. */
  scalars(): Record<string, number>;
  /** The rows of a declared table. */
  table(name: string): number[][];
  domain(): Domain;
  /** A declared field of the last committed state, in a new array. Called only between steps. With `lent`, the caller is done
   * with it before its next call, and changes only tensors, so the solver may use memory of its own. */
  field(name: string, lent?: boolean): FieldValues;
  /** A declared layer of the last committed state. Its arrays are only read, and at once. */
  layer?(name: string): LayerData;
  /** The text of a declared file. */
  file?(name: string): string;
  save(): SolverState;
  /** Called on a fresh solver, before its first step. The run then goes on exactly as if never stopped. */
  restore(state: SavedState): void;
  dispose(): Promise<void>;
}
