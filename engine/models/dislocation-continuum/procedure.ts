/**
 * The family's runs are small enough to copy their state at every step. A step therefore maps one snapshot to the
 * next, and stopping, failing and resuming need no code in the models.
 */
import type { LayerData } from '../../declaration/layers';
import type { Domain, FieldValues } from '../../declaration/outputs';
import { readArray, type Solver } from '../../declaration/solver';

export interface Snapshot {
  /** Finite numbers. Those with the name of a declared scalar are the run's scalars. */
  values: Record<string, number>;
  arrays: Record<string, Float64Array>;
}

export const NOTHING: Snapshot = { values: {}, arrays: {} };

export interface Procedure {
  /** The number of steps, or its upper limit if there is `finished`. */
  steps: number;
  initial: Snapshot;
  /** Takes step `step`, counted from 0. It must not change `last`. */
  advance(step: number, last: Snapshot): Promise<Snapshot>;
  finished?(state: Snapshot): boolean;
  /** By default, the number of steps taken. */
  time?(state: Snapshot): number;
  /** Whether to store the fields once `taken` steps are done. */
  storesFields?(taken: number): boolean;
  table?(name: string, state: Snapshot): number[][];
  domain?(state: Snapshot): Domain;
  field?(name: string, state: Snapshot): FieldValues;
  layer?(name: string, state: Snapshot): LayerData;
  dispose?(): Promise<void>;
}

/** Picks `frames` of `steps` steps, evenly spread and ending with the last. */
export function evenly(frames: number, steps: number): (taken: number) => boolean {
  return (taken) => Math.floor((taken * frames) / steps) > Math.floor(((taken - 1) * frames) / steps);
}

/** The rows of a table whose columns are these arrays. */
export function rowsOf(...columns: ArrayLike<number>[]): number[][] {
  return Array.from(columns[0], (_, row) => columns.map((column) => column[row]));
}

export function solverOf(procedure: Procedure): Solver {
  const { steps } = procedure;
  let state = procedure.initial;
  let step = 0;
  const missing = (what: string): never => {
    throw new Error(`This run has no ${what}.`);
  };
  return {
    position: () => ({
      step,
      steps,
      time: procedure.time?.(state) ?? step,
      finished: procedure.finished?.(state) ?? step === steps,
    }),
    async step() {
      state = await procedure.advance(step, state);
      step++;
      return { storeFields: procedure.storesFields?.(step) ?? false };
    },
    scalars: () => state.values,
    table: (name) => procedure.table?.(name, state) ?? missing(name),
    domain: () => procedure.domain?.(state) ?? missing('domain'),
    field: (name) => procedure.field?.(name, state) ?? missing(name),
    layer: (name) => procedure.layer?.(name, state) ?? missing(name),
    save: () => ({
      values: { step, values: state.values, arrays: Object.keys(state.arrays) },
      arrays: state.arrays,
    }),
    restore(saved) {
      const kept = saved.values as { step: number; values: Snapshot['values']; arrays: string[] };
      step = kept.step;
      state = { values: kept.values, arrays: {} };
      for (const name of kept.arrays) {
        state.arrays[name] = readArray(saved, name);
      }
    },
    dispose: async () => procedure.dispose?.(),
  };
}
