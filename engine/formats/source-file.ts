/** Opening a user's file: errors that name it, size limits, progress and cancelling. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError, messageOf } from '../errors';
import { formatBytes } from '../format';

/** Larger chunks are slower: their strings no longer fit the young generation of the heap. */
const CHUNK_BYTES = 2 ** 16;

export interface ReadOptions {
  /** Cancels the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called with the fraction that is done, from 0 to 1. */
  onProgress?(fraction: number): void;
}

export function fileError(path: string, message: string, line?: number): InputError {
  return new InputError(`${path}${line === undefined ? '' : `, line ${line}`}: ${message}`);
}

function unreadable(path: string, error: unknown): InputError {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT' || code === 'ENOTDIR') return fileError(path, 'there is no such file');
  return fileError(path, `cannot be read: ${code === 'EACCES' ? 'permission denied' : messageOf(error)}`);
}

/** The size of a file that exists, is not empty and is within the limit. */
export async function requireFile(path: string, maxBytes = Infinity): Promise<number> {
  const info = await stat(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  if (!info.isFile()) throw fileError(path, `is ${info.isDirectory() ? 'a folder, ' : ''}not a file`);
  if (info.size === 0) throw fileError(path, 'the file is empty');
  if (info.size > maxBytes)
    throw fileError(
      path,
      `has ${formatBytes(info.size)}, and the limit for this kind of file is ${formatBytes(maxBytes)}`,
    );
  return info.size;
}

export async function* readChunks(
  path: string,
  { signal, onProgress }: ReadOptions = {},
): AsyncGenerator<Buffer> {
  const size = await requireFile(path);
  let done = 0;
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
      signal?.throwIfAborted();
      yield chunk as Buffer;
      done += (chunk as Buffer).length;
      onProgress?.(Math.min(done / size, 1));
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? unreadable(path, error) : error;
  }
}

export async function readBytes(path: string, maxBytes: number, options: ReadOptions = {}): Promise<Buffer> {
  const bytes = Buffer.alloc(await requireFile(path, maxBytes));
  let length = 0;
  for await (const chunk of readChunks(path, options)) length += chunk.copy(bytes, length);
  return bytes.subarray(0, length);
}

/** The first bytes of a file, for telling its format. */
export async function readHead(path: string): Promise<Buffer> {
  for await (const chunk of readChunks(path)) return chunk.subarray(0, 16_384);
  return Buffer.alloc(0);
}
