import { useEffect, useState, type RefObject } from 'react';
import { messageOf } from '../../engine/errors';

export interface Size {
  width: number;
  height: number;
}

export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

export interface Loaded<T> {
  /** The latest result. It stays while the next one loads, so that a view does not flicker. */
  value?: T;
  error?: string;
  loading: boolean;
}

/**
 * Calls `load`, which must be memoised, whenever it changes. `delay` waits for typing to pause. `signal` aborts
 * when the result is no longer wanted.
 */
export function useLoaded<T>(load: ((signal: AbortSignal) => Promise<T>) | undefined, delay = 0): Loaded<T> {
  const [result, setResult] = useState<{ of?: typeof load; value?: T; error?: string }>({});
  useEffect(() => {
    if (!load) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => {
      load(signal).then(
        (value) => signal.aborted || setResult({ of: load, value }),
        (error: unknown) => signal.aborted || setResult({ of: load, error: messageOf(error) }),
      );
    }, delay);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [load, delay]);
  const current = result.of === load;
  return {
    value: result.value,
    error: current ? result.error : undefined,
    loading: Boolean(load) && !current,
  };
}
