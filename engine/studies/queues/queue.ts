import type { Job } from '../member-folder';

export interface QueueListener {
  started(job: Job): void;
  /** Its folder now says how it ended, unless it was stopped. */
  ended(job: Job): void;
  /** Something that the user should know, but that does not affect the results. */
  note(message: string): void;
}

/** Where members run. */
export interface Queue {
  /** Resolves when all have ended or, once `signal` aborts, when none is running. `memoryBytes` is for each. */
  run(jobs: Job[], memoryBytes: number, listener: QueueListener, signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}
