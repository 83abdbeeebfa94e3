/** A sparse matrix that is written row by row, and reused. Entries in the same place add up. */
export class SparseRows {
  columns = new Int32Array(64);
  values = new Float64Array(64);
  /** Row i has the entries from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: number[] = [0];
  private length = 0;

  get rows(): number {
    return this.starts.length - 1;
  }

  clear(): void {
    this.length = 0;
    this.starts.length = 1;
  }

  add(column: number, value: number): void {
    if (value === 0) return;
    if (this.length === this.columns.length) this.grow();
    this.columns[this.length] = column;
    this.values[this.length++] = value;
  }

  /** Adds `factor` times `values` to consecutive columns from `first` on. */
  addRun(first: number, factor: number, run: Float64Array): void {
    while (this.length + run.length > this.columns.length) this.grow();
    const { columns, values } = this;
    let { length } = this;
    // Zeros are stored and then overwritten, because a branch on them cannot be predicted.
    for (let index = 0; index < run.length; index++) {
      const value = factor * run[index];
      columns[length] = first + index;
      values[length] = value;
      length += +(value !== 0);
    }
    this.length = length;
  }

  endRow(): void {
    this.starts.push(this.length);
  }

  private grow(): void {
    const { columns, values } = this;
    (this.columns = new Int32Array(2 * columns.length)).set(columns);
    (this.values = new Float64Array(2 * values.length)).set(values);
  }
}
