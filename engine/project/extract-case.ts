/** Takes a case out of a project, to run it in an ordinary folder. The project file is not changed. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Model } from '../declaration/model';
import { InputError } from '../errors';
import { readCheckpoint } from '../run/checkpoint';
import { hasCheckpoint, readSummary, RUN_FILES } from '../run/results';
import { RunFolder } from '../run/run-folder';
import { findModel, type Case } from './case';
import { fingerprint, overrideCase } from './case-file';
import { importFiles, storeData } from './data-files';
import { Project } from './project';

export interface Extraction {
  folder: string;
  settings: readonly string[];
  resume: boolean;
  note(message: string): void;
}

function isUnfinished(folder: string): boolean {
  try {
    return hasCheckpoint(folder) && readSummary(folder).status !== 'completed';
  } catch {
    return false;
  }
}

/** The set-up; or, to resume, the latest unfinished run, unless the folder's own checkpoint is of another case. */
async function chooseCase(
  models: readonly Model[],
  project: Project,
  { folder, settings, resume, note }: Extraction,
): Promise<Case> {
  const unfinished = resume
    ? project.runs().findLast(({ id }) => isUnfinished(project.runFolder(id)))
    : undefined;
  if (unfinished) {
    const its = overrideCase(models, project.runCase(unfinished.id), settings);
    if (!hasCheckpoint(folder)) {
      RunFolder.copy(project.runFolder(unfinished.id), folder);
      note(`Continuing the project's run "${unfinished.name}".`);
      return its;
    }
    const { parameters } = readCheckpoint(path.join(folder, RUN_FILES.checkpoint)).run;
    if (isDeepStrictEqual(parameters, await fingerprint(findModel(models, its.model), its.parameters)))
      return its;
  }
  const setup = project.setup();
  if (!setup) throw new InputError('the project has no set-up that can be run');
  return overrideCase(models, setup, settings);
}

/** The case's input files are copied to `data` in the folder, so that its case.json outlives the unpacking. */
export async function extractCase(
  models: readonly Model[],
  file: string,
  extraction: Extraction,
): Promise<Case> {
  const working = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-'));
  try {
    const { project, damage } = await Project.open(models, file, working);
    for (const problem of damage) extraction.note(`Warning: ${problem}`);
    const chosen = await chooseCase(models, project, extraction);
    return await importFiles(models, chosen, (input) =>
      storeData(path.resolve(extraction.folder, 'data'), input),
    );
  } finally {
    fs.rmSync(working, { recursive: true, force: true });
  }
}
