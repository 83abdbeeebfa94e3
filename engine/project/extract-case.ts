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
import { PendingFiles } from './pending-files';
import { Project } from './project';
import type { ProjectRun } from './unpack';

export interface Extraction {
  folder: string;
  settings: readonly string[];
  resume: boolean;
  note(message: string): void;
}

function isUnfinished(folder: string): boolean {
  try {
    return readSummary(folder).status !== 'completed';
  } catch {
    return false;
  }
}

/** The latest unfinished run that has a checkpoint. Only the runs that come into question are unpacked. */
async function findUnfinished(project: Project, pending?: PendingFiles): Promise<ProjectRun | undefined> {
  for (const run of project.runs().reverse()) {
    const folder = project.runFolder(run.id);
    if (!isUnfinished(folder)) continue;
    await pending?.need(`runs/${run.id}/`);
    if (hasCheckpoint(folder)) return run;
  }
  return undefined;
}

/** The set-up; or, to resume, the latest unfinished run, unless the folder's own checkpoint is of another case. */
async function chooseCase(
  models: readonly Model[],
  project: Project,
  pending: PendingFiles | undefined,
  { folder, settings, resume, note }: Extraction,
): Promise<Case> {
  const unfinished = resume ? await findUnfinished(project, pending) : undefined;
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
  const warn = (problems: string[]): void =>
    problems.forEach((problem) => extraction.note(`Warning: ${problem}`));
  let pending: PendingFiles | undefined;
  try {
    const { project, damage } = await Project.open(models, file, working, { smallOnly: true });
    warn(damage);
    pending = PendingFiles.of(working);
    await pending?.need('data/');
    const chosen = await chooseCase(models, project, pending, extraction);
    return await importFiles(models, chosen, (input) =>
      storeData(path.resolve(extraction.folder, 'data'), input),
    );
  } finally {
    warn(pending?.damage() ?? []);
    await pending?.close();
    fs.rmSync(working, { recursive: true, force: true });
  }
}
