/** Walks a file of words and numbers with blocks of binary data between them, and knows its line. */
import type { InputError } from '../errors';
import {
  byteWidth,
  DataError,
  numbersFromBytes,
  numbersFromText,
  type NumberArray,
  type NumberType,
} from './binary';
import { quoted } from './numbers';
import { fileError } from './source-file';

export class WordScanner {
  private at = 0;

  constructor(
    readonly path: string,
    private readonly bytes: Buffer,
  ) {}

  get line(): number {
    const passed = this.bytes.subarray(0, this.at);
    let line = 1;
    for (let end = passed.indexOf(10); end >= 0; end = passed.indexOf(10, end + 1)) line++;
    return line;
  }

  error(message: string, linesOn = 0): InputError {
    return fileError(this.path, message, this.line + linesOn);
  }

  /** The next word, or nothing at the end of the file. */
  word(): string {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= 32) this.at++;
    const start = this.at;
    while (this.at < bytes.length && bytes[this.at] > 32) this.at++;
    return bytes.toString('utf8', start, Math.min(this.at, start + 4096));
  }

  peek(): string {
    const { at } = this;
    const word = this.word();
    this.at = at;
    return word;
  }

  expect(wanted: string): void {
    const word = this.word();
    if (word.toLowerCase() !== wanted.toLowerCase()) throw this.unexpected(word, `"${wanted}"`);
  }

  unexpected(word: string, wanted: string): InputError {
    return this.error(
      word ? `has ${quoted(word)} in place of ${wanted}` : `is truncated: it ends before ${wanted}`,
    );
  }

  /** Consumes the line end too. `undefined` at the end of the file. */
  restOfLine(): string | undefined {
    const start = this.at;
    if (start >= this.bytes.length) return undefined;
    const end = this.bytes.indexOf(10, start);
    this.at = end < 0 ? this.bytes.length : end + 1;
    return this.bytes.toString('utf8', start, Math.min(this.at, start + 4096)).trim();
  }

  private located<T>(what: string, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw error instanceof DataError ? this.error(`${what} ${error.message}`, error.lineOffset) : error;
    }
  }

  numbers(count: number, what: string): Float64Array {
    const { values, end } = this.located(what, () => numbersFromText(this.bytes.subarray(this.at), count));
    this.at += end;
    return values;
  }

  /** A count, which cannot be negative. */
  count(what: string): number {
    const word = this.word();
    if (!/^\d{1,15}$/.test(word)) throw this.unexpected(word, what);
    return Number(word);
  }

  binary(type: NumberType, count: number, bigEndian: boolean, what: string): NumberArray {
    const values = this.located(what, () =>
      numbersFromBytes(this.bytes.subarray(this.at), type, count, bigEndian),
    );
    this.at += count * byteWidth(type);
    return values;
  }
}
