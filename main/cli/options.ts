/** Readers of options that several commands have. */
import { InvalidArgumentError } from 'commander';
import { MAX_THREADS } from '../../engine/run/prepare';

export function parseThreads(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_THREADS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_THREADS}.`);
}

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];
