/** Starts a run's process, passes orders to it, and tells how it ended. */
import { utilityProcess, type UtilityProcess } from 'electron';
import path from 'node:path';
import type { RunEvent, RunRequest } from '../../engine/run/events';
import { openGpuWindow } from '../gpu/window';
import type { RunEntry } from '../ipc/data';
import type { Order, Report } from './index';

export interface SolverListener {
  event(event: RunEvent): void;
  change(change: Partial<RunEntry>): void;
}

/** A solver that has not stopped by then is killed. Its last checkpoint stands. */
const STOP_PATIENCE_MS = 30_000;

const PHASE_AFTER = { started: 'running', resumed: 'running', paused: 'paused' } as const;

export class SolverHost {
  /** Resolves when the process is gone. */
  readonly ended: Promise<void>;
  private readonly process: UtilityProcess;
  private ending: Partial<RunEntry> | undefined;
  private alive = true;
  private closeGpu: (() => void) | undefined;

  constructor(request: RunRequest, listener: SolverListener) {
    this.process = utilityProcess.fork(path.join(__dirname, 'solver.js'), [], {
      serviceName: 'Slipline solver',
    });
    this.process.on('spawn', () =>
      this.alive ? listener.change({ pid: this.process.pid }) : this.process.kill(),
    );
    this.process.on('message', (report: Report) => {
      if (report.type === 'refused') return this.end({ phase: 'failed', message: report.message });
      if (report.type === 'open-gpu') return this.openGpu();
      if (report.type === 'close-gpu') return this.closeGpu?.();
      listener.event(report);
      if (report.type === 'finished') this.end({ phase: report.summary.status });
      else if (report.type in PHASE_AFTER)
        listener.change({ phase: PHASE_AFTER[report.type as keyof typeof PHASE_AFTER] });
    });
    this.ended = new Promise((resolve) =>
      this.process.once('exit', (code) => {
        this.alive = false;
        this.closeGpu?.();
        const message = `The solver process ended unexpectedly (exit code ${code}). It was killed, crashed or ran out of memory.`;
        listener.change({ pid: undefined, ...(this.ending ?? { phase: 'interrupted', message }) });
        resolve();
      }),
    );
    this.send({ type: 'start', request });
  }

  send(order: Order): void {
    if (this.alive) this.process.postMessage(order);
  }

  /** Lets the solver write its checkpoint first. */
  stop(): Promise<void> {
    this.send({ type: 'stop' });
    const timer = setTimeout(() => void this.kill(), STOP_PATIENCE_MS);
    return this.ended.finally(() => clearTimeout(timer));
  }

  kill(): Promise<void> {
    this.end({ phase: 'stopped' });
    return this.ended;
  }

  private openGpu(): void {
    if (!this.alive) return;
    const { port, close } = openGpuWindow();
    this.closeGpu = close;
    this.process.postMessage({ type: 'gpu' } satisfies Order, [port]);
  }

  private end(ending: Partial<RunEntry>): void {
    this.ending ??= ending;
    if (this.alive) this.process.kill();
    this.alive = false;
  }
}
