/** The utility process of one study. Its members run in worker threads. */
import { messageOf } from '../../engine/errors';
import { MODELS } from '../../engine/models/registry';
import { StudyRun, type StudyRequest } from '../../engine/studies/driver';
import type { StudyResults } from '../../engine/studies/findings';
import { LocalQueue } from '../../engine/studies/queues/local';

export type StudyOrder = { type: 'start'; request: StudyRequest } | { type: 'stop' };
export type StudyReport =
  { type: 'progress' | 'finished'; results: StudyResults } | { type: 'refused'; message: string };

const report = (message: StudyReport): void => process.parentPort.postMessage(message);
const stopping = new AbortController();

async function run(request: StudyRequest): Promise<void> {
  const study = await StudyRun.prepare(MODELS, request);
  const listener = {
    progress: (results: StudyResults) => report({ type: 'progress', results }),
    note: console.error,
  };
  report({ type: 'finished', results: await study.execute(new LocalQueue(), listener, stopping.signal) });
}

process.parentPort.on('message', ({ data: order }: { data: StudyOrder }) => {
  if (order.type === 'stop') stopping.abort();
  else run(order.request).catch((error: unknown) => report({ type: 'refused', message: messageOf(error) }));
});
