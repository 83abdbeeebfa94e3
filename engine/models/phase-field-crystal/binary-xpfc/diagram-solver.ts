/** A phase diagram, one level to a step. */
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { boundaryRows, eutectic, tieLines, type TieLine } from './diagram';
import type { Thermodynamics } from './mode-expansion';
import { EUTECTIC } from './outputs';
import type { Parameters } from './schema';

type Task = Extract<Parameters['task'], { type: 'diagram' }>;

const solidPair = (ties: TieLine[]): TieLine | undefined =>
  ties.find(([a, b]) => a.phase === 'alpha' && b.phase === 'beta');

export class DiagramSolver implements Solver {
  private state = { done: 0, hadSolidPair: false, eutectic: [] as number[] };

  constructor(
    private readonly parameters: Parameters,
    private readonly task: Task,
    private readonly context: SolverContext,
  ) {}

  position(): Position {
    const { done } = this.state;
    return { step: done, steps: this.task.levels, time: done, finished: done === this.task.levels };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { state, task } = this;
    const ties = tieLines(this.modelAt(state.done));
    for (const row of boundaryRows(this.levelOf(state.done), ties)) this.context.append('boundaries', row);
    const pair = solidPair(ties);
    if (state.done > 0 && state.hadSolidPair !== Boolean(pair)) {
      const [inside, outside] = pair ? [state.done, state.done - 1] : [state.done - 1, state.done];
      const solids = pair ?? solidPair(tieLines(this.modelAt(inside)));
      const found = solids && eutectic(this.modelAt(inside), task.axis, solids, this.levelOf(outside));
      if (found) state.eutectic = [found.level, found.liquid.composition, found.alpha.composition];
    }
    state.hadSolidPair = Boolean(pair);
    state.done++;
    return { storeFields: false };
  }

  scalars(): Record<string, number> {
    return Object.fromEntries(this.state.eutectic.map((value, index) => [EUTECTIC[index].name, value]));
  }

  table(): number[][] {
    return [];
  }

  domain(): Domain {
    throw new Error('a phase diagram has no fields');
  }

  field(): FieldValues {
    throw new Error('a phase diagram has no fields');
  }

  save(): SolverState {
    return { values: this.state, arrays: {} };
  }

  restore({ values }: SavedState): void {
    this.state = values as DiagramSolver['state'];
  }

  async dispose(): Promise<void> {}

  private levelOf(index: number): number {
    const { from, to, levels } = this.task;
    return from + ((to - from) * index) / (levels - 1);
  }

  private modelAt(index: number): Thermodynamics {
    const { alloy, state, solver } = this.parameters;
    return { alloy, conditions: { ...state, [this.task.axis]: this.levelOf(index) }, shells: solver.shells };
  }
}
