/** One freezing film: its mesh, its time steps, and when to split the regions and regrid. */
import { cpuSeconds } from '../../../compute/machine';
import type { ThreadPool } from '../../../compute/thread-pool';
import type { SavedState } from '../../../declaration/solver';
import { isBounded } from '../evolution';
import { Mesh, Storage } from './mesh';
import { Quadtree } from './quadtree';
import { splitRegions, type SplitRule } from './regions';
import { adaptTree, transfer, type RegridRule } from './regrid';
import { MeshStepper, type Equation } from './stepper';

export interface InitialFilm {
  /** Re and Im of the three amplitudes at a point, or undefined in the liquid. */
  amplitudes(x: number, y: number): number[] | undefined;
  /** Rectangles left, bottom, right, top that hold all the solid, and for each the test that narrows it down. */
  solids: { bounds: number[]; near(x: number, y: number, margin: number): boolean }[];
}

export interface FilmSetup {
  equation: Equation;
  /** |A₀| */
  bulk: number;
  size: [number, number];
  /** 0 for a uniform grid. */
  levels: number;
  /** Undefined if all is Cartesian. */
  split?: SplitRule & { firstStep: number };
  regrid: RegridRule;
  regridSteps: number;
  initial: InitialFilm;
}

/** A sharp edge spreads quickly at first, so the first mesh has a wider margin, in nodes. */
const FIRST_MARGIN = 10;
/** How often the rim of the fine mesh is checked for a front that has outrun the regrids. */
const WATCH_STEPS = 10;
/** That is, for this many times the level at which the liquid begins. The tail of a steady front stays below it. */
const RIM_FACTOR = 3;

export class Film {
  mesh: Mesh;
  stepper: MeshStepper;
  /** Not part of the state: for benchmarks. */
  regridSeconds = 0;
  readonly storage: Storage;
  /** The steps taken, and the sum of the node count over them. */
  private readonly clock = new Float64Array(2);

  constructor(
    pool: ThreadPool,
    readonly setup: FilmSetup,
  ) {
    const { equation, initial } = setup;
    this.storage = new Storage(pool.createHeap('adaptive-amplitude'), setup.levels > 0 ? 1.6 : 1);
    const mesh = (this.mesh = new Mesh(this.firstTree(), this.storage));
    for (let node = 1; node <= mesh.count; node++) {
      const values =
        mesh.level[node] === 0 &&
        initial.amplitudes(mesh.i[node] * equation.spacing, mesh.j[node] * equation.spacing);
      if (values) mesh.amplitudes.set(values, 6 * node);
    }
    mesh.link();
    this.stepper = new MeshStepper(mesh, this.storage, equation);
  }

  get meanNodes(): number {
    return this.clock[0] > 0 ? this.clock[1] / this.clock[0] : this.mesh.count;
  }

  /** Returns false if the amplitudes have diverged. */
  advance(steps: number): boolean {
    const { clock } = this;
    const { split, regridSteps, levels } = this.setup;
    for (const end = clock[0] + steps; clock[0] < end;) {
      const taken = Math.min(
        end - clock[0],
        WATCH_STEPS - (clock[0] % WATCH_STEPS),
        regridSteps - (clock[0] % regridSteps),
      );
      this.stepper.advance(taken);
      clock[0] += taken;
      clock[1] += taken * this.mesh.count;
      const due = clock[0] % regridSteps === 0;
      const splitting = due && split !== undefined && clock[0] >= split.firstStep;
      if (!(splitting || (levels > 0 && (due || (clock[0] % WATCH_STEPS === 0 && this.frontAtRim())))))
        continue;
      if (!isBounded(this.mesh.amplitudes)) return false;
      this.regrid(splitting);
    }
    return isBounded(this.mesh.amplitudes);
  }

  /** Moves the fields onto another tree. */
  adopt(tree: Quadtree): void {
    const { equation } = this.setup;
    if (tree.levels > 0) this.mesh = transfer(this.mesh, tree, this.storage, equation.spacing);
    this.stepper = new MeshStepper(this.mesh, this.storage, equation);
  }

  regrid(splitting: boolean): void {
    const { split, equation, bulk, regrid } = this.setup;
    const start = cpuSeconds();
    const unsettled = splitting && split ? splitRegions(this.mesh, split, equation.spacing, bulk) : [];
    this.adopt(adaptTree(this.mesh, regrid, unsettled));
    this.regridSeconds += cpuSeconds() - start;
  }

  state(prefix: string): Record<string, ArrayBufferView> {
    const arrays = { cells: this.mesh.tree.encode(), ...this.values() };
    return Object.fromEntries(Object.entries(arrays).map(([name, array]) => [prefix + name, array]));
  }

  restore(state: SavedState, prefix: string): void {
    const { size, levels, equation } = this.setup;
    const cells = new Int32Array(state.byteLength(`${prefix}cells`) / 4);
    state.readInto(`${prefix}cells`, cells);
    this.mesh = new Mesh(new Quadtree(size, levels).decode(cells), this.storage);
    for (const [name, array] of Object.entries(this.values())) state.readInto(prefix + name, array);
    this.mesh.link();
    this.stepper = new MeshStepper(this.mesh, this.storage, equation);
  }

  private values(): Record<string, ArrayBufferView> {
    const { mesh, clock } = this;
    return {
      clock,
      amplitudes: mesh.amplitudes,
      ...(this.setup.split && { polar: mesh.polar, gradients: mesh.gradients }),
    };
  }

  private frontAtRim(): boolean {
    const limit = 3 * (RIM_FACTOR * this.setup.regrid.liquid) ** 2;
    return this.stepper.rim.some((node) => this.mesh.intensity(node) > limit);
  }

  private firstTree(): Quadtree {
    const { size, levels, initial, equation } = this.setup;
    const tree = new Quadtree(size, levels);
    if (levels === 0) return tree;
    const [side, margin] = [2 * equation.spacing, FIRST_MARGIN * equation.spacing];
    for (const { bounds, near } of initial.solids) {
      const [[left, columns], [bottom, rows]] = [0, 1].map((axis) => {
        const count = Math.ceil((bounds[axis + 2] - bounds[axis] + 2 * margin) / side) + 1;
        return 2 * count >= size[axis]
          ? [0, size[axis] / 2]
          : [Math.floor((bounds[axis] - margin) / side), count];
      });
      for (let b = bottom; b < bottom + rows; b++)
        for (let a = left; a < left + columns; a++)
          if (near((a + 0.5) * side, (b + 0.5) * side, margin)) tree.split(1, a, b);
    }
    for (let level = 1; level < levels; level++) tree.support(level);
    return tree;
  }
}
