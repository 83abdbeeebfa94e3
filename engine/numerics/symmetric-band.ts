/** A symmetric banded matrix, factored in place as L D Lᵀ without pivoting. It need not be definite. */
export class SymmetricBand {
  private readonly entries: Float64Array;

  /** Entries lie at most `width` from the diagonal. */
  constructor(
    readonly size: number,
    private readonly width: number,
  ) {
    this.entries = new Float64Array(size * (width + 1));
  }

  /** Entries above the diagonal are ignored. */
  add(row: number, column: number, value: number): void {
    if (column <= row) this.entries[this.start(row) + column] += value;
  }

  /** Returns how many eigenvalues are not positive, by Sylvester's law of inertia. */
  factor(): number {
    const { entries, size, width } = this;
    const scaled = new Float64Array(size);
    let unstable = 0;
    for (let row = 0; row < size; row++) {
      const [own, first] = [this.start(row), Math.max(0, row - width)];
      for (let column = first; column <= row; column++) {
        const other = this.start(column);
        let sum = entries[own + column];
        for (let k = first; k < column; k++) sum -= scaled[k] * entries[other + k];
        scaled[column] = sum;
        entries[own + column] = column < row ? sum / entries[other + column] : sum;
      }
      if (!(scaled[row] > 0)) unstable++;
    }
    return unstable;
  }

  /** Overwrites the right-hand side with the solution. */
  solve(x: Float64Array): void {
    const { entries, size, width } = this;
    for (let row = 0; row < size; row++) {
      const own = this.start(row);
      let sum = x[row];
      for (let k = Math.max(0, row - width); k < row; k++) sum -= entries[own + k] * x[k];
      x[row] = sum;
    }
    for (let row = 0; row < size; row++) x[row] /= entries[this.start(row) + row];
    for (let row = size - 1; row > 0; row--) {
      const [own, value] = [this.start(row), x[row]];
      for (let k = Math.max(0, row - width); k < row; k++) x[k] -= entries[own + k] * value;
    }
  }

  /** Where column 0 of a row would lie. */
  private start(row: number): number {
    return (row + 1) * this.width;
  }
}
