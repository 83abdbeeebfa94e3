/** The rows of a text file with one measured point a line, checked and gathered into columns. */
import { MAX_POINTS } from './limits';
import { Column, NumberRow, quoted } from './numbers';
import { fileError } from './source-file';

/** Where each quantity stands in a row, from 0. */
export interface RowLayout {
  euler: number[];
  /** x, y and, in a volume, z. */
  position: number[];
  /** Whole numbers: phase and grain ids. */
  labels: number[];
  quality: number[];
}

/** The row whose length is taken as typical. */
const SAMPLE_ROW = 300;
const MAX_RESERVED = 2 ** 24;

export class PointRows {
  readonly euler = new Column(Float64Array);
  readonly position: Column<Float64Array>[];
  readonly labels: Column<Int32Array>[];
  readonly quality: Column<Float32Array>[];
  readonly lines = new Column(Int32Array);
  /** The number of values in the first row, which every other must have too. */
  width = 0;
  private readonly row = new NumberRow();

  constructor(
    private readonly path: string,
    private readonly layout: RowLayout,
    private readonly fileBytes: number,
  ) {
    this.position = layout.position.map(() => new Column(Float64Array));
    this.labels = layout.labels.map(() => new Column(Int32Array));
    this.quality = layout.quality.map(() => new Column(Float32Array));
  }

  /** Adds a line's point. Blank lines are skipped. */
  add(text: string, line: number): void {
    const { row, layout } = this;
    const count = row.parse(text);
    if (count === 0 && row.badToken === undefined) return;
    if (count !== this.width || count === 0) this.checkWidth(count, line);
    if (this.lines.length === MAX_POINTS)
      throw fileError(this.path, `has more than the limit of ${MAX_POINTS} points`, line);
    if (this.lines.length === SAMPLE_ROW) this.reserve(Math.ceil((1.1 * this.fileBytes) / (text.length + 1)));
    const { values } = row;
    for (const column of layout.euler) this.euler.push(values[column]);
    for (let i = 0; i < layout.position.length; i++) {
      const value = values[layout.position[i]];
      if (!Number.isFinite(value)) throw fileError(this.path, `the coordinate ${value} is not finite`, line);
      this.position[i].push(value);
    }
    for (let i = 0; i < layout.labels.length; i++) {
      const value = values[layout.labels[i]];
      if (value !== (value | 0))
        throw fileError(
          this.path,
          `column ${layout.labels[i] + 1} must be a whole number, not ${value}`,
          line,
        );
      this.labels[i].push(value);
    }
    for (let i = 0; i < layout.quality.length; i++)
      this.quality[i].push(layout.quality[i] < count ? values[layout.quality[i]] : NaN);
    this.lines.push(line);
  }

  /** Room for the rows that the file's size promises, which saves copying the columns as they grow. */
  private reserve(expected: number): void {
    const points = Math.min(expected, MAX_RESERVED);
    this.euler.reserve(3 * points);
    for (const column of [...this.position, ...this.labels, ...this.quality, this.lines])
      column.reserve(points);
  }

  private checkWidth(count: number, line: number): void {
    const { euler, position, labels } = this.layout;
    const needed = this.width || Math.max(...euler, ...position, ...labels) + 1;
    if (this.width === 0 && count >= needed) {
      this.width = count;
      return;
    }
    const { badToken } = this.row;
    if (badToken !== undefined && count < needed)
      throw fileError(this.path, `${quoted(badToken)} in column ${count + 1} is not a number`, line);
    const expected = this.width ? `the rows before it have ${needed}` : `at least ${needed} are needed`;
    const cause = count < needed ? 'the file is cut short or damaged' : 'two rows may have run together';
    throw fileError(this.path, `has ${count} values, but ${expected}; ${cause}`, line);
  }
}
