/**
 * The large files of a project that is already on show. They are listed in its working folder until all are
 * unpacked, so that the unpacking can go on after a crash.
 */
import fs from 'node:fs';
import { open, rm, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { causeOf } from '../errors';
import { sum } from '../numerics/statistics';
import { stampOf, writeAtomically } from './atomic';
import { damagedEntry, unpackEntry, type ZipEntry } from './zip-reader';

const LIST = 'pending.json';

interface PendingList {
  file: string;
  /** Tells a file that has changed from one that was damaged all along. */
  stamp: string;
  entries: ZipEntry[];
}

/** Frames, checkpoints, imported files and the members of studies. */
export function canWait(name: string): boolean {
  return /^data\/|^runs\/[^/]+\/(fields\/|checkpoint\.bin$)|^studies\/[^/]+\/members\//.test(name);
}

export function leavePending(folder: string, file: string, stats: fs.Stats, entries: ZipEntry[]): void {
  const list: PendingList = { file: path.resolve(file), stamp: stampOf(stats), entries };
  writeAtomically(path.join(folder, LIST), JSON.stringify(list), { durable: true });
}

export const hasPending = (folder: string): boolean => fs.existsSync(path.join(folder, LIST));

function someOf(names: string[]): string {
  return names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more files` : '');
}

export class PendingFiles {
  private readonly jobs = new Map<ZipEntry, Promise<void>>();
  private readonly damaged: string[] = [];
  /** The names of intact entries that could not be unpacked, by the cause. */
  private readonly lost = new Map<string, string[]>();
  private readonly closing = new AbortController();
  /** It is held open, so that it can be moved, deleted or replaced meanwhile. */
  private readonly source: Promise<FileHandle>;
  private readonly totalBytes: number;
  private doneBytes = 0;

  private constructor(
    private readonly folder: string,
    private readonly list: PendingList,
  ) {
    this.totalBytes = sum(list.entries.map(({ bytes }) => bytes));
    this.source = open(list.file);
    this.source.catch(() => undefined);
  }

  /** Undefined if the working folder is complete. End with `finish` or `close`. */
  static of(folder: string): PendingFiles | undefined {
    if (!hasPending(folder)) return undefined;
    return new PendingFiles(
      folder,
      JSON.parse(fs.readFileSync(path.join(folder, LIST), 'utf8')) as PendingList,
    );
  }

  get fraction(): number {
    return this.doneBytes / (this.totalBytes || 1);
  }

  /** Unpacks the files whose names start with `prefix`, beside whatever else is being unpacked. */
  async need(prefix: string): Promise<void> {
    for (const entry of this.list.entries.filter(({ name }) => name.startsWith(prefix))) {
      this.closing.signal.throwIfAborted();
      if (!this.jobs.has(entry)) this.jobs.set(entry, this.unpack(entry));
      await this.jobs.get(entry);
    }
    this.closing.signal.throwIfAborted();
  }

  /** Unpacks all the rest, and names what is missing. */
  async finish(): Promise<string[]> {
    await this.need('');
    await rm(path.join(this.folder, LIST), { force: true });
    await this.release();
    return this.damage();
  }

  /** Stops unpacking. Whoever waits for a file is refused. */
  async close(): Promise<void> {
    this.closing.abort(new Error('The project was closed.'));
    await Promise.all(this.jobs.values());
    await this.release();
  }

  /** Of what has been asked for so far. */
  damage(): string[] {
    const lost = [...this.lost].map(
      ([cause, names]) => `${someOf(names)} could not be unpacked from ${this.list.file}: ${cause}.`,
    );
    return [...this.damaged.map(damagedEntry), ...lost];
  }

  private async unpack(entry: ZipEntry): Promise<void> {
    const lose = (cause: string): void => {
      if (!this.lost.has(cause)) this.lost.set(cause, []);
      this.lost.get(cause)?.push(entry.name);
    };
    const advance = (bytes: number): void => {
      this.closing.signal.throwIfAborted();
      this.doneBytes += bytes;
    };
    try {
      if (fs.existsSync(path.join(this.folder, entry.name))) return advance(entry.bytes);
      const source = await this.source;
      if (await unpackEntry(source, entry, this.folder, advance)) return;
      if (stampOf(await source.stat()) === this.list.stamp) this.damaged.push(entry.name);
      else lose('the file has changed since it was opened');
    } catch (error) {
      lose(causeOf(error));
    }
  }

  private release(): Promise<void> {
    return this.source.then((source) => source.close()).catch(() => undefined);
  }
}
