/** The Electron channels under the contract, and how failures cross them. */
import { explain, InputError } from '../../engine/errors';
import type { Outcome } from './contract';

export const WIRE = {
  gpuPort: 'slipline:gpu-port',
  request: 'slipline:request',
  cancel: 'slipline:cancel',
  notice: 'slipline:notice',
};

export async function outcomeOf<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: explain(error), issues: error instanceof InputError ? error.issues : undefined };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (!('error' in outcome)) return outcome.value;
  throw outcome.issues ? new InputError(outcome.issues) : new Error(outcome.error);
}
