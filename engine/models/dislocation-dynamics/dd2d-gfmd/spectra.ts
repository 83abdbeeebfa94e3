/** Fourier series of rows of nodal values. */
import type { Heap } from '../../../compute/heap';
import { RealFft } from '../../../numerics/fft/real-fft';

export class Spectra {
  readonly fft: RealFft;
  /** Wave numbers 0 … nodes/2. */
  readonly modes: number;
  /** Values or spectra, `fft.pitch` apart. */
  readonly data: Float64Array;

  constructor(
    heap: Heap,
    readonly nodes: number,
    readonly rows: number,
  ) {
    this.fft = new RealFft(heap, [nodes, 1, 1]);
    this.modes = Math.floor(nodes / 2) + 1;
    this.data = this.fft.allocate(rows);
  }

  /** Where a mode's real part is. Its imaginary part is 2 further on. */
  indexOf(row: number, mode: number): number {
    return row * this.fft.pitch + 2 * mode - (mode % 2);
  }

  /** Copies rows that follow each other into an array with the transform's padding. */
  pad(values: Float64Array, padded = this.data): Float64Array {
    for (let row = 0; row < this.rows; row++)
      padded.set(values.subarray(row * this.nodes, (row + 1) * this.nodes), row * this.fft.pitch);
    return padded;
  }

  unpad(padded = this.data, values: Float64Array = new Float64Array(this.rows * this.nodes)): Float64Array {
    for (let row = 0; row < this.rows; row++)
      values.set(padded.subarray(row * this.fft.pitch, row * this.fft.pitch + this.nodes), row * this.nodes);
    return values;
  }

  /**
   * The amplitudes of e^(iqx) in the four face rows, as real and imaginary parts, 8 numbers a mode. Those along y are
   * times i, which makes the stiffness and the body field real matrices.
   */
  faceAmplitudes(values: Float64Array): Float64Array {
    const { data, modes, nodes } = this;
    this.fft.forward(this.pad(values));
    const amplitudes = new Float64Array(8 * modes);
    for (let mode = 0; mode < modes; mode++)
      for (let row = 0; row < 4; row++) {
        const re = data[this.indexOf(row, mode)] / nodes,
          im = data[this.indexOf(row, mode) + 2] / nodes;
        amplitudes[8 * mode + 2 * row] = row % 2 ? -im : re;
        amplitudes[8 * mode + 2 * row + 1] = row % 2 ? re : im;
      }
    return amplitudes;
  }

  /** Multiplies by sinc(q a₀), the mean over two node spacings, which removes the ringing beside a jump. */
  sincFiltered(values: Float64Array): Float64Array {
    const { data, modes, nodes } = this;
    this.fft.forward(this.pad(values));
    for (let mode = 0; mode < modes; mode++) {
      const phase = (2 * Math.PI * mode) / nodes;
      const factor = (mode > 0 ? Math.sin(phase) / phase : 1) / nodes;
      for (let row = 0; row < this.rows; row++)
        for (const part of [0, 2]) data[this.indexOf(row, mode) + part] *= factor;
    }
    this.fft.inverse(data);
    return this.unpad();
  }
}
