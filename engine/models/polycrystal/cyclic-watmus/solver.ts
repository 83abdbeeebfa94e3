/** Steps over the cycles, landing on each one that is to be rebuilt. */
import type { ThreadPool } from '../../../compute/thread-pool';
import { boxDomain, type LayerData } from '../../../declaration/layers';
import type { Domain, Outputs } from '../../../declaration/outputs';
import {
  readArray,
  type Position,
  type SavedState,
  type Solver,
  type SolverContext,
  type SolverState,
} from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { boundsOf, cornersOf, positionOf } from '../../../fem/mesh';
import { inner } from '../../../numerics/matrix';
import { iterate } from '../cpfe-core/body';
import { domainOf, elementMeans, specimenFields } from '../cpfe-core/outputs';
import { Integrator, type Coarse, type Progress } from './integrator';
import { arraysOf, readPoints, withLandmark } from './landmarks';
import type { CyclicProblem } from './problem';
import type { Parameters } from './schema';
import { Solid } from './solid';

/** Cycle-by-cycle integration reports about this many rows. */
const ORDINARY_ROWS = 1000;

export class CyclicSolver implements Solver {
  /** The chosen method, then cycle-by-cycle integration if it runs alongside. */
  private readonly integrators: Integrator[];
  private runs: Progress[];
  private readonly stops: number[];
  private tally = { jumps: 0, sweeps: 0, seconds: [0, 0], values: {} as Record<string, number> };

  constructor(
    private readonly problem: CyclicProblem,
    private readonly parameters: Parameters,
    private readonly outputs: Outputs,
    private readonly context: SolverContext,
    private landmarks: Coarse[],
    private readonly pool?: ThreadPool,
  ) {
    const { integration, cycle, output } = parameters;
    const settings = integration.compare
      ? [integration, { ...integration, method: 'cycles' as const }]
      : [integration];
    this.integrators = settings.map((each) => new Integrator(problem, each));
    this.runs = this.integrators.map((integrator) => integrator.start(landmarks));
    this.landmarks = landmarks.filter(({ number }) => number <= this.reached);
    this.stops = [...output.rebuild.filter((number) => number < cycle.count), cycle.count].sort(
      (a, b) => a - b,
    );
  }

  private get reached(): number {
    return this.runs[0].past[0]?.number ?? -1;
  }

  /** Progress is counted in cycles, because the number of jumps is not known. */
  position(): Position {
    const { count, period } = this.parameters.cycle;
    return {
      step: this.reached + 1,
      steps: count + 1,
      time: period * Math.max(0, this.reached),
      finished: this.reached === count,
    };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { problem, context, reached } = this;
    const { integration, cycle } = this.parameters;
    const stop = this.stops.find((number) => number > reached) as number;
    const tally = structuredClone(this.tally);
    const runs = [...this.runs];
    const advanceTo = async (index: number, number: number): Promise<void> => {
      const started = performance.now();
      while ((runs[index].past[0]?.number ?? -1) < number)
        runs[index] = await iterate(this.integrators[index].advance(runs[index], stop), context);
      if (integration.compare) tally.seconds[index] += (performance.now() - started) / 1000;
    };
    problem.sweeps = 0;
    await advanceTo(
      0,
      Math.min(
        stop,
        reached + (integration.method === 'cycles' ? Math.ceil(cycle.count / ORDINARY_ROWS) : 1),
      ),
    );
    const [point] = runs[0].past;
    if (!point.state.every(Number.isFinite))
      throw new SolverError(`The state is not finite at cycle ${point.number}. Use shorter jumps.`);
    tally.sweeps += problem.sweeps;
    tally.jumps += runs[0].end ? 0 : 1;
    const evolving = runs[0].end
      ? point.coefficients.length
      : runs[0].evolving.reduce((sum, flag) => sum + flag, 0);
    tally.values = {
      cycle: point.number,
      ...this.measure(point),
      jump: point.number - reached,
      evolving,
      sweeps: tally.sweeps,
      coarse_steps: tally.jumps,
    };
    if (integration.compare) {
      await advanceTo(1, point.number);
      Object.assign(tally.values, this.compare(point, runs[1].past[0]), {
        speed_up: tally.seconds[1] / tally.seconds[0],
      });
    }
    [this.runs, this.tally, this.landmarks] = [runs, tally, withLandmark(this.landmarks, point)];
    context.append(
      'cycles',
      this.outputs.series[0].columns.map(({ name }) => tally.values[name]),
    );
    if (point.number !== stop) return { storeFields: false };
    problem
      .rebuild(point)
      .forEach((row, sample) =>
        context.append('loops', [stop, (cycle.period * (sample + 1)) / cycle.samples, ...row]),
      );
    if (problem instanceof Solid) this.appendProfile(problem, point);
    return { storeFields: true };
  }

