import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { readResults } from '../run/results';
import { startRun } from '../run/runner';
import { diffusionModel } from '../testing/diffusion-model';
import { reproducibleFiles, scratch } from '../testing/scratch';
import { withFile } from './atomic';
import { caseOf } from './case';
import { PendingFiles } from './pending-files';
import { Project } from './project';

const GIB = 2 ** 30;

async function digestOf(file) {
  const hash = createHash('sha1');
  await pipeline(fs.createReadStream(file, { highWaterMark: 2 ** 22 }), hash);
  return hash.digest('hex');
}

test('a project with one file of over 4 GiB is saved and opened, in little memory', async () => {
  const at = scratch();
  const models = [diffusionModel];
  const project = Project.create(models, at('work'));
  for (const name of ['Large', 'Stored beyond it']) {
    const { id } = await project.addRun(name, caseOf(diffusionModel, {}));
    await startRun(models, project.runRequest(id)).finished;
  }
  const checkpoint = (of) => `${of.runFolder('run-1')}/checkpoint.bin`;
  withFile(checkpoint(project), 'r+', (descriptor) => {
    for (let place = GIB / 4; place < 4.3 * GIB; place += GIB / 4)
      fs.writeSync(descriptor, randomBytes(4096), 0, 4096, place);
  });
  await project.save(at('large.slipline'));
  expect(fs.statSync(at('large.slipline')).size).toBeGreaterThan(4 * GIB);

  const { project: opened, damage } = await Project.open(models, at('large.slipline'), at('opened'), {
    smallOnly: true,
  });
  expect(fs.existsSync(checkpoint(opened))).toBe(false);
  expect(readResults(opened.runFolder('run-2'))).toEqual(readResults(project.runFolder('run-2')));
  expect([damage, await PendingFiles.of(opened.folder).finish()]).toEqual([[], []]);
  expect(await digestOf(checkpoint(opened))).toBe(await digestOf(checkpoint(project)));
  expect(reproducibleFiles(opened.runFolder('run-2'))).toEqual(reproducibleFiles(project.runFolder('run-2')));
  expect(process.resourceUsage().maxRSS * 1024).toBeLessThan(GIB);
});
