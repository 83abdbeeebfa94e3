/** Utility processes that do the engine's work, so that neither the main process nor the window ever waits on it. */
import { utilityProcess, type UtilityProcess } from 'electron';
import path from 'node:path';
import type { Outcome } from './ipc/contract';
import { unwrap } from './ipc/wire';
import type { Tasks } from './tasks';

/** A cancelled task gets this long to finish, which is cheaper than a new process. */
const GRACE_MS = 500;

/** Runs tasks in order, in one process that starts when first needed. */
class Lane {
  private process: UtilityProcess | undefined;
  private queue: Promise<unknown> = Promise.resolve();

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

  private start(): UtilityProcess {
    const child = utilityProcess.fork(path.join(__dirname, 'tasks.js'), [], {
      serviceName: `Slipline ${this.name}`,
    });
    child.once('exit', () => (this.process = undefined));
    return child;
  }

  private execute(task: string, args: unknown[], signal?: AbortSignal): Promise<Outcome<unknown>> {
    signal?.throwIfAborted();
    const child = (this.process ??= this.start());
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const kill = (): void => {
        if (child.kill()) child.off('message', finish);
      };
      const abort = (): void => void (timer = setInterval(kill, GRACE_MS));
      const died = (): void =>
        finish({ error: 'The process doing this work ended unexpectedly. It may have run out of memory.' });
      function finish(outcome: Outcome<unknown>): void {
        clearInterval(timer);
        signal?.removeEventListener('abort', abort);
        child.off('exit', died).off('message', finish);
        resolve(signal?.aborted ? { error: 'Cancelled.' } : outcome);
      }
      signal?.addEventListener('abort', abort);
      child.on('exit', died).on('message', finish).postMessage({ task, args });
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
