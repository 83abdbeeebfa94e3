/** The plastic distortion by either algorithm, and the stress that it causes. */
import type { Heap } from '../../../compute/heap';
import type { Isotropic } from '../../../crystal/elasticity';
import type { Vector3 } from '../../../declaration/outputs';
import { frequency, RealFft } from '../../../numerics/fft/real-fft';
import { inner, invert, matrixOf } from '../../../numerics/matrix';
import { dot } from '../../../numerics/vector3';
import { OFFSETS, type Lattice, type StencilEntry } from './lattice';
import { CHUNK, MODE_LENGTH } from './layout';
import { FRAMES, inLanes } from './systems';

/** The paper's Algorithms 1 and 2. */
export type Update = 'slip' | 'density';

function dyad(a: Vector3, b: Vector3, factor = 1): number[] {
  return a.flatMap((row) => b.map((column) => factor * row * column));
}

/** The symbols of the mode exp(2πi (a i + b j + c k)) at site (i, j, k), as in layout.ts. */
function symbolsOf(stencil: StencilEntry[], turns: number[], { lambda, mu }: Isotropic): number[] {
  let mass = 0;
  const gradient = [0, 0, 0];
  const products = matrixOf(3, () => 0);
  stencil.forEach((entry, index) => {
    const angle = 2 * Math.PI * inner(turns, OFFSETS[index]);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    mass += entry.mass * cos;
    for (let i = 0; i < 3; i++) {
      gradient[i] += entry.gradient[i] * sin;
      for (let j = 0; j < 3; j++) products[i][j] += entry.stiffness[i][j] * cos;
    }
  });
  if (turns.every((turn) => turn === 0)) return [];
  const laplacian = products[0][0] + products[1][1] + products[2][2];
  const stiffness = matrixOf(3, (i, j) => (lambda + mu) * products[i][j] + (i === j ? mu * laplacian : 0));
  return [...gradient, 1 / mass, 1 / laplacian, ...stiffness.flat(), ...invert(stiffness).flat()];
}

export class Elasticity {
  /** Each node's index in a field. */
  readonly places: Uint32Array;
  /** Doubles in a field. */
  readonly length: number;
  /** After `solve`, the stress less its mean, by rows. By Algorithm 2 it is symmetric only to the mesh's accuracy. */
  readonly stress: Float64Array;
  private readonly fft: RealFft;
  private readonly distortion: Float64Array;
  private readonly incompatibility: Float64Array;
  private readonly modes: Float64Array;
  private readonly phases: Float64Array;
  private readonly weights: Record<Update | 'resolved', Float64Array>;
  private readonly scratch: number;

  constructor(
    private readonly heap: Heap,
    private readonly lattice: Lattice,
    private readonly moduli: Isotropic,
    burgers: number,
    axis: Vector3,
  ) {
    const fft = (this.fft = new RealFft(heap, lattice.cells));
    this.length = 2 * fft.fieldLength;
    this.places = heap.uint32(Uint32Array.from({ length: lattice.nodes }, (_, node) => fft.indexOf(node)));
    this.distortion = fft.allocate(18);
    this.incompatibility = fft.allocate(18);
    this.stress = this.distortion;
    this.modes = heap.float64((MODE_LENGTH * this.length) / 2);
    this.phases = fft.allocate();
    this.scratch = heap.allocatePerThread(512).address;
    const table = (entries: (frame: (typeof FRAMES)[number]) => number[]): Float64Array =>
      heap.float64(inLanes((system) => entries(FRAMES[system])));
    this.weights = {
      slip: table(({ m, s }) => dyad(m, s)),
      density: table(({ s, e2 }) => [...dyad(s, s, burgers), ...dyad(e2, s, burgers)]),
      resolved: table(({ m, s }) => [...dyad(m, s), dot(m, axis) * dot(s, axis)]),
    };
    this.tabulateModes();
  }

