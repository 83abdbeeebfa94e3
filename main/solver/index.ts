/** The utility process of one run. */
import { messageOf } from '../../engine/errors';
import { MODELS } from '../../engine/models/registry';
import type { RunEvent, RunHandle, RunRequest } from '../../engine/run/events';
import { startRun } from '../../engine/run/runner';

export type Order =
  | { type: 'start'; request: RunRequest }
  | { type: 'pause' | 'resume' | 'stop' }
  | { type: 'watch'; field?: string };

export type Report = RunEvent | { type: 'refused'; message: string };

const report = (message: Report): void => process.parentPort.postMessage(message);
let run: RunHandle | undefined;

process.parentPort.on('message', ({ data: order }: { data: Order }) => {
  if (order.type === 'start') {
    run = startRun(MODELS, order.request, report);
    run.finished.catch((error: unknown) => report({ type: 'refused', message: messageOf(error) }));
  } else if (order.type === 'watch') run?.watch(order.field);
  else run?.[order.type]();
});
