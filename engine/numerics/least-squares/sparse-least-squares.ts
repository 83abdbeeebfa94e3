/**
 * The least-squares solution of least norm, by QR, for matrices that are banded but for a few dense rows and columns.
 *
 * Dense columns are ordered last. Dense rows would fill R, so they are brought in afterwards as an update of low
 * rank. With fewer rows than columns, the last columns have no pivots: they give the null space, which is projected out.
 */
import { accumulate, inner } from '../matrix';
import { BandedFactor, BLOCK_ROWS } from './banded-factor';
import type { SparseRows } from './sparse-rows';

export interface Structure {
  /** The columns that are not always in the border, in an order that keeps each row's entries close together. */
  order: ArrayLike<number>;
  /**
   * The other columns, and any of `order` without which the sparse rows have independent columns. With fewer rows
   * than columns, the matrix must be regular without the last of these.
   */
  border: number[];
  /** How many rows at the end are dense. */
  denseRows: number;
}

/** A pivot this much smaller than the greatest counts as a loss of rank. */
const RANK_TOLERANCE = 1e-12;

/** Where each row starts and ends among the `size` banded columns, and the widest span. */
function extentsOf(
  { columns, starts }: SparseRows,
  rows: number,
  place: Int32Array,
  size: number,
  withDiagonal: boolean,
): { first: Int32Array; end: Int32Array; span: number } {
  const [first, end] = [new Int32Array(rows), new Int32Array(rows)];
  let span = 1;
  for (let i = 0; i < rows; i++) {
    let low = withDiagonal && place[i] < size ? place[i] : size;
    let high = low < size ? low : -1;
    for (let at = starts[i], stop = starts[i + 1]; at < stop; at++) {
      const column = place[columns[at]];
      if (column < low) low = column;
      if (column > high && column < size) high = column;
    }
    first[i] = low;
    end[i] = high + 1;
    span = Math.max(span, end[i] - low);
  }
  return { first, end, span };
}

/** A counting sort: the indices of `keys`, which are below `limit`, by key and then by index. */
function ascendingOrder(keys: Int32Array, limit: number): Int32Array {
  const [next, order] = [new Int32Array(limit + 1), new Int32Array(keys.length)];
  for (let index = 0; index < keys.length; index++) next[keys[index] + 1]++;
  for (let key = 0; key < limit; key++) next[key + 1] += next[key];
  for (let index = 0; index < keys.length; index++) order[next[keys[index]]++] = index;
  return order;
}

/** Where a placed column is in a row of `BandedFactor`. */
const slotOf = (column: number, size: number): number => (column < size ? column : column + 1);

function scatter(matrix: SparseRows, i: number, place: Int32Array, size: number, row: Float64Array): void {
  const { columns, values, starts } = matrix;
  for (let at = starts[i], stop = starts[i + 1]; at < stop; at++)
    row[slotOf(place[columns[at]], size)] += values[at];
}

export class SparseLeastSquares {
  private factor: BandedFactor | undefined;
  /** The place of each column in the factor. */
  private place = new Int32Array(0);

  /** Minimises |(A + shift I) x − b|. The shift applies to the sparse rows. Undefined if the rank is not full. */
  solve(matrix: SparseRows, b: Float64Array, structure: Structure, shift = 0): Float64Array | undefined {
    const factor = this.factorise(matrix, b, structure, shift);
    if (!(factor.pivotRatio() > (shift > 0 ? 0 : RANK_TOLERANCE))) return undefined;
    const { size, border } = factor;
    const updates = this.includeDenseRows(factor, matrix, b, structure.denseRows);
    const pivots = border - Math.max(0, size + border - matrix.rows);

    /** The solution if `free` is negative, and else the null vector that is 1 in that column of the border. */
    const backSubstitute = (free: number): Float64Array => {
      // The last entry multiplies the right-hand side.
      const y = new Float64Array(border + 1);
      if (free < 0) y[border] = -1;
      else y[free] = 1;
      for (let i = pivots - 1; i >= 0; i--) y[i] = -inner(factor.corner[i], y) / factor.corner[i][i];
      const x = new Float64Array(size + border);
      for (let i = 0; i < size; i++) for (let j = 0; j <= border; j++) x[i] -= factor.tailAt(i, j) * y[j];
      for (const { direction, reduced } of updates)
        accumulate(x.subarray(0, size), -inner(reduced, y), direction);
      factor.solve(x);
      x.set(y.subarray(0, border), size);
      return x;
    };

    const x = backSubstitute(-1);
    const nullSpace: Float64Array[] = [];
    for (let free = pivots; free < border; free++) {
      const vector = backSubstitute(free);
      for (const other of nullSpace) accumulate(vector, -inner(vector, other) / inner(other, other), other);
      accumulate(x, -inner(x, vector) / inner(vector, vector), vector);
      nullSpace.push(vector);
    }
    if (!Number.isFinite(inner(x, x))) return undefined;
    return x.map((_, column) => x[this.place[column]]);
  }

