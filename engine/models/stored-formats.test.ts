import { expect, test } from 'vitest';
import { listUserMaterials } from '../crystal/user-materials';
import { Project } from '../project/project';
import { readCheckpoint } from '../run/checkpoint';
import { readField, readResults, readRows } from '../run/results';
import { startRun } from '../run/runner';
import { ProjectStudies } from '../studies/in-project';
import { reproducibleFiles, scratch } from '../testing/scratch';
import { runStudyHere } from '../testing/studies';
import { MODELS } from './registry';

/**
 * A map of three copper grains, with a run that was stopped after two of its four steps, a sweep with two of its three
 * members, and a made-up measured curve. Users have files like these, so the fixtures must never be made anew.
 */
const VERSION_1 = 'engine/models/fixtures/version-1.slipline';
const MATERIALS_1 = 'engine/models/fixtures/materials-1';

test('a project of format version 1 opens with its results', async () => {
  const { project, damage } = await Project.open(MODELS, VERSION_1, scratch()());
  const folder = project.runFolder('run-1');
  expect(damage).toEqual([]);
  expect(project.runs()).toMatchObject([{ name: 'Tension' }]);
  expect(readResults(folder).summary).toMatchObject({ model: 'polycrystal-fft', status: 'stopped', step: 2 });
  expect(readRows(folder, 'stress-strain').at(-1)[1]).toBeCloseTo(0.001, 9);
  expect(new Set(readField(folder, 1, 'grain').fields[0].values).size).toBe(3);
  expect(readCheckpoint(`${folder}/checkpoint.bin`).run.step).toBe(2);
  expect(project.measurements()).toMatchObject([{ choices: { measure: 'true' } }]);
});

test('its stored checkpoint leads to the result of a new run', async () => {
  const { project } = await Project.open(MODELS, VERSION_1, scratch()());
  const fresh = await project.addRun('Fresh', project.setup());
  const starts = [];
  const listen = (event) => event.type === 'started' && starts.push(event.resumedAt);
  for (const id of ['run-1', fresh.id]) await startRun(MODELS, project.runRequest(id), listen).finished;
  const [resumed, whole] = ['run-1', fresh.id].map((id) => readRows(project.runFolder(id), 'stress-strain'));
  expect([starts, resumed.length]).toEqual([[2, undefined], whole.length]);
  expect(resumed.at(-1)[7] / whole.at(-1)[7]).toBeCloseTo(1, 3);
});

test('its study goes on with the member that it lacks', async () => {
  const { project } = await Project.open(MODELS, VERSION_1, scratch()());
  const studies = new ProjectStudies(MODELS, project);
  expect(await studies.isOutdated('study-1')).toBe(false);
  expect(await runStudyHere(MODELS, studies.request('study-1'))).toMatchObject({
    status: 'completed',
    ran: [3],
  });
});

test('a material of format version 1 is read', () => {
  expect(listUserMaterials(MATERIALS_1)).toMatchObject({
    materials: [{ material: { name: 'Copper' } }],
    problems: [],
  });
});

test('its set-up runs, and stop, save, reopen and resume give the same files as an unbroken run', async () => {
  const at = scratch();
  const { project } = await Project.open(MODELS, VERSION_1, at('first'));
  const whole = await project.addRun('Whole', project.setup());
  const broken = await project.addRun('Broken', project.setup());
  expect((await startRun(MODELS, { ...project.runRequest(whole.id), threads: 1 }).finished).status).toBe(
    'completed',
  );
  const run = startRun(
    MODELS,
    { ...project.runRequest(broken.id), threads: 1 },
    ({ frame }) => frame?.index === 1 && run.stop(),
  );
  expect((await run.finished).status).toBe('stopped');
  await project.save(at('saved.slipline'));

  const reopened = (await Project.open(MODELS, at('saved.slipline'), at('second'))).project;
  await startRun(MODELS, { ...reopened.runRequest(broken.id), threads: 2 }).finished;
  expect(reproducibleFiles(reopened.runFolder(broken.id))).toEqual(
    reproducibleFiles(project.runFolder(whole.id)),
  );
});
