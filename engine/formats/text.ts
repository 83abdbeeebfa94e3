/** The one place that turns a user's file into text: byte-order marks, UTF-16, legacy code pages, any line ends. */
import { isAscii } from 'node:buffer';
import { InputError } from '../errors';
import { MAX_BINARY_BYTES } from './limits';
import { readBytes, readChunks, type ReadOptions } from './source-file';

const MAX_TEXT_BYTES = 64 * 2 ** 20;
const MAX_LINE_LENGTH = 2 ** 20;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** By the byte-order mark or, without one, by the zero bytes that ASCII characters have in UTF-16. */
function detectEncoding(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(head.length, 1024) >> 1;
  const zeros = [0, 0];
  for (let i = 0; i < 2 * pairs; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] > 0.7 * pairs && zeros[0] < 0.1 * pairs) return 'utf-16le';
  if (zeros[0] > 0.7 * pairs && zeros[1] < 0.1 * pairs) return 'utf-16be';
  return 'utf-8';
}

/** How many bytes at the end start a UTF-8 character without completing it. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

type ChunkDecoder = (chunk: Uint8Array, last: boolean) => string;

/** What is not valid UTF-8 is read as Windows-1252. Numbers and keywords are the same in every legacy code page. */
function narrowDecoder(): ChunkDecoder {
  const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let held: Uint8Array = new Uint8Array(0);
  return (chunk, last) => {
    // Much the fastest way, and what nearly every chunk of a map is.
    if (held.length === 0 && isAscii(chunk))
      return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1');
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const end = bytes.length - (last ? 0 : unfinishedBytes(bytes));
    held = Uint8Array.from(bytes.subarray(end));
    try {
      return utf8.decode(bytes.subarray(0, end));
    } catch {
      return new TextDecoder('windows-1252').decode(bytes.subarray(0, end), { stream: true });
    }
  };
}

/** Decodes successive chunks of one file, and turns every kind of line end into `\n`. */
function textDecoder(head: Uint8Array): ChunkDecoder {
  const encoding = detectEncoding(head);
  const wide = encoding === 'utf-8' ? undefined : new TextDecoder(encoding);
  const decode: ChunkDecoder = wide
    ? (chunk, last) => wide.decode(chunk, { stream: !last })
    : narrowDecoder();
  let held = '';
  let first = true;
  return (chunk, last) => {
    let text = held + decode(chunk, last);
    if (first) text = text.replace(/^(\uFEFF|ï»¿)+/, '');
    first = false;
    held = !last && text.endsWith('\r') ? '\r' : '';
    if (held) text = text.slice(0, -1);
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  };
}

/** The text of a whole file, without a byte-order mark and with `\n` for every line end. */
export function decodeText(bytes: Uint8Array): string {
  return textDecoder(bytes)(bytes, true);
}

function requireText(path: string, text: string): string {
  if (text.includes('\0'))
    throw new InputError(`${path}: holds binary data, or text in an encoding other than UTF-8 and UTF-16`);
  return text;
}

/** Reads a small text file. A missing, empty, binary or oversized one is an `InputError` that names it. */
export async function readText(path: string, maxBytes = MAX_TEXT_BYTES): Promise<string> {
  const text = requireText(path, decodeText(await readBytes(path, maxBytes)));
  if (text.trim() === '') throw new InputError(`${path}: the file is empty`);
  return text;
}

/** Reads a format that mixes text with binary data. A file that an editor saved as UTF-16 becomes UTF-8. */
export async function readMixedBytes(path: string, options?: ReadOptions): Promise<Buffer> {
  const bytes = await readBytes(path, MAX_BINARY_BYTES, options);
  const head = bytes.subarray(0, 64);
  const oldMacLineEnds = head.includes(13) && !bytes.includes(10);
  if (detectEncoding(head) !== 'utf-8' || oldMacLineEnds) return Buffer.from(decodeText(bytes));
  return head.toString('latin1').startsWith('ï»¿') ? bytes.subarray(3) : bytes;
}

/** Streams a text file of any size, in pieces that may end anywhere in a line. */
async function* readTextChunks(path: string, options: ReadOptions = {}): AsyncGenerator<string> {
  let decode: ChunkDecoder | undefined;
  for await (const chunk of readChunks(path, options)) {
    decode ??= textDecoder(chunk);
    yield requireText(path, decode(chunk, false));
  }
  yield decode?.(new Uint8Array(0), true) ?? '';
}

/** Streams a text file by lines, numbered from 1. Tells whether the last line had its line end. */
export async function forEachLine(
  path: string,
  visit: (line: string, number: number) => void,
  options: ReadOptions = {},
): Promise<{ lines: number; terminated: boolean }> {
  let lines = 0;
  let rest = '';
  for await (const chunk of readTextChunks(path, options)) {
    const text = rest + chunk;
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      visit(text.slice(start, end), ++lines);
      start = end + 1;
    }
    rest = text.slice(start);
    if (rest.length > MAX_LINE_LENGTH)
      throw new InputError(`${path}, line ${lines + 1}: is longer than ${MAX_LINE_LENGTH} characters`);
  }
  // Some Windows tools end a file with Ctrl-Z.
  if (rest !== '' && rest !== '\x1a') visit(rest, ++lines);
  return { lines, terminated: rest === '' };
}
