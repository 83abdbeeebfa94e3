import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { caseOf } from '../project/case';
import { diffusionModel } from '../testing/diffusion-model';
import { reproducibleFiles, scratch } from '../testing/scratch';
import { readCheckpoint, writeCheckpoint } from './checkpoint';
import { hasCheckpoint, readField, readResults, readRows, readSummary } from './results';
import { startRun } from './runner';
import { runCheck, selectChecks } from './verify';

function start(folder, parameters = {}, options = {}, react = () => undefined) {
  const events = [];
  const run = startRun(
    [diffusionModel],
    { case: caseOf(diffusionModel, parameters), folder, ...options },
    (event) => {
      events.push(event);
      react(event, run);
    },
  );
  return { ...run, events };
}
const atFrame = (index, action) => (event, run) =>
  event.type === 'frame' && event.frame.index === index && run[action]();
const rowsSent = (events, name) => events.filter(({ series }) => series === name).flatMap(({ rows }) => rows);

describe('a run', () => {
  test('leaves a folder that reads back as it was sent', async () => {
    const at = scratch();
    const { finished, events } = start(at(), {}, { live: true });
    const summary = await finished;
    expect(summary).toMatchObject({
      status: 'completed',
      backend: 'cpu',
      scalars: { amplitude: { unit: 'K' } },
    });
    expect([readResults(at()).summary, hasCheckpoint(at())]).toMatchObject([summary, true]);
    expect(readResults(at()).frames.map(({ step }) => step)).toEqual([0, 5, 10, 15, 20]);
    expect(readRows(at(), 'decay')).toEqual(rowsSent(events, 'decay'));
    expect(readRows(at(), 'decay').at(-1)).toEqual([20, summary.scalars.amplitude.value]);
    expect(readRows(at(), 'profile')).toHaveLength(16);
    expect([...readField(at(), 0, 'stress').fields[0].values.slice(0, 6)]).toEqual([11, 22, 33, 23, 13, 12]);
    expect(events.findLast(({ type }) => type === 'field').dataset).toEqual(
      readField(at(), 4, 'temperature'),
    );
  });

  test.skipIf(spawnSync('/usr/bin/python3', ['-c', 'import vtkmodules.vtkIOXML']).status !== 0)(
    'writes frames that VTK reads',
    async () => {
      const at = scratch();
      await start(at()).finished;
      const script = `
import json, xml.etree.ElementTree as tree
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
frames = []
for entry in tree.parse('fields.pvd').iter('DataSet'):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(entry.get('file'))
    reader.Update()
    stress = reader.GetOutput().GetCellData().GetArray('stress')
    frames.append([float(entry.get('timestep')), stress.GetNumberOfTuples(), stress.GetComponentName(3), stress.GetTuple(0)])
print(json.dumps(frames))`;
      const { stdout, stderr } = spawnSync('/usr/bin/python3', ['-c', script], {
        cwd: at(),
        encoding: 'utf8',
      });
      expect(stderr).toBe('');
      expect(JSON.parse(stdout)[0]).toEqual([0, 32, '12', [11, 22, 33, 12, 23, 13]]);
      expect(JSON.parse(stdout).map(([time]) => time)).toEqual([0, 5, 10, 15, 20]);
    },
  );

  test("keeps users' text as text in the report, which loads nothing", async () => {
    const at = scratch();
    await start(at(), { name: '<script>alert(1)</script>' }).finished;
    const page = fs.readFileSync(at('report.html'), 'utf8');
    expect(page).toContain('&#60;script&#62;alert(1)');
    expect(page).toContain('0.1 µm²/s');
    expect(page).not.toMatch(/<script|https?:|NaN|undefined/);
    expect(page.match(/<svg/g)).toHaveLength(3);
  });

  test.each([
    ['diverge', 'Step 7 did not converge.', 6],
    ['nan', 'non-finite', 5],
  ])('that fails by %s keeps its last good state', async (fault, message, lastFrame) => {
    const at = scratch();
    await start(at(), { fault }).finished;
    const { summary, frames } = readResults(at());
    expect(summary).toMatchObject({ status: 'failed', step: 6, message: expect.stringContaining(message) });
    expect(readRows(at(), 'decay').at(-1)).toEqual([6, summary.scalars.amplitude.value]);
    expect(frames.at(-1).step).toBe(lastFrame);
    const state = new Float64Array(16);
    readCheckpoint(at('checkpoint.bin')).state.readInto('state', state);
    expect(state[0]).toBeGreaterThan(0.9);
  });

  test('says why it cannot use the GPU, before it writes anything', async () => {
    const at = scratch();
    await expect(start(at('out'), {}, { backend: 'gpu' }).finished).rejects.toThrow('has no GPU solver');
    expect(fs.existsSync(at('out'))).toBe(false);
  });
});

