import fs from 'node:fs';
import { expect, test } from 'vitest';
import { diffusionModel } from '../testing/diffusion-model';
import { scratch } from '../testing/scratch';
import { rowsOf, runStudyHere } from '../testing/studies';
import { StudyRun } from './driver';
import { LocalQueue } from './queues/local';
import { readStudy } from './study';
import { readStudyResults } from './study-folder';

const MODELS = [diffusionModel];
const studyOf = (design, parameters = {}) => ({
  formatVersion: 1,
  case: { formatVersion: 1, model: 'diffusion', parameters },
  design,
});
const sweepOf = (path, values, more = {}) => ({
  kind: 'sweep',
  factors: [{ scale: 'list', path, values }],
  ...more,
});
/** The amplitude after 20 steps of four sweeps each. */
const decayed = (diffusivity, cells = 16) => (1 - diffusivity * Math.sin(Math.PI / cells) ** 2) ** 80;

test('a grid runs every combination, and fits the power law that it was given', async () => {
  const factors = [
    { scale: 'log', path: 'start.amplitude', from: 1, to: 100, count: 3 },
    { scale: 'linear', path: 'diffusivity', from: 0.1, to: 0.2, count: 2 },
  ];
  const results = await runStudyHere(MODELS, {
    study: studyOf({ kind: 'sweep', factors }),
    folder: scratch()('out'),
  });
  const members = rowsOf(results, 'members');
  expect(members.map((row) => [row['start.amplitude'], row.diffusivity]).join(' ')).toBe(
    '1,0.1 1,0.2 10,0.1 10,0.2 100,0.1 100,0.2',
  );
  for (const row of members)
    expect(row.amplitude).toBeCloseTo(row['start.amplitude'] * decayed(row.diffusivity), 9);
  expect(rowsOf(results, 'power-laws')).toMatchObject(
    [0.1, 0.2].map((d) => ({ exponent: expect.closeTo(1, 9), coefficient: expect.closeTo(decayed(d), 9) })),
  );
  expect(results.charts[0].traces).toHaveLength(6);
});

test('an interrupted study resumes without repeating members, and ends as an unbroken one', async () => {
  const at = scratch();
  const study = studyOf(sweepOf('diffusivity', [0.1, 0.2, 0.3, 0.4]));
  expect(await runStudyHere(MODELS, { study, folder: at('a') }, 2)).toMatchObject({
    status: 'stopped',
    ran: [1, 2],
  });
  // It resumes from its own folder, wherever that has moved.
  fs.renameSync(at('a'), at('b'));
  expect(
    await runStudyHere(MODELS, { study: readStudy(MODELS, at('b', 'study.json')), folder: at('b') }),
  ).toMatchObject({ status: 'completed', ran: [3, 4] });
  await runStudyHere(MODELS, { study, folder: at('c') });
  expect(readStudyResults(at('b'))).toEqual(readStudyResults(at('c')));

  const changed = await runStudyHere(MODELS, {
    study: studyOf(sweepOf('diffusivity', [0.1, 0.25, 0.3])),
    folder: at('b'),
  });
  expect(changed.ran).toEqual([2]);
  expect(fs.readdirSync(at('b', 'members'))).toHaveLength(3);
});

test('a changed input file, or a damaged member, is run again', async () => {
  const at = scratch();
  const request = {
    study: studyOf(sweepOf('diffusivity', [0.1, 0.2]), { start: { source: 'file', file: at('a.txt') } }),
    folder: at('out'),
  };
  fs.writeFileSync(at('a.txt'), '2');
  await runStudyHere(MODELS, request);
  fs.writeFileSync(at('a.txt'), '3');
  expect(rowsOf(await runStudyHere(MODELS, request), 'members')[0].amplitude).toBeCloseTo(
    3 * decayed(0.1),
    9,
  );
  fs.rmSync(at('out', 'members', '00002', 'decay.csv'));
  expect(await runStudyHere(MODELS, request)).toMatchObject({ status: 'completed', ran: [2] });
});

