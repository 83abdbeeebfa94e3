import type { Heap } from '../../compute/heap';
import { ThreadPool } from '../../compute/thread-pool';

/** The factor R = [R₁₁ R₁₂; 0 R₂₂] of a banded matrix with a few dense columns last, and Qᵀ times a right-hand side. */
export class BandedFactor {
  /** The row to be absorbed: its banded columns, and its border followed by its right-hand side. */
  readonly row: Float64Array;
  readonly tail: Float64Array;
  /** R₂₂, with its right-hand side as the last column. */
  readonly corner: Float64Array[];
  private readonly heap: Heap;
  private readonly factor: Float64Array;
  /** For each row of R₁₁, the column after its last entry. */
  private readonly ends: Uint32Array;
  private readonly width: number;
  private readonly pitch: number;

  static bytes(size: number, span: number, border: number): number {
    return 8 * size * (Math.min(span, size) + border + 6);
  }

  /** No row may span more than `span` of the `size` banded columns. */
  constructor(
    readonly size: number,
    readonly span: number,
    readonly border: number,
  ) {
    // Each rotation needs the one before, so threads have nothing to share.
    const heap = (this.heap = new ThreadPool(1).createHeap('givens'));
    this.width = 2 * Math.ceil((Math.min(span, size) + 1) / 2);
    this.tail = heap.float64(2 * Math.ceil((border + 1) / 2));
    this.pitch = this.width + this.tail.length;
    this.row = heap.float64(size + 2);
    this.factor = heap.float64(size * this.pitch);
    this.ends = heap.uint32(new Uint32Array(size));
    this.corner = Array.from({ length: border }, () => new Float64Array(border + 1));
  }

  clear(): void {
    for (const array of [this.factor, this.ends, ...this.corner]) array.fill(0);
  }

  /** Takes in `row` and `tail`, and leaves them zero. Rows should come in the order of their first columns. */
  absorb(first: number, end: number): void {
    const { factor, ends, row, tail, border } = this;
    this.heap.run(
      'absorbRow',
      1,
      factor.byteOffset,
      ends.byteOffset,
      this.width,
      tail.length,
      row.byteOffset,
      tail.byteOffset,
      first,
      end,
    );
    for (let i = 0; i < border; i++) {
      if (tail[i] === 0) continue;
      const upper = this.corner[i];
      const length = Math.hypot(upper[i], tail[i]);
      const [cos, sin] = [upper[i] / length, tail[i] / length];
      for (let j = i; j <= border; j++)
        [upper[j], tail[j]] = [cos * upper[j] + sin * tail[j], cos * tail[j] - sin * upper[j]];
    }
    tail.fill(0);
  }

  /** An entry of R₁₂, or of the right-hand side for `column` = `border`. */
  tailAt(row: number, column: number): number {
    return this.factor[row * this.pitch + this.width + column];
  }

  /** The least pivot of R₁₁ over the greatest. */
  pivotRatio(): number {
    let [least, most] = [Infinity, 0];
    for (let i = 0; i < this.size; i++) {
      const pivot = Math.abs(this.factor[i * this.pitch]);
      least = Math.min(least, pivot);
      most = Math.max(most, pivot);
    }
    return least / most || 0;
  }

  /** x ← R₁₁⁻¹ x */
  solve(x: Float64Array): void {
    const { factor, ends, pitch } = this;
    for (let i = this.size - 1; i >= 0; i--) {
      const origin = i * pitch - i;
      let sum = x[i];
      for (let j = i + 1; j < ends[i]; j++) sum -= factor[origin + j] * x[j];
      x[i] = sum / factor[origin + i];
    }
  }

  /** x ← R₁₁⁻ᵀ x */
  solveTransposed(x: Float64Array): void {
    const { factor, ends, pitch } = this;
    for (let i = 0; i < this.size; i++) {
      const origin = i * pitch - i;
      const value = (x[i] /= factor[origin + i]);
      for (let j = i + 1; j < ends[i]; j++) x[j] -= factor[origin + j] * value;
    }
  }
}
