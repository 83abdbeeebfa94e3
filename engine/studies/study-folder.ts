/** A study's folder: study.json, its results, and a folder for each member. */
import fs from 'node:fs';
import path from 'node:path';
import type { Model } from '../declaration/model';
import { causeOf, InputError } from '../errors';
import { csvLines } from '../formats/csv-writer';
import { writeAtomically } from '../project/atomic';
import { findModel, requireKnownVersion } from '../project/case';
import { writeCase } from '../project/case-file';
import { memberOf } from '../project/json-schema';
import { resultsSchema, STUDY_FORMAT_VERSION, type StudyResults } from './findings';
import { MEMBERS, memberFolder } from './member-folder';

export const STUDY_FILES = {
  study: 'study.json',
  results: 'results.json',
  fitted: 'fitted-case.json',
  data: 'data',
};

export function readStudyResults(folder: string): StudyResults {
  const file = path.join(folder, STUDY_FILES.results);
  let stored: unknown;
  try {
    stored = JSON.parse(fs.readFileSync(file, 'utf8'));
  } catch (error) {
    throw new InputError(`${file} cannot be read: ${causeOf(error)}`);
  }
  requireKnownVersion(memberOf(stored, 'formatVersion'), STUDY_FORMAT_VERSION, file);
  const { data } = resultsSchema.safeParse(stored);
  if (!data) throw new InputError(`${file} is damaged, or not from a Slipline study`);
  return data;
}

const namesOf = ({ tables, files, fitted }: StudyResults): string[] => [
  ...tables.map(({ name }) => `${name}.csv`),
  ...files.map(({ name }) => name),
  ...(fitted ? [STUDY_FILES.fitted] : []),
];

/** A study takes an empty folder or an earlier study's, whose findings it removes. The members stay. */
export function claimFolder(folder: string): void {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => !name.startsWith('.')) : [];
  if (names.includes(STUDY_FILES.results))
    for (const name of namesOf(readStudyResults(folder))) fs.rmSync(path.join(folder, name), { force: true });
  else if (names.length > 0 && !(names.includes(STUDY_FILES.study) && names.includes(MEMBERS)))
    throw new InputError(
      `${folder} holds ${names.slice(0, 3).join(', ')} and is not a study's folder. Choose an empty one.`,
    );
  fs.mkdirSync(folder, { recursive: true });
}

export function writeStudyResults(models: readonly Model[], folder: string, results: StudyResults): void {
  const { fitted } = results;
  // The fitted case has paths, which only a case file can keep portable.
  const stored = { ...results, fitted: fitted && { materials: fitted.materials } };
  writeAtomically(path.join(folder, STUDY_FILES.results), `${JSON.stringify(stored)}\n`);
  for (const { name, columns, rows } of results.tables)
    writeAtomically(
      path.join(folder, `${name}.csv`),
      csvLines([columns.map((column) => column.name), ...rows.map((row) => row.map((cell) => cell ?? ''))]),
    );
  for (const { name, text } of results.files) writeAtomically(path.join(folder, name), text);
  if (fitted?.parameters)
    writeCase(
      findModel(models, results.model),
      fitted.parameters,
      path.join(folder, STUDY_FILES.fitted),
      true,
    );
}

/** Removes what an earlier, larger study in the folder left. */
export function removeMembersAfter(folder: string, last: number): void {
  const members = path.join(folder, MEMBERS);
  for (const name of fs.existsSync(members) ? fs.readdirSync(members) : [])
    if (Number(name) > last) fs.rmSync(memberFolder(folder, Number(name)), { recursive: true, force: true });
}
