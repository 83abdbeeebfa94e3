import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { InputError } from '../errors';
import { readResults, readRows } from '../run/results';
import { startRun } from '../run/runner';
import { diffusionModel } from '../testing/diffusion-model';
import { reproducibleFiles, scratch } from '../testing/scratch';
import { filesUnder } from './atomic';
import { caseOf } from './case';
import { readCase } from './case-file';
import { extractCase } from './extract-case';
import { PendingFiles } from './pending-files';
import { Project } from './project';
import { listZip } from './zip-reader';

const models = [diffusionModel];
const manifest = { format: 'slipline-project', formatVersion: 1, version: '0', runs: [] };

/** Saves a project with an invalid set-up, a whole run and a stopped one, and removes all else. */
async function savedProject(at) {
  fs.writeFileSync(at('höhe.txt'), '2');
  const project = Project.create(models, at('work'));
  const parameters = { start: { source: 'file', file: at('höhe.txt') } };
  await project.setSetup(caseOf(diffusionModel, { ...parameters, cells: -1 }));
  for (const name of ['Whole', 'Stopped']) {
    const { id } = await project.addRun(name, caseOf(diffusionModel, parameters));
    const run = startRun(
      models,
      project.runRequest(id),
      ({ frame }) => name === 'Stopped' && frame?.index === 2 && run.stop(),
    );
    await run.finished;
  }
  await project.save(at('p.slipline'));
  for (const name of ['work', 'höhe.txt']) fs.rmSync(at(name), { recursive: true });
  return at('p.slipline');
}

async function zipOf(file, entries, edit = (text) => text) {
  const zip = new ZipFile();
  for (const [name, value] of Object.entries(entries))
    zip.addBuffer(Buffer.from(JSON.stringify(value)), name);
  zip.end();
  await pipeline(zip.outputStream, fs.createWriteStream(file));
  fs.writeFileSync(file, edit(fs.readFileSync(file, 'latin1')), 'latin1');
  return file;
}

test('opens elsewhere with nothing beside it, and resumes to the same result', async () => {
  const at = scratch();
  const { project, damage } = await Project.open(models, await savedProject(at), at('elsewhere'));
  expect(damage).toEqual([]);
  expect(project.setup().parameters.cells).toBe(-1);
  expect(fs.readFileSync(project.setup().parameters.start.file, 'utf8')).toBe('2');
  const steps = [];
  await startRun(models, project.runRequest('run-2'), (event) => steps.push(event.resumedAt)).finished;
  expect(steps[0]).toBe(10);
  expect(reproducibleFiles(project.runFolder('run-2'))).toEqual(
    reproducibleFiles(project.runFolder('run-1')),
  );
  expect(fs.readFileSync(project.report('run-1'), 'utf8')).toContain('höhe.txt');

  project.renameRun('run-2', 'Resumed');
  project.removeRun('run-1');
  expect(new Project(models, project.folder).runs()).toMatchObject([{ id: 'run-2', name: 'Resumed' }]);
  expect(() => project.removeRun('..')).toThrow('no run');
});

test('a run that is saved while it goes on resumes to the same result', async () => {
  const at = scratch();
  const project = Project.create(models, at('work'));
  const { id } = await project.addRun('Live', caseOf(diffusionModel, { steps: 10_000, cells: 256 }));
  let saved;
  const run = startRun(models, project.runRequest(id), ({ frame }) => {
    if (frame?.index === 1) saved = project.save(at('p.slipline')).finally(run.resume);
    if (frame?.index === 1) setImmediate(run.pause);
  });
  await run.finished.then(() => saved);
  const opened = await Project.open(models, at('p.slipline'), at('elsewhere'));
  expect([opened.damage, readResults(opened.project.runFolder(id)).summary.status]).toEqual([[], 'stopped']);
  await startRun(models, opened.project.runRequest(id)).finished;
  expect(reproducibleFiles(opened.project.runFolder(id))).toEqual(reproducibleFiles(project.runFolder(id)));
});

