import path from 'node:path';
import { fileError } from '../../engine/formats/source-file';
import { readText } from '../../engine/formats/text';
import type { Measurement } from '../ipc/data';

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

/** A table of at least two numeric columns, under any number of title and heading lines. */
export async function readMeasurement(file: string): Promise<Measurement> {
  const lines = (await readText(file)).split('\n').filter((line) => line.trim() !== '');
  const sample = lines[lines.length >> 1] ?? '';
  const separator = ['\t', ';', ','].find((mark) => sample.includes(mark)) ?? /\s+/;
  const table = lines.map((line) =>
    line
      .trim()
      .split(separator)
      .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')),
  );
  const numeric = (cells: string[]): boolean => cells.filter((cell) => NUMBER.test(cell)).length >= 2;
  const first = table.findIndex(numeric);
  if (first < 0) throw fileError(file, 'has no rows of two or more numbers');
  const above = table
    .slice(Math.max(first - 2, 0), first)
    .filter((cells) => cells.length === table[first].length);
  return {
    name: path.basename(file),
    headings: table[first].map(
      (_, column) =>
        above
          .map((cells) => cells[column])
          .join(' ')
          .trim() || `Column ${column + 1}`,
    ),
    rows: table
      .filter(numeric)
      .map((cells) => cells.map((cell) => (NUMBER.test(cell) ? Number(cell.replace(',', '.')) : NaN))),
  };
}
