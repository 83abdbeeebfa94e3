import fs from 'node:fs';
import path from 'node:path';
import { Option, type Command } from 'commander';
import { LINK_TITLES, type LinkName } from '../../engine/declaration/links';
import type { Model } from '../../engine/declaration/model';
import { InputError } from '../../engine/errors';
import { linkRun } from '../../engine/links/link';
import { findModel } from '../../engine/project/case';
import { readCase, writeCase } from '../../engine/project/case-file';
import { RUN_FILES } from '../../engine/run/results';
import { naming, note, printJson } from './output';

interface LinkOptions {
  as: LinkName;
  out: string;
  case?: string;
}

async function link(
  models: readonly Model[],
  folder: string,
  { as, out, case: baseFile }: LinkOptions,
): Promise<void> {
  const { dir, name } = path.parse(path.resolve(out));
  const mapFile = path.join(dir, `${name}-grains.csv`);
  const taken = [out, ...(as === 'grains' ? [mapFile] : [])].find((file) => fs.existsSync(file));
  if (taken) throw new InputError(`${taken} exists already. Choose another name for --out.`);
  const base =
    baseFile === undefined ? undefined : await naming(baseFile, async () => readCase(models, baseFile));
  const run = {
    name: path.basename(path.resolve(folder)),
    folder,
    case: readCase(models, path.join(folder, RUN_FILES.case)),
  };
  const linked = await linkRun(models, { link: as, run, base, mapFile });
  if (base && base.model !== linked.case.model)
    note(
      `Warning: ${baseFile} is not a polycrystal's case, so the default of ${linked.case.model} was used.`,
    );
  writeCase(findModel(models, linked.case.model), linked.case.parameters, out, true);
  printJson(linked.record);
}

export function addLinkCommand(program: Command, models: readonly Model[]): void {
  program
    .command('link')
    .description("write a polycrystal's case from a run of a smaller scale, and print the assumptions")
    .argument('<run>', "a finished run's folder")
    .addOption(
      new Option('--as <link>', 'what to take from it')
        .choices(Object.keys(LINK_TITLES))
        .makeOptionMandatory(),
    )
    .requiredOption('--out <file>', 'the new case')
    .option('--case <file>', "the polycrystal's case to start from (default: polycrystal-fft's first preset)")
    .action((folder: string, options: LinkOptions) => link(models, folder, options));
}
