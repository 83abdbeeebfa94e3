import type { SolverContext } from './solver';

/** A long computation yields now and then, so that a run can be paused or stopped. */
export type Work<T> = Generator<void, T>;

export function completed<T>(work: Work<T>): T {
  for (let next = work.next(); ; next = work.next()) if (next.done) return next.value;
}

export async function completedWithPauses<T>(work: Work<T>, context: SolverContext): Promise<T> {
  try {
    for (let next = work.next(); ; next = work.next()) {
      if (next.done) return next.value;
      await context.pausePoint();
    }
  } finally {
    // Lets work that was stopped free its memory.
    work.return(undefined as T);
  }
}
