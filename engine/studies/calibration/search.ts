/**
 * The search runs on a coarse grid. Each run on the user's grid then gives the difference between the two grids'
 * curves, and the coarse search is repeated with that difference added, until the point no longer moves.
 */
import { messageOf, SolverError } from '../../errors';
import { addScaled } from '../../numerics/matrix';
import { maxNorm } from '../../numerics/search';
import { rootMeanSquare } from '../../numerics/statistics';
import type { Evaluate, Member, Subject } from '../method';
import { withValues } from '../parameters';
import { levenberg, misfitOf, sensitivities, type Iterate, type Problem } from './levenberg';
import type { Target } from './target';
import { uncertaintyOf, type Uncertainty } from './uncertainty';
import type { Unknown } from './unknowns';

export interface Grid {
  name: string;
  parameters: unknown;
}

/** A point that was the best so far on its grid, with its member for each curve. */
export interface Fit extends Iterate {
  grid: Grid;
  members: Member[];
}

const MAX_CORRECTIONS = 8;

export class Search {
  readonly history: Fit[] = [];
  converged = false;
  /** Set at the end. */
  uncertainty: Uncertainty | undefined;
  private readonly tried = new Map<string, { members: Member[]; residuals?: number[]; cause?: string }>();

  constructor(
    private readonly model: Subject['model'],
    private readonly unknowns: Unknown[],
    private readonly targets: Target[],
    private readonly grids: { coarse?: Grid; own: Grid },
  ) {}

  async run(evaluate: Evaluate, iterations: number): Promise<void> {
    const { own, coarse = own } = this.grids;
    const problem = this.problemOn(coarse, evaluate);
    const start = await this.require(
      coarse,
      this.unknowns.map(({ variable, value }) => variable(value)),
      evaluate,
    );
    this.record(coarse, start);
    const found = await levenberg(problem, start, { iterations, firstDamping: 1e-2 }, (better) =>
      this.record(coarse, better),
    );
    this.converged = found.converged;
    const best = coarse === own ? found : await this.correct(problem, found, iterations, evaluate);
    const rows = await sensitivities(problem, await this.require(coarse, best.point, evaluate), true);
    this.uncertainty = uncertaintyOf(rows, best.residuals);
  }

  private async correct(
    coarse: Problem,
    start: Iterate,
    iterations: number,
    evaluate: Evaluate,
  ): Promise<Iterate> {
    const { own } = this.grids;
    let best = await this.require(own, start.point, evaluate);
    this.record(own, best);
    for (let correction = 0; correction < MAX_CORRECTIONS; correction++) {
      const [uncorrected = []] = await coarse.residuals([best.point]);
      const defect = addScaled(best.residuals, -1, uncorrected);
      const residuals: Problem['residuals'] = async (points) =>
        (await coarse.residuals(points)).map((found) => found && addScaled(found, 1, defect));
      const next = await levenberg({ ...coarse, residuals }, best, { iterations, firstDamping: 1e-5 });
      this.converged = next.converged;
      const promise = 1 - misfitOf(next.residuals) / misfitOf(best.residuals);
      if (!(promise > 0.01) || maxNorm(addScaled(next.point, -1, best.point)) < 1e-3) return best;
      const [actual] = await this.problemOn(own, evaluate).residuals([next.point]);
      if (!actual || misfitOf(actual) >= misfitOf(best.residuals)) {
        // The coarse grid promised more than a rounding's worth, and the user's grid did not bear it out.
        this.converged &&= promise < 0.2 || misfitOf(best.residuals) < 1e-4;
        return best;
      }
      best = { point: next.point, residuals: actual };
      this.record(own, best);
    }
    this.converged = false;
    return best;
  }

  private valuesAt(point: number[]): number[] {
    return this.unknowns.map(({ valueOf }, index) => valueOf(point[index]));
  }

  private keyOf(grid: Grid, point: number[]): string {
    return JSON.stringify([grid.name, this.valuesAt(point)]);
  }

  private record(grid: Grid, { point, residuals }: Iterate): void {
    this.history.push({
      point,
      residuals,
      grid,
      members: this.tried.get(this.keyOf(grid, point))?.members ?? [],
    });
  }

  private async require(grid: Grid, point: number[], evaluate: Evaluate): Promise<Iterate> {
    const [residuals] = await this.problemOn(grid, evaluate).residuals([point]);
    if (residuals) return { point, residuals };
    throw new SolverError(
      `The fit cannot start on the grid “${grid.name}”: ${this.tried.get(this.keyOf(grid, point))?.cause}`,
    );
  }

  /** Each curve's residuals are relative to its own RMS value, and the norm of all is the weighted RMS misfit. */
  private residualsOf(members: Member[]): number[] {
    const total = this.targets.reduce((sum, { weight }) => sum + weight, 0);
    return this.targets.flatMap(({ predict, fitted: { y }, weight }, index) => {
      const { results, message } = members[index];
      if (!results) throw new SolverError(message);
      const scale = Math.sqrt(weight / total / y.length) / rootMeanSquare(y);
      return predict(results).map((value, point) => scale * (value - y[point]));
    });
  }

  private problemOn(grid: Grid, evaluate: Evaluate): Problem {
    const { model, unknowns, targets, tried } = this;
    return {
      low: unknowns.map(({ variable, min }) => variable(min)),
      high: unknowns.map(({ variable, max }) => variable(max)),
      residuals: async (points) => {
        const fresh = [
          ...new Map(points.map((point) => [this.keyOf(grid, point), this.valuesAt(point)])),
        ].filter(([key]) => !tried.has(key));
        const members = await evaluate(
          fresh.flatMap(([, values]) => {
            const parameters = withValues(
              model,
              grid.parameters,
              unknowns.map(({ name }, index) => [name, values[index]]),
            );
            return targets.map(({ name, loaded }) => ({
              parameters: loaded(parameters, grid === this.grids.coarse),
              cells: [grid.name, name, ...values],
            }));
          }),
        );
        for (const [key] of fresh) {
          const own = members.splice(0, targets.length);
          try {
            tried.set(key, { members: own, residuals: this.residualsOf(own) });
          } catch (error) {
            if (!(error instanceof SolverError)) throw error;
            tried.set(key, { members: own, cause: messageOf(error) });
          }
        }
        return points.map((point) => tried.get(this.keyOf(grid, point))?.residuals);
      },
    };
  }
}
