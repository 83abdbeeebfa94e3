import type { Model } from '../declaration/model';
import { caseOf } from '../project/case';
import { startRun } from '../run/runner';
import { reproducibleFiles, scratch } from './scratch';

/**
 * Runs a case whole on one thread, and again on three with a stop and a resume. Returns both runs'
 * files, which must be equal. The case must store fields at least once before its last step.
 */
export async function wholeAndInterrupted(
  model: Model,
  parameters: unknown,
): Promise<Record<string, string>[]> {
  const at = scratch();
  const request = { case: caseOf(model, parameters) };
  const whole = await startRun([model], { ...request, folder: at('whole'), threads: 1 }).finished;
  if (whole.status !== 'completed') throw new Error(`the run ${whole.status}: ${whole.message}`);

  const broken = { ...request, folder: at('broken'), threads: 3 };
  const first = startRun([model], broken, (event) => {
    if (event.type === 'frame' && event.frame.index === 1) first.stop();
  });
  if ((await first.finished).status !== 'stopped')
    throw new Error('the run ended before it could be stopped');
  await startRun([model], { ...broken, resume: true }).finished;
  return [reproducibleFiles(at('whole')), reproducibleFiles(at('broken'))];
}
