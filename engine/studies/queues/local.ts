/** Members on this machine: one worker thread each, as many at a time as the cores and the memory allow. */
import { parentPort, Worker } from 'node:worker_threads';
import { builtFile } from '../../compute/kernel-module';
import { defaultThreadCount, memoryLimit } from '../../compute/machine';
import type { Model } from '../../declaration/model';
import { messageOf } from '../../errors';
import { recordFailure, startMember, type Job } from '../member-folder';
import type { Queue, QueueListener } from './queue';

type Order = { job: Job; threads: number } | 'stop';

/** A solver's shared memory is given back only when its worker ends, so a worker is replaced after this much. */
const RECYCLE_BYTES = 2 ** 32;

/** What a worker's script calls. */
export function serveMembers(models: readonly Model[]): void {
  let running: ReturnType<typeof startMember> | undefined;
  parentPort?.on('message', (order: Order) => {
    if (order === 'stop') return running?.stop();
    running = startMember(models, order.job, order.threads);
    void running.finished.then(() => parentPort?.postMessage('ended'));
  });
}

/** Keeps its worker between members, because starting one costs as much as a small member. */
class Slot {
  private worker: Worker | undefined;
  private usedBytes = 0;

  constructor(private readonly script: string) {}

  async run(job: Job, threads: number, memoryBytes: number, signal: AbortSignal): Promise<void> {
    const worker = (this.worker ??= new Worker(this.script));
    const stop = (): void => worker.postMessage('stop' satisfies Order);
    signal.addEventListener('abort', stop);
    const crash = await new Promise<string | undefined>((resolve) => {
      worker.removeAllListeners('message').removeAllListeners('error').removeAllListeners('exit');
      worker.on('message', () => resolve(undefined));
      worker.on('error', (error) => resolve(messageOf(error)));
      worker.on('exit', (code) => resolve(`exit code ${code}`));
      worker.postMessage({ job, threads } satisfies Order);
    });
    signal.removeEventListener('abort', stop);
    if (crash !== undefined) recordFailure(job, `Its solver crashed or ran out of memory: ${crash}`);
    this.usedBytes += memoryBytes;
    if (crash !== undefined || this.usedBytes > Math.min(RECYCLE_BYTES, memoryLimit() / 16))
      await this.close();
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    [this.worker, this.usedBytes] = [undefined, 0];
  }
}

export class LocalQueue implements Queue {
  private readonly slots: Slot[];

  constructor(cores = defaultThreadCount(), script = builtFile('member-worker.js')) {
    this.slots = Array.from({ length: cores }, () => new Slot(script));
  }

  async run(jobs: Job[], memoryBytes: number, listener: QueueListener, signal: AbortSignal): Promise<void> {
    const { slots } = this;
    const atOnce = Math.max(
      1,
      Math.min(slots.length, jobs.length, Math.floor((0.7 * memoryLimit()) / memoryBytes)),
    );
    // Cores that no member can have become threads of those that run.
    const threads = Math.floor(slots.length / atOnce);
    const waiting = jobs.toReversed();
    await Promise.all(
      slots.slice(0, atOnce).map(async (slot) => {
        for (let job = waiting.pop(); job && !signal.aborted; job = waiting.pop()) {
          listener.started(job);
          await slot.run(job, threads, memoryBytes, signal);
          listener.ended(job);
        }
      }),
    );
  }

  async close(): Promise<void> {
    await Promise.all(this.slots.map((slot) => slot.close()));
  }
}
