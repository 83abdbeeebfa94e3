/** The commands that describe models: `models`, `new` and `schema`. */
import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import type { Model, UserFiles } from '../../engine/declaration/model';
import { InputError } from '../../engine/errors';
import { caseOf, caseSchema, findModel, presetCase, type Case } from '../../engine/project/case';
import { validate } from '../../engine/project/validation';
import { startingStudy } from '../../engine/studies/starting-designs';
import { aligned, note, print, printJson } from './output';

async function newCase(model: Model, { preset, ...given }: UserFiles & { preset?: string }): Promise<Case> {
  const start = presetCase(model, preset);
  const files = Object.entries(given).map(([role, file]) => [role, path.resolve(file)]);
  if (files.length === 0) return start;
  if (!model.adoptFiles) throw new InputError(`${model.id} takes no --${files[0][0]} file`);
  for (const [role, file] of files)
    if (!fs.existsSync(file)) throw new InputError(`--${role}: ${file}: there is no such file`);
  const { parameters, notes } = await model.adoptFiles(
    start.parameters,
    Object.fromEntries(files) as UserFiles,
  );
  for (const text of notes) note(text);
  return caseOf(model, validate(model.schema, parameters));
}

export function addModelCommands(program: Command, models: readonly Model[]): void {
  program
    .command('models')
    .description('list the models and their presets')
    .option('--json', 'print JSON')
    .action(({ json }: { json?: boolean }) => {
      const list = models.map(({ id, title, family, presets }) => ({
        id,
        title,
        family,
        presets: presets.map(({ name }) => name),
      }));
      if (json) return printJson(list);
      const rows = list.map(({ id, title, family, presets }) => [id, title, family, presets.join(', ')]);
      print(aligned([['Model', 'Title', 'Family', 'Presets'], ...rows]));
    });

  program
    .command('new')
    .description('print a complete case, or a study of it, as JSON')
    .argument('<model>', 'an id from `slipline models`')
    .option('--preset <name>', 'start from this preset instead of the first')
    .option('--microstructure <file>', 'an EBSD map or a voxel grid')
    .option('--material <file>', "DAMASK's material.yaml")
    .option('--load <file>', 'a DAMASK load file')
    .option('--study <name>', 'print a study of the case: calibration, sweep, grid-convergence, …')
    .action(async (id: string, { study, ...options }: UserFiles & { preset?: string; study?: string }) => {
      const model = findModel(models, id);
      const subject = await newCase(model, options);
      const chosen = Object.keys(options).length > 0;
      printJson(study === undefined ? subject : startingStudy(model, study, chosen ? subject : undefined));
    });

  program
    .command('schema')
    .description("print the JSON Schema of a model's cases, with units and help")
    .argument('<model>', 'an id from `slipline models`')
    .action((id: string) => printJson(caseSchema(findModel(models, id))));
}
