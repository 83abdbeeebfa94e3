/** What the runs of a wire and of a single loop share: their state, views and checkpoints. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { mean } from '../../../numerics/statistics';
import { networkText } from '../ddd-core/paradis-network';
import { Dynamics, type State } from './dynamics';
import type { Rates } from './motion';
import type { Setup } from './setup';
import { MODULE } from './sums';
import { domainOf, layerOf, linesOf, sampled, TO_M_PER_S } from './views';

interface Progress {
  step: number;
  finished: boolean;
  /** The last row of the series; none before the first step. */
  row: number[] | null;
  scalars: Record<string, number>;
}

export abstract class MonopoleSolver implements Solver {
  protected readonly dynamics: Dynamics;
  protected progress: Progress = { step: 0, finished: false, row: null, scalars: {} };
  private readonly pool: ThreadPool;
  private shown?: { key: string; rates: Rates[] };

  constructor(
    protected readonly setup: Setup,
    protected readonly context: SolverContext,
    private readonly steps: number,
  ) {
    this.pool = new ThreadPool(context.threads);
    this.dynamics = new Dynamics(this.pool.createHeap(MODULE), setup);
  }

  /** Advances by at least one increment, and sets `progress`. */
  protected abstract increment(): Promise<void>;
  abstract table(name: string): number[][];

  position(): Position {
    return {
      step: this.progress.step,
      steps: this.steps,
      time: this.dynamics.state.time,
      finished: this.progress.finished,
    };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const frameOf = (): number =>
      Math.floor((this.progress.step * this.setup.output.fieldFrames) / this.steps);
    const before = frameOf();
    await this.increment();
    return { storeFields: frameOf() > before };
  }

  scalars(): Record<string, number> {
    const { width, ring, selfStresses } = this.setup;
    const { greatestSpeed, steps } = this.dynamics.state;
    return {
      ...this.progress.scalars,
      core_width: width / ring.burgersLength,
      self_stress: mean(selfStresses),
      greatest_speed: TO_M_PER_S * greatestSpeed,
      time_steps: steps,
    };
  }

  domain(): Domain {
    return domainOf(this.setup);
  }

  field(name: string): Float32Array {
    return sampled(this.setup, (points) =>
      name === 'stress' ? this.dynamics.stress(points) : this.dynamics.outsideStress(points),
    );
  }

  layer(name: string): LayerData {
    const { loops, steps, staleSteps } = this.dynamics.state;
    const key = `${steps} ${staleSteps}`;
    return layerOf(name, this.setup, loops, () => {
      if (this.shown?.key !== key) this.shown = { key, rates: this.dynamics.rates() };
      return this.shown.rates;
    });
  }

  /** ParaDiS wraps what lies outside its box and joins nodes by their nearest images, so the box is generous. */
  file(): string {
    const { network } = linesOf(this.dynamics.state.loops);
    const { box, ring } = this.setup;
    const half =
      2 * [...box.low, ...box.high, ...network.nodes].reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    return networkText(network, { low: [-half, -half, -half], high: [half, half, half] }, ring.burgersLength);
  }

  save(): SolverState {
    const { state, image } = this.dynamics;
    return {
      values: { state, progress: this.progress, torque: image.torque } as never,
      arrays: { image: image.stresses },
    };
  }

  restore(saved: SavedState): void {
    const { state, progress, torque } = saved.values as unknown as {
      state: State;
      progress: Progress;
      torque: number;
    };
    [this.dynamics.state, this.progress, this.dynamics.image.torque] = [state, progress, torque];
    saved.readInto('image', this.dynamics.image.stresses);
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }
}
