/** Tasks on models and their set-ups. */
import path from 'node:path';
import type { LinkName } from '../../engine/declaration/links';
import type { Preview, UserFiles } from '../../engine/declaration/model';
import type { Json } from '../../engine/declaration/solver';
import { InputError } from '../../engine/errors';
import { geometryOfPath } from '../../engine/formats/read-map';
import { extensionOf } from '../../engine/formats/detect';
import { readText } from '../../engine/formats/text';
import { CannotSimulate } from '../../engine/microstructure/import';
import { MODELS } from '../../engine/models/registry';
import { findModel, presetCase, type Case } from '../../engine/project/case';
import { readCase } from '../../engine/project/case-file';
import { importFiles } from '../../engine/project/data-files';
import { filesOf, jsonSchemaOf, memberOf } from '../../engine/project/json-schema';
import { Project } from '../../engine/project/project';
import { validate } from '../../engine/project/validation';
import { studiesOnOffer, type StudyOffer } from '../../engine/studies/starting-designs';
import type { Draft, ModelCard, Verdict } from '../ipc/data';
import { caseOfDraft, draftOf } from './drafts';

export function listModels(): ModelCard[] {
  return MODELS.map(
    ({
      id,
      title,
      question,
      summary,
      citation,
      presets,
      adoptFiles,
      followUp,
      links = {},
      studies = [],
    }) => ({
      ...{ id, title, question, summary, citation },
      presets: presets.map(({ parameters, ...preset }) => preset),
      studies: studies.map(({ name, title: study, description }) => ({ name, title: study, description })),
      links: Object.keys(links) as LinkName[],
      followUp: followUp && { title: followUp.title, label: followUp.label, help: followUp.help },
      adoptsFiles: Boolean(adoptFiles),
    }),
  );
}

export function studyOffers(id: string): StudyOffer[] {
  return studiesOnOffer(findModel(MODELS, id));
}

export function modelSchema(id: string): object {
  return jsonSchemaOf(findModel(MODELS, id).schema);
}

export function presetDraft(id: string, preset?: string): Draft {
  return draftOf(presetCase(findModel(MODELS, id), preset));
}

/** With `plan`, also reads the set-up's files and checks it against this machine. */
export async function check(id: string, parameters: Json, plan: boolean): Promise<Verdict> {
  const model = findModel(MODELS, id);
  try {
    const valid = validate(model.schema, parameters);
    if (!plan) return { issues: [] };
    const { estimate, facts, warnings, preview } = await model.plan(valid);
    return { issues: [], plan: { estimate, facts, warnings, hasPreview: Boolean(preview) } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The user knows a file by its name, not by where the project keeps its copy.
    const shorten = (message: string): string =>
      filesOf(model.schema, parameters).reduce(
        (text, { file }) => text.replaceAll(file, path.basename(file)),
        message,
      );
    return { issues: error.issues.map((issue) => ({ ...issue, message: shorten(issue.message) })) };
  }
}

export async function previewPlan(id: string, parameters: Json): Promise<Preview> {
  const model = findModel(MODELS, id);
  return (await model.plan(validate(model.schema, parameters))).preview?.() ?? {};
}

/** Cases and DAMASK's material and load files can all be YAML, so their keys tell them apart. */
async function roleOf(file: string): Promise<keyof UserFiles | 'case'> {
  if (!/\.(json|ya?ml)$/i.test(file)) return 'microstructure';
  const text = await readText(file);
  if (/\.json$/i.test(file) || /\bformatVersion\b/.test(text)) return 'case';
  return /\bloadstep\b/.test(text) ? 'load' : 'material';
}

/** Keeps the top-level fields of a set-up that are valid, and takes the default preset's for the others. */
function repaired(base: Draft): unknown {
  const model = findModel(MODELS, base.model);
  const preset = presetCase(model).parameters as Record<string, unknown>;
  const issues = model.schema.safeParse(base.parameters).error?.issues ?? [];
  const replaced = issues.map(({ path: [key] }) => [key, preset[String(key)]]);
  return (
    model.schema.safeParse({ ...(base.parameters as object), ...Object.fromEntries(replaced) }).data ?? preset
  );
}

/** A set-up around the user's files, which are copied into the project in `folder`. */
export async function importDraft(folder: string, files: string[], base?: Draft): Promise<Draft> {
  const project = new Project(MODELS, folder);
  const keep = (imported: Case): Promise<Case> =>
    importFiles(MODELS, imported, (file) => project.importFile(file));
  const roles: UserFiles = {};
  // An Oxford map is two files, and its header leads to its data.
  for (const file of files.filter((name) => !/\.crc$/i.test(name) || files.length === 1)) {
    const role = await roleOf(file);
    if (role === 'case') return draftOf(await keep(readCase(MODELS, file)));
    if (roles[role]) throw new InputError(`Bring one ${role} file at a time.`);
    roles[role] = file;
  }
  const extension = extensionOf(roles.microstructure ?? '');
  const specialists = MODELS.filter(({ adoptsExtensions }) => adoptsExtensions?.includes(extension));
  const adopters =
    specialists.length > 0
      ? specialists
      : MODELS.filter(({ adoptFiles, adoptsExtensions }) => adoptFiles && !adoptsExtensions);
  const model = adopters.find(({ id }) => id === base?.model) ?? adopters[0];
  if (!model?.adoptFiles) throw new InputError('No model can use these files.');
  const start = base?.model === model.id ? repaired(base) : presetCase(model).parameters;
  const { parameters, notes } = await model.adoptFiles(start, roles).catch(async (error: unknown) => {
    // A map that can be read but not simulated still opens: the wizard shows it, with the reason.
    const [key] =
      Object.entries(jsonSchemaOf(model.schema).properties ?? {}).find(
        ([, field]) => memberOf(field, 'editor') === 'microstructure',
      ) ?? [];
    if (!(error instanceof CannotSimulate) || !roles.microstructure || !key) throw error;
    const geometry = await geometryOfPath(roles.microstructure);
    return { parameters: { ...(start as object), [key]: geometry }, notes: [] };
  });
  const adopted = await keep(caseOfDraft({ model: model.id, parameters: parameters as Json }));
  return draftOf(adopted, notes);
}
