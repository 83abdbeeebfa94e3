/** A run's process, and the GPU window that it may ask for. */
import type { RunEvent, RunRequest } from '../../engine/run/events';
import { openGpuWindow } from '../gpu/window';
import { HostedProcess } from '../hosted-process';
import type { RunEntry } from '../ipc/data';
import type { Order, Report } from './index';

export interface SolverListener {
  event(event: RunEvent): void;
  change(change: Partial<RunEntry>): void;
}

const PHASE_AFTER = { started: 'running', resumed: 'running', paused: 'paused' } as const;

export class SolverHost extends HostedProcess<Order, Report> {
  private closeGpu: (() => void) | undefined;

  constructor(
    request: RunRequest,
    private readonly listener: SolverListener,
  ) {
    super('solver', listener.change);
    void this.ended.then(() => this.closeGpu?.());
    this.send({ type: 'start', request });
  }

  protected hear(report: Report): void {
    if (report.type === 'refused') return this.end({ phase: 'failed', message: report.message });
    if (report.type === 'open-gpu') return this.openGpu();
    if (report.type === 'close-gpu') return this.closeGpu?.();
    this.listener.event(report);
    if (report.type === 'finished') this.end({ phase: report.summary.status });
    else if (report.type in PHASE_AFTER)
      this.change({ phase: PHASE_AFTER[report.type as keyof typeof PHASE_AFTER] });
  }

  private openGpu(): void {
    if (!this.alive) return;
    const { port, close } = openGpuWindow();
    this.closeGpu = close;
    this.send({ type: 'gpu' }, [port]);
  }
}
