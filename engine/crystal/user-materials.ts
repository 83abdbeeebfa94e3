/** The user's own materials: one JSON file each, in a folder that the caller gives. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { causeOf, InputError, messageOf } from '../errors';
import { writeJson } from '../project/atomic';
import { requireKnownVersion } from '../project/case';
import { readDocument } from '../project/case-file';
import { memberOf } from '../project/json-schema';
import { validate } from '../project/validation';
import { materialSchema, type Material } from './material';

const FORMAT_VERSION = 1;

export interface UserMaterial {
  id: string;
  material: Material;
}

function fileOf(folder: string, id: string): string {
  if (id !== path.basename(id) || /^\.|[\\:]/.test(id))
    throw new InputError(`"${id}" is not the id of a material`);
  return path.join(folder, `${id}.json`);
}

export const materialFile = (material: unknown): object => ({ formatVersion: FORMAT_VERSION, material });

/** Sorted by name. A file that cannot be used is left alone and named in `problems`. */
export function listUserMaterials(folder: string): { materials: UserMaterial[]; problems: string[] } {
  const materials: UserMaterial[] = [];
  const problems: string[] = [];
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  for (const name of names.filter((candidate) => candidate.endsWith('.json'))) {
    try {
      const stored = readDocument(path.join(folder, name));
      requireKnownVersion(memberOf(stored, 'formatVersion'), FORMAT_VERSION, 'it');
      materials.push({
        id: path.basename(name, '.json'),
        material: validate(materialSchema, memberOf(stored, 'material')),
      });
    } catch (error) {
      problems.push(`The material file ${name} was skipped: ${messageOf(error)}`);
    }
  }
  return { materials: materials.sort((a, b) => a.material.name.localeCompare(b.material.name)), problems };
}

/** Adds a material, or with an `id` replaces that one. Throws `InputError` if it is invalid. */
export function saveUserMaterial(folder: string, input: unknown, id: string = randomUUID()): UserMaterial {
  const material = validate(materialSchema, input);
  const file = fileOf(folder, id);
  try {
    fs.mkdirSync(folder, { recursive: true });
    writeJson(file, materialFile(material), { durable: true });
  } catch (error) {
    throw new InputError(`cannot save the material in ${folder}: ${causeOf(error)}`);
  }
  return { id, material };
}

export function removeUserMaterial(folder: string, id: string): void {
  fs.rmSync(fileOf(folder, id), { force: true });
}
