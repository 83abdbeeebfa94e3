import type { Bridge, Channel, Reply, Request } from '../../main/ipc/contract';
import { unwrap } from '../../main/ipc/wire';

export const bridge = (window as unknown as { slipline: Bridge }).slipline;

let tickets = 0;

/** Asks the main process. Aborting `signal` cancels the work there. */
export async function call<C extends Channel>(
  channel: C,
  request: Request<C>,
  signal?: AbortSignal,
): Promise<Reply<C>> {
  signal?.throwIfAborted();
  const ticket = ++tickets;
  const cancel = (): void => bridge.cancel(ticket);
  signal?.addEventListener('abort', cancel);
  try {
    return unwrap(await bridge.request(ticket, channel, request)) as Reply<C>;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
