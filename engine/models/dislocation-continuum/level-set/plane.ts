/** The scheme (4)–(7) for u_t = (c⁰ ⋆ [u] + stress) |∇u| on one grid. */
import type { Heap } from '../../../compute/heap';
import type { ThreadPool } from '../../../compute/thread-pool';
import { RealFft } from '../../../numerics/fft/real-fft';
import { maxNorm } from '../../../numerics/search';
import { convolve } from '../convolution';
import { spacingOf } from './box';
import { multiplierOf, type Multiplier } from './kernel';
import * as L from './layout';
import type { Box, Parameters } from './schema';

const CHUNK_NODES = 16_384;

export class SlipPlane {
  /** The largest |c|. Like c, it always belongs to the present u. */
  speed = 0;
  /** ‖c⁰‖₁, and the same of the kernel on this grid. */
  readonly norms: { 'kernel-norm': number; 'discrete-norm': number };
  /** c⁰ averaged over cells, with its origin at the middle node. */
  readonly kernel: Float32Array;
  private readonly heap: Heap;
  private readonly fft: RealFft;
  private readonly multiplier: Multiplier;
  private readonly work: Float64Array;
  private readonly speeds: Float64Array;
  private readonly pitch: number;
  private readonly table: number;
  private buffers: Float64Array[];

  constructor(
    private readonly parameters: Parameters,
    readonly box: Box,
    pool: ThreadPool,
  ) {
    const [nx, ny] = box.nodes;
    const heap = (this.heap = pool.createHeap('continuum'));
    const fft = (this.fft = new RealFft(heap, [nx, ny, 1]));
    this.multiplier = multiplierOf(parameters.kernel, box, fft);
    this.work = fft.allocate();
    this.pitch = nx + 4 - (nx % 2);
    this.buffers = [0, 1].map(() => heap.float64(this.pitch * ny));
    const chunkRows = Math.ceil(CHUNK_NODES / nx);
    this.speeds = heap.float64(Math.ceil(ny / chunkRows));
    const table: number[] = [];
    table[L.COLUMNS] = nx;
    table[L.ROWS] = ny;
    table[L.CHUNK_ROWS] = chunkRows;
    table[L.LEVEL_PITCH] = 8 * this.pitch;
    table[L.VELOCITY_PITCH] = 8 * fft.pitch;
    table[L.VELOCITY] = this.work.byteOffset;
    table[L.SPEEDS] = this.speeds.byteOffset;
    this.table = heap.uint32(table).byteOffset;

    this.work.set(this.multiplier.symbol);
    fft.inverse(this.work);
    const weights = this.velocity();
    const [dx, dy] = spacingOf(box);
    this.norms = {
      'kernel-norm': this.multiplier.norm,
      'discrete-norm': weights.reduce((sum, weight) => sum + Math.abs(weight), 0),
    };
    this.kernel = new Float32Array(nx * ny);
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++)
        this.kernel[((i + (nx >> 1)) % nx) + nx * ((j + (ny >> 1)) % ny)] = weights[i + nx * j] / (dx * dy);
  }

  load(level: Float64Array): void {
    const [nx, ny] = this.box.nodes;
    const [u] = this.buffers;
    for (let j = 0, start = 1; j < ny; j++, start += this.pitch) {
      u.set(level.subarray(j * nx, (j + 1) * nx), start);
      u[start - 1] = u[start + nx - 1];
      u[start + nx] = u[start];
    }
    this.updateVelocity();
  }

  step(step: number): void {
    const [u, next] = this.buffers;
    const [dx, dy] = spacingOf(this.box);
    const rouyTourin = +(this.parameters.solver.hamiltonian === 'rouy-tourin');
    this.heap.run(
      'moveFront',
      this.speeds.length,
      this.table,
      u.byteOffset,
      next.byteOffset,
      step,
      dx ** -2,
      dy ** -2,
      rouyTourin,
    );
    this.buffers = [next, u];
    this.updateVelocity();
  }

  level(): Float64Array {
    return this.withoutPadding(this.buffers[0].subarray(1), this.pitch);
  }

  velocity(): Float64Array {
    return this.withoutPadding(this.work, this.fft.pitch);
  }

  private updateVelocity(): void {
    const { heap, table, speeds } = this;
    heap.run('indicate', speeds.length, table, this.buffers[0].byteOffset);
    convolve(this.fft, this.work, this.multiplier.symbol);
    heap.run('addStress', speeds.length, table, this.parameters.loading.stress);
    this.speed = maxNorm(speeds);
  }

  private withoutPadding(field: Float64Array, pitch: number): Float64Array {
    const [nx, ny] = this.box.nodes;
    const values = new Float64Array(nx * ny);
    for (let j = 0; j < ny; j++) values.set(field.subarray(j * pitch, j * pitch + nx), j * nx);
    return values;
  }
}
