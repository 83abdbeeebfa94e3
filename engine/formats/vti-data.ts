/** The values of a VTK XML array: ASCII, inline base64 or appended; plain or in zlib, LZ4 or LZMA blocks. */
import { setImmediate } from 'node:timers/promises';
import {
  byteWidth,
  DataError,
  NUMBER_TYPES,
  numbersFromBytes,
  numbersFromText,
  type NumberArray,
  type NumberType,
} from './binary';
import { decodeLz4, decodeXz, inflate } from './decompress';
import { MAX_BINARY_BYTES } from './limits';
import type { XmlElement } from './xml-tree';

type Decompressor = (bytes: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;

const DECOMPRESSORS = new Map<string, Decompressor>([
  ['vtkZLibDataCompressor', inflate],
  ['vtkLZ4DataCompressor', decodeLz4],
  ['vtkLZMADataCompressor', decodeXz],
]);

/** Header and data may be encoded together or apart, so padding can come in the middle. */
function decodeBase64(text: Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let at = 0; at < text.length;) {
    const padding = text.indexOf('=', at);
    const end = padding < 0 ? text.length : padding;
    let held = '';
    // In pieces, because the whole may be longer than a string can be.
    for (; at < end; at = Math.min(end, at + 2 ** 24)) {
      const piece = held + text.toString('latin1', at, Math.min(end, at + 2 ** 24)).replace(/\s+/g, '');
      const whole = piece.length - (piece.length % 4);
      parts.push(Buffer.from(piece.slice(0, whole), 'base64'));
      held = piece.slice(whole);
    }
    parts.push(Buffer.from(held, 'base64'));
    at = end + 1;
  }
  return Buffer.concat(parts);
}

function storedBytes(root: XmlElement, array: XmlElement): Buffer {
  const { format, offset } = array.attributes;
  if (format === 'binary') return decodeBase64(Buffer.concat(array.content));
  if (format !== 'appended') throw new DataError(`has the unknown format "${format}"`);
  const appended = root.children.find(({ name }) => name === 'AppendedData');
  const start = appended?.content[0]?.indexOf('_') ?? -1;
  if (!appended || start < 0 || !(Number(offset) >= 0))
    throw new DataError('points to appended data that are not there');
  const bytes = appended.content[0].subarray(start + 1 + Number(offset));
  if (appended.attributes.encoding === 'raw') return bytes;
  const end = bytes.indexOf('<');
  return decodeBase64(end < 0 ? bytes : bytes.subarray(0, end));
}

/** The array's plain bytes. `expected` is their number, or for strings `undefined`. */
async function plainBytes(
  root: XmlElement,
  array: XmlElement,
  expected?: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const stored = storedBytes(root, array);
  const { header_type, byte_order, compressor } = root.attributes;
  const headerType = header_type === 'UInt64' ? 'UInt64' : 'UInt32';
  const header = (count: number): NumberArray => {
    if (stored.length < count * byteWidth(headerType)) throw new DataError('is truncated within its header');
    return numbersFromBytes(stored, headerType, count, byte_order === 'BigEndian');
  };
  const requireSize = (size: number): void => {
    if (expected === undefined ? size > 2 ** 20 : size !== expected)
      throw new DataError(`announces ${size} bytes, but the grid needs ${expected ?? 'far fewer'}`);
    if (size > MAX_BINARY_BYTES) throw new DataError('is larger than the limit of 2 GiB for one array');
  };
  if (!compressor) {
    const [size] = header(1);
    requireSize(size);
    return stored.subarray(byteWidth(headerType), byteWidth(headerType) + size);
  }
  const decompress = DECOMPRESSORS.get(compressor);
  if (!decompress) throw new DataError(`uses the unknown compressor ${compressor}`);
  const [blocks, blockSize, lastSize] = header(3);
  const size = blocks === 0 ? 0 : (blocks - 1) * blockSize + (lastSize || blockSize);
  requireSize(size);
  const lengths = header(3 + blocks).subarray(3);
  const output = new Uint8Array(size);
  let at = (3 + blocks) * byteWidth(headerType);
  for (let block = 0; block < blocks; at += lengths[block++]) {
    if (at + lengths[block] > stored.length)
      throw new DataError(`is truncated in block ${block + 1} of ${blocks}`);
    const start = block * blockSize;
    const length = block < blocks - 1 ? blockSize : size - start;
    output.set(await decompress(stored.subarray(at, at + lengths[block]), length), start);
    if (block % 64 === 63) await setImmediate();
    signal?.throwIfAborted();
  }
  return output;
}

export async function readVtiNumbers(
  root: XmlElement,
  array: XmlElement,
  count: number,
  signal?: AbortSignal,
): Promise<NumberArray> {
  const { type = '', format } = array.attributes;
  if (format === 'ascii') {
    const text = Buffer.concat(array.content);
    const { values, end } = numbersFromText(text, count);
    if (text.subarray(end).some((byte) => byte > 32))
      throw new DataError(`has more than the ${count} values that the grid needs`);
    return values;
  }
  if (!Object.hasOwn(NUMBER_TYPES, type))
    throw new DataError(`has the type "${type}", which is not a number`);
  const bytes = await plainBytes(root, array, count * byteWidth(type as NumberType), signal);
  return numbersFromBytes(bytes, type as NumberType, count, root.attributes.byte_order === 'BigEndian');
}

/** Strings end in a zero byte. The ASCII format lists the bytes' values. */
export async function readVtiStrings(root: XmlElement, array: XmlElement): Promise<string[]> {
  const bytes =
    array.attributes.format === 'ascii'
      ? Buffer.concat(array.content).toString().trim().split(/\s+/).map(Number)
      : await plainBytes(root, array);
  return Buffer.from(bytes).toString().split('\0').slice(0, -1);
}
