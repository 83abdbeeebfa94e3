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
const MAX_TITLES = 1000;
const MISSING = /^(|#?n\/?a|null|-+)$/i;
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
  return parseNumber(cell) ?? parseNumber(ungrouped(cell.normalize('NFKC').replace(/\s*%$/, '')));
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
  /** The last lines before the data. */
  private titles: { text: string; line: number }[] = [];
  private separator = '';
  private headings: string[] = [];
  private columns: Column<Float64Array>[] = [];
  /** The first row's cell in each column of text, such as dates. Empty for a column of numbers. */
  private firstTexts: string[] = [];
  private lines = new Column(Int32Array);
  private readonly decimalMarks = new Set<string>();
  /** For each mark, the first number such as 1,234, in which it could also part the thousands. */
  private readonly doubtful = new Map<string, { cell: string; line: number }>();

  constructor(private readonly path: string) {}

  add(text: string, line: number): void {
    if (/^[\s,;|"]*$/.test(text) || /^"?sep=.?"?$/.test(text)) return;
    if (text.trimStart().startsWith('#') && this.separator) return;
    if (!this.separator) return this.start(text, line);
    const cells = splitCells(text, this.separator);
    // A row without any number, this early, shows that the rows before it were part of the title.
    const words = cells.every((cell) => numberIn(cell) === undefined) && /\p{L}{2}/u.test(text);
    if (this.lines.length < 5 && words && (cells.length > 1 || !this.headings.some(Boolean))) {
      this.separator = '';
      return this.start(text, line);
    }
    this.addRow(cells, line);
  }

  private start(text: string, line: number): void {
    const found = /^\s*[#%]/.test(text) ? undefined : numericSeparator(text);
    if (!found) {
      this.titles = [...this.titles.slice(-MAX_TITLES), { text, line }];
      return;
    }
    const { separator } = found;
    const cells = found.cells.slice(0, found.cells.findLastIndex(Boolean) + 1);
    // The first rows of data may lack a value or be damaged, and must not pass for titles.
    const isData = (row: string[]): boolean =>
      row.length === found.cells.length &&
      row.some((cell) => numberIn(cell) !== undefined) &&
      !row.every((cell) => UNIT.test(cell) && cell !== '');
    const early = this.titles.splice(
      this.titles.findLastIndex(
        (title) => /^\s*[#%]/.test(title.text) || !isData(splitCells(title.text, separator)),
      ) + 1,
    );
    const titles = this.titles.slice(-2).map((title) => title.text);
    const named =
      separator === ' ' ? 0 : splitCells(titles.at(-1) ?? '', separator).findLastIndex(Boolean) + 1;
    const width = Math.max(cells.length, Math.min(named, found.cells.length));
    if (width > MAX_COLUMNS)
      throw fileError(this.path, `has more than the limit of ${MAX_COLUMNS} columns`, line);
    this.separator = separator;
    this.headings = headingsFrom(titles, separator, width);
    this.columns = this.headings.map(() => new Column(Float64Array));
    this.firstTexts = found.cells.map((cell) =>
      MISSING.test(cell) || numberIn(cell) !== undefined ? '' : cell,
    );
    this.lines = new Column(Int32Array);
    this.decimalMarks.clear();
    this.doubtful.clear();
    for (const row of early) this.addRow(splitCells(row.text, separator), row.line);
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
      const text = this.firstTexts[index];
      if (text && this.lines.length === 1 && numberIn(cell) !== undefined)
        throw fileError(
          path,
          `${quoted(text)} in column ${index + 1} is not a number`,
          this.lines.values()[0],
        );
      if (text || MISSING.test(cell)) return column.push(NaN);
      const value = numberIn(cell);
      if (value === undefined)
        throw fileError(path, `${quoted(cell)} in column ${index + 1} is not a number`, line);
      this.noteDecimalMark(cell, line);
      if (cell.endsWith('%') && !this.headings[index].includes('%')) this.headings[index] += ' (%)';
      column.push(value);
    });
    this.lines.push(line);
  }

  private noteDecimalMark(cell: string, line: number): void {
    const mark = /[.,]/.exec(parseNumber(cell) === undefined ? ungrouped(cell) : cell)?.[0];
    if (!mark) return;
    if (!/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) this.decimalMarks.add(mark);
    else if (!this.doubtful.has(mark)) this.doubtful.set(mark, { cell, line });
  }

  finish(): Table {
    const bothMarks = new Set([...this.decimalMarks, ...this.doubtful.keys()]).size > 1;
    for (const [mark, { cell, line }] of this.doubtful)
      if (bothMarks && !this.decimalMarks.has(mark))
        throw fileError(
          this.path,
          `${quoted(cell)} is ambiguous, because other numbers have the other decimal mark. Save the file without thousands separators`,
          line,
        );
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
