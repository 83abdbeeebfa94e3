/** A run: one step for each iteration of the chosen method, and then one for each comparison. */
import type { Heap } from '../../../compute/heap';
import { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type {
  Json,
  Position,
  SavedState,
  Solver,
  SolverContext,
  SolverState,
} from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { AtomisticProblem } from './atomistic-problem';
import { Coupling } from './coupling';
import { interfaceStrain, observedRate, spectrumWarnings, stateWarnings } from './diagnosis';
import { Iteration, type Iterate, type Progress } from './iteration';
import { rateWith, type Spectrum } from './relaxation';
import { METHODS, type Method } from './schema';
import type { Setup } from './setup';
import { atomLayer, domainOf, farFieldLayer, loadLayer, positionRows } from './view';

/** What a run has found besides its iterate. */
interface Findings {
  /** About the first relaxed state, and at the end about the solution. */
  spectrum?: Spectrum;
  predicted: number;
  comparisonsDone: number;
  workRatio?: number;
}

export class FlexibleBoundarySolver implements Solver {
  private readonly pool: ThreadPool;
  private readonly heap: Heap;
  private readonly coupling: Coupling;
  private readonly iteration: Iteration;
  private readonly comparisons: { name: string; run(): Promise<void> }[];
  private state: Iterate;
  private findings: Findings = { predicted: 0, comparisonsDone: 0 };

  constructor(
    private readonly setup: Setup,
    private readonly context: SolverContext,
  ) {
    this.pool = new ThreadPool(context.threads);
    this.heap = this.pool.createHeap('morse');
    this.coupling = new Coupling(setup, this.heap, context.pausePoint);
    this.iteration = new Iteration(this.coupling, setup.solver.method);
    this.state = this.iteration.start();
    this.comparisons = [
      ...setup.otherMethods.map((method) => ({
        name: METHODS[method],
        run: () => this.compareMethod(method),
      })),
      ...[...setup.comparison.clampedRadii]
        .sort((a, b) => a - b)
        .map((radius) => ({
          name: `The clamped disc of radius ${radius}`,
          run: () => this.compareClamped(radius),
        })),
    ];
  }

  position(): Position {
    const { iterations, converged } = this.state.progress;
    const step = iterations + this.findings.comparisonsDone;
    const steps = (converged ? iterations : this.setup.solver.maxIterations) + this.comparisons.length;
    return { step, steps, time: iterations, finished: converged && step === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    if (this.state.progress.converged) {
      await this.compare();
      return { storeFields: false };
    }
    await this.iterate();
    const { iterations } = this.state.progress;
    return { storeFields: iterations <= 30 || iterations % 25 === 0 };
  }

  private async iterate(): Promise<void> {
    const { coupling, context, iteration } = this;
    const next = await iteration.step(this.state);
    const { iterations, residuals, converged, atomicForce, relaxation, evaluations } = next.progress;
    const spectrum = (!converged && this.findings.spectrum) || iteration.spectrumAt(next.u);
    const residual = residuals[iterations - 1];
    const predicted = this.predict(next.progress, spectrum);
    this.state = next;
    this.findings = { ...this.findings, spectrum, predicted };
    const gap = coupling.problem.gap(next.u);
    context.append('convergence', [
      iterations,
      residual,
      predicted,
      atomicForce,
      relaxation,
      evaluations,
      gap,
    ]);
    this.recordMethod(iteration.method, next);
    const about = converged ? 'the solution' : 'the first relaxed state';
    if (converged || iterations === 1)
      spectrumWarnings(spectrum, about).forEach((message) => context.warn(message));
    if (converged) stateWarnings(coupling, next.u).forEach((message) => context.warn(message));
  }

  /** The line of Theorem 1, from the first residual that has felt all the loads. */
  private predict({ iterations, residuals }: Progress, { rate, optimalRate }: Spectrum): number {
    const { method, start, tolerance } = this.setup.solver;
    if (iterations <= (start === 'zero' ? 2 : 1)) return residuals[iterations - 1];
    const factor = method === 'sinc' || method === 'schwarz' ? rate : optimalRate;
    return Math.max(this.findings.predicted * Math.min(factor, 1), 1e-3 * tolerance);
  }

  private recordMethod(method: Method, { progress, u }: Iterate): void {
    const { variants, schwarz } = this.setup.comparison;
    if (!variants && !schwarz) return;
    const { iterations, residuals, evaluations } = progress;
    const code = Object.keys(METHODS).indexOf(method);
    this.context.append('methods', [
      code,
      iterations,
      residuals[iterations - 1],
      evaluations,
      this.coupling.problem.gap(u),
    ]);
  }

  /** A baseline that fails is a finding, and takes nothing from the solution. */
  private async compare(): Promise<void> {
    const { name, run } = this.comparisons[this.findings.comparisonsDone];
    try {
      await run();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      this.context.warn(`${name} failed as a comparison. ${error.message}`);
    }
    this.findings.comparisonsDone++;
  }

  private async compareMethod(method: Method): Promise<void> {
    const iteration = new Iteration(this.coupling, method);
    for (let state = iteration.start(); !state.progress.converged;) {
      state = await iteration.step(state);
      this.recordMethod(method, state);
    }
  }

  private async compareClamped(radius: number): Promise<void> {
    const { coupling, state } = this;
    const release = this.heap.scope();
    const disc = new AtomisticProblem(this.setup, radius, this.heap, this.context.pausePoint);
    const { u, evaluations } = await disc.clamped().finally(release);
    const atoms = disc.regions.atoms.length;
    const workRatio = (atoms * evaluations) / (coupling.regions.atoms.length * state.progress.evaluations);
    this.context.append('clamped', [
      radius,
      atoms,
      evaluations,
      disc.gap(u),
      coupling.problem.gap(state.u),
      workRatio,
    ]);
    if (radius === Math.max(...this.setup.comparison.clampedRadii)) this.findings.workRatio = workRatio;
  }

  scalars(): Record<string, number> {
    const { coupling, state, setup } = this;
    const { spectrum, workRatio } = this.findings;
    const { iterations, evaluations, residuals } = state.progress;
    const known = Object.entries({
      gap: coupling.problem.gap(state.u),
      iterations,
      force_evaluations: evaluations,
      interface_force: residuals.at(-1),
      clamped_work_ratio: workRatio,
      rate: spectrum?.rate,
      optimal_relaxation: spectrum?.optimalRelaxation,
      optimal_rate: spectrum?.optimalRate,
      observed_rate: observedRate(residuals),
      interface_strain: interfaceStrain(coupling, state.u),
      atoms: coupling.regions.atoms.length,
      lattice_constant: setup.crystal.spacing,
      spring_stiffness: setup.crystal.stiffness,
    });
    return Object.fromEntries(known.filter((entry): entry is [string, number] => entry[1] !== undefined));
  }

  table(name: string): number[][] {
    if (name === 'positions') return positionRows(this.coupling, this.state.u);
    const { eigenvalues = [], optimalRelaxation = 1 } = this.findings.spectrum ?? {};
    return eigenvalues.map((lambda, at) => [
      at + 1,
      ...lambda,
      rateWith([lambda], 1),
      rateWith([lambda], optimalRelaxation),
    ]);
  }

  domain(): Domain {
    return domainOf(this.setup);
  }

  field(name: string): FieldValues {
    throw new Error(`flexible-boundary has no field ${name}`);
  }

  layer(name: string): LayerData {
    const { coupling, state, setup } = this;
    if (name === 'atoms') return atomLayer(coupling, state.u);
    if (name === 'point_forces') return loadLayer(setup);
    const atRest = setup.solver.start === 'zero' && state.progress.iterations < 2;
    return farFieldLayer(coupling, (sites) =>
      atRest
        ? new Float64Array(setup.crystal.dimension * sites.length)
        : coupling.farField(setup.solver.method, state.applied, sites),
    );
  }

  save(): SolverState {
    const { progress, ...arrays } = this.state;
    return { values: { progress, findings: this.findings } as unknown as Json, arrays };
  }

  restore(saved: SavedState): void {
    const { progress, findings } = saved.values as unknown as { progress: Progress; findings: Findings };
    saved.readInto('u', this.state.u);
    saved.readInto('applied', this.state.applied);
    this.state.progress = progress;
    this.findings = findings;
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }
}
