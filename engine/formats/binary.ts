/** Arrays of numbers in binary or as text, for the voxel formats. */
import { parseNumber, quoted } from './numbers';

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** The data are damaged. The reader that catches this adds the file and the place. */
export class DataError extends Error {
  constructor(
    message: string,
    /** Lines from the start of the data to the fault. */
    readonly lineOffset = 0,
  ) {
    super(message);
  }
}

export const NUMBER_TYPES = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: BigInt64Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
};
export type NumberType = keyof typeof NUMBER_TYPES;

export function byteWidth(type: NumberType): number {
  return NUMBER_TYPES[type].BYTES_PER_ELEMENT;
}

export function withoutBigInts(values: NumberArray | BigInt64Array | BigUint64Array): NumberArray {
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array)) return values;
  return new Float64Array(values.length).map((_, index) => Number(values[index]));
}

export function numbersFromBytes(
  bytes: Uint8Array,
  type: NumberType,
  count: number,
  bigEndian: boolean,
): NumberArray {
  const width = byteWidth(type);
  if (bytes.length < count * width)
    throw new DataError(`is truncated: it has ${Math.floor(bytes.length / width)} of ${count} values`);
  const values = new NUMBER_TYPES[type](count);
  const view = Buffer.from(values.buffer);
  view.set(bytes.subarray(0, view.length));
  if (bigEndian && width === 2) view.swap16();
  if (bigEndian && width === 4) view.swap32();
  if (bigEndian && width === 8) view.swap64();
  return withoutBigInts(values);
}

/** Reads `count` numbers separated by white space. `end` is the offset after the last. */
export function numbersFromText(bytes: Buffer, count: number): { values: Float64Array; end: number } {
  // Each number takes two bytes or more, so a false count cannot cause a large allocation.
  const values = new Float64Array(Math.min(count, bytes.length));
  let at = 0;
  let lines = 0;
  for (let index = 0; index < count; index++) {
    for (; at < bytes.length && bytes[at] <= 32; at++) if (bytes[at] === 10) lines++;
    if (at === bytes.length) throw new DataError(`is truncated: it has ${index} of ${count} values`, lines);
    const start = at;
    let whole = 0;
    for (; at < bytes.length && bytes[at] > 32; at++)
      whole = bytes[at] >= 48 && bytes[at] <= 57 ? 10 * whole + bytes[at] - 48 : NaN;
    const token = whole < 1e15 ? '' : bytes.toString('utf8', start, Math.min(at, start + 400));
    const value = token ? parseNumber(token) : whole;
    if (value === undefined)
      throw new DataError(`has ${quoted(token)} in place of value ${index + 1} of ${count}`, lines);
    values[index] = value;
  }
  return { values, end: at };
}
