/** Choices of view that outlast a change of tab or of run. */
import { useState } from 'react';

const remembered = new Map<string, unknown>();

/** Like `useState`, but a later component with the same `key` starts where this one left off. */
export function useRemembered<T>(key: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState((remembered.get(key) as T | undefined) ?? initial);
  const set = (next: T): void => {
    remembered.set(key, next);
    setValue(next);
  };
  return [value, set];
}

/** Sets what the next component with this `key` starts from. */
export const remember = (key: string, value: unknown): void => void remembered.set(key, value);

export const forgetViews = (): void => remembered.clear();
