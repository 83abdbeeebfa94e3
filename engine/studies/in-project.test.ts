import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Project } from '../project/project';
import { readResults } from '../run/results';
import { diffusionModel } from '../testing/diffusion-model';
import { scratch } from '../testing/scratch';
import { runStudyHere } from '../testing/studies';
import { ProjectStudies } from './in-project';
import { readStudy } from './study';

const MODELS = [diffusionModel];

async function projectWithStudy() {
  const at = scratch();
  fs.writeFileSync(at('a.txt'), '2');
  const project = Project.create(MODELS, at('one'));
  const studies = new ProjectStudies(MODELS, project);
  const subject = {
    formatVersion: 1,
    model: 'diffusion',
    parameters: { start: { source: 'file', file: at('a.txt') } },
  };
  const design = {
    kind: 'sweep',
    keepFields: true,
    factors: [{ scale: 'list', path: 'cells', values: [8, 12, 16] }],
  };
  const { id } = await studies.add('Cells', { formatVersion: 1, case: subject, design });
  fs.rmSync(at('a.txt'));
  return { at, project, studies, id };
}

test('a half-done study is saved with its files, and goes on where it was after reopening', async () => {
  const { at, project, studies, id } = await projectWithStudy();
  await runStudyHere(MODELS, studies.request(id), 2);
  await project.save(at('p.slipline'));
  fs.rmSync(at('one'), { recursive: true });

  const { project: opened, damage } = await Project.open(MODELS, at('p.slipline'), at('two'));
  const reopened = new ProjectStudies(MODELS, opened);
  expect([damage, reopened.results(id).members.completed, await reopened.isOutdated(id)]).toEqual([
    [],
    2,
    false,
  ]);
  expect(await runStudyHere(MODELS, reopened.request(id))).toMatchObject({ status: 'completed', ran: [3] });
  const run = await reopened.memberAsRun(id, 2, 'Twelve');
  expect(readResults(opened.runFolder(run.id)).frames[0].domain.size).toEqual([12, 2, 1]);
  expect(fs.readFileSync(opened.runCase(run.id).parameters.start.file, 'utf8')).toBe('2');

  await reopened.update(id, { ...reopened.study(id), design: { kind: 'sweep', realisations: 'two' } });
  expect(await reopened.isOutdated(id)).toBe(true);
});

test('an exported study is finished elsewhere, and comes back with nothing left to run', async () => {
  const { at, studies, id } = await projectWithStudy();
  await runStudyHere(MODELS, studies.request(id), 1);
  await studies.exportTo(id, at('away'));
  expect(
    (await runStudyHere(MODELS, { study: readStudy(MODELS, at('away', 'study.json')), folder: at('away') }))
      .ran,
  ).toEqual([2, 3]);
  const back = await studies.importFrom(at('away'));
  fs.rmSync(at('away'), { recursive: true });
  expect(studies.results(back.id).status).toBe('completed');
  expect((await runStudyHere(MODELS, studies.request(back.id))).ran).toEqual([]);
});

test("someone's study folder cannot bring in the user's other files", async () => {
  const { at, studies, id } = await projectWithStudy();
  await studies.exportTo(id, at('away'));
  fs.writeFileSync(at('private.txt'), '9');
  const text = fs.readFileSync(at('away', 'study.json'), 'utf8');
  const [stored] = /data\/\w+\/a\.txt/.exec(text);
  fs.rmSync(at('away', stored));
  fs.symlinkSync(at('private.txt'), at('away', stored));
  expect(studies.study((await studies.importFrom(at('away'))).id).case.parameters.start.file).toBe('');
  fs.writeFileSync(at('away', 'study.json'), text.replace(stored, '../private.txt'));
  expect(studies.study((await studies.importFrom(at('away'))).id).case.parameters.start.file).toBe('');
});
