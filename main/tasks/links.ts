import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { LinkName } from '../../engine/declaration/links';
import { linkRun } from '../../engine/links/link';
import { MODELS } from '../../engine/models/registry';
import { importFiles } from '../../engine/project/data-files';
import { Project } from '../../engine/project/project';
import type { LinkRecord } from '../../engine/project/unpack';
import type { Draft } from '../ipc/data';
import { caseOfDraft, draftOf } from './drafts';

/** Gives the set-up that a run leads to, and records the link in the project. */
export async function linkedSetup(
  folder: string,
  id: string,
  name: string,
  link: LinkName,
  base?: Draft,
): Promise<{ draft: Draft; links: LinkRecord[] }> {
  const project = new Project(MODELS, folder);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-'));
  try {
    const run = { name, folder: project.runFolder(id), case: project.runCase(id) };
    const linked = await linkRun(MODELS, {
      link,
      run,
      base: base && caseOfDraft(base),
      mapFile: path.join(scratch, `grains-of-${id}.csv`),
    });
    const kept = await importFiles(MODELS, linked.case, (file) => project.importFile(file));
    project.amend({ links: [...project.links(), linked.record] });
    return { draft: draftOf(kept, linked.record.assumptions), links: project.links() };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
