import type { Heap } from '../../../../compute/heap';
import type { Vector3 } from '../../../../declaration/outputs';
import { frequency, RealFft, rowPitch } from '../../../../numerics/fft/real-fft';
import { identity, invert, type Matrix } from '../../../../numerics/matrix';
import type { Isotropic } from '../../../../crystal/elasticity';
import type { CoreSettings } from '../settings';

type Operator = CoreSettings['operator'];

const CHUNK_VOXELS = 4096;
/** Three rows for one cross-section, and nine for the displacement gradient. */
const SCRATCH_ROWS = 12;

/** Bytes of the fields that an operator allocates. */
export function greenBytes([nx, ny, nz]: Vector3, operator: Operator): number {
  return 8 * rowPitch(nx) * ny * nz * (operator === 'rotated' ? 9 : 6);
}

/** With q = 2πm/N: kᵢ = difference(qᵢ) Πⱼ average(qⱼ) over the other two axes, per voxel length. */
export function symbols(operator: Operator, length: number, count: number): [number[], number[]] {
  const q = Array.from({ length: count }, (_, index) => (2 * Math.PI * frequency(index, length)) / length);
  if (operator === 'continuous') return [q, q.map(() => 1)];
  if (operator === 'truncated') return [q.map((x, index) => (2 * index === length ? 0 : x)), q.map(() => 1)];
  // The cosine must be exactly zero at the Nyquist frequency, so that k = 0 is recognised there.
  return [
    q.map((x) => 2 * Math.sin(x / 2)),
    q.map((x, index) => (2 * index === length ? 0 : Math.cos(x / 2))),
  ];
}

/** The periodic Green operator Γ of an isotropic reference medium, on a cell that may be deformed. */
export class GreenOperator {
  readonly fft: RealFft;
  /** Six fields, 11, 22, 33, 23, 13, 12, on which the operator works in place. */
  readonly tensor: Float64Array;
  /** With the rotated operator: after `apply`, the displacement fluctuation of each voxel's far corner. */
  readonly vector: Float64Array;
  /** By rows: takes differences along the grid's axes to the gradient in the deformed cell. */
  readonly metric: Float64Array;
  private readonly grid: number;
  private readonly chunks: number;

  constructor(
    readonly heap: Heap,
    size: Vector3,
    private readonly spacing: Vector3,
    private readonly operator: Operator,
  ) {
    const fft = (this.fft = new RealFft(heap, size));
    this.tensor = fft.allocate(6);
    this.vector = fft.allocate(operator === 'rotated' ? 3 : 0);
    this.metric = heap.float64(9);
    const tables = size.map((length, axis) => symbols(operator, length, axis === 0 ? fft.pitch / 2 : length));
    const scratch = heap.allocatePerThread(SCRATCH_ROWS * (8 * fft.pitch + 32));
    const chunkRows = Math.ceil(CHUNK_VOXELS / fft.pitch);
    this.chunks = Math.ceil((size[1] * size[2]) / chunkRows);
    this.grid = heap.uint32([
      ...[...size, 8 * fft.pitch, 8 * fft.fieldLength, this.tensor.byteOffset, this.vector.byteOffset],
      ...[scratch.address, scratch.stride, chunkRows],
      ...[0, 1].flatMap((kind) => tables.map((table) => heap.float64(table[kind]).byteOffset)),
      this.metric.byteOffset,
      Number(operator === 'continuous'),
    ]).byteOffset;
    this.deform(identity(3));
  }

  /** Follows the mean deformation gradient F: wave vectors become F⁻ᵀk. */
  deform(deformation: Matrix): void {
    const inverse = invert(deformation);
    for (let b = 0; b < 3; b++)
      for (let c = 0; c < 3; c++) this.metric[3 * b + c] = inverse[c][b] / this.spacing[c];
  }

  /** tensor ← −Γ:tensor, the compatible strain fluctuation that the polarisation causes. Its mean is zero. */
  apply({ lambda, mu }: Isotropic): void {
    const { fft, tensor, vector } = this;
    if (this.operator === 'rotated') {
      this.run('divergence');
      fft.forward(vector);
      this.run('solveDisplacement', lambda, mu);
      fft.inverse(vector);
      this.run('gradient', 0);
    } else {
      fft.forward(tensor);
      this.run('solveStrain', lambda, mu);
      fft.inverse(tensor);
    }
  }

  /** Replaces the strain that `apply` gave with its spin: an axial vector in the first three fields. */
  takeSpin(): void {
    const { fft, tensor } = this;
    if (this.operator === 'rotated') {
      this.run('gradient', 1);
    } else {
      fft.forward(tensor);
      this.run('solveSpin');
      fft.inverse(tensor.subarray(0, 3 * fft.fieldLength));
    }
  }

  private run(kernel: string, ...args: number[]): void {
    this.heap.run(kernel, this.chunks, this.grid, ...args);
  }
}
