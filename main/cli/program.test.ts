import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { readResults, readSummary } from '../../engine/run/results';
import { reproducibleFiles, scratch } from '../../engine/testing/scratch';
import { bundleForNode } from '../../scripts/build.mjs';

// The real program around a model that takes milliseconds.
const cli = path.resolve('.cache/test-cli/stdin.js');
beforeAll(async () => {
  const contents = `import { runProgram } from './main/cli/program';
    import { diffusionModel } from './engine/testing/diffusion-model';
    runProgram([diffusionModel], process.argv.slice(2));`;
  await bundleForNode(undefined, {
    stdin: { contents, resolveDir: process.cwd() },
    outdir: path.dirname(cli),
  });
});

function workspace() {
  const at = scratch();
  const slipline = (line) =>
    spawnSync(process.execPath, [cli, ...line.split(' ')], { cwd: at(), encoding: 'utf8' });
  fs.writeFileSync(at('c.yaml'), 'formatVersion: 1\nmodel: diffusion\n');
  return { at, slipline };
}

test('models, schema and verify print JSON', () => {
  const { slipline } = workspace();
  expect(JSON.parse(slipline('models --json').stdout)).toEqual([
    { id: 'diffusion', title: 'Diffusion', family: 'polycrystal', presets: ['wave'] },
  ]);
  expect(JSON.parse(slipline('schema diffusion').stdout).properties.model.const).toBe('diffusion');
  expect(JSON.parse(slipline('verify --json').stdout)).toMatchObject([
    { id: 'diffusion.1', tolerance: 0.01, pass: true },
  ]);
});

test("new takes up the user's file, and its case runs", () => {
  const { at, slipline } = workspace();
  fs.writeFileSync(at('a.txt'), '2');
  const { stdout, stderr } = slipline('new diffusion --microstructure a.txt');
  expect(stderr).toBe('Assumed a cosine.\n');
  expect(JSON.parse(stdout).parameters).toMatchObject({
    cells: 16,
    start: { file: fs.realpathSync(at('a.txt')) },
  });
  fs.writeFileSync(at('c.json'), stdout);
  const run = slipline('run c.json --out out --set steps=3 --threads 1');
  expect([run.status, JSON.parse(run.stdout)]).toEqual([0, readSummary(at('out'))]);
  expect(slipline('run out/case.json --out out --resume').stderr).toContain('Resuming after step 3');
});

test.each([
  ['run c.yaml --out out --set fault=diverge', 1, 'Step 7 did not converge'],
  [
    'run c.yaml --out out --set diffusivity=-1',
    2,
    'c.yaml: diffusivity: must be greater than 0, not -1 µm²/s',
  ],
  ['run c.yaml --out out --threads 0', 2, 'whole number'],
  ['run c.yaml --out c.yaml', 2, 'cannot write to'],
  ['run missing.json --out out', 2, 'missing.json: cannot be read'],
  ['run c.yaml', 2, '--out'],
  ['verify difusion', 2, 'did you mean "diffusion"?'],
])('%s exits with %i', (line, status, message) => {
  const result = workspace().slipline(line);
  expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(message)]);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('a run that is interrupted and killed again and again ends as an unbroken one does', async () => {
  const { at, slipline } = workspace();
  const line = (out) => `run c.yaml --out ${out} --resume --set steps=30000 --set cells=256`;
  slipline(line('whole'));
  for (const [signal, delay] of [
    ['SIGKILL', 0],
    ['SIGINT', 20],
    ['SIGKILL', 150],
    ['SIGTERM', 0],
    ['SIGKILL', 60],
  ]) {
    const child = spawn(process.execPath, [cli, ...line('broken').split(' ')], { cwd: at() });
    const exit = once(child, 'exit');
    await new Promise((resolve) =>
      child.stderr.on('data', (text) => String(text).includes('Step ') && resolve()),
    );
    await sleep(delay);
    child.kill(signal);
    const [status] = await exit;
    expect([status, readResults(at('broken')).summary.status]).toEqual([
      signal === 'SIGKILL' ? null : 1,
      'stopped',
    ]);
  }
  expect(slipline(line('broken')).stderr).toMatch(/Resuming after step [1-9]/);
  expect(reproducibleFiles(at('broken'))).toEqual(reproducibleFiles(at('whole')));
});

test('a reader that leaves early does not end the run', async () => {
  const { at } = workspace();
  const child = spawn(process.execPath, [cli, 'run', 'c.yaml', '--out', 'out'], { cwd: at() });
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(readSummary(at('out')).status).toBe('completed');
});
