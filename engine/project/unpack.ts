/** The layout of a `.slipline` file, and unpacking one that may be damaged or someone else's. */
import fs from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { Writable } from 'node:stream';
import { z } from 'zod';
import { causeOf, InputError } from '../errors';
import { formatBytes } from '../format';
import { requireKnownVersion } from './case';
import { memberOf } from './json-schema';
import { measurementsSchema } from './measurements';
import { canWait, leavePending } from './pending-files';
import {
  damagedEntry,
  extractEntry,
  FREE_EXPANSION,
  listZip,
  MAX_EXPANSION,
  unpackEntry,
  type ZipEntry,
} from './zip-reader';

export const PROJECT_EXTENSION = '.slipline';
export const PROJECT_FORMAT_VERSION = 1;
export const MANIFEST = 'project.json';
export const SETUP = 'setup.json';

const runSchema = z.object({ id: z.string().regex(/^run-\d{1,9}$/), name: z.string(), created: z.string() });
export type ProjectRun = z.output<typeof runSchema>;

const linkSchema = z.object({
  /** The run, as it was named then. */
  from: z.string(),
  title: z.string(),
  created: z.string(),
  /** What the set-up was given, and on what assumptions. */
  result: z.string(),
  assumptions: z.array(z.string()),
});
/** A result of one scale that became an input of another. */
export type LinkRecord = z.output<typeof linkSchema>;

export const manifestSchema = z.object({
  format: z.literal('slipline-project'),
  formatVersion: z.number().int().min(1),
  /** Of the Slipline that saved it. */
  version: z.string(),
  runs: z.array(runSchema),
  studies: z.array(runSchema.extend({ id: z.string().regex(/^study-\d{1,9}$/) })).optional(),
  links: z.array(linkSchema).optional(),
  /** With paths from the project's root. */
  measurements: measurementsSchema.optional(),
});
export type Manifest = z.output<typeof manifestSchema>;

/** A file name that means the same on every operating system, and never a folder or a device. */
export function portableName(name: string): string {
  return name
    .replace(/[\p{Cc}<>:"/\\|?*]|[. ]$/gu, '_')
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i, '_$&');
}

/** Only these are ever unpacked. Reports are not: they are made anew, so a project carries no page to open. */
export function belongsInProject(name: string): boolean {
  if (name.split('/').some((part) => part !== portableName(part) || Buffer.byteLength(part) > 255))
    return false;
  const runFile =
    /^(runs\/run-\d{1,9}|studies\/study-\d{1,9}\/members\/\d{5})\/(fields\/)?[^/]+\.(json|csv|bin|data|pvd|vt[iup])$/;
  const studyFile = /^studies\/study-\d{1,9}(\.json|\/[^/]+\.(json|csv|inp))$/;
  return (
    name === MANIFEST ||
    name === SETUP ||
    /^data\/[0-9a-f]{12}\/[^/]+$/.test(name) ||
    runFile.test(name) ||
    studyFile.test(name)
  );
}

async function readManifest(
  file: string,
  source: FileHandle,
  entries: ZipEntry[],
): Promise<Manifest | undefined> {
  const entry = entries.find(({ name }) => name === MANIFEST);
  const chunks: Buffer[] = [];
  const collector = new Writable({ write: (chunk: Buffer, _, done) => (chunks.push(chunk), done()) });
  if (!entry || entry.bytes > 2 ** 24 || !(await extractEntry(source, entry, collector))) return undefined;
  let stored: unknown;
  try {
    stored = JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
  requireKnownVersion(memberOf(stored, 'formatVersion'), PROJECT_FORMAT_VERSION, file);
  return manifestSchema.safeParse(stored).data;
}

function requireRoom(file: string, folder: string, entries: ZipEntry[]): void {
  const total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
  const allowed = FREE_EXPANSION + MAX_EXPANSION * fs.statSync(file).size;
  const { bavail, bsize } = fs.statfsSync(folder);
  const problem = `${file} would unpack to ${formatBytes(total)}`;
  if (total > allowed)
    throw new InputError(`${problem}, more than the ${formatBytes(allowed)} allowed for its size`);
  if (total > bavail * bsize)
    throw new InputError(`${problem}, but ${folder} has ${formatBytes(bavail * bsize)} free`);
}

interface Unpacked {
  manifest?: Manifest;
  /** Names what is not intact. */
  damage: string[];
  /** The entries that are left to `PendingFiles`. */
  pending: string[];
}

/** Unpacks what is intact into an empty folder; with `smallOnly`, all but what can wait. */
export async function unpackProject(file: string, folder: string, smallOnly: boolean): Promise<Unpacked> {
  const refuse = (error: unknown): never => {
    throw error instanceof InputError ? error : new InputError(`${file} cannot be opened: ${causeOf(error)}`);
  };
  const source = await open(file).catch(refuse);
  return unpackFrom(file, source, folder, smallOnly)
    .catch(refuse)
    .finally(() => source.close());
}

async function unpackFrom(
  file: string,
  source: FileHandle,
  folder: string,
  smallOnly: boolean,
): Promise<Unpacked> {
  const stats = await source.stat();
  const listing = await listZip(file);
  const manifest = await readManifest(file, source, listing.entries);
  const files = listing.entries.filter(({ name }) => !name.endsWith('/'));
  const wanted = files.filter(({ name }) => belongsInProject(name));
  if (!manifest && wanted.every(({ name }) => name === MANIFEST)) {
    const cause = stats.size === 0 ? 'is empty' : 'is not a Slipline project, or nothing in it is intact';
    throw new InputError(`${file} ${cause}`);
  }
  fs.mkdirSync(folder, { recursive: true });
  requireRoom(file, folder, wanted);

  const damage = files
    .filter(({ name }) => !belongsInProject(name))
    .map(({ name }) => `${name} does not belong in a project and was left out.`);
  if (listing.cutShort)
    damage.push(
      `The file is cut short or its index is damaged. Nothing after ${files.at(-1)?.name} could be read.`,
    );
  if (!manifest) damage.push(`${MANIFEST} is damaged, so the names of the runs and studies are lost.`);
  const waits = ({ name }: ZipEntry): boolean => smallOnly && canWait(name);
  // A run or a study is known by its folder, even if nothing in it is intact.
  for (const name of new Set(
    wanted.map((entry) => path.join(...entry.name.split('/').slice(0, -1).slice(0, 2))),
  ))
    fs.mkdirSync(path.join(folder, name), { recursive: true });
  for (const entry of wanted.filter((entry) => entry.name !== MANIFEST && !waits(entry)))
    if (!(await unpackEntry(source, entry, folder))) damage.push(damagedEntry(entry.name));
  const pending = wanted.filter(waits);
  if (pending.length > 0) leavePending(folder, file, stats, pending);
  return { manifest, damage, pending: pending.map(({ name }) => name) };
}
