/** Results go to standard output; progress and warnings to standard error. */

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
