/** Drives a model from its case to a finished folder. The command line and the app share it. */
import { openNodeGpu } from '../compute/gpu/node-gpu';
import { GpuError, type Gpu } from '../compute/gpu/program';
import type { Model } from '../declaration/model';
import type { Solver, SolverContext } from '../declaration/solver';
import { causeOf, InputError, SolverError } from '../errors';
import { VERSION } from '../version';
import { lossNotice, openBackend, type OpenGpu } from './backend';
import { RunControl, Stopped, Throttle, type ControlHooks } from './control';
import type { RunEvent, RunHandle, RunRequest, RunStatus, RunSummary } from './events';
import { LiveField } from './live-field';
import { prepareRun, type PreparedRun } from './prepare';
import { Recorder } from './recorder';
import { writeReport } from './report/report';
import { readRows } from './results';

class Run implements ControlHooks {
  private readonly recorder: Recorder;
  private readonly checkpoints = new Throttle(10_000, 0.02);
  private readonly reports = new Throttle(100, 0.01);
  private readonly context: SolverContext;
  private solver: Solver | undefined;
  /** Of the last good state. */
  private position = { step: 0, steps: 0, time: 0 };
  private checkpointedStep: number | undefined;
  private firstStep = { step: 0, seconds: 0 };

  constructor(
    private readonly setup: PreparedRun,
    private readonly control: RunControl,
    private readonly live: LiveField,
    private readonly emit: (event: RunEvent) => void,
    private readonly device: { gpu?: Gpu; notice?: string },
  ) {
    this.recorder = new Recorder(setup.folder, emit);
    this.context = {
      threads: setup.threads,
      backend: device.gpu ? 'gpu' : 'cpu',
      gpu: device.gpu,
      append: (series, row) => this.recorder.append(series, row),
      commitRows: () => this.recorder.commitRows(),
      warn: (message) => this.recorder.warn(message),
      // There is no state to keep before the first step, so a stop waits until there is.
      pausePoint: () => (this.solver ? control.pausePoint(this, false) : Promise.resolve()),
    };
  }

  async execute(): Promise<RunSummary> {
    const { model, parameters, folder, checkpoint, brief } = this.setup;
    this.announce();
    if (!checkpoint) folder.writeSummary(this.summary('stopped'));
    let summary: RunSummary;
    try {
      summary = await this.solve();
    } catch (error) {
      if (error instanceof InputError && !this.solver) throw error;
      // The solver's state cannot be trusted, so the last checkpoint and frame stand.
      summary = this.summary('failed', causeOf(error));
    }
    try {
      this.flush();
      this.recorder.listFrames();
      folder.writeSummary(summary);
      if (!brief) writeReport(folder.path, model, parameters);
      else if (summary.status === 'completed') folder.removeCheckpoint();
    } catch (error) {
      summary = this.summary('failed', `The results cannot be written to ${folder.path}: ${causeOf(error)}`);
    }
    this.emit({ type: 'finished', summary });
    return summary;
  }

  private announce(): void {
    const { plan, folder, checkpoint } = this.setup;
    const { threads, backend } = this.context;
    const { outputs, facts, frames } = folder.index;
    this.emit({ type: 'started', outputs, facts, threads, backend, resumedAt: checkpoint?.run.step });
    for (const message of [...plan.warnings, ...(checkpoint?.run.warnings ?? [])])
      this.recorder.warn(message);
    if (this.device.notice) this.recorder.warn(this.device.notice);
    if (!checkpoint) return;
    for (const { name } of outputs.series)
      this.emit({ type: 'rows', series: name, rows: readRows(folder.path, name) });
    for (const frame of frames) this.emit({ type: 'frame', frame });
  }

  private async solve(): Promise<RunSummary> {
    const { plan, checkpoint } = this.setup;
    const solver = await plan.start(this.context);
    try {
      if (checkpoint) solver.restore(checkpoint.state);
      this.solver = solver;
      const { status, message } = await this.march(solver);
      if (this.setup.brief && status === 'completed') this.recorder.storeTables(solver);
      else this.keepLastState(solver);
      return this.summary(status, message);
    } finally {
      await solver.dispose();
    }
  }

