/** The first step solves the lines as they are given. Each later one moves them, remeshes and solves again. */
import { ThreadPool } from '../../../../compute/thread-pool';
import type { Heap } from '../../../../compute/heap';
import type { LayerData } from '../../../../declaration/layers';
import type { FieldValues } from '../../../../declaration/outputs';
import type {
  Json,
  SavedState,
  Solver,
  SolverContext,
  SolverState,
  Position,
} from '../../../../declaration/solver';
import { completed, completedWithPauses } from '../../../../declaration/work';
import { SolverError } from '../../../../errors';
import { formatNumber } from '../../../../format';
import { positionOf } from '../../../../fem/mesh';
import { maxNorm } from '../../../../numerics/search';
import { cellCentres } from '../../ddd-core/line-layers';
import { boxOf, materialAt } from '../body';
import { forceRows, forceScalars, frontLayer, frontsText, type Front } from '../fronts';
import { HISTORY } from '../outputs';
import { domainOf, isosurfaceLayer, profilePoints, profileRows, shapeLayer, vonMisesMap } from '../sampling';
import type { Slip } from '../slip/region';
import { analyse, type Analysis } from './analysis';
import { frontsOf, lengthOfKind, orowanLoops, regionRows, slippedArea, stepHeight } from './lines';
import { mobilityOf } from './mobility';
import { advanced, periodicObstacle } from './motion';
import type { Problem } from './problem';
import { meshLayer } from './views';

/** From nm/ps. */
const METRES_PER_SECOND = 1000;
const NO_MESH: LayerData = {
  points: new Float32Array(0),
  fields: {
    slip: new Float32Array(0),
    von_mises: new Float32Array(0),
    material: new Int32Array(0),
    displacement: new Float32Array(0),
  },
};

/** All that a checkpoint holds. The mesh and its solution follow from it. */
interface State {
  step: number;
  time: number;
  slips: Slip[];
  finished: boolean;
}

export class ElementSolver implements Solver {
  private readonly pool: ThreadPool;
  private readonly heap: Heap;
  private state: State;
  /** Of the state, once a step has been taken. */
  private analysis?: Analysis;
  private sampled?: Float32Array;
  private readonly centres: Float64Array;
  private materials?: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly context: SolverContext,
  ) {
    this.pool = new ThreadPool(context.threads);
    this.heap = this.pool.createHeap('elasticity');
    this.centres = cellCentres(boxOf(problem.body), this.domain().size);
    this.state = { step: 0, time: 0, slips: problem.initial, finished: false };
  }

  position(): Position {
    const { step, time, finished } = this.state;
    return { step, steps: this.problem.settings.steps + 1, time, finished };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { problem, state, context } = this;
    const { settings, parameters } = problem;
    const { slips, duration } = this.analysis
      ? advanced(problem, state.slips, this.analysis.arcs, settings.endTime - state.time)
      : { slips: state.slips, duration: 0 };
    const obstacle = periodicObstacle(problem, slips);
    if (obstacle)
      throw new SolverError(
        `The lines cannot be followed beyond ${formatNumber(state.time, 4)} ps: ${obstacle}. Use a larger cell or fewer steps.`,
      );
    const analysis = await completedWithPauses(analyse(problem, slips, this.heap, state.step), context);

    const [step, time] = [state.step + 1, state.time + duration];
    const fastest =
      METRES_PER_SECOND * mobilityOf(problem) * maxNorm(analysis.arcs.flatMap(({ forces }) => forces));
    const finished =
      step > settings.steps || time >= settings.endTime * (1 - 1e-12) || fastest <= settings.restingSpeed;
    [this.state, this.analysis, this.sampled] = [{ step, time, slips, finished }, analysis, undefined];
    const scalars = this.scalars();
    if (settings.steps > 0)
      context.append(
        'history',
        HISTORY.map(({ name }) => scalars[name] ?? 0),
      );
    return { storeFields: (step - 1) % parameters.output.every === 0 };
  }

  scalars(): Record<string, number> {
    const { problem, analysis } = this;
    const { slips, time } = this.state;
    const lengths = {
      mobile_length: lengthOfKind(slips, 'mobile'),
      pinned_length: lengthOfKind(slips, 'pinned'),
    };
    const geometry = { time, slipped_area: slippedArea(slips), ...lengths };
    if (!analysis) return geometry;
    return {
      ...geometry,
      ...forceScalars(this.fronts()),
      area_rate:
        mobilityOf(problem) *
        analysis.arcs.flatMap(({ integrals }) => integrals).reduce((sum, part) => sum + part, 0),
      step_height: Math.max(...slips.map((_, region) => stepHeight(problem, analysis, region))),
      orowan_loops: slips.reduce((sum, _, region) => sum + orowanLoops(problem, slips, region), 0),
      unknowns: analysis.unknowns,
      web_share: analysis.webShare,
      iterations: analysis.iterations,
      rejected_meshes: analysis.rejected,
    };
  }

  table(name: string): number[][] {
    const { problem, analysis } = this;
    const { output } = problem.parameters;
    if (!analysis) return [];
    if (name === 'forces') return forceRows(this.fronts());
    return name === 'regions'
      ? regionRows(problem, analysis)
      : profileRows(output, analysis.field.stress(profilePoints(output)));
  }

  domain(): ReturnType<Solver['domain']> {
    return domainOf(this.problem.body, this.problem.parameters.output);
  }

  field(name: string): FieldValues {
    if (name !== 'material') return name === 'stress' ? this.map().slice() : vonMisesMap(this.map());
    this.materials ??= new Int32Array(this.centres.length / 3).map((_, cell) =>
      materialAt(this.problem.body, positionOf(this.centres, cell)),
    );
    return this.materials.slice();
  }

  layer(name: string): LayerData {
    const { problem, analysis } = this;
    const { body, families, parameters } = problem;
    if (name === 'lines') return frontLayer(this.fronts(), families, body);
    if (name === 'isosurface') return isosurfaceLayer(body, parameters.output, this.map());
    if (name === 'body' || name === 'inclusions') return shapeLayer(name, body);
    return analysis ? meshLayer(name, problem, analysis) : NO_MESH;
  }

  file(): string {
    return frontsText(this.fronts(), this.problem);
  }

  save(): SolverState {
    return { values: this.state as unknown as Json, arrays: {} };
  }

  restore({ values }: SavedState): void {
    const { step, slips } = (this.state = values as unknown as State);
    if (step > 0) this.analysis = completed(analyse(this.problem, slips, this.heap, step - 1));
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private fronts(): Front[] {
    return frontsOf(this.problem, this.state.slips, this.analysis?.arcs);
  }

  /** NaN until the first step has solved it. */
  private map(): Float32Array {
    return (this.sampled ??= this.analysis
      ? Float32Array.from(this.analysis.field.stress(this.centres))
      : new Float32Array(2 * this.centres.length).fill(NaN));
  }
}