test('a save clears away what a killed save left, and nothing else', async () => {
  const at = scratch();
  for (const name of ['p.slipline.0123abcd.partial', 'q.slipline.0123abcd.partial']) {
    fs.writeFileSync(at(name), '');
    fs.utimesSync(at(name), 0, 0);
  }
  await Project.create(models, at('work')).save(at('p.slipline'));
  expect(fs.readdirSync(at())).toEqual(['p.slipline', 'q.slipline.0123abcd.partial', 'work']);
});

test('hands its unfinished run to an ordinary folder', async () => {
  const at = scratch();
  const file = await savedProject(at);
  const extraction = { folder: at('out'), settings: [], resume: true, note: () => undefined };
  for (const expected of [10, 20]) {
    const steps = [];
    const request = { case: await extractCase(models, file, extraction), folder: at('out'), resume: true };
    expect((await startRun(models, request, (event) => steps.push(event.resumedAt)).finished).status).toBe(
      'completed',
    );
    expect(steps[0]).toBe(expected);
  }
  expect(fs.readFileSync(readCase(models, at('out/case.json')).parameters.start.file, 'utf8')).toBe('2');
  await expect(extractCase(models, file, { ...extraction, resume: false })).rejects.toThrow(
    'cells: must be at least 4',
  );
});

test('opens what is intact and names what is not', async () => {
  const at = scratch();
  const file = await savedProject(at);
  const bytes = fs.readFileSync(file);
  const { offset } = (await listZip(file)).entries.find(({ name }) => name === 'runs/run-2/checkpoint.bin');

  fs.writeFileSync(at('cut.slipline'), bytes.subarray(0, offset + 100));
  const cut = await Project.open(models, at('cut.slipline'), at('cut'));
  expect(cut.damage.join('\n')).toMatch(/cut short[^]*The run "Stopped"/);
  expect(readRows(cut.project.runFolder('run-1'), 'decay')).toHaveLength(20);

  bytes[offset + 100] ^= 1;
  fs.writeFileSync(file, bytes);
  expect((await Project.open(models, file, at('flipped'))).damage).toEqual([
    'runs/run-2/checkpoint.bin is damaged and was left out.',
  ]);
});

describe('a project whose large files are unpacked later', () => {
  async function openSmallFiles(at, edit = () => undefined) {
    const file = await savedProject(at);
    const whole = reproducibleFiles((await Project.open(models, file, at('whole'))).project.folder);
    await edit(file);
    const { project, damage } = await Project.open(models, file, at('open'), { smallOnly: true });
    expect(damage).toEqual([]);
    return { file, project, whole };
  }
  const large = (folder) => filesUnder(folder).filter((name) => /\.(vti|bin|txt)$/.test(name));

  test('shows its curves at once, unpacks a frame by itself, and is not saved in part', async () => {
    const at = scratch();
    const { file, project, whole } = await openSmallFiles(at);
    expect(readRows(project.runFolder('run-1'), 'decay')).toHaveLength(20);
    expect(large(at('open'))).toEqual([]);
    const pending = PendingFiles.of(at('open'));
    await pending.need('runs/run-1/fields/frame-0003');
    expect(large(at('open'))).toEqual(['runs/run-1/fields/frame-0003.vti']);
    await expect(project.save(file)).rejects.toThrow('still being unpacked');
    expect([await pending.finish(), pending.fraction]).toEqual([[], 1]);
    await project.save(file);
    expect(reproducibleFiles((await Project.open(models, file, at('again'))).project.folder)).toEqual(whole);
  });

  test('outlives the deletion of its file', async () => {
    const at = scratch();
    const { file, whole } = await openSmallFiles(at);
    const pending = PendingFiles.of(at('open'));
    await pending.need('data/');
    fs.rmSync(file);
    expect(await pending.finish()).toEqual([]);
    expect(reproducibleFiles(at('open'))).toEqual(whole);
  });

  test.each([
    ['is still there', () => undefined, undefined],
    ['is gone', (file) => fs.rmSync(file), 'there is no such file or folder'],
    ['is overwritten', (file) => fs.writeFileSync(file, 'other'), 'the file has changed since it was opened'],
  ])('goes on after an interruption, when its file %s', async (_, interfere, cause) => {
    const at = scratch();
    const { file, whole } = await openSmallFiles(at);
    const first = PendingFiles.of(at('open'));
    await first.need('runs/run-1/');
    const interrupted = expect(first.finish()).rejects.toThrow('closed');
    await first.close();
    await interrupted;
    interfere(file);
    const damage = await PendingFiles.of(at('open')).finish();
    expect(PendingFiles.of(at('open'))).toBeUndefined();
    expect(reproducibleFiles(at('open/runs/run-1'))).toEqual(reproducibleFiles(at('whole/runs/run-1')));
    if (!cause) expect([damage, reproducibleFiles(at('open'))]).toEqual([[], whole]);
    else
      expect(damage).toEqual([
        expect.stringMatching(`run-2/checkpoint.bin.* could not be unpacked .*: ${cause}`),
      ]);
  });

  test('names a damaged frame when it is reached', async () => {
    const at = scratch();
    const frame = 'runs/run-1/fields/frame-0001.vti';
    await openSmallFiles(at, async (file) => {
      const bytes = fs.readFileSync(file);
      bytes[(await listZip(file)).entries.find(({ name }) => name === frame).offset + 200] ^= 1;
      fs.writeFileSync(file, bytes);
    });
    expect(await PendingFiles.of(at('open')).finish()).toEqual([`${frame} is damaged and was left out.`]);
    expect(large(at('open'))).toEqual(large(at('whole')).filter((name) => name !== frame));
  });
});

