/** Takes the cell along a load path, step by step, and cuts a step in half when it does not converge. */
import { isDeepStrictEqual } from 'node:util';
import { norm, zeroTensor, type Tensor } from '../../../crystal/tensor';
import type { Position, SavedState, SolverContext } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import type { LoadPath } from '../../../loading/load-path';
import { advanceDeformation, MeanLoad } from '../../../loading/mean-load';
import { expandStages, type Control, type Stage } from '../../../loading/stages';
import { addScaled, identity, matrixOf, type Matrix } from '../../../numerics/matrix';
import { maxNorm } from '../../../numerics/search';
import { Cell, type CellSetup } from './cell';
import { Incrementer, type Increment, type IncrementSettings } from './increment';
import { NotConverged, type Equilibrium } from './schemes/problem';
import { stiffnessRange } from './stiffness-range';

/** Rotation and stretch lag by an increment, so a step that prescribes more strain than this is divided. */
const MAX_GEOMETRIC_STRAIN = 0.025;
/** An iteration whose residual passes this has diverged. */
const DIVERGED = 1e8;
const SMALL_STRAIN = 0.15;
export const MAX_ELASTIC_ITERATIONS = 2000;

export interface DriverSetup extends CellSetup {
  loading: LoadPath;
  settings: IncrementSettings;
}

/** The committed mean state. A type, not an interface, so that it counts as JSON. */
export type MeanState = {
  /** Steps completed in all, the present stage, and its steps completed. */
  step: number;
  stage: number;
  stepInStage: number;
  /** The share of the present step that is done, and how often its increments are halved. */
  fraction: number;
  halvings: number;
  successes: number;
  time: number;
  stress: Tensor;
  strain: Tensor;
  plasticStrain: Tensor;
  deformation: Matrix;
  velocityGradient: Matrix;
  stageStartStress: Tensor;
  strainIncrement: Tensor;
  /** Of the last increment; 0 if the load has changed since. */
  timeStep: number;
  resistance: number;
  peakStress: number;
  iterations: number;
  cuts: number;
};

export class LoadDriver {
  readonly cell: Cell;
  readonly stages: Stage[];
  state: MeanState;
  /** Called after each committed increment, for what a model accumulates. */
  afterIncrement: (increment: Increment) => void = () => undefined;
  /** The longest increment that a model's explicit updates allow. */
  timeStepLimit: () => number = () => Infinity;
  private readonly incrementer: Incrementer;
  private readonly settings: IncrementSettings;
  private readonly steps: number;

  constructor(
    setup: DriverSetup,
    private readonly context: SolverContext,
  ) {
    this.settings = setup.settings;
    this.stages = expandStages(setup.loading);
    this.steps = this.stages.reduce((sum, { steps }) => sum + steps, 0);
    this.cell = new Cell(setup, context.threads);
    this.incrementer = new Incrementer(
      this.cell,
      stiffnessRange(setup.microstructure, setup.materials),
      setup.settings,
    );
    const zero = zeroTensor();
    this.state = {
      ...{ step: 0, stage: 0, stepInStage: 0, fraction: 0, halvings: 0, successes: 0, time: 0, timeStep: 0 },
      ...{ stress: zero, strain: zero, plasticStrain: zero, stageStartStress: zero, strainIncrement: zero },
      ...{
        deformation: identity(3),
        velocityGradient: matrixOf(3, () => 0),
        peakStress: 0,
        iterations: 0,
        cuts: 0,
      },
      resistance: Math.max(...this.cell.phases.map(({ laws }) => laws[0]?.resistance ?? 0)),
    };
  }

  position(): Position {
    const { step, time } = this.state;
    return { step, time, steps: this.steps, finished: step === this.steps };
  }

  /** Completes the present step, in as many increments as it takes. */
  async step(): Promise<void> {
    const { state, settings } = this;
    const least = this.leastHalvings();
    while (state.fraction < 1) {
      state.halvings = Math.max(state.halvings, least);
      this.context.commitRows?.();
      const { iterations } = state;
      try {
        await this.increment(this.nextShare());
        // A halved increment doubles again after two successes.
        if (state.halvings > least && ++state.successes % 2 === 0) state.halvings--;
      } catch (error) {
        if (!(error instanceof NotConverged)) {
          // The increment will be taken again after resuming, and counted then.
          state.iterations = iterations;
          throw error;
        }
        if (state.halvings - least >= settings.maxCuts) throw this.failure(error);
        state.halvings++;
        state.successes = 0;
        state.cuts++;
      }
    }
    this.finishStep();
  }

  /** Before the first step: the elastic response to one second of a load. */
  async probe(control: Control): Promise<Equilibrium> {
    const { stageStartStress, velocityGradient } = this.state;
    const load = new MeanLoad({ control, timeStep: 1, progress: 1, stageStartStress, velocityGradient });
    let iterations = 0;
    const iterated = (residual: number): Promise<void> => {
      if (residual < DIVERGED && ++iterations <= MAX_ELASTIC_ITERATIONS) return this.context.pausePoint();
      throw new NotConverged(`the residual was still ${formatNumber(residual, 2)}`);
    };
    return this.incrementer.probe({ load, previous: this.state, iterated, exhausted: () => false });
  }

