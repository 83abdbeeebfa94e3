/** Everything that can refuse a run, done before the solver is allocated. */
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { defaultThreadCount } from '../compute/machine';
import type { Model, Plan } from '../declaration/model';
import { causeOf, InputError } from '../errors';
import { findModel, resolveCase } from '../project/case';
import { fingerprint, readCase, writeCase } from '../project/case-file';
import { memberOf, type Path } from '../project/json-schema';
import { showValue } from '../project/validation';
import { requireBackend } from './backend';
import { readCheckpoint, type Checkpoint, type RunMark } from './checkpoint';
import type { RunRequest } from './events';
import { hasCheckpoint, RUN_FILES } from './results';
import { RunFolder } from './run-folder';

export const MAX_THREADS = 256;

export interface PreparedRun {
  model: Model;
  parameters: unknown;
  plan: Plan;
  threads: number;
  /** See `fingerprint`. */
  identity: unknown;
  folder: RunFolder;
  checkpoint?: Checkpoint;
  brief: boolean;
}

function differences(before: unknown, now: unknown, at: Path): { path: Path; message: string }[] {
  if (before === now) return [];
  if (typeof before === 'object' && typeof now === 'object' && before && now) {
    const keys = new Set([...Object.keys(before), ...Object.keys(now)]);
    return [...keys].flatMap((key) => differences(memberOf(before, key), memberOf(now, key), [...at, key]));
  }
  const show = (value: unknown): string => (value === undefined ? 'absent' : showValue(value));
  const change = [before, now].every((value) => String(value).startsWith('sha256:'))
    ? "the file's contents have changed since the checkpoint"
    : `it was ${show(before)} at the checkpoint and is now ${show(now)}`;
  return [{ path: at, message: `cannot resume: ${change}` }];
}

function requireSameCase(mark: RunMark, model: Model, identity: unknown): void {
  if (mark.model !== model.id)
    throw new InputError(`cannot resume: the checkpoint is of ${mark.model}, and the case of ${model.id}`);
  const issues = differences(mark.parameters, identity, []);
  if (issues.length > 0) throw new InputError(issues);
}

export async function prepareRun(models: readonly Model[], request: RunRequest): Promise<PreparedRun> {
  const resolved = resolveCase(models, request.case);
  const model = findModel(models, resolved.model);
  const threads = request.threads ?? defaultThreadCount();
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw new InputError(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}`);

  const target = path.resolve(request.folder);
  const identity = await fingerprint(model, resolved.parameters);
  const resuming = request.resume && hasCheckpoint(target);
  const checkpoint = resuming ? readCheckpoint(path.join(target, RUN_FILES.checkpoint)) : undefined;
  if (checkpoint) requireSameCase(checkpoint.run, model, identity);
  const { brief = false } = request;
  const whole = await model.plan(resolved.parameters);
  const plan = brief ? { ...whole, outputs: { ...whole.outputs, fields: [], layers: [] } } : whole;
  requireBackend(model, plan, request.backend);

  const caseFile = path.join(target, RUN_FILES.case);
  const holdsThisCase = (): boolean => {
    try {
      return isDeepStrictEqual(readCase(models, caseFile), resolved);
    } catch {
      return false;
    }
  };
  try {
    const folder = checkpoint
      ? RunFolder.rewind(target, checkpoint.run)
      : RunFolder.create(target, plan, holdsThisCase);
    if (!folder.index.keptCase) writeCase(model, resolved.parameters, caseFile, request.relativePaths);
    return { model, parameters: resolved.parameters, plan, threads, identity, folder, checkpoint, brief };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`cannot write to ${target}: ${causeOf(error)}`);
  }
}
