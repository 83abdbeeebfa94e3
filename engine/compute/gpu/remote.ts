/** The solver's end of a device. The device is in another process, so that a driver's crash costs only the device. */
import { GpuError, type DeviceInfo, type Gpu, type Job } from './program';

export type Request = 'open' | Job;
export type Reply = { info?: DeviceInfo; fields?: Record<string, Float32Array>; error?: string };

export interface Link {
  send(request: Request): void;
  /** A reply with an `error` may come at any time, and ends the link. */
  listen(listener: (reply: Reply) => void): void;
  close(): void;
}

const OPENING_PATIENCE_MS = 120_000;

/** Rejects with `GpuError` if there is no working device. */
export async function connect(link: Link): Promise<Gpu> {
  let failure: Reply | undefined;
  let waiting: ((reply: Reply) => void) | undefined;
  const receive = (reply: Reply): void => {
    if (reply.error !== undefined) failure ??= reply;
    waiting?.(reply);
  };
  const ask = async (request: Request): Promise<Reply> => {
    const reply =
      failure ??
      (await new Promise<Reply>((resolve) => {
        waiting = resolve;
        link.send(request);
      }));
    if (reply.error === undefined) return reply;
    link.close();
    throw new GpuError(reply.error);
  };
  link.listen(receive);
  const timer = setTimeout(() => receive({ error: 'the device did not answer' }), OPENING_PATIENCE_MS);
  const { info } = await ask('open').finally(() => clearTimeout(timer));
  return {
    info: info as DeviceInfo,
    run: async (job) => (await ask(job)).fields ?? {},
    close: () => link.close(),
  };
}