  /** Whether the step just taken is one of `frames` that are spread evenly over the load. */
  frameIsDue(frames: number): boolean {
    const frameOf = (step: number): number => Math.floor((step * frames) / this.steps);
    return frameOf(this.state.step) > frameOf(this.state.step - 1);
  }

  /** A checkpoint holds `state`, and the arrays of `cell.state`. */
  restore(state: MeanState, saved: SavedState): void {
    this.state = state;
    for (const [name, array] of Object.entries(this.cell.state)) saved.readInto(name, array);
    if (this.settings.cellStretch) this.cell.green.deform(this.state.deformation);
    this.cell.particles?.locate();
  }

  /** Divides what is left of the step into equal increments that are short enough. */
  private nextShare(): number {
    const { stage, fraction, halvings } = this.state;
    const { duration, steps } = this.stages[stage];
    const longest = Math.min(1, (this.timeStepLimit() * steps) / duration) / 2 ** halvings;
    return (1 - fraction) / Math.max(1, Math.ceil((1 - fraction) / longest - 1e-9));
  }

  private loadFor(share: number): { load: MeanLoad; timeStep: number } {
    const { stage, stepInStage, fraction, stageStartStress, deformation, velocityGradient } = this.state;
    const { control, duration, steps } = this.stages[stage];
    const timeStep = (share * duration) / steps;
    const progress = (stepInStage + fraction + share) / steps;
    const request = { control, timeStep, progress, stageStartStress, velocityGradient };
    return {
      load: new MeanLoad(this.settings.cellStretch ? { ...request, deformation } : request),
      timeStep,
    };
  }

  private leastHalvings(): number {
    if (!this.settings.latticeRotation && !this.settings.cellStretch) return 0;
    const { control, duration, steps } = this.stages[this.state.stage];
    const rates =
      control.kind === 'components' ? control.rate.flat() : [control.rate / norm(control.direction)];
    const strain = (Math.max(...rates.map((rate) => Math.abs(rate ?? 0))) * duration) / steps;
    return Math.max(0, Math.ceil(Math.log2(strain / MAX_GEOMETRIC_STRAIN)));
  }

  private async increment(share: number): Promise<void> {
    const { state, context, settings } = this;
    const { load, timeStep } = this.loadFor(share);
    let iterations = 0;
    const iterated = async (residual: number): Promise<void> => {
      if (!(residual < DIVERGED)) throw new NotConverged('the iteration diverged');
      context.append('residual', [++state.iterations, state.step + 1, residual]);
      if (++iterations > Math.max(settings.maxIterations, settings.fixedIterations ?? 0))
        throw new NotConverged(
          `the residual was still ${formatNumber(residual, 2)} after ${settings.maxIterations} iterations`,
        );
      await context.pausePoint();
    };
    const exhausted = (): boolean => iterations >= (settings.fixedIterations ?? Infinity);
    const extrapolation = state.timeStep > 0 ? timeStep / state.timeStep : 0;
    const increment = await this.incrementer.advance({
      load,
      timeStep,
      extrapolation,
      previous: state,
      iterated,
      exhausted,
    });

    const { stress, strainIncrement, resistance, gradientIncrement } = increment;
    Object.assign(state, { stress, strainIncrement, resistance, timeStep });
    if (increment.residual > settings.tolerance)
      context.warn(
        'Steps were accepted after a fixed number of iterations, without converging: see the residual.',
      );
    state.fraction = share === 1 - state.fraction ? 1 : state.fraction + share;
    state.time += timeStep;
    state.strain = addScaled(state.strain, 1, strainIncrement);
    if (!settings.cellStretch && maxNorm(state.strain) > SMALL_STRAIN)
      context.warn(`The strain has passed ${100 * SMALL_STRAIN}%, but is being treated as small.`);
    state.plasticStrain = addScaled(state.plasticStrain, 1, increment.plasticStrainIncrement);
    state.peakStress = Math.max(state.peakStress, norm(stress));
    state.velocityGradient = gradientIncrement.map((row) => row.map((value) => value / timeStep));
    state.deformation = advanceDeformation(state.deformation, gradientIncrement);
    if (settings.cellStretch) this.cell.green.deform(state.deformation);
    this.afterIncrement(increment);
  }

  private finishStep(): void {
    const { state, stages } = this;
    state.step++;
    state.fraction = 0;
    if (++state.stepInStage < stages[state.stage].steps) return;
    if (!isDeepStrictEqual(stages[state.stage].control, stages[state.stage + 1]?.control)) state.timeStep = 0;
    Object.assign(state, { stage: state.stage + 1, stepInStage: 0, stageStartStress: state.stress });
  }

  private failure({ message }: NotConverged): SolverError {
    const { step, time } = this.state;
    return new SolverError(
      `Step ${step + 1} of ${this.steps} did not converge at ${formatNumber(time)} s, even when halved ` +
        `${this.settings.maxCuts} times: ${message}. The results up to there are kept. A prescribed stress may be ` +
        'more than the material can carry; otherwise allow more iterations or loosen the tolerance.',
    );
  }
}