  private factorise(matrix: SparseRows, b: Float64Array, structure: Structure, shift: number): BandedFactor {
    const size = this.arrange(structure);
    const { place } = this;
    const rows = matrix.rows - structure.denseRows;
    const { first, end, span } = extentsOf(matrix, rows, place, size, shift > 0);
    const border = structure.border.length;
    if (this.factor?.size !== size || this.factor.border !== border || this.factor.span < span)
      this.factor = new BandedFactor(size, span, border);
    const { factor } = this;
    factor.clear();
    const order = ascendingOrder(first, size + 1);
    for (let next = 0; next < rows; next += BLOCK_ROWS) {
      let last = 0;
      for (let index = next; index < Math.min(rows, next + BLOCK_ROWS); index++) {
        const i = order[index],
          row = factor.rows[index - next];
        scatter(matrix, i, place, size, row);
        if (shift > 0) row[slotOf(place[i], size)] += shift;
        row[factor.tailStart + border] = b[i];
        last = Math.max(last, end[i]);
      }
      factor.absorb(first[order[next]], last);
    }
    return factor;
  }

  /** Places the columns, and returns how many are banded. */
  private arrange({ order, border }: Structure): number {
    const count = Math.max(order.length, ...border.map((column) => column + 1));
    if (this.place.length !== count) this.place = new Int32Array(count);
    const size = count - border.length;
    this.place.fill(-1);
    border.forEach((column, index) => (this.place[column] = size + index));
    for (let i = 0, next = 0; i < order.length; i++)
      if (this.place[order[i]] < 0) this.place[order[i]] = next++;
    return size;
  }

  /**
   * With z the residual of the rows of R₁₁, a dense row reads w·z + g·y, where w = R₁₁⁻ᵀ d and y is the border. The
   * least |z|² + Σ(w·z + g·y)² is Σ(g·y)² once the rows [w I] are orthonormal, so these g join R₂₂, and z = −Σ w (g·y).
   */
  private includeDenseRows(
    factor: BandedFactor,
    { rows, starts, columns, values }: SparseRows,
    b: Float64Array,
    count: number,
  ): { direction: Float64Array; reduced: Float64Array }[] {
    const { size, border } = factor;
    const done: Float64Array[] = [];
    const basis = (row: Float64Array): Float64Array => row.subarray(0, size + count);
    return Array.from({ length: count }, (_, index) => {
      const i = rows - count + index;
      const row = new Float64Array(size + count + border + 1);
      const reduced = row.subarray(size + count);
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const column = this.place[columns[at]];
        row[column < size ? column : column + count] += values[at];
      }
      row[size + index] = 1;
      reduced[border] = b[i];
      factor.solveTransposed(row);
      for (let k = 0; k < size; k++)
        for (let j = 0; j <= border; j++) reduced[j] -= row[k] * factor.tailAt(k, j);
      for (const other of [...done, ...done]) accumulate(row, -inner(basis(row), basis(other)), other);
      const length = Math.sqrt(inner(basis(row), basis(row)));
      row.forEach((value, k) => (row[k] = value / length));
      done.push(row);
      factor.rows[0].set(reduced, factor.tailStart);
      factor.absorb(0, 0);
      return { direction: row, reduced };
    });
  }
}
