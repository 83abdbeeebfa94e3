/** Tables of numbers as people save them: any usual separator, decimal commas, titles, units and blank rows. */
import { MAX_POINTS } from './limits';
import { Column, parseNumber, quoted } from './numbers';
import { fileError, type ReadOptions } from './source-file';
import { forEachLine } from './text';

export interface Table {
  /** With any row of units appended. Empty where the file has none. */
  headings: string[];
  /** NaN for an empty cell, and throughout a column of text. */
  columns: Float64Array[];
  lines: Int32Array;
}

const MAX_COLUMNS = 256;
/** A space stands for any run of white space. */
const SEPARATORS = ['\t', ';', ',', '|', ' '];

function splitCells(line: string, separator: string): string[] {
  const text = separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line;
  if (!text.includes('"')) return text.split(separator).map((cell) => cell.trim());
  const cells = [''];
  text.split('"').forEach((part, index) => {
    const [continued, ...rest] = index % 2 === 1 ? [part] : part.split(separator);
    cells[cells.length - 1] += continued;
    for (const cell of rest) cells.push(cell);
  });
  return cells.map((cell) => cell.trim());
}

/** Drops the marks between thousands where they cannot be decimal marks, and a spreadsheet's leading apostrophe. */
function ungrouped(cell: string): string {
  if (/^[+-]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})$/.test(cell)) return cell.replaceAll(',', '');
  if (/^[+-]?\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})$/.test(cell)) return cell.replaceAll('.', '');
  return cell.replace(/^'|(?<=\d)[\s'’](?=\d{3}(\D|$))/g, '');
}

function numberIn(cell: string): number | undefined {
  return parseNumber(cell) ?? parseNumber(ungrouped(cell.replace(/\s*%$/, '')));
}

/** The separator under which the line is mostly numbers, if there is one. */
export function numericSeparator(line: string): { separator: string; cells: string[] } | undefined {
  let best: { separator: string; cells: string[] } | undefined;
  let bestShare = 0.49;
  for (const separator of SEPARATORS) {
    const cells = splitCells(line, separator);
    const filled = cells.filter(Boolean);
    const numbers = filled.filter((cell) => numberIn(cell) !== undefined).length;
    if (numbers < 2 || numbers / filled.length <= bestShare) continue;
    [best, bestShare] = [{ separator, cells }, numbers / filled.length];
    // Tabs and semicolons are never part of a number, so they need no rival.
    if (separator === '\t' || separator === ';') break;
  }
  return best;
}

const UNIT =
  /^([([].*[)\]]|[-%°1]|[kMGm]?(Pa|N)|k?si|psi|ksi|s(ec)?|[mµu]?m(\/m?m)?|in(\/in)?|N\/mm.*|deg\w*|rad\w*|)$/i;

