import type { Heap } from '../../compute/heap';
import { ThreadPool } from '../../compute/thread-pool';

/** How many rows the kernel takes in at a time. */
export const BLOCK_ROWS = 4;

/** The factor R = [R₁₁ R₁₂; 0 R₂₂] of a banded matrix with a few dense columns last, and Qᵀ times a right-hand side. */
export class BandedFactor {
  /** The rows to be absorbed: the banded columns, the border, and the right-hand side. */
  readonly rows: Float64Array[];
  /** Where the border starts in each of `rows`, after a zero that ends the banded columns. */
  readonly tailStart: number;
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
    // Each reflection needs the one before, so threads have nothing to share.
    const heap = (this.heap = new ThreadPool(1).createHeap('banded-qr'));
    this.width = 2 * Math.ceil((Math.min(span, size) + 1) / 2);
    this.pitch = this.width + 2 * Math.ceil((border + 1) / 2);
    this.tailStart = size + 1;
    this.rows = Array.from({ length: BLOCK_ROWS }, () => heap.float64(this.tailStart + border + 2));
    this.factor = heap.float64(size * this.pitch);
    this.ends = heap.uint32(new Uint32Array(size));
    this.corner = Array.from({ length: border }, () => new Float64Array(border + 1));
  }

  clear(): void {
    for (const array of [this.factor, this.ends, ...this.corner]) array.fill(0);
  }

  /** Takes in `rows`, and leaves them zero. Rows should come in the order of their first columns. */
  absorb(first: number, end: number): void {
    const { factor, ends, rows, width } = this;
    const [start, gap] = [rows[0].byteOffset, rows[1].byteOffset - rows[0].byteOffset];
    // prettier-ignore
    this.heap.run(
      'absorbRows', 1, factor.byteOffset, ends.byteOffset, width, Math.min(this.span, this.size), this.pitch - width,
      start, start + 8 * this.tailStart, gap, first, end,
    );
    for (const row of rows) this.absorbTail(row);
  }

  /** Rotates what is left of a row into R₂₂. */
  private absorbTail(row: Float64Array): void {
    const { border, tailStart } = this;
    for (let i = 0; i < border; i++) {
      if (row[tailStart + i] === 0) continue;
      const upper = this.corner[i];
      const length = Math.hypot(upper[i], row[tailStart + i]);
      const cos = upper[i] / length,
        sin = row[tailStart + i] / length;
      for (let j = i; j <= border; j++) {
        const above = upper[j],
          below = row[tailStart + j];
        upper[j] = cos * above + sin * below;
        row[tailStart + j] = cos * below - sin * above;
      }
    }
    for (let j = 0; j <= border; j++) row[tailStart + j] = 0;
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
