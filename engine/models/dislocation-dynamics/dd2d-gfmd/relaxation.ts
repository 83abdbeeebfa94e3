/** Green's function dynamics: the faces move by damped Verlet steps until their nodes are at rest. */
import type { Heap } from '../../../compute/heap';
import { SolverError } from '../../../errors';
import type { Matrix } from '../../../numerics/matrix';
import {
  REPORT_CONTACT_FORCE,
  REPORT_CONTACT_NODES,
  REPORT_DOUBLES,
  REPORT_REACTION,
  REPORT_RESIDUAL,
} from './layout';
import { meanOf, type FaceProblem, type ImageMethod, type Slab } from './slab';
import { Spectra } from './spectra';

const MOST_ITERATIONS = 500_000;
/** Beyond this the stiffest mode would be unstable. */
const MOST_DAMPING = 0.6;
/** Critical damping gains a factor e in 2/g steps. If this many over g are not enough, some mode is softer than was thought. */
const PATIENCE = 40;

/** By the power method. The matrix is symmetric, and has no negative eigenvalue. */
function largestEigenvalue(matrix: Matrix): number {
  let vector = [1, 0.7, -0.4, 0.9];
  let size = 0;
  for (let iteration = 0; iteration < 30; iteration++) {
    const image = matrix.map(([a, b, c, d]) => a * vector[0] + b * vector[1] + c * vector[2] + d * vector[3]);
    size = Math.hypot(...image);
    vector = image.map((part) => part / (size || 1));
  }
  return size;
}

export class Relaxation {
  readonly spectra: Spectra;
  private readonly matrices: Float64Array;
  private readonly arrays: Record<
    'now' | 'other' | 'load' | 'low' | 'high' | 'isNode' | 'report',
    Float64Array
  >;
  /** The squared time step over the mass: 2 over the largest stiffness. */
  private readonly compliance: number;
  /** That of the slowest mode: the shear of a layer, or the longest wave of a half-space. */
  private readonly leastStiffness: number;

  /** `stiffness` gives the real matrix of each mode (see `Spectra.faceAmplitudes`). */
  constructor(
    private readonly heap: Heap,
    private readonly slab: Slab,
    private readonly tolerance: number,
    stiffness: (mode: number) => Matrix,
  ) {
    const { nodes, shearModulus, height, period, halfSpace } = slab;
    this.spectra = new Spectra(heap, nodes, 4);
    const { fft, modes } = this.spectra;
    this.matrices = heap.float64(8 * fft.pitch);
    let largest = 0;
    for (let mode = 0; mode < modes; mode++) {
      // The last wave of an even grid is a cosine alone, so x and y are not coupled in it.
      const matrix = stiffness(mode).map((row, i) =>
        row.map((entry, j) => (2 * mode === nodes && (i + j) % 2 ? 0 : entry)),
      );
      matrix
        .flat()
        .forEach((entry, at) => (this.matrices[32 * (mode >> 1) + 2 * at + (mode % 2)] = entry / nodes));
      if (mode % Math.ceil(modes / 16) === 0 || mode >= modes - 2)
        largest = Math.max(largest, largestEigenvalue(matrix));
    }
    this.compliance = 2 / largest;
    this.leastStiffness = shearModulus / (halfSpace ? period / Math.PI : height);
    const [now, other, load, low, high] = Array.from({ length: 5 }, () => fft.allocate(4));
    this.arrays = {
      now,
      other,
      load,
      low,
      high,
      isNode: fft.allocate().fill(1, 0, nodes),
      report: heap.float64(REPORT_DOUBLES),
    };
  }

  readonly solve: ImageMethod['solve'] = (problem, displacement) => {
    const { heap, spectra, compliance, slab } = this;
    const { report, load, low, high, isNode } = this.arrays;
    let { now, other } = this.arrays;
    this.start(problem, displacement);
    const loadScale = meanOf(problem.load.map(Math.abs));
    // Rounding limits the residual, whatever the loads are.
    const rounding =
      (1e-13 * now.reduce((most, u) => Math.max(most, Math.abs(u)), slab.burgers)) / compliance;
    const tables = [spectra.data, load, low, high, isNode].map(({ byteOffset }) => byteOffset);
    let damping = this.criticalDamping(this.leastStiffness);
    let review = Math.ceil(PATIENCE / damping);
    for (let iterations = 0; iterations < MOST_ITERATIONS; iterations++) {
      if (iterations === review) {
        damping = this.criticalDamping(Math.min(this.leastStiffness, this.stiffnessOfMotion(now, other)));
        review += Math.ceil(Math.min(PATIENCE / 4 / damping, iterations));
      }
      this.tractionsOf(now);
      heap.run(
        'verletStep',
        1,
        now.byteOffset,
        other.byteOffset,
        ...tables,
        spectra.fft.pitch,
        compliance,
        damping,
        report.byteOffset,
      );
      const pressure = report[REPORT_CONTACT_FORCE] / (report[REPORT_CONTACT_NODES] || 1);
      const scale = Math.max(pressure, loadScale, report[REPORT_REACTION] / displacement.length);
      if (report[REPORT_RESIDUAL] <= Math.max(this.tolerance * scale, rounding)) {
        spectra.unpad(now, displacement);
        return { traction: spectra.unpad(), iterations };
      }
      [now, other] = [other, now];
    }
    throw new SolverError(
      `The faces did not come to rest in ${MOST_ITERATIONS} iterations. Raise the tolerance, or hold the layer at more places.`,
    );
  };

  private start(problem: FaceProblem, displacement: Float64Array): void {
    const { spectra, arrays } = this;
    for (const name of ['load', 'low', 'high'] as const) spectra.pad(problem[name], arrays[name]);
    spectra.pad(
      displacement.map((u, at) => Math.max(problem.low[at], Math.min(problem.high[at], u))),
      arrays.now,
    );
    arrays.other.set(arrays.now);
  }

  /** Leaves K u in the spectra's array. */
  private tractionsOf(displacement: Float64Array): void {
    const { fft, data } = this.spectra;
    fft.forward(displacement, data);
    this.heap.run('applyStiffness', 1, data.byteOffset, fft.pitch, this.matrices.byteOffset);
    fft.inverse(data);
  }

  private criticalDamping(stiffness: number): number {
    return Math.max(1e-6, Math.min(MOST_DAMPING, 2 * Math.sqrt(this.compliance * stiffness)));
  }

  /** The Rayleigh quotient of the velocity, which by now is mostly the slowest mode. */
  private stiffnessOfMotion(now: Float64Array, before: Float64Array): number {
    const free = this.heap.scope();
    const velocity = this.heap.float64(now.map((u, at) => u - before[at]));
    this.tractionsOf(velocity);
    let [work, size] = [0, 0];
    velocity.forEach((speed, at) => {
      work += speed * this.spectra.data[at];
      size += speed * speed;
    });
    free();
    return size > 0 ? Math.max(work, 0) / size : Infinity;
  }
}
