/** Reads a run's folder: finished, running or killed. Rows and fields are read only when asked for. */
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { CORNER_COUNT, type Layer } from '../declaration/layers';
import type { Plan } from '../declaration/model';
import type { Dataset, Outputs } from '../declaration/outputs';
import { fieldsToDraw } from '../display/field-colours';
import { causeOf, InputError } from '../errors';
import { requireKnownVersion } from '../project/case';
import { memberOf } from '../project/json-schema';
import type { Frame, RunSummary } from './events';
import { readFrameField, readFrameLayer } from './frames';

export const RUN_FORMAT_VERSION = 1;

export const RUN_FILES = {
  index: 'run.json',
  summary: 'summary.json',
  case: 'case.json',
  checkpoint: 'checkpoint.bin',
  timeSeries: 'fields.pvd',
  report: 'report.html',
};

/** run.json: what the folder holds. */
export interface RunIndex {
  format: 'slipline-run';
  formatVersion: number;
  outputs: Outputs;
  facts: Plan['facts'];
  frames: Frame[];
  /** Set when case.json is the user's own file, which is never replaced. */
  keptCase?: boolean;
}

export interface RunResults extends Pick<RunIndex, 'outputs' | 'facts' | 'frames'> {
  summary: RunSummary;
}

// A folder may come from someone else's project, so names that become paths are checked.
const quantity = z.looseObject({ name: z.string(), label: z.string(), unit: z.string() });
const rows = z.looseObject({
  name: z.string().regex(/^\w[\w.-]*$/),
  label: z.string(),
  columns: z.array(quantity),
  plots: z.array(z.looseObject({ title: z.string(), x: z.string(), y: z.array(z.string()) })),
});
const layer = z.looseObject({
  name: z.string().regex(/^[\w-]+$/),
  label: z.string(),
  shape: z.enum(Object.keys(CORNER_COUNT)),
  fields: z.array(quantity),
});
const count = z.number().int().min(0);
const grid = z.looseObject({
  kind: z.literal('grid'),
  size: z.tuple([count, count, count]),
  spacing: z.tuple([z.number(), z.number(), z.number()]),
  origin: z.tuple([z.number(), z.number(), z.number()]).optional(),
  lengthUnit: z.string(),
});
const indexSchema = z.looseObject({
  format: z.literal('slipline-run'),
  outputs: z.looseObject({
    scalars: z.array(quantity),
    series: z.array(rows),
    tables: z.array(rows),
    fields: z.array(quantity),
    layers: z.array(layer).optional(),
    files: z.array(z.looseObject({ name: z.string().regex(/^\w[\w-]*\.\w+$/) })).optional(),
  }),
  facts: z.array(z.object({ label: z.string(), value: z.string() })),
  frames: z.array(z.object({ index: count, step: count, time: z.number(), domain: grid })),
});
const summarySchema = z.looseObject({
  model: z.string(),
  status: z.enum(['completed', 'stopped', 'failed']),
  message: z.string().optional(),
  scalars: z.record(z.string(), z.object({ value: z.number(), unit: z.string() })),
  seconds: z.number(),
  threads: count,
  backend: z.enum(['cpu', 'gpu']),
  version: z.string(),
  step: count,
  steps: count,
  warnings: z.array(z.string()),
});

function readStored(file: string, schema: z.ZodType): unknown {
  let stored: unknown;
  try {
    stored = JSON.parse(fs.readFileSync(file, 'utf8'));
  } catch (error) {
    throw new InputError(`${file} cannot be read: ${causeOf(error)}`);
  }
  requireKnownVersion(memberOf(stored, 'formatVersion'), RUN_FORMAT_VERSION, file);
  if (!schema.safeParse(stored).success)
    throw new InputError(`${file} is damaged, or not from a Slipline run`);
  return stored;
}

export function readIndex(folder: string): RunIndex {
  return readStored(path.join(folder, RUN_FILES.index), indexSchema) as RunIndex;
}

export function readSummary(folder: string): RunSummary {
  return readStored(path.join(folder, RUN_FILES.summary), summarySchema) as RunSummary;
}

export function hasCheckpoint(folder: string): boolean {
  return fs.existsSync(path.join(folder, RUN_FILES.checkpoint));
}

/** Stands in for a summary that damage has taken, so that the rest of the run can be shown. */
function lostSummary(frames: Frame[]): RunSummary {
  const step = frames.at(-1)?.step ?? 0;
  const warnings = [`${RUN_FILES.summary} is missing, so it is not known how this run ended.`];
  return {
    model: '',
    status: 'stopped',
    scalars: {},
    seconds: 0,
    threads: 0,
    backend: 'cpu',
    version: '',
    step,
    steps: step,
    warnings,
  };
}

export function readResults(folder: string): RunResults {
  const { outputs, facts, frames } = readIndex(folder);
  const summary = fs.existsSync(path.join(folder, RUN_FILES.summary))
    ? readSummary(folder)
    : lostSummary(frames);
  return { summary, outputs, facts, frames };
}

/** The rows of a series or table, without a last line that was only half written. */
export function readRows(folder: string, name: string): number[][] {
  const { series, tables } = readIndex(folder).outputs;
  if (![...series, ...tables].some((output) => output.name === name))
    throw new InputError(`this run has no series or table "${name}"`);
  const file = path.join(folder, `${name}.csv`);
  if (!fs.existsSync(file)) return [];
  const lines = fs.readFileSync(file, 'utf8').split('\n').slice(1, -1);
  return lines.map((line) => line.split(',').map(Number));
}

export function readLayers(folder: string, frameIndex: number): Layer[] {
  const { outputs, frames } = readIndex(folder);
  if (!frames[frameIndex]) throw new InputError(`this run has no frame ${frameIndex}`);
  return (outputs.layers ?? []).map((output) => readFrameLayer(folder, frames[frameIndex], output));
}

/** One field of one frame, followed by `phase` if its colours need it. With `z`, only that layer of cells. */
export function readField(folder: string, frameIndex: number, name: string, z?: number): Dataset {
  const { outputs, frames } = readIndex(folder);
  const frame = frames[frameIndex];
  const fields = fieldsToDraw(outputs.fields, name);
  if (!frame || fields.length === 0)
    throw new InputError(`this run has no field "${name}" in frame ${frameIndex}`);
  return {
    domain:
      z === undefined
        ? frame.domain
        : { ...frame.domain, size: [frame.domain.size[0], frame.domain.size[1], 1] },
    fields: fields.map((output) => ({ output, values: readFrameField(folder, frame, output, z) })),
  };
}
