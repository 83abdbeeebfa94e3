/** The quadrature points of a body. An update fills the trial state, and nothing is committed unless asked. */
import type { Heap } from '../../../compute/heap';
import { TANGENT_LENGTH } from '../../../fem/layout';
import { Assembly, type Space } from '../../../fem/space';
import type { Alloy } from './alloy';
import { lawTable, stateLength } from './law';
import { BODY_FAILED, SCRATCH_BYTES } from './layout';

export interface PointOptions {
  alloys: Alloy[];
  /** The alloy of each point. */
  phases: ArrayLike<number>;
  fBar: boolean;
  /** Of equilibrium. That of a point follows from it. */
  tolerance: number;
  /** Whether resistances are added to the state's own. */
  obstacles?: boolean;
}

/** Means over the body, or over some of its points. Tensors are 11, 22, 33, 23, 13, 12. */
export interface Means {
  /** The symmetric part of the displacement gradient. */
  strain: number[];
  /** Cauchy's, over the current volume. */
  stress: number[];
}

const ROWS = [0, 1, 2, 1, 0, 0];
const COLUMNS = [0, 1, 2, 2, 2, 1];

export function determinantAt(a: Float64Array, at: number): number {
  return (
    a[at] * (a[at + 4] * a[at + 8] - a[at + 5] * a[at + 7]) +
    a[at + 1] * (a[at + 5] * a[at + 6] - a[at + 3] * a[at + 8]) +
    a[at + 2] * (a[at + 3] * a[at + 7] - a[at + 4] * a[at + 6])
  );
}

export class Points {
  readonly count: number;
  readonly stateLength: number;
  readonly assembly: Assembly;
  state: Float64Array;
  trial: Float64Array;
  /** Of the last update: P and F by rows, and the tangents as in fem/layout.ts. */
  readonly stresses: Float64Array;
  readonly deformations: Float64Array;
  readonly tangents: Float64Array;
  readonly obstacles?: Float64Array;
  private readonly table: Uint32Array;
  private readonly chunks: number;
  private readonly tolerance: number;

  constructor(
    readonly heap: Heap,
    readonly space: Space,
    readonly options: PointOptions,
  ) {
    const { alloys, phases, fBar, obstacles } = options;
    const count = (this.count = space.volumes.length);
    const length = (this.stateLength = stateLength(alloys));
    this.assembly = new Assembly(heap, space);
    [this.state, this.trial, this.stresses, this.deformations, this.tangents] = [
      length,
      length,
      9,
      9,
      TANGENT_LENGTH,
    ].map((each) => heap.float64(each * count));
    if (obstacles) this.obstacles = heap.float64(length * count);
    const laws = alloys.map((alloy) => heap.float64(lawTable(alloy)).byteOffset);
    const patches = space.patches.length - 1;
    const chunk = Math.min(32, Math.ceil(patches / 64));
    this.chunks = Math.ceil(patches / chunk);
    this.tolerance = Math.min(1e-9, Math.max(1e-13, 1e-4 * options.tolerance));
    this.table = heap.uint32([
      ...[
        this.assembly.table,
        patches,
        chunk,
        +fBar,
        heap.uint32(Uint32Array.from(phases, (phase) => laws[phase])).byteOffset,
      ],
      ...[
        8 * length,
        this.obstacles?.byteOffset ?? 0,
        this.deformations.byteOffset,
        heap.allocatePerThread(SCRATCH_BYTES).address,
        0,
      ],
    ]);
  }

  /** Tells whether every point converged. `start` is one of those in layout.ts. */
  update(displacement: Float64Array, step: number, start: number, withTangents = false): boolean {
    const arrays = [displacement, this.state, this.trial, this.stresses].map(({ byteOffset }) => byteOffset);
    return this.run('updatePatches', ...arrays, withTangents ? this.tangents.byteOffset : 0, step, start);
  }

  /** Steps through a history, described as in `sweepPatches`. */
  sweep(history: Uint32Array, step: number): boolean {
    return this.run('sweepPatches', history.byteOffset, this.state.byteOffset, this.trial.byteOffset, step);
  }

  commit(): void {
    [this.state, this.trial] = [this.trial, this.state];
  }

  /** σ = P Fᵀ/J of the last update, six for each point. */
  cauchyStresses(): Float64Array {
    const { stresses: p, deformations: f } = this;
    const result = new Float64Array(6 * this.count);
    for (let point = 0; point < this.count; point++) {
      const jacobian = determinantAt(f, 9 * point);
      for (let entry = 0; entry < 6; entry++) {
        const i = 9 * point + 3 * ROWS[entry],
          j = 9 * point + 3 * COLUMNS[entry];
        result[6 * point + entry] = (p[i] * f[j] + p[i + 1] * f[j + 1] + p[i + 2] * f[j + 2]) / jacobian;
      }
    }
    return result;
  }

  means(cauchy = this.cauchyStresses(), includes = (_point: number): boolean => true): Means {
    const { deformations: f, space } = this;
    const [strain, stress] = [new Array<number>(6).fill(0), new Array<number>(6).fill(0)];
    let [initial, current] = [0, 0];
    for (let point = 0; point < this.count; point++) {
      if (!includes(point)) continue;
      const volume = space.volumes[point],
        deformed = volume * determinantAt(f, 9 * point);
      initial += volume;
      current += deformed;
      for (let entry = 0; entry < 6; entry++) {
        const i = ROWS[entry],
          j = COLUMNS[entry];
        strain[entry] +=
          volume * ((f[9 * point + 3 * i + j] + f[9 * point + 3 * j + i]) / 2 - (i === j ? 1 : 0));
        stress[entry] += deformed * cauchy[6 * point + entry];
      }
    }
    return { strain: strain.map((sum) => sum / initial), stress: stress.map((sum) => sum / current) };
  }

  private run(kernel: string, ...values: number[]): boolean {
    this.table[BODY_FAILED] = 0;
    this.heap.run(kernel, this.chunks, this.table.byteOffset, ...values, this.tolerance);
    return this.table[BODY_FAILED] === 0;
  }
}
