/** Writing files so that a crash leaves the old or the new one whole. */
import fs from 'node:fs';
import path from 'node:path';

/** Ends the name of a file that is still being written. */
export const PARTIAL = '.partial';

/** One system call moves at most 2 GiB. */
const CHUNK = 2 ** 28;

function* chunksOf(view: ArrayBufferView): Generator<Uint8Array> {
  for (let done = 0; done < view.byteLength; done += CHUNK)
    yield new Uint8Array(view.buffer, view.byteOffset + done, Math.min(CHUNK, view.byteLength - done));
}

/** Writes straight from the view's memory, at the file's current position. */
export function writeAll(descriptor: number, data: ArrayBufferView | string): void {
  for (const chunk of chunksOf(typeof data === 'string' ? Buffer.from(data) : data))
    for (let done = 0; done < chunk.length;) done += fs.writeSync(descriptor, chunk, done);
}

/** Fills `target` from `position` on. Returns false if the file ends first. */
export function readAll(descriptor: number, target: ArrayBufferView, position: number): boolean {
  for (const chunk of chunksOf(target)) {
    for (let done = 0; done < chunk.length;) {
      const count = fs.readSync(descriptor, chunk, done, chunk.length - done, position);
      if (count === 0) return false;
      done += count;
      position += count;
    }
  }
  return true;
}

export function withFile<T>(file: string, flags: string, use: (descriptor: number) => T): T {
  const descriptor = fs.openSync(file, flags);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** `durable` also waits for the disk, so that the file survives a power cut as well as a crash. */
export function writeAtomically(
  file: string,
  content: string | ArrayBufferView | ((descriptor: number) => void),
  { durable = false } = {},
): void {
  const partial = file + PARTIAL;
  try {
    withFile(partial, 'w', (descriptor) => {
      if (typeof content === 'function') content(descriptor);
      else writeAll(descriptor, content);
      if (durable) fs.fsyncSync(descriptor);
    });
    fs.renameSync(partial, file);
  } catch (error) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    // A failed write does not say which file it was to.
    if ((error as NodeJS.ErrnoException).syscall) (error as NodeJS.ErrnoException).path ??= file;
    throw error;
  }
}

export function writeJson(file: string, value: unknown, options?: { durable: boolean }): void {
  writeAtomically(file, `${JSON.stringify(value, null, 2)}\n`, options);
}

/** The plain files in a folder and below it, by their names from there. Links are not followed. */
export function filesUnder(folder: string): string[] {
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  return entries.flatMap((entry) => {
    if (entry.isDirectory())
      return filesUnder(path.join(folder, entry.name)).map((name) => `${entry.name}/${name}`);
    return entry.isFile() ? [entry.name] : [];
  });
}

/** Changes when the file is written or replaced. */
export const stampOf = ({ size, mtimeMs }: fs.Stats): string => `${size} ${mtimeMs}`;

/** A path in `parent` at which nothing exists. */
export function unusedFolder(parent: string, name: string): string {
  let target = path.join(parent, name);
  for (let copy = 2; fs.existsSync(target); copy++) target = path.join(parent, `${name} (${copy})`);
  return target;
}
