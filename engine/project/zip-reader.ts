/** Reads zips that may be damaged or hostile: every entry is held to its stated size and checksum. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import { InputError } from '../errors';
import { PARTIAL, readAll, withFile } from './atomic';

/** An archive may unpack to this many bytes plus `MAX_EXPANSION` times its own size. */
export const FREE_EXPANSION = 2 ** 30;
export const MAX_EXPANSION = 50;
const MAX_ENTRIES = 500_000;

export interface ZipEntry {
  name: string;
  /** Where its local header is. */
  offset: number;
  packedBytes: number;
  bytes: number;
  crc: number;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

function crc32(bytes: Uint8Array, previous: number): number {
  // Node 18 has no native one.
  if (typeof zlib.crc32 === 'function') return zlib.crc32(bytes, previous);
  let crc = ~previous;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

async function readDirectory(file: string): Promise<ZipEntry[]> {
  const openZip = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
  const zip = await openZip(file, { lazyEntries: true, decodeStrings: false, validateEntrySizes: false });
  if (zip.entryCount > MAX_ENTRIES) {
    zip.close();
    throw new InputError(`${file} holds ${zip.entryCount} files, and the limit is ${MAX_ENTRIES}`);
  }
  const entries: ZipEntry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: yauzl.Entry) => {
      entries.push({
        name: String(entry.fileName),
        offset: entry.relativeOffsetOfLocalHeader,
        packedBytes: entry.compressedSize,
        bytes: entry.uncompressedSize,
        crc: entry.crc32,
      });
      zip.readEntry();
    });
    zip.readEntry();
  });
}

function readLocalHeader(
  descriptor: number,
  offset: number,
): { name: string; start: number; deflated: boolean } | undefined {
  const header = Buffer.alloc(30);
  if (!readAll(descriptor, header, offset) || header.readUInt32LE(0) !== 0x04034b50) return undefined;
  const name = Buffer.alloc(header.readUInt16LE(26));
  readAll(descriptor, name, offset + header.length);
  const start = offset + header.length + name.length + header.readUInt16LE(28);
  return { name: name.toString(), start, deflated: header.readUInt16LE(8) === 8 };
}

/** Finds the record that follows streamed data, by its signature and by its size matching the distance. */
function findDataDescriptor(descriptor: number, start: number, fileSize: number): number | undefined {
  const block = Buffer.alloc(2 ** 16 + 12);
  for (let base = start; base < fileSize; base += 2 ** 16) {
    readAll(descriptor, block.fill(0), base);
    for (let at = -1; (at = block.indexOf('PK\x07\x08', at + 1)) >= 0 && at < 2 ** 16;)
      if (block.readUInt32LE(at + 8) === (base + at - start) % 2 ** 32) return base + at;
  }
  return undefined;
}

/** A file that was cut short has lost its directory, so this walks the entries from the front. */
function salvageEntries(descriptor: number): ZipEntry[] {
  const { size } = fs.fstatSync(descriptor);
  const entries: ZipEntry[] = [];
  for (let offset = 0; entries.length < MAX_ENTRIES;) {
    const header = readLocalHeader(descriptor, offset);
    const end = header && findDataDescriptor(descriptor, header.start, size);
    if (!header || end === undefined) break;
    const record = Buffer.alloc(24);
    readAll(descriptor, record, end);
    const packedBytes = end - header.start;
    // Sizes take eight bytes in zip64, and then the next record does not start at the sixteenth.
    const zip64 = Number(record.readBigUInt64LE(8)) === packedBytes && record.readUInt32LE(16) !== 0x04034b50;
    const bytes = zip64 ? Number(record.readBigUInt64LE(16)) : record.readUInt32LE(12);
    entries.push({ name: header.name, offset, packedBytes, bytes, crc: record.readUInt32LE(4) });
    offset = end + (zip64 ? 24 : 16);
  }
  return entries;
}

export async function listZip(file: string): Promise<{ entries: ZipEntry[]; cutShort: boolean }> {
  try {
    return { entries: await readDirectory(file), cutShort: false };
  } catch (error) {
    if (error instanceof InputError) throw error;
    return { entries: withFile(file, 'r', salvageEntries), cutShort: true };
  }
}

async function* readRange(source: FileHandle, start: number, length: number): AsyncGenerator<Buffer> {
  for (let done = 0; done < length;) {
    const block = Buffer.allocUnsafe(Math.min(2 ** 20, length - done));
    const { bytesRead } = await source.read(block, 0, block.length, start + done);
    if (bytesRead === 0) return;
    done += bytesRead;
    yield block.subarray(0, bytesRead);
  }
}

/** Resolves to whether the entry was intact. Rejects only if the file system fails. */
export async function extractEntry(
  source: FileHandle,
  entry: ZipEntry,
  target: Writable,
  advance?: (bytes: number) => void,
): Promise<boolean> {
  async function* verified(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let [bytes, crc] = [0, 0];
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > entry.bytes) break;
      crc = crc32(chunk, crc);
      advance?.(chunk.length);
      yield chunk;
    }
    if (bytes !== entry.bytes || crc !== entry.crc) throw new Error('The entry is damaged.');
  }
  try {
    const header = readLocalHeader(source.fd, entry.offset);
    const packed = Readable.from(header ? readRange(source, header.start, entry.packedBytes) : [], {
      highWaterMark: 1,
    });
    if (header?.deflated)
      await pipeline(packed, zlib.createInflateRaw({ chunkSize: 2 ** 18 }), verified, target);
    else await pipeline(packed, verified, target);
    return true;
  } catch (error) {
    target.destroy();
    if ((error as NodeJS.ErrnoException).syscall) throw error;
    return false;
  }
}

/** Like `extractEntry`, to the entry's place in `folder`, where it appears only once it is whole. */
export async function unpackEntry(
  source: FileHandle,
  entry: ZipEntry,
  folder: string,
  advance?: (bytes: number) => void,
): Promise<boolean> {
  const file = path.join(folder, entry.name);
  // The entry's own name may leave no room for an ending.
  const partial = path.join(folder, randomUUID() + PARTIAL);
  const target = fs.createWriteStream(partial, { fd: fs.openSync(partial, 'w'), highWaterMark: 2 ** 22 });
  const closed = new Promise<void>((resolve) => target.once('close', resolve));
  try {
    const intact = await extractEntry(source, entry, target, advance).finally(() => closed);
    if (intact) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.renameSync(partial, file);
    }
    return intact;
  } finally {
    await fs.promises.rm(partial, { force: true });
  }
}

export const damagedEntry = (name: string): string => `${name} is damaged and was left out.`;
