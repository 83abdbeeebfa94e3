const PAGE_BITS = 4;
const SIDE = 1 << PAGE_BITS;
const PAGE = SIDE * SIDE;

/** Integers on a periodic grid, 0 unless set. Only the pages of 16 × 16 points that are in use are stored. */
export class PagedMap {
  private readonly columns: number;
  /** Where each page starts. Unused ones share the empty page at 0. */
  private readonly starts: Int32Array;
  private values: Int32Array;
  private used = PAGE;

  constructor(
    readonly width: number,
    readonly height: number,
    expected = 0,
  ) {
    this.columns = Math.ceil(width / SIDE);
    this.starts = new Int32Array(this.columns * Math.ceil(height / SIDE));
    this.values = new Int32Array(Math.max(16 * PAGE, expected));
  }

  /** Entries that are stored, to size the next map by. */
  get stored(): number {
    return this.used;
  }

  /** Here and in `set`, i and j may lie up to one period outside the grid. */
  get(i: number, j: number): number {
    i = i < 0 ? i + this.width : i >= this.width ? i - this.width : i;
    j = j < 0 ? j + this.height : j >= this.height ? j - this.height : j;
    const start = this.starts[(i >> PAGE_BITS) + this.columns * (j >> PAGE_BITS)];
    return this.values[start + (i & (SIDE - 1)) + SIDE * (j & (SIDE - 1))];
  }

  /** Returns the value that was there. */
  set(i: number, j: number, value: number): number {
    i = i < 0 ? i + this.width : i >= this.width ? i - this.width : i;
    j = j < 0 ? j + this.height : j >= this.height ? j - this.height : j;
    const page = (i >> PAGE_BITS) + this.columns * (j >> PAGE_BITS);
    if (this.starts[page] === 0) this.starts[page] = this.newPage();
    const at = this.starts[page] + (i & (SIDE - 1)) + SIDE * (j & (SIDE - 1));
    const old = this.values[at];
    this.values[at] = value;
    return old;
  }

  /** Replaces each entry that is set, row by row. */
  update(next: (i: number, j: number, value: number) => number): void {
    const { starts, values, columns } = this;
    for (let first = 0, bottom = 0; first < starts.length; first += columns, bottom += SIDE) {
      const used: number[] = [];
      for (let column = 0; column < columns; column++) if (starts[first + column] !== 0) used.push(column);
      for (let row = 0; row < SIDE; row++)
        for (const column of used)
          for (let i = 0, at = starts[first + column] + SIDE * row; i < SIDE; i++, at++)
            if (values[at] !== 0) values[at] = next(SIDE * column + i, bottom + row, values[at]);
    }
  }

  private newPage(): number {
    if (this.used + PAGE > this.values.length) {
      const larger = new Int32Array(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    return (this.used += PAGE) - PAGE;
  }
}
