/** Pausing, stopping, and keeping side work from slowing the solver. */

/** Thrown through the solver to end a run that was told to stop. */
export class Stopped extends Error {
  override name = 'Stopped';
}

/** Spaces out recurring work: at least `interval` ms apart, and taking at most `share` of the time. */
export class Throttle {
  private next = 0;

  constructor(
    private readonly interval: number,
    private readonly share: number,
  ) {}

  get due(): boolean {
    return performance.now() >= this.next;
  }

  run(work: () => void): void {
    const start = performance.now();
    work();
    const end = performance.now();
    this.next = end + Math.max(this.interval, (end - start) / this.share);
  }

  reset(): void {
    this.next = 0;
  }
}

const YIELD_INTERVAL_MS = 50;
/** A pause waits this long for the step to end, because only then can a checkpoint be written. */
const PAUSE_GRACE_MS = 750;
const CARRY_ON = Promise.resolve();

export interface ControlHooks {
  /** Called before each turn of the event loop. */
  flush(): void;
  paused(betweenSteps: boolean): void;
  /** Called when `wake` is, during a pause between steps. */
  idle(): void;
  resumed(): void;
}

export class RunControl {
  private stopping = false;
  private pauseAskedAt: number | undefined;
  private nextYield = 0;
  private pausedMs = 0;
  private release: (() => void) | undefined;
  private readonly startedAt = performance.now();

  /** Wall time so far, without pauses. */
  get seconds(): number {
    return (performance.now() - this.startedAt - this.pausedMs) / 1000;
  }

  pause(): void {
    this.pauseAskedAt ??= performance.now();
  }

  resume(): void {
    this.pauseAskedAt = undefined;
    this.wake();
  }

  stop(): void {
    this.stopping = true;
    this.wake();
  }

  wake(): void {
    this.release?.();
  }

  /** Costs one clock reading, unless it is time to let messages and signals in. */
  pausePoint(hooks: ControlHooks, betweenSteps: boolean): Promise<void> {
    const busy = !this.stopping && this.pauseAskedAt === undefined && performance.now() < this.nextYield;
    return busy ? CARRY_ON : this.attend(hooks, betweenSteps);
  }

  private async attend(hooks: ControlHooks, betweenSteps: boolean): Promise<void> {
    hooks.flush();
    await new Promise((resolve) => setImmediate(resolve));
    const waited = performance.now() - (this.pauseAskedAt ?? NaN);
    if (!this.stopping && waited >= (betweenSteps ? 0 : PAUSE_GRACE_MS)) await this.hold(hooks, betweenSteps);
    if (this.stopping) throw new Stopped();
    this.nextYield = performance.now() + YIELD_INTERVAL_MS;
  }

  private async hold(hooks: ControlHooks, betweenSteps: boolean): Promise<void> {
    hooks.paused(betweenSteps);
    const start = performance.now();
    while (this.pauseAskedAt !== undefined && !this.stopping) {
      if (betweenSteps) hooks.idle();
      await new Promise<void>((resolve) => (this.release = resolve));
    }
    this.pausedMs += performance.now() - start;
    if (!this.stopping) hooks.resumed();
  }
}
