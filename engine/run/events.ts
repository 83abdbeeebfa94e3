/** What goes into a run and what comes out of it. All of it is plain data that can cross between processes. */
import type { Plan } from '../declaration/model';
import type { Dataset, Domain, Outputs } from '../declaration/outputs';
import type { Backend } from '../declaration/solver';
import type { Case } from '../project/case';

export interface RunRequest {
  /** With absolute paths. */
  case: Case;
  folder: string;
  threads?: number;
  /** `gpu` refuses a set-up that the GPU cannot run, which `prefer-gpu` leaves to the CPU. */
  backend?: Backend | 'auto' | 'prefer-gpu';
  /** Goes on from the folder's checkpoint, or from the beginning if it has none. */
  resume?: boolean;
  /** Sends live fields: the model's first, until `watch` picks another. */
  live?: boolean;
  /** Stores the case with relative paths, as a project needs. */
  relativePaths?: boolean;
  /** For a study's many members: no fields and no report, and a checkpoint only while a long run is unfinished. */
  brief?: boolean;
}

export type RunStatus = 'completed' | 'stopped' | 'failed';

export type Scalars = Record<string, { value: number; unit: string }>;

/** summary.json. Until a run ends, it says `stopped` and describes the latest checkpoint. */
export interface RunSummary {
  model: string;
  status: RunStatus;
  /** Why it failed. */
  message?: string;
  scalars: Scalars;
  /** Wall time, summed over resumptions, without pauses. */
  seconds: number;
  threads: number;
  backend: Backend;
  version: string;
  step: number;
  steps: number;
  warnings: string[];
}

/** The fields stored at one instant. */
export interface Frame {
  index: number;
  step: number;
  time: number;
  domain: Domain;
}

export interface Progress {
  step: number;
  steps: number;
  time: number;
  seconds: number;
  /** Unknown until a step has been taken. */
  secondsLeft?: number;
  scalars: Scalars;
}

/** A resumed run first repeats its earlier rows, frames and warnings, so a listener always sees the whole run. */
export type RunEvent =
  | {
      type: 'started';
      outputs: Outputs;
      facts: Plan['facts'];
      threads: number;
      backend: Backend;
      /** The step of the checkpoint, if it goes on from one. */
      resumedAt?: number;
    }
  | ({ type: 'progress' } & Progress)
  | { type: 'rows'; series: string; rows: number[][] }
  | { type: 'warning'; message: string }
  | { type: 'frame'; frame: Frame }
  /** The watched field, then `phase` if its colours need it. Only every `stride`th cell is sent along each axis. */
  | { type: 'field'; step: number; time: number; stride: number; dataset: Dataset }
  | { type: 'paused' }
  | { type: 'resumed' }
  | { type: 'finished'; summary: RunSummary };

export interface RunHandle {
  /** Rejects with `InputError` if the run cannot start; a run that fails later resolves with status `failed`. */
  finished: Promise<RunSummary>;
  pause(): void;
  resume(): void;
  stop(): void;
  /** Chooses the live field. Layers come with it, or alone if one of them is named. `undefined` sends nothing. */
  watch(field: string | undefined): void;
}
