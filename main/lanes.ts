/** Utility processes that do the engine's work, so that neither the main process nor the window ever waits on it. */
import { utilityProcess, type UtilityProcess } from 'electron';
import path from 'node:path';
import type { Outcome } from './ipc/contract';
import { unwrap } from './ipc/wire';
import type { Tasks } from './tasks';
import type { Aside } from './tasks/map-cache';
import { notify } from './window';

/** A cancelled task gets this long to finish, which is cheaper than a new process. */
const GRACE_MS = 500;

/** Runs tasks in order, in one process that starts when first needed. */
class Lane {
  private process: UtilityProcess | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** What it would cost to read again the map that the process keeps. */
  private keptMs = 0;

  constructor(private readonly name: string) {}

  /** Aborting `signal` drops a waiting task, and kills the process under a running one. */
  run<T extends keyof Tasks>(
    task: T,
    args: Parameters<Tasks[T]>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[T]>>> {
    const result = this.queue.then(() => this.execute(task, args, signal)).then(unwrap);
    this.queue = result.then(ignore, ignore);
    return result as Promise<Awaited<ReturnType<Tasks[T]>>>;
  }

  /** Starts the process ahead of its first task. */
  warm(): void {
    this.process ??= this.start();
  }

  private start(): UtilityProcess {
    const child = utilityProcess.fork(path.join(__dirname, 'tasks.js'), [], {
      serviceName: `Slipline ${this.name}`,
    });
    this.keptMs = 0;
    child.once('exit', () => (this.process = undefined));
    return child;
  }

  private execute(task: string, args: unknown[], signal?: AbortSignal): Promise<Outcome<unknown>> {
    signal?.throwIfAborted();
    const child = (this.process ??= this.start());
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const kill = (): void => {
        if (child.kill()) child.off('message', hear);
      };
      let reading = false;
      const showReading = (fraction?: number): void => {
        reading = fraction !== undefined;
        notify({ type: 'reading', fraction });
      };
      const hear = (message: Outcome<unknown> | Aside): void => {
        if ('keptMs' in message) this.keptMs = message.keptMs;
        else if ('reading' in message) showReading(message.reading ?? undefined);
        else finish(message);
      };
      const abort = (): void => void (timer = setInterval(kill, GRACE_MS + this.keptMs));
      const died = (): void =>
        finish({ error: 'The process doing this work ended unexpectedly. It may have run out of memory.' });
      function finish(outcome: Outcome<unknown>): void {
        clearInterval(timer);
        if (reading) showReading();
        signal?.removeEventListener('abort', abort);
        child.off('exit', died).off('message', hear);
        resolve(signal?.aborted ? { error: 'Cancelled.' } : outcome);
      }
      signal?.addEventListener('abort', abort);
      child.on('exit', died).on('message', hear).postMessage({ task, args });
    });
  }
}

function ignore(): void {}

/** Short tasks, and every change to the working folder. They are never cancelled. */
export const quick = new Lane('project');
/** Work in proportion to a microstructure or a run: plans, previews and fields. */
export const heavy = new Lane('geometry');
/** Copying, packing and unpacking files. */
export const files = new Lane('files');
/** Checks against known answers, some of which take minutes. */
export const verifying = new Lane('verification');
