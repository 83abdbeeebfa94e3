/** The stress and forces of a network. Its steps are stages: choosing the tree, forces, stress, and the same if isotropic. */
import type { Heap } from '../../../compute/heap';
import { cpuSeconds } from '../../../compute/machine';
import { ThreadPool } from '../../../compute/thread-pool';
import { vonMises } from '../../../crystal/tensor';
import type { LayerData } from '../../../declaration/layers';
import type { Domain } from '../../../declaration/outputs';
import {
  readArray,
  type Position,
  type SavedState,
  type Solver,
  type SolverContext,
  type SolverState,
} from '../../../declaration/solver';
import { positionOf } from '../../../fem/mesh';
import { formatNumber } from '../../../format';
import { DirectField } from '../ddd-core/direct-field';
import { forcesOn, inSlices } from '../ddd-core/forces';
import { gridOf, lineLayer } from '../ddd-core/line-layers';
import { mediumOf, type Medium } from '../ddd-core/medium';
import { lineLength, segmentCount, segmentVector } from '../ddd-core/network';
import { networkText } from '../ddd-core/paradis-network';
import { averagedModuli } from '../ddd-core/stiffness';
import { relativeRms } from '../ddd-core/stress-field';
import { sampledError, samplePoints, TreeSearch } from './choice';
import { CostModel } from './cost';
import { MODULE } from './expansion';
import { GpuSampler } from './gpu-sampler';
import { truncationOf, type NetworkSetup } from './setup';
import { MultipoleField, type TreeShape } from './tree';

const TRIAL_POINTS = 96;
const FINAL_POINTS = 200;
/** The far-field error that the paper takes as tolerable, for a tree that the user gave. */
const USUAL_TOLERANCE = 5;
/** From MPa nm, and from MPa nm². */
const TO_N_PER_M = 1e-3;
const TO_NANONEWTON = 1e-3;

type Moduli = 'crystal' | 'isotropic';
type ArrayName = 'nodal' | `${Moduli}Force` | `${Moduli}Stress`;

interface State {
  done: number;
  /** None for a direct sum. */
  shape: TreeShape | null;
  trials: number[][];
  scalars: Record<string, number>;
}

export class NetworkSolver implements Solver {
  private readonly pool: ThreadPool;
  private readonly heap: Heap;
  private readonly release: () => void;
  private readonly stages: (() => Promise<void>)[];
  private readonly gridPoints: number;
  private readonly arrays: Partial<Record<ArrayName, Float64Array>> = {};
  private built?: { moduli: Moduli; field: DirectField };
  private state: State;

  constructor(
    private readonly setup: NetworkSetup,
    private readonly context: SolverContext,
  ) {
    const { output, network, work } = setup;
    this.pool = new ThreadPool(context.threads);
    this.heap = this.pool.createHeap(MODULE);
    this.release = this.heap.scope();
    this.gridPoints = output.grid[0] * output.grid[1] * output.grid[2];
    const moduli: Moduli[] = output.isotropic ? ['crystal', 'isotropic'] : ['crystal'];
    this.stages = [
      () => this.chooseTree(),
      ...moduli.flatMap((kind) => [
        ...(output.forces ? [() => this.computeForces(kind)] : []),
        () => this.computeStress(kind),
      ]),
    ];
    const volume = work.box.high.reduce((product, end, axis) => product * (end - work.box.low[axis]), 1);
    const scalars = {
      segments: segmentCount(network),
      density: (1e18 * lineLength(network)) / volume,
      cpu_seconds: 0,
    };
    this.state = { done: 0, shape: null, trials: [], scalars };
  }

