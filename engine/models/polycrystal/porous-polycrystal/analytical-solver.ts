import { vonMises, type Tensor } from '../../../crystal/tensor';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { loadedComponent } from '../fft-core/outputs';
import { expandStages, type Stage } from '../../../loading/stages';
import { advancePath, startOfPath, type PathState } from './analytical';
import { GaugeLaw, meanStress } from './gauge-law';
import { ANALYTICAL_RESULTS, locusRows, swellingRows } from './outputs';
import type { Parameters } from './schema';

/** In the order of `RESULTS`. */
export function resultsOf(moduli: number[], peak: number, stress: Tensor): number[] {
  return [...moduli, peak, meanStress(stress), vonMises(stress)];
}

export class AnalyticalSolver implements Solver {
  private readonly law: GaugeLaw;
  private readonly stages: Stage[];
  private readonly component: number;
  private state: { path: PathState; step: number; peak: number };

  constructor(
    private readonly parameters: Parameters,
    private readonly porosity: number,
    private readonly context: SolverContext,
  ) {
    this.law = new GaugeLaw(parameters.analytical, porosity);
    this.stages = expandStages(parameters.loading);
    this.component = loadedComponent(parameters.loading);
    this.state = { path: startOfPath(this.stages), step: 0, peak: 0 };
  }

  position(): Position {
    const { step, path } = this.state;
    const steps = this.stages.reduce((sum, stage) => sum + stage.steps, 0);
    return { step, steps, time: path.time, finished: step === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const path = advancePath(this.law, this.stages, this.state.path);
    this.state = {
      path,
      step: this.state.step + 1,
      peak: Math.max(this.state.peak, Math.abs(path.stress[this.component])),
    };
    this.context.append('stress-strain', [path.time, ...path.strain, ...path.stress]);
    return { storeFields: false };
  }

  scalars(): Record<string, number> {
    const { law, state, porosity } = this;
    const values = resultsOf([law.youngsModulus, law.bulkModulus], state.peak, state.path.stress);
    return {
      porosity,
      ...Object.fromEntries(ANALYTICAL_RESULTS.map(({ name }, index) => [name, values[index]])),
    };
  }

  table(name: string): number[][] {
    const { analytical } = this.parameters;
    return name === 'swelling' ? swellingRows(analytical) : locusRows(this.law, analytical.tableRate);
  }

  domain(): Domain {
    throw new Error('the analytical law has no fields');
  }

  field(): FieldValues {
    throw new Error('the analytical law has no fields');
  }

  save(): SolverState {
    return { values: this.state, arrays: {} };
  }

  restore({ values }: SavedState): void {
    this.state = values as AnalyticalSolver['state'];
  }

  async dispose(): Promise<void> {}
}