test('salvages zip64 and empty entries from a file without its index', async () => {
  const at = scratch();
  const zip = new ZipFile();
  const sizes = [5, 0, 70_000, 0, 9];
  sizes.forEach((size, index) =>
    zip.addReadStream(Readable.from([Buffer.alloc(size)]), `${index}`, {
      compress: false,
      forceZip64Format: index > 1,
    }),
  );
  zip.end();
  await pipeline(zip.outputStream, fs.createWriteStream(at('z')));
  fs.truncateSync(at('z'), fs.statSync(at('z')).size - 30);
  expect(await listZip(at('z'))).toMatchObject({
    cutShort: true,
    entries: sizes.map((bytes) => ({ bytes })),
  });
});

test('random damage is reported, or does no harm', async () => {
  const at = scratch();
  const bytes = fs.readFileSync(await savedProject(at));
  const intact = reproducibleFiles(
    (await Project.open(models, at('p.slipline'), at('intact'))).project.folder,
  );
  let trial = 0;
  const property = fc.asyncProperty(fc.nat(1000), fc.boolean(), async (share, cut) => {
    const place = Math.floor((share / 1000) * (bytes.length - 4));
    fs.writeFileSync(
      at('d.slipline'),
      cut ? bytes.subarray(0, place) : Buffer.from(bytes).fill(0xfe, place, place + 4),
    );
    const opened = await Project.open(models, at('d.slipline'), at(`d${trial++}`)).catch((error) => error);
    if (opened instanceof Error) expect(opened).toBeInstanceOf(InputError);
    else if (opened.damage.length === 0) expect(reproducibleFiles(opened.project.folder)).toEqual(intact);
  });
  await fc.assert(property, { seed: 3, numRuns: 40 });
});

test('refuses a newer version before unpacking, and other files', async () => {
  const at = scratch();
  const newer = await zipOf(at('n.slipline'), { 'project.json': { formatVersion: 2 }, 'setup.json': {} });
  await expect(Project.open(models, newer, at('work'))).rejects.toThrow('newer Slipline');
  expect(fs.existsSync(at('work'))).toBe(false);
  fs.writeFileSync(at('e.slipline'), '');
  await expect(Project.open(models, at('e.slipline'), at('work'))).rejects.toThrow('is empty');
  await expect(Project.open(models, at('none.slipline'), at('work'))).rejects.toThrow('no such file');
});