  position(): Position {
    const [step, steps] = [this.state.done, this.stages.length];
    return { step, steps, time: step, finished: step === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const start = cpuSeconds();
    await this.stages[this.state.done]();
    if (this.built?.moduli !== 'isotropic') this.state.scalars.cpu_seconds += cpuSeconds() - start;
    if (++this.state.done === this.stages.length) this.appendProfile();
    return { storeFields: true };
  }

  private async build(medium: Medium, shape: TreeShape | null): Promise<DirectField> {
    const { network, work, solver } = this.setup;
    this.built = undefined;
    this.release();
    const options = { algorithm: solver.derivatives, pausePoint: this.context.pausePoint };
    if (shape) return MultipoleField.create(this.heap, network, medium, work.box, shape, options);
    return new DirectField(
      this.heap,
      network,
      medium,
      solver.method.kind === 'cutoff' ? { cutoff: solver.method.radius } : {},
    );
  }

  private async fieldOf(moduli: Moduli): Promise<DirectField> {
    if (this.built?.moduli === moduli) return this.built.field;
    const { medium } = this.setup.work;
    const used =
      moduli === 'crystal'
        ? medium
        : mediumOf(averagedModuli(medium.stiffness), medium.coreRadius, medium.accuracy);
    const field = await this.build(used, this.state.shape);
    this.built = { moduli, field };
    return field;
  }

  private async chooseTree(): Promise<void> {
    const { method } = this.setup.solver;
    if (method.kind === 'automatic') await this.search(method.tolerance / 100, method.allowDirect);
    if (method.kind === 'fixed')
      this.state.shape = { ...truncationOf(method.order, method), gap: method.gap, side: method.leaves };
    const field = await this.fieldOf('crystal');
    if (!(field instanceof MultipoleField)) return;
    // New points, because the tree was chosen for doing well on the old ones.
    const { far, total } = sampledError(field, samplePoints(this.setup.work, FINAL_POINTS, 2));
    const { order, gap, side } = field.shape;
    Object.assign(this.state.scalars, {
      order,
      gap,
      leaves: side,
      far_field_error: 100 * far,
      stress_error: 100 * total,
    });
    const tolerance = method.kind === 'automatic' ? method.tolerance : USUAL_TOLERANCE;
    if (100 * far > tolerance)
      this.context.warn(
        `The far field's sampled error is ${formatNumber(100 * far, 2)}%, above ${tolerance}%. ` +
          (method.kind === 'automatic'
            ? 'Ask for a smaller tolerance.'
            : 'Widen the gap: in an anisotropic crystal, a higher order alone can make it worse.'),
      );
  }

  private async search(tolerance: number, allowDirect: boolean): Promise<void> {
    const { work } = this.setup;
    const costs = new CostModel(work);
    const search = new TreeSearch(work, costs, tolerance);
    const samples = samplePoints(work, TRIAL_POINTS, 1);
    const trials: number[][] = [];
    Object.assign(this.state, { trials, shape: null });
    for (let next = search.next(); next; next = search.next()) {
      const { shape, seconds } = next;
      if (allowDirect && seconds > costs.directSeconds()) return;
      const field = (await this.build(work.medium, shape)) as MultipoleField;
      const { far } = sampledError(field, samples);
      trials.push([shape.order, shape.gap, shape.side, 100 * far]);
      if (!search.accepts(shape, far)) continue;
      this.state.shape = shape;
      this.built = { moduli: 'crystal', field };
      return;
    }
    if (!allowDirect || trials.length > 0)
      this.context.warn('No tree meets the tolerance, so all pairs are summed directly.');
  }

  private async computeForces(moduli: Moduli): Promise<void> {
    const { arrays, state } = this;
    const { nodal, perLength } = await forcesOn(
      await this.fieldOf(moduli),
      this.setup.loading.stress,
      this.context.pausePoint,
    );
    const forces = (arrays[`${moduli}Force`] = perLength.map((force) => TO_N_PER_M * force));
    if (moduli === 'isotropic') {
      state.scalars.isotropic_force_difference = 100 * relativeRms(forces, arrays.crystalForce ?? []);
      return;
    }
    arrays.nodal = nodal.map((force) => TO_NANONEWTON * force);
    const sizes = new Float64Array(forces.length / 3).map((_, segment) =>
      Math.hypot(...positionOf(forces, segment)),
    );
    state.scalars.rms_force = Math.sqrt(sizes.reduce((sum, size) => sum + size ** 2, 0) / sizes.length);
    state.scalars.max_force = sizes.reduce((most, size) => Math.max(most, size));
  }

  private async computeStress(moduli: Moduli): Promise<void> {
    const { work, loading } = this.setup;
    const { gpu, pausePoint } = this.context;
    const field = await this.fieldOf(moduli);
    const stress = new Float64Array(2 * work.points.length);
    const first = gpu ? this.gridPoints : 0;
    if (gpu)
      stress.set(
        await new GpuSampler(gpu, field, work.box).stress(work.points.subarray(0, 3 * first), pausePoint),
      );
    await inSlices(work.points.length / 3 - first, pausePoint, (from, to) =>
      stress.set(
        field.stress(work.points.subarray(3 * (first + from), 3 * (first + to))),
        6 * (first + from),
      ),
    );
    for (let at = 0; at < stress.length; at++) stress[at] += loading.stress[at % 6];
    this.arrays[`${moduli}Stress`] = stress;
    const { scalars } = this.state;
    if (moduli === 'isotropic') {
      scalars.isotropic_stress_difference = 100 * relativeRms(stress, this.arrays.crystalStress ?? []);
      return;
    }
    let sum = 0;
    for (let point = 0; point < this.gridPoints; point++) sum += vonMises(stress, 6 * point);
    scalars.mean_mises = sum / this.gridPoints;
  }

  private stressAt(moduli: Moduli, point: number): number[] {
    return Array.from(this.arrays[`${moduli}Stress`]?.subarray(6 * point, 6 * point + 6) ?? []);
  }

  private appendProfile(): void {
    const { work, output } = this.setup;
    const start = positionOf(work.points, this.gridPoints);
    for (let point = this.gridPoints; point < this.gridPoints + output.linePoints; point++) {
      const place = positionOf(work.points, point);
      const distance = Math.hypot(...place.map((x, axis) => x - start[axis]));
      this.context.append('profile', [
        distance,
        ...place,
        ...this.stressAt('crystal', point),
        ...this.stressAt('isotropic', point),
      ]);
    }
  }

  scalars(): Record<string, number> {
    return this.state.scalars;
  }

  table(name: string): number[][] {
    const { network, output } = this.setup;
    const { nodal, crystalForce, crystalStress } = this.arrays;
    if (name === 'trials') return this.state.trials;
    if (name === 'points')
      return crystalStress
        ? output.points.map((place, at) => [
            ...place,
            ...this.stressAt('crystal', this.gridPoints + output.linePoints + at),
          ])
        : [];
    if (!nodal || !crystalForce) return [];
    if (name === 'nodes')
      return Array.from(network.kinds, (_, node) => [
        ...positionOf(network.nodes, node),
        ...positionOf(nodal, node),
      ]);
    return Array.from({ length: segmentCount(network) }, (_, segment) => [
      ...segmentVector(network, segment).map(
        (part, axis) => network.nodes[3 * network.segments[2 * segment] + axis] + part / 2,
      ),
      ...positionOf(crystalForce, segment),
    ]);
  }

  domain(): Domain {
    return gridOf(this.setup.work.box, this.setup.output.grid);
  }

  field(name: string): Float32Array {
    const stress = this.arrays[name === 'stress' ? 'crystalStress' : 'isotropicStress'];
    return stress
      ? Float32Array.from(stress.subarray(0, 6 * this.gridPoints))
      : new Float32Array(6 * this.gridPoints).fill(NaN);
  }

  layer(): LayerData {
    const { network, families } = this.setup;
    const unknown = new Float32Array(3 * segmentCount(network)).fill(NaN);
    const { crystalForce = unknown, isotropicForce = unknown } = this.arrays;
    return lineLayer(network, families, { force: crystalForce, isotropic_force: isotropicForce });
  }

  file(): string {
    return networkText(this.setup.network, this.setup.work.box, this.setup.burgersLength);
  }

  save(): SolverState {
    return { values: { ...this.state, arrays: Object.keys(this.arrays) } as never, arrays: this.arrays };
  }

  restore(saved: SavedState): void {
    const { arrays, ...state } = saved.values as unknown as State & { arrays: ArrayName[] };
    this.state = state;
    for (const name of arrays) this.arrays[name] = readArray(saved, name);
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }
}
