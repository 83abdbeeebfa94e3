/** Undo and redo over immutable values. */
export interface History<T> {
  past: T[];
  present: T;
  future: T[];
  /** What the last edit touched, and when. */
  last?: { topic: string; at: number };
}

const DEPTH = 200;
const MERGE_MS = 1000;

export const historyOf = <T>(present: T): History<T> => ({ past: [], present, future: [] });

/** Edits of one `topic` in quick succession, such as the keystrokes of a number, are undone together. */
export function record<T>(
  { past, present, last }: History<T>,
  next: T,
  topic?: string,
  at = Date.now(),
): History<T> {
  const merge = last !== undefined && last.topic === topic && at - last.at < MERGE_MS;
  return {
    past: merge ? past : [...past.slice(1 - DEPTH), present],
    present: next,
    future: [],
    last: topic === undefined ? undefined : { topic, at },
  };
}

export function undo<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  return past.length === 0
    ? history
    : { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function redo<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  return future.length === 0
    ? history
    : { past: [...past, present], present: future[0], future: future.slice(1) };
}