test('neither writes nor refers outside its folder', async () => {
  const at = scratch();
  fs.writeFileSync(at('private.txt'), '1');
  const setup = caseOf(diffusionModel, { start: { source: 'file', file: '../private.txt' } });
  const entries = { 'project.json': manifest, 'setup.json': setup, 'up/escaped.json': 1 };
  const file = await zipOf(at('p.slipline'), entries, (text) => text.replaceAll('up/escaped', '../escaped'));
  const { project, damage } = await Project.open(models, file, at('work'));
  expect(damage.join('\n')).toMatch(
    /escaped.json does not belong[^]*private.txt, which is not in the project/,
  );
  expect(fs.existsSync(at('escaped.json'))).toBe(false);
  expect(project.setup().parameters.start.file).toBe('');
});

test('a run whose index names a file outside it is not read', async () => {
  const at = scratch();
  const outputs = { scalars: [], tables: [], fields: [], series: [] };
  const series = [{ name: '../../../private', label: '', columns: [], plots: [] }];
  const entries = {
    'project.json': { ...manifest, runs: [1, 2].map((n) => ({ id: `run-${n}`, name: '', created: '' })) },
  };
  [outputs, { ...outputs, series }].forEach((declared, index) => {
    entries[`runs/run-${index + 1}/run.json`] = {
      format: 'slipline-run',
      outputs: declared,
      facts: [],
      frames: [],
    };
  });
  const { project } = await Project.open(models, await zipOf(at('p.slipline'), entries), at('work'));
  expect(readResults(project.runFolder('run-1')).outputs).toEqual(outputs);
  expect(() => readRows(project.runFolder('run-2'), series[0].name)).toThrow('is damaged');
});

test('does not expand past its limit or past a stated size', async () => {
  const at = scratch();
  const claiming = (size) => (text) => {
    const bytes = Buffer.from(text, 'latin1');
    bytes.writeUInt32LE(size, text.lastIndexOf('PK\x01\x02') + 24);
    return bytes.toString('latin1');
  };
  const entries = { 'project.json': manifest, 'setup.json': ' '.repeat(1e6) };
  await expect(Project.open(models, await zipOf(at('big'), entries, claiming(4e9)), at('a'))).rejects.toThrow(
    'would unpack to 3.7 GiB',
  );
  const { damage } = await Project.open(models, await zipOf(at('small'), entries, claiming(10)), at('b'));
  expect(damage).toEqual(['setup.json is damaged and was left out.']);
});

test('a failed save names the cause and leaves nothing behind', async () => {
  const at = scratch();
  const project = Project.create(models, at('work'));
  fs.writeFileSync(at('big.txt'), randomBytes(2 ** 23));
  await project.setSetup(caseOf(diffusionModel, { start: { source: 'file', file: at('big.txt') } }));
  await expect(project.save(at('missing/p.slipline'))).rejects.toThrow(
    'could not be saved: there is no such file or folder',
  );
  await expect(project.save(at('work'))).rejects.toThrow('could not be saved: it is a folder');
  expect(fs.readdirSync(at())).toEqual(['big.txt', 'work']);
});

test('measured curves are kept with their choices, and never lead outside the project', async () => {
  const at = scratch();
  fs.writeFileSync(at('test.csv'), '0,0\n1,200\n');
  const project = Project.create(models, at('work'));
  const choices = { strainUnit: 'percent', measure: 'engineering' };
  await project.setMeasurements([{ file: at('test.csv'), choices }]);
  await project.addRun('Run', caseOf(diffusionModel, {}));
  await project.save(at('kept.slipline'));
  const { project: again } = await Project.open(models, at('kept.slipline'), at('again'));
  const [curve] = again.measurements();
  expect([fs.readFileSync(curve.file, 'utf8'), curve.choices]).toEqual(['0,0\n1,200\n', choices]);
  expect(curve.file.startsWith(at('again'))).toBe(true);
  const measurements = [{ file: '../test.csv', choices }];
  fs.writeFileSync(at('again/project.json'), JSON.stringify({ ...manifest, measurements }));
  expect(again.measurements()).toEqual([]);
});
