/** The tag directories of a TIFF or BigTIFF file, with every offset checked. */
import { DataError, numbersFromBytes, type NumberArray, type NumberType } from './binary';

export type Tags = Map<number, NumberArray>;

const MAX_PAGES = 65_536;

/** By field type: the kind of number, its bytes, and how many make one value. A rational has two. */
const FIELD_TYPES: Record<number, [NumberType, number, number] | undefined> = {
  1: ['UInt8', 1, 1],
  2: ['UInt8', 1, 1],
  3: ['UInt16', 2, 1],
  4: ['UInt32', 4, 1],
  5: ['UInt32', 4, 2],
  16: ['UInt64', 8, 1],
};

/** Only the tags in `wanted` are read. */
export function readDirectories(bytes: Buffer, wanted: number[]): { pages: Tags[]; bigEndian: boolean } {
  const order = bytes.toString('latin1', 0, 2);
  const bigEndian = order === 'MM';
  const read = (type: NumberType, at: number, count = 1): NumberArray => {
    if (at >= bytes.length) throw new DataError('is truncated: a directory points past its end');
    return numbersFromBytes(bytes.subarray(at), type, count, bigEndian);
  };
  const [version] = bigEndian || order === 'II' ? read('UInt16', 2) : [];
  if (version !== 42 && version !== 43) throw new DataError('is not a TIFF file');
  const [pointer, pointerBytes, counter, counterBytes] =
    version === 42 ? (['UInt32', 4, 'UInt16', 2] as const) : (['UInt64', 8, 'UInt64', 8] as const);

  const pages: Tags[] = [];
  const seen = new Set<number>();
  for (let [at] = read(pointer, pointerBytes); at !== 0; [at] = read(pointer, at)) {
    if (seen.has(at) || seen.add(at).size > MAX_PAGES)
      throw new DataError(`has a loop of pages, or more than ${MAX_PAGES}`);
    const tags: Tags = new Map();
    const [entries] = read(counter, at);
    at += counterBytes;
    for (let entry = 0; entry < entries; entry++, at += 4 + 2 * pointerBytes) {
      const [tag, code] = read('UInt16', at, 2);
      const fieldType = FIELD_TYPES[code];
      if (!fieldType || !wanted.includes(tag)) continue;
      const [type, width, parts] = fieldType;
      const [count, offset] = read(pointer, at + 4, 2);
      tags.set(
        tag,
        read(type, count * parts * width <= pointerBytes ? at + 4 + pointerBytes : offset, count * parts),
      );
    }
    pages.push(tags);
  }
  return { pages, bigEndian };
}
