/** An ensemble beside both deterministic solvers, row by row. */
import { ThreadPool } from '../../../compute/thread-pool';
import { boxDomain } from '../../../declaration/layers';
import type { Domain, Outputs } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { indexOfLargest } from '../../../numerics/search';
import { iterate } from '../cpfe-core/body';
import { lawTable, leadingRate, SLIP_SYSTEMS } from './crystal';
import {
  ALL_SYSTEMS,
  EULER,
  HISTOGRAM_BINS,
  LAW_COMPONENT,
  LAW_LENGTH,
  LAW_SIGN,
  ONE_SYSTEM,
  QUANTUM,
  REFERENCE_POINTS,
  RUN_DENSITIES,
  RUN_EVENTS,
  RUN_HISTOGRAM,
  RUN_IMPULSE,
  RUN_LENGTH,
  RUN_RATES,
  RUN_SLIPS,
  RUN_STRAIN,
  RUN_STRESS,
  RUN_TIME,
  RUN_YIELD,
  SEQUENTIAL,
  SYSTEMS,
} from './layout';
import { deviationOf, largestEulerStep, meanOf, Runs } from './runs';
import type { Parameters } from './schema';

const MODES = { 'all-systems': ALL_SYSTEMS, 'one-system': ONE_SYSTEM, quantum: QUANTUM };

type Values = Record<string, number>;

function slipsOf({ records, count }: Runs): Float64Array[] {
  return Array.from({ length: count }, (_, run) =>
    records.subarray(run * RUN_LENGTH + RUN_SLIPS).subarray(0, SYSTEMS),
  );
}

function leadingShare(runs: Runs): number {
  return meanOf(
    slipsOf(runs).map((slips) => Math.max(...slips) / (slips.reduce((sum, slip) => sum + slip) || 1)),
  );
}

export class StochasticSolver implements Solver {
  private readonly pool: ThreadPool;
  private readonly law: Float64Array;
  private readonly reference: Float64Array;
  /** The ensemble, forward Euler, the same at half the step, and the sequential solver. */
  private readonly groups: Runs[];
  private committed: Float64Array[];
  /** `window` holds the ensemble's totals where the window starts. */
  private tally = { taken: 0, window: [0, 0, 0, 0], results: {} as Values };

  constructor(
    private readonly parameters: Parameters,
    private readonly outputs: Outputs,
    private readonly context: SolverContext,
  ) {
    this.pool = new ThreadPool(Math.min(context.threads, parameters.solver.runs));
    const heap = this.pool.createHeap('stochastic');
    this.law = heap.float64(LAW_LENGTH);
    this.reference = heap.float64(REFERENCE_POINTS + 1);
    this.groups = [parameters.solver.runs, 1, 1, 1].map((count) => new Runs(heap, this.law, count));
    this.committed = this.groups.map(({ records }) => records.slice());
  }

