/** Numbers in text, as instruments write them and as spreadsheets save them again. */

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const NOT_A_NUMBER = /^[+-]?(nan(\(\w*\))?|inf(inity)?|1\.#(ind|inf|qnan)\d*)$/i;

/** One number, with a decimal point or comma and a C or Fortran exponent. `undefined` if it is none. */
export function parseNumber(token: string): number | undefined {
  const plain = token
    .trim()
    .replace(',', '.')
    .replaceAll('−', '-')
    .replace(/(?<=[\d.])d(?=[+-]?\d)/i, 'e');
  if (NUMBER.test(plain)) return Number(plain);
  return NOT_A_NUMBER.test(plain) ? NaN : undefined;
}

/** A token as an error message shows it. */
export function quoted(token: string): string {
  return JSON.stringify(token.length > 40 ? `${token.slice(0, 40)}…` : token);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const [SPACE, QUOTE, COMMA, MINUS, POINT, ZERO, NINE, SEMICOLON, NO_BREAK_SPACE] = [...' ",-.09;\u00a0'].map(
  (character) => character.charCodeAt(0),
);

/** Splits the lines of one file into numbers, without allocating for the usual ones. */
export class NumberRow {
  readonly values = new Float64Array(256);
  /** The token that stopped the last `parse`, if one did. */
  badToken: string | undefined;
  /** Commas are decimal marks if something else separates the columns. The first line with a comma decides. */
  private commaSeparates: boolean | undefined;

  /** Returns how many numbers the line starts with. */
  parse(line: string): number {
    if (this.commaSeparates === undefined && line.includes(',') && /^[\s"]*[-+.\d]/.test(line))
      this.commaSeparates = !/;|[^,\s]\s+[^,\s]/.test(line);
    const separator = this.commaSeparates ? COMMA : SEMICOLON;
    const ends = (code: number): boolean =>
      code <= SPACE || code === separator || code === QUOTE || code === NO_BREAK_SPACE;
    const { values } = this;
    const { length } = line;
    let count = 0;
    this.badToken = undefined;
    for (let at = 0; at < length && count < values.length; at++) {
      const first = line.charCodeAt(at);
      if (ends(first)) continue;
      const start = at;
      let mantissa = 0;
      let digits = 0;
      let point = -1;
      let plain = true;
      for (at += first === MINUS ? 1 : 0; at < length; at++) {
        const code = line.charCodeAt(at);
        if (code >= ZERO && code <= NINE) {
          mantissa = 10 * mantissa + (code - ZERO);
          digits++;
        } else if (ends(code)) break;
        else if ((code === POINT || code === COMMA) && point < 0) point = digits;
        else plain = false;
      }
      // Up to 15 digits, both operands are exact, so the quotient is correctly rounded.
      if (plain && digits > 0 && digits < 16) {
        values[count++] =
          (first === MINUS ? -mantissa : mantissa) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
        continue;
      }
      const value = parseNumber(line.slice(start, at));
      if (value === undefined) {
        this.badToken = line.slice(start, at);
        break;
      }
      values[count++] = value;
    }
    return count;
  }
}

type Numbers = Float64Array | Float32Array | Int32Array;

/** A typed array that grows as a file is read. */
export class Column<T extends Numbers> {
  length = 0;
  private data: T;

  constructor(private readonly type: new (length: number) => T) {
    this.data = new type(1024);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(Math.ceil(1.5 * this.length));
    this.data[this.length++] = value;
  }

  reserve(capacity: number): void {
    if (capacity <= this.data.length) return;
    const larger = new this.type(capacity);
    larger.set(this.data);
    this.data = larger;
  }

  values(): T {
    return this.data.subarray(0, this.length) as T;
  }
}
