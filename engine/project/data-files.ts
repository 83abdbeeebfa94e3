/** Copies of a case's input files, kept by their contents. */
import fs from 'node:fs';
import path from 'node:path';
import type { Model } from '../declaration/model';
import { causeOf, InputError } from '../errors';
import { PARTIAL } from './atomic';
import { findModel, type Case } from './case';
import { digestOf, withCompanions } from './case-file';
import { filesOf, mapFiles } from './json-schema';
import { portableName } from './unpack';

/** Copies a file and its companions into `data`, once for equal contents, and gives its new path. */
export async function storeData(data: string, file: string): Promise<string> {
  try {
    const folder = path.join(data, (await digestOf(file)).slice(0, 12));
    const targetOf = (source: string): string => path.join(folder, portableName(path.basename(source)));
    fs.mkdirSync(folder, { recursive: true });
    for (const source of withCompanions(file).filter((part) => !fs.existsSync(targetOf(part)))) {
      await fs.promises.copyFile(source, targetOf(source) + PARTIAL);
      fs.renameSync(targetOf(source) + PARTIAL, targetOf(source));
    }
    return targetOf(file);
  } catch (error) {
    throw new InputError(`${file} cannot be imported: ${causeOf(error)}`);
  }
}

/** The case with each of its files replaced by the copy that `store` makes. */
export async function importFiles(
  models: readonly Model[],
  draft: Case,
  store: (file: string) => Promise<string>,
): Promise<Case> {
  const { schema } = findModel(models, draft.model);
  const copies = new Map<string, string>();
  for (const { file } of filesOf(schema, draft.parameters)) copies.set(file, await store(file));
  return { ...draft, parameters: mapFiles(schema, draft.parameters, (file) => copies.get(file) ?? file) };
}