  position(): Position {
    const { taken } = this.tally;
    const steps = this.parameters.output.rows;
    return { step: taken, steps, time: taken, finished: taken === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { context, groups, parameters } = this;
    const { rows, window } = parameters.output;
    const tally = { ...this.tally };
    const row = ++tally.taken;
    const { material, loading, solver } = parameters;
    this.law.set(lawTable(parameters));
    this.load();
    if (row === 1) {
      for (const runs of groups) runs.reset(material.density, solver.seed);
      tally.window = [0, 0, 0, 0];
    }
    // A row is a whole number of deterministic steps.
    const [strain, interval] = [(loading.strain * row) / rows, loading.strain / rows];
    const step = interval / Math.ceil(interval / solver.strainStep - 1e-9) / leadingRate(loading);
    const modes = [MODES[solver.mode], EULER, EULER, SEQUENTIAL];
    for (const [index, runs] of groups.entries())
      await iterate(runs.advance(modes[index], strain, index === 2 ? step / 2 : step), context);
    const curve = this.curveRow(strain);
    if (row === Math.min(rows - 1, Math.round((1 - window) * rows))) tally.window = this.totals();
    const committed = groups.map(({ records }) => records.slice());
    if (row === rows) {
      tally.results = this.results(parameters, tally.window);
      if (solver.eulerLimit) {
        const largest = await iterate(
          largestEulerStep(groups[2], this.reference, material.density, strain, leadingRate(loading)),
          context,
        );
        Object.assign(tally.results, {
          euler_step: largest,
          euler_steps: Math.ceil(strain / leadingRate(loading) / largest),
        });
      }
    }
    [this.tally, this.committed] = [tally, committed];
    const [{ name, columns }] = this.outputs.series;
    context.append(
      name,
      columns.map((column) => curve[column.name]),
    );
    return { storeFields: false };
  }

  scalars(): Values {
    return this.tally.results;
  }

  table(name: string): number[][] {
    const [ensemble] = this.load();
    if (name === 'leading-systems') {
      const leaders = slipsOf(ensemble)
        .filter((slips) => slips.some(Boolean))
        .map(indexOfLargest);
      return SLIP_SYSTEMS.map((_, system) => [
        system + 1,
        leaders.filter((leader) => leader === system).length,
      ]);
    }
    return Array.from({ length: HISTOGRAM_BINS }, (_, bin) => [
      10 ** ((bin + 0.5) / 5 - 6),
      ensemble.mean(RUN_HISTOGRAM + bin) / (ensemble.mean(RUN_EVENTS) || 1),
    ]);
  }

  domain(): Domain {
    return boxDomain([0, 0], [1, 1], '');
  }

  field(name: string): never {
    throw new Error(`This run has no ${name}.`);
  }

  save(): SolverState {
    return {
      values: this.tally,
      arrays: Object.fromEntries(this.committed.map((records, index) => [`runs_${index}`, records])),
    };
  }

  restore(saved: SavedState): void {
    this.tally = saved.values as StochasticSolver['tally'];
    this.committed.forEach((records, index) => saved.readInto(`runs_${index}`, records));
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private load(): Runs[] {
    this.groups.forEach(({ records }, index) => records.set(this.committed[index]));
    return this.groups;
  }

  private totals(): number[] {
    return [RUN_TIME, RUN_IMPULSE, RUN_EVENTS, RUN_STRAIN + this.law[LAW_COMPONENT]].map((entry) =>
      this.groups[0].mean(entry),
    );
  }

  private curveRow(strain: number): Values {
    const [ensemble] = this.groups;
    const stresses = ensemble.each(RUN_STRESS);
    const [stress, deviation] = [meanOf(stresses), deviationOf(stresses)];
    const [, euler, halved, sequential] = this.groups.map((runs) => runs.mean(RUN_STRESS));
    if (!Number.isFinite(stress + euler + sequential))
      throw new SolverError(
        `A solver lost its stability before a strain of ${strain}. Use a smaller strain step.`,
      );
    if (Math.abs(euler - halved) > 0.02 * Math.abs(halved))
      this.context.warn(
        'Forward Euler changes by more than 2% when its step is halved, so the deterministic curves are not converged. Use a smaller strain step.',
      );
    const values: Values = {
      strain,
      time_s: ensemble.mean(RUN_TIME),
      stress,
      stress_low: stress - deviation,
      stress_high: stress + deviation,
      stress_first: stresses[0],
      stress_euler: euler,
      stress_sequential: sequential,
    };
    for (let system = 0; system < SYSTEMS; system++) {
      values[`density_${system + 1}`] = ensemble.records[RUN_DENSITIES + system];
      values[`slip_rate_${system + 1}`] = Math.abs(ensemble.records[RUN_RATES + system]);
    }
    return values;
  }

  private results({ loading, solver }: Parameters, start: number[]): Values {
    const [ensemble, euler, , sequential] = this.groups;
    const [time, impulse, events, strain] = this.totals().map((total, index) => total - start[index]);
    const yields = ensemble.each(RUN_YIELD);
    const reached = yields.includes(0) ? [] : yields;
    if (reached.length === 0)
      this.context.warn(
        'A run did not reach 0.2% plastic strain, so no proof stress is given. Use a larger final strain.',
      );
    const ratio = (a: number, b: number): number => (b > 0 ? a / b : 0);
    return {
      ...(reached.length > 0 && { yield_stress: meanOf(reached), yield_deviation: deviationOf(reached) }),
      ...(euler.mean(RUN_YIELD) > 0 && { yield_euler: euler.mean(RUN_YIELD) }),
      mean_stress: ratio(impulse, time),
      step_ratio: ratio(time * leadingRate(loading), events * solver.fluctuation),
      clock_ratio: ratio(this.law[LAW_SIGN] * strain, leadingRate(loading) * time),
      events: ensemble.mean(RUN_EVENTS),
      leading_share: leadingShare(ensemble),
      leading_share_sequential: leadingShare(sequential),
      density_euler: meanOf(SLIP_SYSTEMS.map((_, system) => euler.mean(RUN_DENSITIES + system))),
    };
  }
}
