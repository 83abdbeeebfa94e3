import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readResults } from '../run/results';
import { startRun } from '../run/runner';
import { diffusionModel } from '../testing/diffusion-model';
import { reproducibleFiles, scratch } from '../testing/scratch';
import { caseOf } from './case';
import { Project } from './project';

const models = [diffusionModel];
/** Every write to it fails as on a full disk. */
const FULL = '/dev/full';

/** Saves a project, changes it, and expects the next save to fail while `refuse` is in force. */
async function expectRefusedSave(cause, refuse) {
  const at = scratch();
  fs.mkdirSync(at('disk'));
  const file = at('disk', 'p.slipline');
  const project = Project.create(models, at('work'));
  await project.save(file);
  const before = fs.readFileSync(file);
  await project.addRun('New', caseOf(diffusionModel, {}));

  const allow = refuse(at);
  const outcome = await project.save(file).catch((error) => error.message);
  allow();
  expect(outcome).toBe(`${file} could not be saved: ${cause}`);
  expect([fs.readdirSync(at('disk')), fs.readFileSync(file)]).toEqual([['p.slipline'], before]);
  await project.save(file);
  expect((await Project.open(models, file, at('again'))).project.runs()).toMatchObject([{ name: 'New' }]);
}

test.skipIf(!process.geteuid)('a save into a read-only folder says so, and can be repeated', () =>
  expectRefusedSave('permission is denied', (at) => {
    const isRoot = process.geteuid() === 0;
    fs.chmodSync(at(), 0o755);
    fs.chmodSync(at('disk'), 0o555);
    // Permissions do not bind root.
    if (isRoot) process.seteuid(65534);
    return () => {
      if (isRoot) process.seteuid(0);
      fs.chmodSync(at('disk'), 0o755);
    };
  }),
);

test.skipIf(!fs.existsSync(FULL))('a save onto a full disk says so, and can be repeated', () =>
  expectRefusedSave('the disk is full', () => {
    const create = fs.createWriteStream;
    const spy = vi.spyOn(fs, 'createWriteStream').mockImplementation((_, options) => create(FULL, options));
    onTestFinished(() => spy.mockRestore());
    return () => spy.mockRestore();
  }),
);

test.skipIf(!fs.existsSync(FULL))(
  'a run that fills the disk says so, and resumes once there is room',
  async () => {
    const at = scratch();
    const request = (name) => ({ case: caseOf(diffusionModel, {}), folder: at(name), resume: true });
    await startRun(models, request('whole')).finished;
    const summary = await startRun(models, request('full'), ({ frame }) => {
      if (frame?.index === 0) fs.symlinkSync(FULL, at('full/fields/frame-0003.vti.partial'));
    }).finished;
    expect(summary).toMatchObject({ status: 'failed', message: 'the disk is full' });
    expect(readResults(at('full')).frames).toHaveLength(3);
    await startRun(models, request('full')).finished;
    expect(reproducibleFiles(at('full'))).toEqual(reproducibleFiles(at('whole')));
  },
);