test('failed members are listed with their causes, and run again only on request', async () => {
  const request = {
    study: studyOf(sweepOf('fault', ['diverge', 'none', 'nan', '=1+1'])),
    folder: scratch()('out'),
  };
  const results = await runStudyHere(MODELS, request);
  expect(
    rowsOf(results, 'members').map(({ status, amplitude, message }) => [status, amplitude, message]),
  ).toEqual([
    ['failed', null, 'Step 7 did not converge.'],
    ['completed', expect.any(Number), ''],
    ['failed', null, expect.stringContaining('non-finite')],
    ['failed', null, expect.stringContaining('must be one of')],
  ]);
  expect(fs.readFileSync(`${request.folder}/members.csv`, 'utf8')).toContain("4,failed,'=1+1,");
  expect((await runStudyHere(MODELS, request)).ran).toEqual([]);
  expect((await runStudyHere(MODELS, { ...request, retry: true })).ran).toEqual([1, 3]);
});

test('a member whose worker crashes fails alone', async () => {
  const at = scratch();
  fs.writeFileSync(
    at('crash.cjs'),
    "require('node:worker_threads').parentPort.on('message', () => process.exit(7));",
  );
  const run = await StudyRun.prepare(MODELS, {
    study: studyOf(sweepOf('diffusivity', [0.1, 0.2, 0.3])),
    folder: at('out'),
  });
  const results = await run.execute(
    new LocalQueue(2, at('crash.cjs')),
    { progress() {}, note() {} },
    new AbortController().signal,
  );
  expect(results).toMatchObject({
    status: 'failed',
    members: { failed: 3 },
    warnings: [expect.stringContaining('exit code 7')],
  });
});

test('only members that are asked to keep their fields do', async () => {
  const at = scratch();
  for (const keepFields of [false, true]) {
    await runStudyHere(MODELS, { study: studyOf(sweepOf('cells', [8], { keepFields })), folder: at('out') });
    const names = fs.readdirSync(at('out', 'members', '00001'));
    for (const name of ['fields', 'report.html', 'checkpoint.bin'])
      expect(names.includes(name)).toBe(keepFields);
    expect(names).toContain('profile.csv');
  }
});

test.each([
  [sweepOf('difusivity', [1]), 'design.factors.0.path: difusivity: unknown key; did you mean "diffusivity"?'],
  [sweepOf('cells', [2]), 'design.factors.0.values: Cells must be at least 4, not 2'],
  [{ kind: 'sweep' }, 'choose a parameter to vary'],
  [{ kind: 'sweep', realisations: 3 }, 'has no random seed'],
  [sweepOf('cells', [8, 9], { realisations: 10_000 }), 'the limit is 10000'],
  [{ kind: 'yield-surface' }, 'gives no mean plastic strain'],
  [{ kind: 'grid-convergence' }, 'design.counts: choose'],
  [{ kind: 'swep' }, 'did you mean "sweep"?'],
])('%j is refused before anything is written', async (design, message) => {
  const folder = scratch()('out');
  await expect(runStudyHere(MODELS, { study: studyOf(design), folder })).rejects.toThrow(message);
  expect(fs.existsSync(folder)).toBe(false);
});

test('a folder with other files is left alone', async () => {
  const at = scratch();
  fs.writeFileSync(at('members.csv'), 'mine');
  await expect(runStudyHere(MODELS, { study: studyOf(sweepOf('cells', [8])), folder: at() })).rejects.toThrow(
    "is not a study's folder",
  );
  expect(fs.readdirSync(at())).toEqual(['members.csv']);
});

test('any output of any model can be calibrated, and a resumed search repeats no member', async () => {
  const at = scratch();
  const rows = Array.from(
    { length: 20 },
    (_, step) => `${step + 1},${2.5 * decayed(0.37) ** ((step + 1) / 20)}`,
  );
  fs.writeFileSync(at('decay.csv'), ['time,kelvin', ...rows].join('\n'));
  const design = {
    kind: 'calibration',
    curves: [{ file: at('decay.csv'), output: { series: 'decay', x: 'time_s', y: 'amplitude' } }],
    parameters: [
      { path: 'diffusivity', min: 0.01, max: 1 },
      { path: 'start.amplitude', min: -5, max: 5 },
    ],
  };
  const request = { study: studyOf(design), folder: at('out') };
  await runStudyHere(MODELS, request, 7);
  const results = await runStudyHere(MODELS, request);
  expect(results.ran[0]).toBe(8);
  expect(rowsOf(results, 'parameters')).toMatchObject(
    [0.37, 2.5].map((value) => ({ value: expect.closeTo(value, 4), doubt: '' })),
  );
  design.parameters[0].max = 0.2;
  expect(rowsOf(await runStudyHere(MODELS, request), 'parameters')[0]).toMatchObject({
    value: 0.2,
    doubt: expect.stringMatching(/./),
  });
});
