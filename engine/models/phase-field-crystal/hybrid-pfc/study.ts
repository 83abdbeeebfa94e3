/** Studies that compare the densities of several runs, point by point: one case, and one row, for each step. */
import { cpuSeconds } from '../../../compute/machine';
import { ThreadPool } from '../../../compute/thread-pool';
import type { Domain, FieldValues, Vector3 } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { SolverError, refuse } from '../../../errors';
import type { Evolution } from '../evolution';
import { coarsestSpacing, domainOf } from '../planning';
import { SpectralGrid } from '../spectral/grid';
import type { StudyKind } from './outputs';
import { densityGap, uniformPfc } from './reference';
import type { Parameters } from './schema';
import type { HybridSetup } from './setup';
import { HybridEvolution } from './solver';

export interface StudyCase {
  /** The varied quantity, as it was asked for. */
  value: number;
  parameters: Parameters;
}

export function casesOf(parameters: Parameters): StudyCase[] {
  const { geometry, solver, study } = parameters;
  if (study.kind === 'none') return [];
  if (solver.coupling === 'none' && !study.kind.endsWith('grid'))
    refuse(['solver', 'coupling'], 'this study needs windows');
  const vary = (value: number): Partial<Parameters> => {
    switch (study.kind) {
      case 'fine-grid':
        return { solver: { ...solver, fineSpacing: value, finePoints: undefined } };
      case 'coarse-grid':
        return { solver: { ...solver, coarseSpacing: value, coarsePoints: undefined } };
      case 'buffer':
        return { solver: { ...solver, buffer: value } };
      case 'rank':
        return {
          solver: {
            ...solver,
            kernel: {
              form: 'svd',
              rank: value,
              cutoff: 'cutoff' in solver.kernel ? solver.kernel.cutoff : 1e-7,
            },
          },
        };
      case 'window':
        if (geometry.start === 'bicrystal') return { geometry: { ...geometry, windowWidth: value } };
        return {
          geometry: {
            ...geometry,
            windows: geometry.windows.map((window) => ({ ...window, size: [value, window.size[1]] })),
          },
        };
    }
  };
  return study.values.map((value) => ({ value, parameters: { ...parameters, ...vary(value) } }));
}

export interface Study {
  kind: StudyKind;
  base: HybridSetup;
  cases: { value: number; setup: HybridSetup }[];
  steps: number;
  batchSteps: number;
}

export class StudySolver implements Solver {
  private done = 0;
  private readonly references: { hybrid?: FieldValues; pfc?: FieldValues } = {};

  constructor(
    private readonly study: Study,
    private readonly context: SolverContext,
  ) {}

  position(): Position {
    const steps = this.study.cases.length;
    return { step: this.done, steps, time: this.done, finished: this.done === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { kind, cases } = this.study;
    const { value, setup } = cases[this.done];
    const row = await (kind === 'fine-grid' ? this.refinement(setup) : this.gaps(setup));
    const grid =
      kind === 'fine-grid' ? setup.fineSize : kind === 'coarse-grid' ? setup.coarseSize : undefined;
    this.context.append('study', [grid ? coarsestSpacing(setup.box, grid) : value, ...row]);
    this.done++;
    return { storeFields: false };
  }

  scalars(): Record<string, number> {
    return { cases: this.done };
  }

  table(): number[][] {
    return [];
  }

  domain(): Domain {
    return domainOf(this.study.base.coarseSize, this.study.base.box);
  }

  field(name: string): FieldValues {
    throw new Error(`A study has no field ${name}.`);
  }

  save(): SolverState {
    return { values: this.done, arrays: {} };
  }

  restore(state: SavedState): void {
    this.done = state.values as number;
  }

  async dispose(): Promise<void> {}

  /** Runs a model to the end on threads of its own, so that its memory is freed. Returns what is read, and the time. */
  private async run<Model extends Evolution, Result>(
    create: (pool: ThreadPool) => Model,
    read: (model: Model) => Result,
  ): Promise<[Result, number]> {
    const { steps, batchSteps } = this.study;
    const pool = new ThreadPool(this.context.threads);
    try {
      const evolution = create(pool);
      const start = cpuSeconds();
      for (let done = 0; done < steps; done += batchSteps) {
        await this.context.pausePoint();
        if (!(await evolution.advance(Math.min(batchSteps, steps - done))))
          throw new SolverError(
            `Case ${this.done + 1} of the study diverged. Use a shorter time step, or a higher rank.`,
          );
      }
      const seconds = cpuSeconds() - start;
      return [read(evolution), seconds];
    } finally {
      await pool.dispose();
    }
  }

  /** The density of plain PFC, interpolated onto the fine grid of the set-up. */
  private pfcDensity(setup: HybridSetup): Promise<[FieldValues, number]> {
    const size: Vector3 = this.study.base.fineSize;
    return this.run(
      (pool) => uniformPfc(pool, setup),
      ({ grid, stepper }) => {
        const finer = new SpectralGrid(grid.heap, size, grid.box);
        const values = finer.allocate();
        grid.interpolate(stepper.fields, grid.allocate(), finer, values);
        return finer.collect((at) => values[at]);
      },
    );
  }

  private async refinement(setup: HybridSetup): Promise<number[]> {
    const { base } = this.study;
    const reference = (this.references.pfc ??= (await this.pfcDensity(base))[0]);
    const [density, seconds] = await this.pfcDensity(setup);
    return [densityGap(base, density, reference), seconds];
  }

  private async gaps(setup: HybridSetup): Promise<number[]> {
    const { base } = this.study;
    const densityOf = (each: HybridSetup): Promise<[FieldValues, number]> =>
      this.run(
        (pool) => new HybridEvolution(pool, { ...each, fieldSize: base.fineSize }),
        (model) => model.field('density'),
      );
    const hybrid = (this.references.hybrid ??= (await densityOf(base))[0]);
    const pfc = (this.references.pfc ??= (await this.pfcDensity(base))[0]);
    const [density, seconds] = await densityOf(setup);
    return [densityGap(base, density, hybrid), densityGap(base, density, pfc), seconds];
  }
}
