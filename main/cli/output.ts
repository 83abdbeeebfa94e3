/** Results go to standard output; progress and warnings to standard error. */
import { describeIssue, InputError } from '../../engine/errors';

export const EXIT = { success: 0, failure: 1, badInput: 2 };

/** Names from other people's files must not drive the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '�');

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

let statusShown = false;

export function note(text: string): void {
  process.stderr.write(`${statusShown ? '\r\x1b[K' : ''}${printable(text)}\n`);
  statusShown = false;
}

/** On a terminal, a line that the next one replaces. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY) return note(text);
  process.stderr.write(`\r\x1b[K${text}`);
  statusShown = true;
}

/** Starts each line of an input error with the file that it is about. */
export async function naming<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lines = error.issues
      .map(describeIssue)
      .map((line) => (line.startsWith(file) ? line : `${file}: ${line}`));
    throw new InputError(lines.join('\n'));
  }
}

/** Rows of text with their columns lined up. */
export function aligned(rows: string[][]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