  private async march(solver: Solver): Promise<{ status: RunStatus; message?: string }> {
    this.accept(solver, !this.setup.checkpoint);
    this.setup.folder.writeSummary(this.summary('stopped'));
    this.firstStep = { step: this.position.step, seconds: this.control.seconds };
    if (this.setup.brief) this.checkpoints.run(() => undefined);
    try {
      while (!solver.position().finished) {
        await this.control.pausePoint(this, true);
        const { storeFields } = await this.step(solver);
        this.accept(solver, storeFields);
        if (this.checkpoints.due) this.checkpoint(solver);
      }
      return { status: 'completed' };
    } catch (error) {
      if (error instanceof Stopped) return { status: 'stopped' };
      if (error instanceof SolverError) return { status: 'failed', message: error.message };
      throw error;
    }
  }

  /** If the device fails, the step is taken again on the CPU. */
  private async step(solver: Solver): ReturnType<Solver['step']> {
    try {
      return await solver.step();
    } catch (error) {
      if (!(error instanceof GpuError)) throw error;
      Object.assign(this.context, { backend: 'cpu', gpu: undefined });
      this.recorder.warn(lossNotice(error, this.position.step));
      return solver.step();
    }
  }

  private accept(solver: Solver, storeFields: boolean): void {
    this.recorder.commit(solver);
    this.position = { ...solver.position() };
    if (storeFields) this.recorder.storeFrame(solver);
    if (this.reports.due) this.reports.run(() => this.reportProgress());
    this.live.offer(solver, this.setup.plan.outputs, this.emit);
  }

  /** The checkpoint precedes the closing frame, which a resumed run drops: an unbroken run would not have it. */
  private keepLastState(solver: Solver): void {
    this.checkpoint(solver);
    this.recorder.storeFrame(solver);
    this.reportProgress();
    this.idle();
  }

  private checkpoint(solver: Solver): void {
    const { model, identity, folder } = this.setup;
    const { step } = this.position;
    if (step === this.checkpointedStep) return;
    this.checkpoints.run(() => {
      this.recorder.storeTables(solver);
      const mark = { model: model.id, parameters: identity, step, seconds: this.seconds() };
      folder.writeCheckpoint({ ...mark, ...this.recorder.extent() }, solver);
      folder.writeSummary(this.summary('stopped'));
    });
    this.checkpointedStep = step;
  }

  private seconds(): number {
    return (this.setup.checkpoint?.run.seconds ?? 0) + this.control.seconds;
  }

  private reportProgress(): void {
    const { step, steps, time } = this.position;
    const taken = this.firstStep.seconds > 0 ? step - this.firstStep.step : 0;
    const secondsLeft =
      taken > 0 ? ((this.control.seconds - this.firstStep.seconds) / taken) * (steps - step) : undefined;
    const { scalars } = this.recorder;
    this.flush();
    this.emit({ type: 'progress', step, steps, time, seconds: this.seconds(), secondsLeft, scalars });
  }

  private summary(status: RunStatus, message?: string): RunSummary {
    const { model } = this.setup;
    const { threads, backend } = this.context;
    return {
      model: model.id,
      status,
      ...(message && { message }),
      scalars: this.recorder.scalars,
      seconds: Number(this.seconds().toFixed(3)),
      threads,
      backend,
      version: VERSION,
      step: this.position.step,
      steps: this.position.steps,
      warnings: [...this.recorder.warnings],
    };
  }

  flush(): void {
    this.recorder.flush();
  }

  paused(betweenSteps: boolean): void {
    if (betweenSteps && this.solver) this.checkpoint(this.solver);
    this.reportProgress();
    this.emit({ type: 'paused' });
  }

  idle(): void {
    if (this.solver) this.live.offer(this.solver, this.setup.plan.outputs, this.emit, true);
  }

  resumed(): void {
    this.emit({ type: 'resumed' });
  }
}

/** Starts a run. `listener` is called on the solver's thread, so it should only pass events on. */
export function startRun(
  models: readonly Model[],
  request: RunRequest,
  listener: (event: RunEvent) => void = () => undefined,
  openGpu: OpenGpu = openNodeGpu,
): RunHandle {
  const control = new RunControl();
  const live = new LiveField(request.live);
  const execute = async (setup: PreparedRun): Promise<RunSummary> => {
    const device = await openBackend(setup.model, setup.plan, request.backend, openGpu);
    return new Run(setup, control, live, listener, device).execute().finally(() => device.gpu?.close());
  };
  return {
    finished: prepareRun(models, request).then(execute),
    pause: () => control.pause(),
    resume: () => control.resume(),
    stop: () => control.stop(),
    watch(field) {
      live.watch(field);
      control.wake();
    },
  };
}
