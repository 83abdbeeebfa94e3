/** The utility process of a run or a study: passes orders to it, and tells how it ended. */
import { utilityProcess, type MessagePortMain, type UtilityProcess } from 'electron';
import path from 'node:path';
import type { RunEntry } from './ipc/data';

/** A process that has not stopped by then is killed. Its last checkpoint stands. */
const STOP_PATIENCE_MS = 30_000;

export abstract class HostedProcess<Order, Report> {
  /** Resolves when the process is gone. */
  readonly ended: Promise<void>;
  protected alive = true;
  private readonly process: UtilityProcess;
  private ending: Partial<RunEntry> | undefined;

  constructor(
    kind: 'solver' | 'study',
    protected readonly change: (change: Partial<RunEntry>) => void,
  ) {
    this.process = utilityProcess.fork(path.join(__dirname, `${kind}.js`), [], {
      serviceName: `Slipline ${kind}`,
    });
    this.process.on('spawn', () => (this.alive ? change({ pid: this.process.pid }) : this.process.kill()));
    this.process.on('message', (report: Report) => this.hear(report));
    this.ended = new Promise((resolve) =>
      this.process.once('exit', (code) => {
        this.alive = false;
        const message = `The ${kind} process ended unexpectedly (exit code ${code}). It was killed, crashed or ran out of memory.`;
        change({ pid: undefined, ...(this.ending ?? { phase: 'interrupted', message }) });
        resolve();
      }),
    );
  }

  send(order: Order | { type: 'stop' }, ports?: MessagePortMain[]): void {
    if (this.alive) this.process.postMessage(order, ports);
  }

  /** Lets the process write its checkpoints first. */
  stop(): Promise<void> {
    this.send({ type: 'stop' });
    const timer = setTimeout(() => void this.kill(), STOP_PATIENCE_MS);
    return this.ended.finally(() => clearTimeout(timer));
  }

  kill(): Promise<void> {
    this.end({ phase: 'stopped' });
    return this.ended;
  }

  protected abstract hear(report: Report): void;

  protected end(ending: Partial<RunEntry>): void {
    this.ending ??= ending;
    if (this.alive) this.process.kill();
    this.alive = false;
  }
}
