/** A member's folder: a run folder, and the order that it was made to. Any process that sees it can run it. */
import fs from 'node:fs';
import path from 'node:path';
import type { Model } from '../declaration/model';
import { InputError, messageOf } from '../errors';
import { writeAtomically } from '../project/atomic';
import { caseOf, findModel, type Case } from '../project/case';
import { mapFiles } from '../project/json-schema';
import type { RunHandle } from '../run/events';
import { readIndex, readRows, readSummary, RUN_FILES } from '../run/results';
import { startRun } from '../run/runner';
import type { Member } from './method';

export const MEMBERS = 'members';
const ORDER = 'member.json';
/** Holds the cause when a member could not start, or its process died. */
const FAILURE = 'failure.json';

/** `data` is the folder of the study's input files. */
export interface Job {
  number: number;
  folder: string;
  data: string;
}

/** Its files are named from the data folder, so an order stays the same when the study moves. */
interface Order extends Case {
  keepFields: boolean;
}

export const memberFolder = (study: string, number: number): string =>
  path.join(study, MEMBERS, String(number).padStart(5, '0'));

const readIfThere = (file: string): string | undefined =>
  fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;

/** What the folder holds stays only if it was made to the very same order. */
export function placeOrder(
  { folder, data }: Job,
  model: Model,
  parameters: unknown,
  keepFields: boolean,
): void {
  const named = mapFiles(model.schema, parameters, (file, at) => {
    const name = path.relative(data, file).split(path.sep).join('/');
    if (!/^[0-9a-f]{12}\/[^/]+$/.test(name))
      throw new InputError([{ path: at, message: 'a study cannot vary a file' }]);
    return name;
  });
  const text = `${JSON.stringify({ ...caseOf(model, named), keepFields } satisfies Order)}\n`;
  if (readIfThere(path.join(folder, ORDER)) === text) return;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  writeAtomically(path.join(folder, ORDER), text);
}

export function readOrder(models: readonly Model[], { folder, data }: Job): Order {
  const order = JSON.parse(fs.readFileSync(path.join(folder, ORDER), 'utf8')) as Order;
  return {
    ...order,
    parameters: mapFiles(findModel(models, order.model).schema, order.parameters, (name) =>
      path.resolve(data, name),
    ),
  };
}

export function recordFailure({ folder }: Job, message: string): void {
  writeAtomically(path.join(folder, FAILURE), JSON.stringify(message));
}

/** Lets a failed member run again, from its last checkpoint. */
export function forgetFailure({ folder }: Job): void {
  for (const name of [FAILURE, RUN_FILES.summary]) fs.rmSync(path.join(folder, name), { force: true });
}

/** How the member ended; undefined if it has not, or if its files are damaged. */
export function outcomeOf({ folder }: Job): Pick<Member, 'status' | 'message' | 'results'> | undefined {
  try {
    const failure = readIfThere(path.join(folder, FAILURE));
    if (failure) return { status: 'failed', message: String(JSON.parse(failure)) };
    const { status, message, scalars, warnings } = readSummary(folder);
    if (status !== 'completed') return status === 'failed' ? { status, message } : undefined;
    const { outputs } = readIndex(folder);
    if (outputs.series.some(({ name }) => !fs.existsSync(path.join(folder, `${name}.csv`)))) return undefined;
    const values = Object.fromEntries(Object.entries(scalars).map(([name, { value }]) => [name, value]));
    return {
      status,
      results: { outputs, scalars: values, warnings, rows: (name) => readRows(folder, name) },
    };
  } catch {
    return undefined;
  }
}

/** Always on the CPU, whose results do not depend on the machine or the threads. It goes on from its checkpoint. */
export function startMember(
  models: readonly Model[],
  job: Job,
  threads?: number,
): Pick<RunHandle, 'stop'> & { finished: Promise<void> } {
  const { keepFields, ...member } = readOrder(models, job);
  const run = startRun(models, {
    case: member,
    folder: job.folder,
    threads,
    backend: 'cpu',
    resume: true,
    relativePaths: true,
    brief: !keepFields,
  });
  return {
    stop: run.stop,
    finished: run.finished.then(
      () => undefined,
      (error: unknown) => recordFailure(job, messageOf(error)),
    ),
  };
}