/** The last rows of words before the data: headings, and perhaps their units. */
function headingsFrom(titles: string[], separator: string, width: number): string[] {
  const rows = titles.map((title) => {
    const text = title.replace(/^\s*[#%]\s*/, '');
    // Between spaces, a unit in brackets belongs to the word before it.
    return splitCells(separator === ' ' ? text.replace(/\s+(?=[([])/g, '') : text, separator);
  });
  const last = rows.at(-1) ?? [];
  const isUnits = rows.length === 2 && rows[0].length >= last.length && last.every((cell) => UNIT.test(cell));
  const names = isUnits
    ? rows[0].map((name, index) =>
        last[index] ? `${name} (${last[index].replace(/^[([]|[)\]]$/g, '')})` : name,
      )
    : last;
  const fits = names.filter(Boolean).length > 1 && (separator !== ' ' || names.length === width);
  return Array.from({ length: width }, (_, index) => (fits ? (names[index] ?? '') : ''));
}

class TableBuilder {
  private titles: string[] = [];
  private separator = '';
  private headings: string[] = [];
  private columns: Column<Float64Array>[] = [];
  private isText: boolean[] = [];
  private lines = new Column(Int32Array);
  /** The first line with each decimal mark. */
  private readonly marks = new Map<string, number>();

  constructor(private readonly path: string) {}

  add(text: string, line: number): void {
    if (/^[\s,;|"]*$/.test(text) || /^"?sep=.?"?$/.test(text)) return;
    if (text.trimStart().startsWith('#') && this.separator) return;
    if (!this.separator) return this.start(text, line);
    const cells = splitCells(text, this.separator);
    // A row without any number, this early, shows that the rows before it were part of the title.
    if (this.lines.length < 5 && cells.every((cell) => numberIn(cell) === undefined)) {
      this.separator = '';
      return this.start(text, line);
    }
    this.addRow(cells, line);
  }

  private start(text: string, line: number): void {
    const found = /^\s*[#%]/.test(text) ? undefined : numericSeparator(text);
    if (!found) {
      this.titles = [...this.titles.slice(-1), text];
      return;
    }
    const { separator } = found;
    const cells = found.cells.slice(0, found.cells.findLastIndex(Boolean) + 1);
    const named =
      this.titles.length > 0 && separator !== ' '
        ? splitCells(this.titles[this.titles.length - 1], separator).findLastIndex(Boolean) + 1
        : 0;
    const width = Math.max(cells.length, Math.min(named, found.cells.length));
    if (width > MAX_COLUMNS)
      throw fileError(this.path, `has more than the limit of ${MAX_COLUMNS} columns`, line);
    this.separator = separator;
    this.headings = headingsFrom(this.titles, separator, width);
    this.columns = this.headings.map(() => new Column(Float64Array));
    this.isText = this.headings.map(
      (_, index) => Boolean(cells[index]) && numberIn(cells[index]) === undefined,
    );
    this.lines = new Column(Int32Array);
    this.marks.clear();
    this.addRow(found.cells, line);
  }

  private addRow(cells: string[], line: number): void {
    const { path, columns } = this;
    if (cells.length < columns.length || cells.slice(columns.length).some(Boolean))
      throw fileError(
        path,
        `has ${cells.length} values, but the rows before it have ${columns.length}; the file is cut short or damaged`,
        line,
      );
    if (this.lines.length * columns.length >= MAX_POINTS)
      throw fileError(path, `has more than the limit of ${MAX_POINTS} values`, line);
    columns.forEach((column, index) => {
      const cell = cells[index];
      if (cell === '' || this.isText[index]) return column.push(NaN);
      const value = numberIn(cell);
      if (value === undefined)
        throw fileError(path, `${quoted(cell)} in column ${index + 1} is not a number`, line);
      this.noteDecimalMark(cell, line);
      if (cell.endsWith('%') && !this.headings[index].includes('%')) this.headings[index] += ' (%)';
      column.push(value);
    });
    this.lines.push(line);
  }

  /** With both marks in one file, 1,234 could be either a thousand or one. */
  private noteDecimalMark(cell: string, line: number): void {
    const mark = /[.,]/.exec(parseNumber(cell) === undefined ? ungrouped(cell) : cell)?.[0];
    if (!mark || this.marks.has(mark)) return;
    const [other] = this.marks.values();
    if (other !== undefined)
      throw fileError(
        this.path,
        `${quoted(cell)} has another decimal mark than line ${other}. Save the numbers with one mark and no thousands separators`,
        line,
      );
    this.marks.set(mark, line);
  }

  finish(): Table {
    if (!this.separator) throw fileError(this.path, 'has no rows of two or more numbers');
    return {
      headings: this.headings,
      columns: this.columns.map((column) => column.values()),
      lines: this.lines.values(),
    };
  }
}

export async function readTable(path: string, options?: ReadOptions): Promise<Table> {
  const builder = new TableBuilder(path);
  await forEachLine(path, (text, line) => builder.add(text, line), options);
  return builder.finish();
}
