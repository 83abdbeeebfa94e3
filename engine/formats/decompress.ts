/** Decompressors that stop at the size which the container announced, so that a small file cannot fill the memory. */
import { inflateSync } from 'node:zlib';
import { DataError } from './binary';

const damaged = (): DataError =>
  new DataError('has compressed data that are damaged or not of the stated size');

export function inflate(bytes: Uint8Array, size: number): Uint8Array {
  let output: Uint8Array;
  try {
    output = inflateSync(bytes, { maxOutputLength: Math.max(size, 1) });
  } catch {
    throw damaged();
  }
  if (output.length !== size) throw damaged();
  return output;
}

/** The output of a Lempel–Ziv decoder: runs of literal bytes, and copies of what is already there. */
class Window {
  readonly bytes: Uint8Array;
  private length = 0;

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
  }

  literal(input: Uint8Array, at: number, count: number): void {
    if (!(at + count <= input.length && this.length + count <= this.bytes.length)) throw damaged();
    this.bytes.set(input.subarray(at, at + count), this.length);
    this.length += count;
  }

  match(distance: number, count: number): void {
    if (!(distance > 0 && distance <= this.length && this.length + count <= this.bytes.length))
      throw damaged();
    for (let i = 0; i < count; i++, this.length++)
      this.bytes[this.length] = this.bytes[this.length - distance];
  }

  finish(): Uint8Array {
    if (this.length !== this.bytes.length) throw damaged();
    return this.bytes;
  }
}

/** A bare LZ4 block, as VTK stores it. */
export function decodeLz4(input: Uint8Array, size: number): Uint8Array {
  const window = new Window(size);
  let at = 0;
  const extended = (nibble: number): number => {
    let count = nibble;
    for (let more = nibble === 15; more; more = input[at++] === 255) count += input[at];
    return count;
  };
  while (at < input.length) {
    const token = input[at++];
    const literals = extended(token >> 4);
    window.literal(input, at, literals);
    at += literals;
    if (at === input.length) break;
    const distance = input[at++] + 256 * input[at++];
    window.match(distance, extended(token & 15) + 4);
  }
  return window.finish();
}

export async function decodeXz(input: Uint8Array, size: number): Promise<Uint8Array> {
  const { XzReadableStream } = await import('xz-decompress');
  const window = new Window(size);
  try {
    const reader = new XzReadableStream(new Blob([Uint8Array.from(input)]).stream()).getReader();
    for (let part = await reader.read(); !part.done; part = await reader.read())
      window.literal(part.value, 0, part.value.length);
  } catch {
    throw damaged();
  }
  return window.finish();
}
