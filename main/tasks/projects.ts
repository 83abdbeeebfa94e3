/** Tasks on a project's working folder. */
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../engine/errors';
import { MODELS } from '../../engine/models/registry';
import { unusedFolder, writeAtomically } from '../../engine/project/atomic';
import { findModel, resolveCase } from '../../engine/project/case';
import { writeCase } from '../../engine/project/case-file';
import { importFiles, storeData } from '../../engine/project/data-files';
import { filesOf } from '../../engine/project/json-schema';
import type { KeptMeasurement } from '../../engine/project/measurements';
import { Project } from '../../engine/project/project';
import type { LinkRecord } from '../../engine/project/unpack';
import type { RunRequest } from '../../engine/run/events';
import { readSummary, RUN_FILES } from '../../engine/run/results';
import type { Draft, RunEntry } from '../ipc/data';
import { caseOfDraft, draftOf } from './drafts';
import { studyEntries } from './studies';

export interface ProjectContents {
  setup?: Draft;
  runs: RunEntry[];
  studies?: RunEntry[];
  links?: LinkRecord[];
  measurements?: KeptMeasurement[];
}

const projectIn = (folder: string): Project => new Project(MODELS, folder);

export function createProject(folder: string): void {
  Project.create(MODELS, folder);
}

/** The small files only. Gives what was found damaged. */
export async function unpackProject(file: string, folder: string): Promise<string[]> {
  return (await Project.open(MODELS, file, folder, { smallOnly: true })).damage;
}

export function projectContents(folder: string): ProjectContents {
  const project = projectIn(folder);
  const setup = project.setup();
  const runs = project.runs().map(({ id, name }): RunEntry => {
    try {
      const { model, status } = readSummary(project.runFolder(id));
      return { id, name, model, phase: status };
    } catch {
      return { id, name, model: '', phase: 'interrupted', message: 'This run has no readable results.' };
    }
  });
  return {
    setup: setup && draftOf(setup),
    runs,
    studies: studyEntries(folder),
    links: project.links(),
    measurements: project.measurements(),
  };
}

export function saveProject(folder: string, file: string): Promise<void> {
  return projectIn(folder).save(file);
}

export function importFile(folder: string, file: string): Promise<string> {
  return projectIn(folder).importFile(file);
}

export async function storeSetup(folder: string, draft: Draft): Promise<void> {
  await projectIn(folder).setSetup(caseOfDraft(draft));
}

export function storeMeasurements(folder: string, curves: KeptMeasurement[]): Promise<KeptMeasurement[]> {
  return projectIn(folder).setMeasurements(curves);
}

/** The run is named by its number and its first input file. */
export async function addRun(folder: string, draft: Draft): Promise<RunEntry> {
  const project = projectIn(folder);
  const { id } = await project.addRun('Run', caseOfDraft(draft));
  const [input] = filesOf(findModel(MODELS, draft.model).schema, draft.parameters);
  const name = `Run ${id.replace(/\D/g, '')}${input ? ` · ${path.parse(input.file).name.slice(0, 100)}` : ''}`;
  project.renameRun(id, name);
  return { id, name, model: draft.model, phase: 'starting' };
}

export function renameRun(folder: string, id: string, name: string): void {
  projectIn(folder).renameRun(id, name);
}

export function removeRun(folder: string, id: string): void {
  projectIn(folder).removeRun(id);
}

export function runRequest(folder: string, id: string): RunRequest {
  return projectIn(folder).runRequest(id);
}

export function runDraft(folder: string, id: string): Draft {
  return draftOf(projectIn(folder).runCase(id));
}

/** The set-up that answers a model's follow-up question of a run, and a name for it. */
export function followUpDraft(folder: string, id: string, value: number): { draft: Draft; name: string } {
  const project = projectIn(folder);
  const finished = resolveCase(MODELS, project.runCase(id));
  const { followUp } = findModel(MODELS, finished.model);
  if (!followUp) throw new InputError(`${finished.model} has no follow-up.`);
  const parameters = followUp.parameters(
    finished.parameters,
    value,
    path.join(project.runFolder(id), RUN_FILES.checkpoint),
  );
  return { draft: draftOf({ ...finished, parameters }), name: `${followUp.label} ${value}` };
}

/** Writes a case with copies of its input files in `data` beside it, so that the two can go to another machine. */
export async function exportCase(draft: Draft, file: string): Promise<void> {
  const data = path.join(path.dirname(file), 'data');
  const { model, parameters } = await importFiles(MODELS, resolveCase(MODELS, caseOfDraft(draft)), (input) =>
    storeData(data, input),
  );
  writeCase(findModel(MODELS, model), parameters, file, true);
}

export function exportReport(folder: string, id: string, file: string): void {
  writeAtomically(file, fs.readFileSync(projectIn(folder).report(id)));
}

/** Copies a run into a new folder in `parent`, in the form that the command line writes, and gives that folder. */
export async function exportRun(folder: string, id: string, parent: string, name: string): Promise<string> {
  const project = projectIn(folder);
  const target = unusedFolder(parent, name);
  project.report(id);
  fs.cpSync(project.runFolder(id), target, { recursive: true });
  await exportCase(runDraft(folder, id), path.join(target, 'case.json'));
  return target;
}
