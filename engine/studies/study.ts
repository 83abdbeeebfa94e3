/** A study: a case, and a design that says what to do with it. */
import path from 'node:path';
import type { Model } from '../declaration/model';
import { InputError, type Issue } from '../errors';
import { writeJson } from '../project/atomic';
import { caseOf, draftCase, findModel, requireKnownVersion, resolveCase, type Case } from '../project/case';
import { readCase, readDocument } from '../project/case-file';
import { isRecord, mapFiles } from '../project/json-schema';
import { showValue, suggest, validate } from '../project/validation';
import { calibration } from './calibration/calibration';
import { designSchema, type Design } from './design';
import { extremeValues } from './extreme-values';
import { STUDY_FORMAT_VERSION } from './findings';
import { gridConvergence } from './grid-convergence';
import type { Method, Subject } from './method';
import { sweep } from './sweep';
import { yieldSurface } from './yield-surface';

/** In memory, file paths are absolute. */
export interface Study<D = Design> {
  formatVersion: number;
  case: Case;
  design: D;
}

/** The issues of one part of a study, with paths from the study's root. */
async function within<T>(prefix: Issue['path'], work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.issues.map(({ path: at, message }) => ({ path: [...prefix, ...at], message })),
    );
  }
}

export function mapStudyFiles<D>(
  models: readonly Model[],
  study: Study<D>,
  replace: (file: string) => string,
): Study<D> {
  const model = findModel(models, study.case.model);
  return {
    ...study,
    case: caseOf(model, mapFiles(model.schema, study.case.parameters, replace)),
    design: mapFiles(designSchema, study.design, replace),
  };
}

function filesOfStudy(models: readonly Model[], study: Study<unknown>): string[] {
  const files = new Set<string>();
  mapStudyFiles(models, study, (file) => (files.add(file), file));
  return [...files];
}

/** The study with each of its files replaced by the copy that `store` makes. */
export async function importStudyFiles<D>(
  models: readonly Model[],
  study: Study<D>,
  store: (file: string) => Promise<string>,
): Promise<Study<D>> {
  const copies = new Map<string, string>();
  for (const file of filesOfStudy(models, study)) copies.set(file, await store(file));
  return mapStudyFiles(models, study, (file) => copies.get(file) ?? file);
}

/** Reads a study without checking its parameters or design. `case` is a case, or with `follow` the name of a case file. */
export function readStudy(models: readonly Model[], file: string, follow = true): Study<unknown> {
  const keys = ['formatVersion', 'case', 'design'];
  const input = readDocument(file);
  if (!isRecord(input) || 'model' in input)
    throw new InputError(
      `a study has the keys ${keys.join(', ')}; "slipline new MODEL --study NAME" prints one`,
    );
  requireKnownVersion(input.formatVersion, STUDY_FORMAT_VERSION, 'the study');
  const problems = [
    ...Object.keys(input)
      .filter((key) => !keys.includes(key))
      .map((key) => `unknown key ${showValue(key)}; ${suggest(key, keys)}`),
    ...keys.filter((key) => input[key] === undefined).map((key) => `${key} is missing`),
  ];
  if (problems.length === 0 && input.formatVersion !== STUDY_FORMAT_VERSION)
    problems.push(`formatVersion must be ${STUDY_FORMAT_VERSION}, not ${showValue(input.formatVersion)}`);
  if (problems.length > 0) throw new InputError(problems.map((message) => ({ path: [], message })));
  const locate = (name: string): string => path.resolve(path.dirname(file), name);
  const subject =
    follow && typeof input.case === 'string' ? readCase(models, locate(input.case)) : draftCase(input.case);
  return mapStudyFiles(
    models,
    { formatVersion: STUDY_FORMAT_VERSION, case: subject, design: input.design },
    locate,
  );
}

/** Its paths are relative, so it can move together with its files. */
export function writeStudy(models: readonly Model[], study: Study<unknown>, file: string): void {
  writeJson(
    file,
    mapStudyFiles(models, study, (name) => path.relative(path.dirname(file), name).split(path.sep).join('/')),
  );
}

/** Checks a study and fills in its defaults. */
export async function resolveStudy(models: readonly Model[], draft: Study<unknown>): Promise<Study> {
  return {
    formatVersion: STUDY_FORMAT_VERSION,
    case: await within(['case'], () => resolveCase(models, draft.case)),
    design: await within(['design'], () => validate(designSchema, draft.design)),
  };
}

function methodOf(subject: Subject, design: Design): Method | Promise<Method> {
  switch (design.kind) {
    case 'calibration':
      return calibration(subject, design);
    case 'sweep':
      return sweep(subject, design);
    case 'grid-convergence':
      return gridConvergence(subject, design);
    case 'yield-surface':
      return yieldSurface(subject, design);
    case 'extreme-values':
      return extremeValues(subject, design);
  }
}

/** Whatever can refuse a study does so here, before any member runs. */
export async function planStudy(
  models: readonly Model[],
  study: Study,
): Promise<{ subject: Subject; method: Method }> {
  const model = findModel(models, study.case.model);
  const { parameters } = study.case;
  const subject = { model, parameters, plan: await within(['case'], () => model.plan(parameters)) };
  return { subject, method: await within(['design'], () => methodOf(subject, study.design)) };
}