describe('resuming', () => {
  test('a pause writes a checkpoint, serves another field and changes nothing', async () => {
    const at = scratch();
    await start(at('whole')).finished;
    let savedAt;
    await start(at('paused'), {}, {}, (event, run) => {
      atFrame(2, 'pause')(event, run);
      if (event.type === 'paused') setTimeout(() => run.watch('stress'), 20);
      if (event.type !== 'field' || savedAt) return;
      savedAt = [event.step, readCheckpoint(at('paused/checkpoint.bin')).run.step];
      setTimeout(run.resume);
    }).finished;
    expect(savedAt).toEqual([10, 10]);
    expect(reproducibleFiles(at('paused'))).toEqual(reproducibleFiles(at('whole')));
  });

  test('after a stop within a step equals an unbroken run', async () => {
    const at = scratch();
    await start(at('whole')).finished;
    let sweeps = 0;
    const interrupted = {
      ...diffusionModel,
      async plan(parameters) {
        const plan = await diffusionModel.plan(parameters);
        const stopLate = (context) => ({
          ...context,
          pausePoint: () => (++sweeps === 31 && run.stop(), context.pausePoint()),
        });
        return { ...plan, start: (context) => plan.start(stopLate(context)) };
      },
    };
    const run = startRun([interrupted], { case: caseOf(diffusionModel, {}), folder: at('broken') });
    expect(await run.finished).toMatchObject({ status: 'stopped', step: 7 });
    expect(readResults(at('broken')).frames.map(({ step }) => step)).toEqual([0, 5, 7]);

    const resumed = start(at('broken'), {}, { resume: true });
    expect((await resumed.finished).scalars).toEqual(readSummary(at('whole')).scalars);
    expect(reproducibleFiles(at('broken'))).toEqual(reproducibleFiles(at('whole')));
    expect(rowsSent(resumed.events, 'sweeps')).toEqual(readRows(at('whole'), 'sweeps'));
  });

  test('is refused with the cause after a change or damage', async () => {
    const at = scratch();
    fs.writeFileSync(at('a.txt'), '2');
    const parameters = { start: { source: 'file', file: at('a.txt') } };
    await start(at('out'), parameters, {}, atFrame(1, 'stop')).finished;
    const resume = (changes) => start(at('out'), { ...parameters, ...changes }, { resume: true }).finished;
    await expect(resume({ steps: 30 })).rejects.toThrow(
      'steps: cannot resume: it was 20 at the checkpoint and is now 30',
    );
    fs.truncateSync(at('out/decay.csv'), 20);
    await expect(resume()).rejects.toThrow('has lost rows');
    fs.writeFileSync(at('a.txt'), '3');
    await expect(resume()).rejects.toThrow(/start.file: .* contents have changed/);
    fs.truncateSync(at('out/checkpoint.bin'), fs.statSync(at('out/checkpoint.bin')).size - 1);
    await expect(resume()).rejects.toThrow('is damaged');
  });

  test('a checkpoint keeps shared memory and the numbers that JSON lacks', () => {
    const at = scratch();
    const shared = new Float64Array(new SharedArrayBuffer(64), 8, 3).fill(Math.PI);
    const values = [Infinity, -0, NaN, 0.1];
    const mark = {
      model: 'm',
      parameters: {},
      step: 1,
      seconds: 0,
      seriesBytes: {},
      frames: 0,
      warnings: [],
    };
    writeCheckpoint(at('c'), mark, { values, arrays: { empty: new Int8Array(), shared } });
    const { state } = readCheckpoint(at('c'));
    state.readInto('shared', shared.fill(0));
    expect([state.values, [...shared]]).toEqual([values, [Math.PI, Math.PI, Math.PI]]);
  });
});

describe('a fresh run in a used folder', () => {
  test("removes the earlier run's frames and nothing else", async () => {
    const at = scratch();
    await start(at()).finished;
    for (const name of ['notes.csv', 'fields/mine.vti']) fs.writeFileSync(at(name), 'mine');
    await start(at(), { steps: 1 }).finished;
    expect(fs.readdirSync(at('fields'))).toEqual(['frame-0000.vti', 'frame-0001.vti', 'mine.vti']);
    expect(fs.readFileSync(at('notes.csv'), 'utf8')).toBe('mine');
  });

  test("never replaces the user's own files", async () => {
    const at = scratch();
    const text = '{"formatVersion": 1, "model": "diffusion"}';
    fs.writeFileSync(at('case.json'), text);
    await start(at()).finished;
    await expect(start(at(), { steps: 3 }).finished).rejects.toThrow('already holds case.json');
    expect(fs.readFileSync(at('case.json'), 'utf8')).toBe(text);
    expect(readSummary(at()).status).toBe('completed');
  });
});

describe('verify', () => {
  const comparison = (measured) => ({ label: '', expected: 1, measured, tolerance: 0.1, rule: 'relative' });
  const check = (id, tier = 'quick') => ({ id, title: id, tier, run: async () => [1, 2, 3].map(comparison) });
  const models = ['a', 'b'].map((id) => ({
    id,
    checks: async () => [check('core.1'), check(`${id}.1`), check(`${id}.2`, 'full')],
  }));

  test.each([
    [undefined, false, 'core.1 a.1 b.1'],
    ['b', true, 'core.1 b.1 b.2'],
    ['core', false, 'core.1'],
    ['a.2', false, 'a.2'],
  ])('selects %s', async (subject, full, ids) => {
    expect((await selectChecks(models, subject, full)).map(({ id }) => id).join(' ')).toBe(ids);
  });

  test('shows the first failure, and fails a check that throws or is empty', async () => {
    expect(await runCheck(check('a.1'))).toMatchObject({ pass: false, measured: 2 });
    expect(await runCheck({ run: () => Promise.reject(new Error('broke')) })).toMatchObject({
      pass: false,
      error: 'broke',
    });
    expect(await runCheck({ run: async () => [] })).toMatchObject({ pass: false });
  });
});
