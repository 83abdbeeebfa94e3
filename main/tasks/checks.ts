/** Tasks of the Verification screen. */
import { InputError } from '../../engine/errors';
import { MODELS } from '../../engine/models/registry';
import { runCheck, selectChecks, type CheckResult } from '../../engine/run/verify';
import type { CheckEntry } from '../ipc/data';

export async function listChecks(model: string): Promise<CheckEntry[]> {
  return (await selectChecks(MODELS, model, true)).map(({ id, title, tier }) => ({ id, title, tier }));
}

export async function verify(model: string, id: string): Promise<CheckResult> {
  const check = (await selectChecks(MODELS, model, true)).find((each) => each.id === id);
  if (!check) throw new InputError(`${model} has no check “${id}”.`);
  return runCheck(check);
}
