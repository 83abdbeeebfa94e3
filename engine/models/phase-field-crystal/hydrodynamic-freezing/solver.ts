/** Runs the fluid on one grid, or on each grid of a refinement study in turn. A step is a row of the history. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { domainOf, Fluid, type Resolution } from './fluid';
import { MEASURES, ORDERS } from './outputs';
import type { Parameters } from './schema';

type Progress = {
  grid: number;
  /** On this grid: rows and time steps done, and the iterations since the last row. */
  row: number;
  done: number;
  iterations: number;
  residual: number;
  method: number;
  measures: number[];
  errors: number[][];
};

const ANGLE = MEASURES.findIndex(({ name }) => name === 'angle');
const LOWEST = MEASURES.findIndex(({ name }) => name === 'lowest_density');

export class FreezingSolver implements Solver {
  private readonly pool: ThreadPool;
  private fluid: Fluid;
  private progress: Progress;
  /** The last grid's final density, u and v. */
  private coarser = new Float64Array(0);

  constructor(
    private readonly parameters: Parameters,
    private readonly resolutions: Resolution[],
    private readonly context: SolverContext,
  ) {
    this.pool = new ThreadPool(context.threads);
    this.fluid = new Fluid(this.pool, parameters, resolutions[0]);
    this.progress = this.startOf(0, []);
  }

  position(): Position {
    const { grid, row, done } = this.progress;
    const rowsOf = (resolutions: Resolution[]): number =>
      resolutions.reduce((sum, { rows }) => sum + rows, 0);
    const [step, steps] = [rowsOf(this.resolutions.slice(0, grid)) + row, rowsOf(this.resolutions)];
    return { step, steps, time: done * this.fluid.resolution.step, finished: step === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    if (this.progress.row === this.fluid.resolution.rows) this.refine();
    const { progress, fluid, context } = this;
    const { box, step, steps, rows } = fluid.resolution;
    if (progress.done === 0) context.append('history', [0, box.nx, ...progress.measures]);
    const [first, last] = [progress.row, progress.row + 1].map((row) => Math.round((row * steps) / rows));
    while (progress.done < last) {
      this.takeTimeStep();
      context.commitRows?.();
      if (progress.done < last) await context.pausePoint();
    }

    progress.measures = fluid.measure(progress.measures[ANGLE]);
    if (progress.measures[LOWEST] <= 0 && this.parameters.fluid.dynamics === 'flow')
      context.warn(
        'The density is negative in places, where inertia has no meaning and the energy need not fall.',
      );
    context.append('history', [last * step, box.nx, ...progress.measures]);
    context.append('convergence', [
      last * step,
      box.nx,
      progress.iterations / (last - first),
      progress.residual,
    ]);
    progress.iterations = 0;
    if (++progress.row === rows && progress.grid > 0) progress.errors.push(this.cauchyErrors());
    const frameOf = (row: number): number =>
      Math.floor((row * Math.ceil(this.parameters.output.fieldFrames / this.resolutions.length)) / rows);
    return { storeFields: frameOf(progress.row) > frameOf(progress.row - 1) };
  }

  scalars(): Record<string, number> {
    const { measures, errors } = this.progress;
    const [coarse, fine] = errors.slice(-2);
    const orders = fine
      ? ORDERS.map(({ name }, c): [string, number] => [name, Math.log2(coarse[c + 1] / fine[c + 1])])
      : [];
    return Object.fromEntries([
      ...orders.filter(([, order]) => Number.isFinite(order)),
      ...MEASURES.map(({ name }, index) => [name, measures[index]]),
    ]);
  }

  table(): number[][] {
    return this.progress.errors;
  }

  domain(): Domain {
    return domainOf(this.fluid.resolution.box);
  }

  field(name: string): FieldValues {
    return name === 'density'
      ? Float32Array.from(this.fluid.state.density)
      : this.fluid.arrows(1).fields.velocity;
  }

  layer(): LayerData {
    return this.fluid.arrows();
  }

  save(): SolverState {
    return { values: this.progress, arrays: { ...this.fluid.state, coarser: this.coarser } };
  }

  restore(saved: SavedState): void {
    this.progress = saved.values as Progress;
    if (this.progress.grid > 0)
      this.fluid = new Fluid(this.pool, this.parameters, this.resolutions[this.progress.grid]);
    this.fluid.stepper.method = this.progress.method;
    this.coarser = new Float64Array(saved.byteLength('coarser') / 8);
    for (const [name, array] of Object.entries(this.save().arrays)) saved.readInto(name, array);
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private startOf(grid: number, errors: number[][]): Progress {
    return {
      grid,
      row: 0,
      done: 0,
      iterations: 0,
      residual: 0,
      method: 0,
      measures: this.fluid.measure(0),
      errors,
    };
  }

  private takeTimeStep(): void {
    const { progress, fluid } = this;
    const outcome = fluid.advance(progress.done);
    if (!outcome)
      throw new SolverError(
        `The step from time ${formatNumber(progress.done * fluid.resolution.step)} did not converge. The scheme is stable for any ` +
          'step, but its solvers are not: shorten the time step, or refine the grid. The results up to there are kept.',
      );
    progress.done++;
    progress.iterations += outcome.iterations;
    progress.residual = outcome.residual;
    progress.method = fluid.stepper.method;
  }

  private refine(): void {
    const { density, velocity } = this.fluid.state;
    const { grid, errors } = this.progress;
    this.coarser = Float64Array.from([...density, ...velocity]);
    this.fluid = new Fluid(this.pool, this.parameters, this.resolutions[grid + 1]);
    this.progress = this.startOf(grid + 1, errors);
  }

  /** √(h² Σ (coarse − fine)²) over the coarse cells, for density, u and v. */
  private cauchyErrors(): number[] {
    const { nx, ny, spacing } = this.resolutions[this.progress.grid - 1].box;
    const { density, velocity } = this.fluid.state;
    const errors = [density, velocity, velocity.subarray(density.length)].map((fine, field) => {
      let sum = 0;
      for (let cell = 0; cell < nx * ny; cell++)
        sum +=
          (this.coarser[field * nx * ny + cell] - fine[2 * (cell % nx) + 4 * nx * Math.floor(cell / nx)]) **
          2;
      return spacing * Math.sqrt(sum);
    });
    return [nx, ...errors];
  }
}
