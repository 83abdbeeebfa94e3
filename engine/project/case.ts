/** A case: one model and its parameters. Free of Node; case-file.ts reads and writes the files. */
import type { Model } from '../declaration/model';
import { InputError, type Issue } from '../errors';
import { isRecord, jsonSchemaOf } from './json-schema';
import { showValue, suggest, validate } from './validation';

export const CASE_FORMAT_VERSION = 1;

/** In memory, file paths are absolute. */
export interface Case {
  formatVersion: number;
  model: string;
  parameters: unknown;
}

/** Entry `n` rewrites a case of format version `n` as version `n + 1`. */
const MIGRATIONS: Record<number, (old: Case) => Case> = {};

export function findModel(models: readonly Model[], id: string): Model {
  const model = models.find((candidate) => candidate.id === id);
  if (model) return model;
  const ids = models.map((candidate) => candidate.id);
  throw new InputError(`unknown model ${showValue(id)}; ${suggest(id, ids)}`);
}

export function caseOf(model: Model, parameters: unknown): Case {
  return { formatVersion: CASE_FORMAT_VERSION, model: model.id, parameters };
}

/** A preset with every default filled in. Without a name, the model's default. */
export function presetCase(model: Model, name = model.presets[0].name): Case {
  const preset = model.presets.find((candidate) => candidate.name === name);
  if (preset) return caseOf(model, validate(model.schema, preset.parameters));
  const names = model.presets.map((candidate) => candidate.name);
  throw new InputError(`${model.id} has no preset ${showValue(name)}; ${suggest(name, names)}`);
}

/** Refuses a stored file from a later Slipline. `what` names the file. */
export function requireKnownVersion(version: unknown, latest: number, what: string): void {
  if (typeof version !== 'number' || version <= latest) return;
  throw new InputError(
    `${what} has formatVersion ${version}, from a newer Slipline; this one reads up to version ${latest}. Update Slipline to open it.`,
  );
}

/** Checks all but the parameters, and migrates them to the current format. */
export function draftCase(input: unknown): Case {
  const keys = ['formatVersion', 'model', 'parameters'];
  if (!isRecord(input))
    throw new InputError(`a case has the keys ${keys.join(', ')}, but this is ${showValue(input)}`);
  const { formatVersion, model, parameters = {} } = input;
  requireKnownVersion(formatVersion, CASE_FORMAT_VERSION, 'the case');

  const issues: Issue[] = Object.keys(input)
    .filter((key) => !keys.includes(key) && key !== '$schema')
    .map((key) => ({ path: [], message: `unknown key ${showValue(key)}; ${suggest(key, keys)}` }));
  const refuse = (key: string, rule: string): void => {
    const found = input[key] === undefined ? 'but is missing' : `not ${showValue(input[key])}`;
    issues.push({ path: [], message: `${key} must be ${rule}, ${found}` });
  };
  if (!Number.isInteger(formatVersion) || (formatVersion as number) < 1)
    refuse('formatVersion', String(CASE_FORMAT_VERSION));
  if (typeof model !== 'string') refuse('model', 'the id of a model');
  if (issues.length > 0) throw new InputError(issues);

  let draft = { formatVersion, model, parameters } as Case;
  while (draft.formatVersion < CASE_FORMAT_VERSION) draft = MIGRATIONS[draft.formatVersion](draft);
  return draft;
}

/** Checks a case and fills in its defaults. Throws one `InputError` with every issue. */
export function resolveCase(models: readonly Model[], input: unknown): Case {
  const draft = draftCase(input);
  const model = findModel(models, draft.model);
  return caseOf(model, validate(model.schema, draft.parameters));
}

/** The JSON Schema of a whole case file, for editors and scripts. */
export function caseSchema(model: Model): Record<string, unknown> {
  const { $schema, ...parameters } = jsonSchemaOf(model.schema) as Record<string, unknown>;
  return {
    $schema,
    title: model.title,
    description: model.summary,
    type: 'object',
    properties: {
      $schema: { type: 'string' },
      formatVersion: { type: 'integer', const: CASE_FORMAT_VERSION },
      model: { type: 'string', const: model.id },
      parameters,
    },
    required: ['formatVersion', 'model'],
    additionalProperties: false,
  };
}
