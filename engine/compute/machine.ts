/** What this machine can run. */
import os from 'node:os';
import { InputError, type Issue } from '../errors';
import { formatBytes } from '../format';

export function defaultThreadCount(): number {
  return Math.min(os.availableParallelism(), 32);
}

/** Physical memory, or the container's or batch job's limit if that is lower. */
export function memoryLimit(): number {
  return Math.min(os.totalmem(), process.constrainedMemory?.() || Infinity);
}

/** Refuses, before any work starts, a run that would not fit. `path` is the field to change. */
export function requireMemory(bytes: number, what: string, path: Issue['path']): void {
  const limit = memoryLimit();
  if (bytes <= 0.9 * limit) return;
  const message = `${what} needs about ${formatBytes(bytes)} of memory, but this machine has ${formatBytes(limit)}`;
  throw new InputError([{ path, message }]);
}

/** This process's user and system time so far, in seconds. Other programs disturb it less than wall time. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
