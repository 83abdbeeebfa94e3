/** Cases as JSON or YAML files, and the input files that they name. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { parseDocument } from 'yaml';
import type { Model } from '../declaration/model';
import { causeOf, InputError, messageOf } from '../errors';
import { formatBytes } from '../format';
import { decodeText } from '../formats/text';
import { writeJson } from './atomic';
import { caseOf, draftCase, findModel, type Case } from './case';
import { filesOf, mapFiles } from './json-schema';
import { applyOverrides } from './overrides';
import { validate } from './validation';

const MAX_DOCUMENT_BYTES = 2 ** 24;

function readSmallText(file: string): string {
  try {
    const { size } = fs.statSync(file);
    if (size > MAX_DOCUMENT_BYTES)
      throw new Error(`it has ${formatBytes(size)}, and the limit is ${formatBytes(MAX_DOCUMENT_BYTES)}`);
    return decodeText(fs.readFileSync(file));
  } catch (error) {
    throw new InputError(`${file}: cannot be read: ${causeOf(error)}`);
  }
}

/** JSON is a subset of YAML, so one parser reads both, finds repeated keys and gives the line of an error. */
export function readDocument(file: string): unknown {
  const text = readSmallText(file);
  if (text.trim() === '') throw new InputError(`${file}: the file is empty`);
  if (text.includes('\0')) throw new InputError(`${file}: this is a binary file, not JSON or YAML text`);
  const document = parseDocument(text, { schema: /\.json$/i.test(file) ? 'json' : 'core', merge: true });
  const [error] = document.errors;
  if (error) {
    const cause = error.message
      .split(/ at line \d+/)[0]
      .replace(/^Unresolved plain scalar (.*)/s, '$1 is not a JSON value')
      .replace(/flow map/i, 'the object')
      .replace(/flow sequence/i, 'the list')
      .replace('in block collection must be sufficiently indented and end', 'must end');
    throw new InputError(`${file}, line ${error.linePos?.[0].line ?? 1}: syntax error: ${cause}`);
  }
  try {
    const value: unknown = document.toJS({ maxAliasCount: 1000 });
    // Throws on an alias that contains itself.
    JSON.stringify(value);
    return value;
  } catch (error) {
    throw new InputError(`${file}: its aliases cannot be expanded: ${messageOf(error).split('\n')[0]}`);
  }
}

/** Applies `--set` settings, whose files are relative to the working directory, then checks the case. */
export function overrideCase(models: readonly Model[], draft: Case, settings: readonly string[]): Case {
  const model = findModel(models, draft.model);
  const parameters = applyOverrides(model.schema, draft.parameters, settings, (file) => path.resolve(file));
  return caseOf(model, validate(model.schema, parameters));
}

/** Reads and checks a case. Its defaults are filled in and its paths are absolute. */
export function readCase(models: readonly Model[], file: string, settings: readonly string[] = []): Case {
  const draft = draftCase(readDocument(file));
  const { schema } = findModel(models, draft.model);
  const parameters = mapFiles(schema, draft.parameters, (name) => path.resolve(path.dirname(file), name));
  return overrideCase(models, { ...draft, parameters }, settings);
}

/** With `relativePaths` the case can move together with its input files, also to another operating system. */
export function writeCase(model: Model, parameters: unknown, file: string, relativePaths = false): void {
  const relative = (name: string): string =>
    path.relative(path.dirname(file), name).split(path.sep).join('/');
  writeJson(file, caseOf(model, relativePaths ? mapFiles(model.schema, parameters, relative) : parameters));
}

/** A file and those that are read with it: an Oxford `.cpr` header and its `.crc` data are one map. */
export function withCompanions(file: string): string[] {
  const { dir, name, ext } = path.parse(file);
  const other = { '.cpr': '.crc', '.crc': '.cpr' }[ext.toLowerCase()];
  if (!other) return [file];
  const companions = fs
    .readdirSync(dir)
    .filter((entry) => entry.toLowerCase() === name.toLowerCase() + other);
  return [file, ...companions.map((entry) => path.join(dir, entry))];
}

/** The SHA-256 of an input file and its companions. */
export async function digestOf(file: string): Promise<string> {
  const hash = createHash('sha256');
  for (const part of withCompanions(file))
    for await (const chunk of fs.createReadStream(part, { highWaterMark: 2 ** 20 }))
      hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** Parameters with each path replaced by its file's digest: equal for equal set-ups, wherever their files lie. */
export async function fingerprint(model: Model, parameters: unknown): Promise<unknown> {
  const digests = new Map<string, string>();
  for (const { file, path: field } of filesOf(model.schema, parameters)) {
    const digest = await digestOf(file).catch((error: unknown) => {
      throw new InputError([{ path: field, message: `${file} cannot be read: ${causeOf(error)}` }]);
    });
    digests.set(file, `sha256:${digest}`);
  }
  return mapFiles(model.schema, parameters, (file) => digests.get(file) ?? file);
}
