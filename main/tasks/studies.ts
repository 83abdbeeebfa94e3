/** Tasks on the studies of the project in `folder`. */
import path from 'node:path';
import type { Json } from '../../engine/declaration/solver';
import { InputError, messageOf } from '../../engine/errors';
import { MODELS } from '../../engine/models/registry';
import { unusedFolder } from '../../engine/project/atomic';
import { findModel, resolveCase } from '../../engine/project/case';
import { filesOf, jsonSchemaOf } from '../../engine/project/json-schema';
import { Project } from '../../engine/project/project';
import type { ProjectRun } from '../../engine/project/unpack';
import { designSchema } from '../../engine/studies/design';
import type { StudyRequest } from '../../engine/studies/driver';
import { STUDY_FORMAT_VERSION } from '../../engine/studies/findings';
import { ProjectStudies } from '../../engine/studies/in-project';
import { numericParameters } from '../../engine/studies/parameters';
import { startingStudy, studiesOnOffer } from '../../engine/studies/starting-designs';
import { planStudy, resolveStudy, type Study } from '../../engine/studies/study';
import type { Draft, RunEntry, StudyContents, StudyDraft, StudyVerdict } from '../ipc/data';
import { caseOfDraft, draftOf } from './drafts';

const studiesIn = (folder: string): ProjectStudies => new ProjectStudies(MODELS, new Project(MODELS, folder));

const studyOfDraft = ({ design, ...draft }: StudyDraft): Study<unknown> => ({
  formatVersion: STUDY_FORMAT_VERSION,
  case: caseOfDraft(draft),
  design,
});

function entryOf(studies: ProjectStudies, { id, name }: ProjectRun): RunEntry {
  try {
    return { id, name, model: studies.study(id).case.model, phase: studies.results(id)?.status ?? 'draft' };
  } catch (error) {
    return { id, name, model: '', phase: 'interrupted', message: messageOf(error) };
  }
}

export function studyEntries(folder: string): RunEntry[] {
  return new Project(MODELS, folder).studies().map((entry) => entryOf(studiesIn(folder), entry));
}

export function designJsonSchema(): object {
  return jsonSchemaOf(designSchema);
}

/** A ready study brings its own case; any other is of the set-up. */
export async function createStudy(folder: string, setup: Draft, name: string): Promise<RunEntry> {
  const model = findModel(MODELS, setup.model);
  const offer = studiesOnOffer(model).find((found) => found.name === name);
  const study = startingStudy(
    model,
    name,
    offer?.ready ? undefined : resolveCase(MODELS, caseOfDraft(setup)),
  );
  const studies = studiesIn(folder);
  const entry = await studies.add(name, study);
  const title = `${offer?.title} ${entry.id.replace(/\D/g, '')}`;
  studies.rename(entry.id, title);
  return entryOf(studies, { ...entry, name: title });
}

export async function studyContents(folder: string, id: string): Promise<StudyContents> {
  const studies = studiesIn(folder);
  const { case: subject, design } = studies.study(id);
  const { model, parameters } = draftOf(subject);
  let results;
  try {
    results = studies.results(id);
  } catch {
    // The study's entry says why, and running it again remakes its results from its members.
  }
  return {
    draft: { model, parameters, design: design as Json },
    results,
    outdated: await studies.isOutdated(id),
  };
}

export async function checkStudy(draft: StudyDraft): Promise<StudyVerdict> {
  const model = findModel(MODELS, draft.model);
  const known = { parameters: numericParameters(model, draft.parameters), results: model.outputs.scalars };
  try {
    const { subject, method } = await planStudy(MODELS, await resolveStudy(MODELS, studyOfDraft(draft)));
    const { facts, warnings = [], members } = method;
    const { estimate, facts: setup } = subject.plan;
    return {
      ...known,
      issues: [],
      plan: {
        facts,
        setup,
        warnings,
        members: Array.isArray(members) ? members.length : undefined,
        estimate,
        preview: method.preview,
      },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const files = [...filesOf(designSchema, draft.design), ...filesOf(model.schema, draft.parameters)];
    const shorten = (message: string): string =>
      files.reduce((text, { file }) => text.replaceAll(file, path.basename(file)), message);
    return { ...known, issues: error.issues.map((issue) => ({ ...issue, message: shorten(issue.message) })) };
  }
}

export function storeStudy(folder: string, id: string, draft: StudyDraft): Promise<void> {
  return studiesIn(folder).update(id, studyOfDraft(draft));
}

export function studyRequest(folder: string, id: string): StudyRequest {
  return studiesIn(folder).request(id);
}

export function renameStudy(folder: string, id: string, name: string): void {
  studiesIn(folder).rename(id, name);
}

export function removeStudy(folder: string, id: string): void {
  studiesIn(folder).remove(id);
}

export function studySetup(folder: string, id: string, member: number | 'fitted'): Draft {
  const studies = studiesIn(folder);
  return draftOf(member === 'fitted' ? studies.fittedCase(id) : studies.memberCase(id, member));
}

export async function memberAsRun(
  folder: string,
  id: string,
  member: number,
  name: string,
): Promise<RunEntry> {
  const studies = studiesIn(folder);
  const run = await studies.memberAsRun(id, member, name);
  return { id: run.id, name, model: studies.memberCase(id, member).model, phase: 'completed' };
}

/** Into a new folder in `parent`, which it gives. */
export async function exportStudy(folder: string, id: string, parent: string, name: string): Promise<string> {
  const target = unusedFolder(parent, name);
  await studiesIn(folder).exportTo(id, target);
  return target;
}

export async function importStudy(folder: string, source: string): Promise<RunEntry> {
  return entryOf(studiesIn(folder), await studiesIn(folder).importFrom(source));
}
