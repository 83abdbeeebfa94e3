/** Streams files into a zip that replaces its target only once it is whole and on the disk. */
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { open, readdir, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { finished, pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { PARTIAL } from './atomic';
import { FREE_EXPANSION } from './zip-reader';

/** Fields and checkpoints shrink little and slowly. */
const INCOMPRESSIBLE = /\.(vti|vtu|bin|png|h5|h5oina|dream3d)$/i;

const ABANDONED_AFTER_MS = 60_000;

/** Each name is asked for only when the file before it has been read. One that has vanished by then is left out. */
async function addFiles(
  zip: ZipFile,
  folder: string,
  names: Iterable<string>,
  signal: AbortSignal,
): Promise<void> {
  let deflated = 0;
  for (const name of names) {
    const handle = await open(path.join(folder, name)).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
    });
    if (!handle) continue;
    const { size, mtime } = await handle.stat();
    // Staying within the reader's allowance means that every saved project opens again, however well it shrinks.
    const compress = !INCOMPRESSIBLE.test(name) && deflated + size <= FREE_EXPANSION;
    if (compress) deflated += size;
    const stream = handle.createReadStream({ highWaterMark: 2 ** 20 });
    zip.addReadStream(stream, name, {
      mtime,
      compressionLevel: compress ? 1 : 0,
      forceZip64Format: size > 2 ** 31,
    });
    await finished(stream, { signal }).finally(() => stream.destroy());
  }
  zip.end();
}

/** Removes what saves of this file left when they were killed. One that is still being written is recent. */
async function removeAbandoned(file: string): Promise<void> {
  const { dir, base } = path.parse(path.resolve(file));
  for (const name of await readdir(dir)) {
    if (name.replace(/\.[0-9a-f]{8}\.partial$/, '/') !== `${base}/`) continue;
    if (Date.now() - (await stat(path.join(dir, name))).mtimeMs > ABANDONED_AFTER_MS)
      await rm(path.join(dir, name));
  }
}

export async function writeZip(file: string, folder: string, names: Iterable<string>): Promise<void> {
  const partial = `${file}.${randomBytes(4).toString('hex')}${PARTIAL}`;
  const zip = new ZipFile();
  const abort = new AbortController();
  const { signal } = abort;
  const written = pipeline(zip.outputStream, fs.createWriteStream(partial, { highWaterMark: 2 ** 22 }), {
    signal,
  });
  const broken = new Promise<never>((_, reject) => zip.on('error', reject));
  try {
    await Promise.race([Promise.all([written, addFiles(zip, folder, names, signal)]), broken]);
    const handle = await open(partial, 'r+');
    await handle.sync().finally(() => handle.close());
    await rename(partial, file);
    await removeAbandoned(file).catch(() => undefined);
  } catch (error) {
    abort.abort();
    await written.catch(() => undefined);
    await rm(partial, { force: true }).catch(() => undefined);
    throw error;
  }
}
