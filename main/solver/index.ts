/** The utility process of one run. */
import type { MessagePortMain } from 'electron';
import type { Gpu } from '../../engine/compute/gpu/program';
import { messageOf } from '../../engine/errors';
import { MODELS } from '../../engine/models/registry';
import type { RunEvent, RunHandle, RunRequest } from '../../engine/run/events';
import { startRun } from '../../engine/run/runner';
import { connectPort } from '../gpu/port';

export type Order =
  | { type: 'start'; request: RunRequest }
  | { type: 'pause' | 'resume' | 'stop' }
  /** Comes with the port of a GPU window. */
  | { type: 'gpu' }
  | { type: 'watch'; field?: string };

export type Report =
  RunEvent | { type: 'refused'; message: string } | { type: 'open-gpu' } | { type: 'close-gpu' };

const report = (message: Report): void => process.parentPort.postMessage(message);
let run: RunHandle | undefined;
let receivePort: ((port: MessagePortMain) => void) | undefined;

async function openGpu(): Promise<Gpu> {
  report({ type: 'open-gpu' });
  const port = await new Promise<MessagePortMain>((resolve) => (receivePort = resolve));
  return connectPort(port, () => report({ type: 'close-gpu' }));
}

process.parentPort.on('message', ({ data: order, ports }: { data: Order; ports: MessagePortMain[] }) => {
  if (order.type === 'start') {
    run = startRun(MODELS, order.request, report, openGpu);
    run.finished.catch((error: unknown) => report({ type: 'refused', message: messageOf(error) }));
  } else if (order.type === 'watch') run?.watch(order.field);
  else if (order.type === 'gpu') receivePort?.(ports[0]);
  else run?.[order.type]();
});
