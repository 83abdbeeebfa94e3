/** checkpoint.bin: a signature, the length of a JSON header, the header, then the solver's arrays end to end. */
import fs from 'node:fs';
import { z } from 'zod';
import type { Json, SavedState, SolverState } from '../declaration/solver';
import { InputError } from '../errors';
import { readAll, withFile, writeAll, writeAtomically } from '../project/atomic';
import { requireKnownVersion } from '../project/case';
import { isRecord } from '../project/json-schema';

const FORMAT_VERSION = 1;
const SIGNATURE = 'SLIPCKPT';
const PREAMBLE_BYTES = 12;

const count = z.number().int().min(0);

const markSchema = z.object({
  model: z.string(),
  /** See `fingerprint`. */
  parameters: z.unknown(),
  step: count,
  seconds: z.number(),
  /** How much of the folder belongs to this state. */
  seriesBytes: z.record(z.string(), count),
  frames: count,
  warnings: z.array(z.string()),
});
export type RunMark = z.output<typeof markSchema>;

const headerSchema = z.object({
  run: markSchema,
  values: z.unknown(),
  arrays: z.array(z.object({ name: z.string(), bytes: count })),
});

export interface Checkpoint {
  run: RunMark;
  state: SavedState;
}

/** JSON has no infinities, NaN or −0, and a solver's state must come back exactly. */
function spellNumber(_key: string, value: unknown): unknown {
  if (Object.is(value, -0)) return { $number: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function readNumber(_key: string, value: unknown): unknown {
  return isRecord(value) && typeof value.$number === 'string' ? Number(value.$number) : value;
}

export function writeCheckpoint(file: string, run: RunMark, { values, arrays }: SolverState): void {
  const sizes = Object.entries(arrays).map(([name, view]) => ({ name, bytes: view.byteLength }));
  const header = JSON.stringify({ formatVersion: FORMAT_VERSION, run, values, arrays: sizes }, spellNumber);
  const write = (descriptor: number): void => {
    writeAll(descriptor, SIGNATURE);
    writeAll(descriptor, Uint32Array.of(Buffer.byteLength(header)));
    writeAll(descriptor, header);
    for (const view of Object.values(arrays)) writeAll(descriptor, view);
  };
  writeAtomically(file, write, { durable: true });
}

/** Reads the header. The arrays stay on disk until the solver asks for them. */
export function readCheckpoint(file: string): Checkpoint {
  const damaged = (cause: string): InputError =>
    new InputError(`cannot resume: ${file} is damaged: ${cause}`);
  const { size } = fs.statSync(file);
  const text = withFile(file, 'r', (descriptor) => {
    const preamble = Buffer.alloc(PREAMBLE_BYTES);
    if (!readAll(descriptor, preamble, 0) || preamble.toString('latin1', 0, 8) !== SIGNATURE)
      throw damaged('it does not start as a checkpoint does');
    const bytes = Buffer.alloc(Math.min(size, preamble.readUInt32LE(8)));
    if (!readAll(descriptor, bytes, PREAMBLE_BYTES)) throw damaged('it is cut short');
    return bytes;
  });
  let stored: unknown;
  try {
    stored = JSON.parse(text.toString(), readNumber);
  } catch {
    throw damaged('its header is not JSON');
  }
  if (isRecord(stored)) requireKnownVersion(stored.formatVersion, FORMAT_VERSION, file);
  const header = headerSchema.safeParse(stored).data;
  if (!header) throw damaged('its header is incomplete');

  let end = PREAMBLE_BYTES + text.length;
  const places = new Map<string, { start: number; bytes: number }>();
  for (const { name, bytes } of header.arrays) {
    places.set(name, { start: end, bytes });
    end += bytes;
  }
  if (end !== size) throw damaged(`it has ${size} bytes instead of ${end}`);
  const placeOf = (name: string): { start: number; bytes: number } => {
    const place = places.get(name);
    if (!place) throw damaged(`it lacks the array ${name}`);
    return place;
  };
  const state: SavedState = {
    values: header.values as Json,
    byteLength: (name) => placeOf(name).bytes,
    readInto(name, target) {
      const { start, bytes } = placeOf(name);
      if (
        bytes !== target.byteLength ||
        !withFile(file, 'r', (descriptor) => readAll(descriptor, target, start))
      )
        throw damaged(`the array ${name} does not fit this set-up`);
    },
  };
  return { run: header.run, state };
}