  scalars(): Record<string, number> {
    return this.tally.values;
  }

  table(name: string): never {
    throw new Error(`This run has no ${name}.`);
  }

  field(name: string): never {
    return this.table(name);
  }

  domain(): Domain {
    return this.problem instanceof Solid
      ? domainOf(this.problem.specimen.mesh)
      : boxDomain([0, 0], [2, 1], '');
  }

  layer(): LayerData {
    const solid = this.problem as Solid;
    const { nodes, cells, grain } = solid.specimen.mesh;
    const [point] = this.runs[0].past;
    const state = point?.state ?? solid.initialState();
    const displacement = point ? point.start : new Float64Array(nodes.length);
    return {
      points: nodes,
      cells,
      fields: specimenFields(grain, solid.stressesOf(state, displacement), state, displacement),
    };
  }

  save(): SolverState {
    const arrays = arraysOf(this.landmarks, 'landmark');
    const runs = this.runs.map(({ past, end, evolving, jump, ordinary }, run) => {
      Object.assign(arrays, { [`evolving_${run}`]: evolving }, end && { [`end_${run}`]: end });
      Object.assign(arrays, arraysOf(past, `past_${run}`));
      return { numbers: past.map(({ number }) => number), ended: Boolean(end), jump, ordinary };
    });
    return {
      values: { runs, tally: this.tally, landmarks: this.landmarks.map(({ number }) => number) },
      arrays,
    };
  }

  restore(saved: SavedState): void {
    const { runs, tally, landmarks } = saved.values as {
      landmarks: number[];
      runs: { numbers: number[]; ended: boolean; jump: number; ordinary: number }[];
      tally: CyclicSolver['tally'];
    };
    this.landmarks = readPoints(saved, landmarks, 'landmark');
    this.tally = tally;
    this.runs = runs.map(({ numbers, ended, jump, ordinary }, run) => {
      const { evolving } = this.runs[run];
      saved.readInto(`evolving_${run}`, evolving);
      const past = readPoints(saved, numbers, `past_${run}`);
      return { past, end: ended ? readArray(saved, `end_${run}`) : undefined, evolving, jump, ordinary };
    });
  }

  async dispose(): Promise<void> {
    await this.pool?.dispose();
  }

  private measure(point: Coarse): Record<string, number> {
    return this.problem.measure(point.state, point.start);
  }

  private compare(point: Coarse, exact: Coarse): Record<string, number> {
    const gap = point.coefficients.map((value, at) => value - exact.coefficients[at]);
    return {
      ...Object.fromEntries(
        Object.entries(this.measure(exact)).map(([name, value]) => [`${name}_reference`, value]),
      ),
      state_error: point.state.reduce(
        (most, value, at) => Math.max(most, Math.abs(value - exact.state[at]) / this.problem.scales[at]),
        0,
      ),
      loop_error: Math.sqrt(inner(gap, gap) / (inner(exact.coefficients, exact.coefficients) || 1)),
    };
  }

  /** The elements whose bounding boxes the line passes through. It lies just off the middle, where elements often meet. */
  private appendProfile(solid: Solid, point: Coarse): void {
    const { mesh } = solid.specimen;
    const along = 'xyz'.indexOf(this.parameters.output.profileAxis);
    const whole = boundsOf(mesh);
    const line = whole.low.map((start, axis) => start + 0.5001 * (whole.high[axis] - start));
    const stresses = elementMeans(
      mesh.grain.length,
      solid.stressesOf(point.state, point.start),
      6,
      solid.boundary.conditions[0].axis,
    );
    const rows = Array.from(stresses).flatMap((stress, element) => {
      const { low, high } = boundsOf({
        nodes: Float64Array.from(cornersOf(mesh, element).flatMap((node) => positionOf(mesh.nodes, node))),
      });
      return line.every((x, axis) => axis === along || (low[axis] <= x && x < high[axis]))
        ? [[point.number, (low[along] + high[along]) / 2, stress]]
        : [];
    });
    for (const row of rows.sort((a, b) => a[1] - b[1])) this.context.append('profiles', row);
  }
}
