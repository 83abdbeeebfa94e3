/** A small table of numbers that a user typed or exported: CSV, tab-separated or aligned with spaces. */
import { parseNumber, quoted } from './numbers';
import { fileError } from './source-file';
import { readText } from './text';

export const TABLE_EXTENSIONS = ['csv', 'tsv', 'txt', 'dat'];

export interface NumberTable {
  /** All of one length. */
  rows: number[][];
  /** The line of each row, from 1. */
  lines: number[];
}

/** Commas part the cells only where nothing else does, since they may be decimal commas. */
function cellsOf(line: string): string[] {
  const quotedCells = /",|,"/.test(line) && !/[;\t]/.test(line);
  const separator =
    /[;\t]/.exec(line)?.[0] ?? (/\d\s+[-+−.\d]/.test(line) || !line.includes(',') ? /\s+/ : ',');
  const cells = quotedCells ? (line.match(/"[^"]*"|[^,]+/g) ?? []) : line.split(separator);
  const bare = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  while (bare.at(-1) === '') bare.pop();
  return bare;
}

/** Headings and `#` comments are skipped. After the first row of numbers, anything else is an error. */
export async function readNumberTable(path: string): Promise<NumberTable> {
  const table: NumberTable = { rows: [], lines: [] };
  for (const [index, line] of (await readText(path)).split('\n').entries()) {
    const cells = cellsOf(line.replace(/#.*/, '').replace('\x1a', '').trim());
    const row = cells.map(parseNumber);
    if (cells.length === 0 || (table.rows.length === 0 && row[0] === undefined)) continue;
    const bad = row.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw fileError(path, `${quoted(cells[bad])} is not a finite number`, index + 1);
    const columns = (table.rows[0] ?? row).length;
    if (row.length !== columns)
      throw fileError(path, `has ${row.length} values, but the rows above have ${columns}`, index + 1);
    table.rows.push(row as number[]);
    table.lines.push(index + 1);
  }
  if (table.rows.length === 0) throw fileError(path, 'has no rows of numbers');
  return table;
}

/** Two columns, of which the first increases. `names` says what they hold, for the messages. */
export async function readCurve(
  path: string,
  names: [string, string],
  minRows: number,
): Promise<{ x: number[]; y: number[] }> {
  const { rows, lines } = await readNumberTable(path);
  if (rows[0].length !== 2)
    throw fileError(path, `needs two columns, ${names.join(' and ')}, but has ${rows[0].length}`, lines[0]);
  if (rows.length < minRows) throw fileError(path, `needs at least ${minRows} rows, but has ${rows.length}`);
  const x = rows.map((row) => row[0]);
  const back = x.findIndex((value, row) => row > 0 && value <= x[row - 1]);
  if (back > 0) throw fileError(path, `the ${names[0]} must increase from row to row`, lines[back]);
  return { x, y: rows.map((row) => row[1]) };
}