  /** Σγ m⊗s from the slip, or α = Σρ⊗b from the density, by default in a buffer that the next call overwrites. */
  tensorOf(
    kind: Update,
    source: Float64Array,
    target = kind === 'slip' ? this.distortion : this.incompatibility,
  ): Float64Array {
    const { nodes } = this.lattice;
    target.fill(0);
    const [from, components, weights] = [
      source.byteOffset,
      kind === 'slip' ? 1 : 2,
      this.weights[kind].byteOffset,
    ];
    this.heap.run(
      'compose',
      Math.ceil(nodes / CHUNK),
      nodes,
      this.places.byteOffset,
      from,
      components,
      weights,
      target.byteOffset,
      8 * this.length,
    );
    return target;
  }

  /**
   * Equation (23) is linear, so z follows from the accumulated slip at once. `gauge` is the spectrum of a field to
   * add to z, which must not change the stress.
   */
  solve(update: Update, slip: Float64Array, density: Float64Array, gauge?: Float64Array): void {
    this.solveModes(update, slip, density, gauge);
    for (let entry = 0; entry < 9; entry++) this.stress[entry * this.length] = 0;
    this.inverse(this.stress);
  }

  /** χ, in a buffer that the next `solve` overwrites. It overwrites the stress. */
  incompatiblePart(slip: Float64Array, density: Float64Array): Float64Array {
    this.solveModes('density', slip, density);
    return this.inverse(this.incompatibility);
  }

  private solveModes(update: Update, slip: Float64Array, density: Float64Array, gauge?: Float64Array): void {
    const { lambda, mu } = this.moduli;
    const units = this.length / 4;
    const beta = this.forward(this.tensorOf('slip', slip)).byteOffset;
    const alpha = update === 'density' ? this.forward(this.tensorOf('density', density)).byteOffset : 0;
    this.heap.run(
      'solveModes',
      Math.ceil(units / CHUNK),
      units,
      this.modes.byteOffset,
      beta,
      alpha,
      gauge?.byteOffset ?? 0,
      this.scratch,
      lambda,
      mu,
    );
  }

  /** The resolved shear stresses of the last `solve`, with a uniaxial mean stress added. */
  resolve(applied: number, resolved: Float64Array): void {
    const { nodes } = this.lattice;
    this.heap.run(
      'resolve',
      Math.ceil(nodes / CHUNK),
      nodes,
      this.places.byteOffset,
      this.stress.byteOffset,
      8 * this.length,
      this.weights.resolved.byteOffset,
      applied,
      resolved.byteOffset,
    );
  }

  forward(fields: Float64Array): Float64Array {
    this.fft.forward(fields);
    this.mix(fields, false, 1);
    return fields;
  }

  private inverse(fields: Float64Array): Float64Array {
    this.mix(fields, true, 1 / this.lattice.nodes);
    this.fft.inverse(fields);
    return fields;
  }

  private mix(fields: Float64Array, inverse: boolean, scale: number): void {
    this.heap.run(
      'mixSublattices',
      fields.length / this.length,
      fields.byteOffset,
      this.length / 8,
      this.phases.byteOffset,
      +inverse,
      scale,
    );
  }

  /** Each frequency of the cells carries two modes, whose centre nodes are in opposite phase. */
  private tabulateModes(): void {
    const [nx, ny, nz] = this.lattice.cells;
    const stencil = this.lattice.stencil();
    for (let k = 0; k < nz; k++)
      for (let j = 0; j < ny; j++)
        for (let i = 0; 2 * i <= nx; i++) {
          const [a, b, c] = [i / (2 * nx), frequency(j, ny) / (2 * ny), frequency(k, nz) / (2 * nz)];
          const at = this.fft.spectralIndexOf(i, j, k);
          this.phases[at] = Math.cos(2 * Math.PI * (a + b + c));
          this.phases[at + 2] = Math.sin(2 * Math.PI * (a + b + c));
          for (const branch of [0, 1]) {
            const first = 2 * MODE_LENGTH * ((at + branch * this.fft.fieldLength) >> 2) + (at & 1);
            symbolsOf(stencil, [a, b, c + branch / 2], this.moduli).forEach(
              (symbol, index) => (this.modes[first + 2 * index] = symbol),
            );
          }
        }
  }
}
