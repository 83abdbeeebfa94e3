import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { scratch } from '../../engine/testing/scratch';
import { canRunSlurm, startSlurm } from '../../scripts/slurm-loopback.mjs';

const cli = path.resolve('dist/cli.js');
const PATIENCE = { timeout: 60_000, interval: 50 };

/** Four small polycrystals, of which the third is invalid: its stiffness is not positive definite. */
function workspace(env = process.env) {
  const at = scratch();
  const parameters = { geometry: { source: 'voronoi', size: [8, 8, 8], grains: 12 } };
  const factors = [
    { path: 'phases.0.elasticity.c12', scale: 'list', values: [50_000, 55_000, 120_000, 60_000] },
  ];
  const study = {
    formatVersion: 1,
    case: { formatVersion: 1, model: 'polycrystal-fft', parameters },
    design: { kind: 'sweep', factors },
  };
  fs.writeFileSync(at('study.json'), JSON.stringify(study));
  function start(...args) {
    const child = spawn(process.execPath, [cli, 'study', 'study.json', ...args], { cwd: at(), env });
    const run = { child, stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (run[stream] += text));
    return Object.assign(run, { ended: once(child, 'close').then(([status]) => ({ ...run, status })) });
  }
  const resultsOf = (out) => {
    const names = fs
      .readdirSync(at(out), { recursive: true })
      .filter((name) => /\.csv$|^results\.json$/.test(name));
    return Object.fromEntries(names.map((name) => [name, fs.readFileSync(at(out, name), 'utf8')]));
  };
  return { at, start, resultsOf };
}

test('a failed member is named, the rest complete, and the exit status is 1', async () => {
  const { at, start } = workspace();
  const { status, stdout, stderr } = await start('--out', 'out').ended;
  expect(JSON.parse(stdout)).toMatchObject({
    status: 'completed',
    members: { planned: 4, completed: 3, failed: 1 },
  });
  expect(stderr).toMatch(/Member 3: .*not positive definite/);
  expect(status).toBe(1);
  expect(fs.readFileSync(at('out', 'members.csv'), 'utf8').split('\n')[3]).toMatch(/^3,failed,120000,/);
});

test('--slurm without Slurm is bad input', async () => {
  const { status, stderr } = await workspace({ PATH: '' }).start('--out', 'out', '--slurm').ended;
  expect([status, stderr]).toEqual([2, expect.stringContaining('sbatch, which is not on the PATH')]);
});

describe.skipIf(!(await canRunSlurm()))('on a real Slurm', { timeout: 180_000 }, () => {
  let slurm;
  beforeAll(async () => void (slurm = await startSlurm()), 60_000);
  afterAll(() => slurm?.stop(), 60_000);
  const squeue = (...args) =>
    execFileSync('squeue', ['--noheader', '--array', ...args], { env: slurm.env, encoding: 'utf8' }).trim();

  test('a sweep gives the same files as a local run, also when a task is killed and the folder has an awkward name', async () => {
    // The second task halts once it has begun to write, and gives its pid, so that the kill always lands mid-run.
    const hook = scratch()('hook.cjs');
    fs.writeFileSync(
      hook,
      `const fs = require('fs'), rename = fs.renameSync;
      fs.renameSync = (from, to) => {
        rename(from, to);
        if (!to.endsWith('summary.json') || process.env.SLURM_ARRAY_TASK_ID !== '1' || fs.existsSync(__filename + '.pid')) return;
        fs.writeFileSync(__filename + '.pid', String(process.pid));
        process.kill(process.pid, 'SIGSTOP');
      };`,
    );
    const { at, start, resultsOf } = workspace({ ...slurm.env, NODE_OPTIONS: `--require ${hook}` });
    const out = `it's "50%j" $(touch x); a`;
    const run = start('--out', out, '--slurm');
    await vi.waitFor(() => {
      const pid = Number(fs.readFileSync(`${hook}.pid`, 'utf8'));
      expect(pid).toBeGreaterThan(1);
      process.kill(pid, 'SIGKILL');
    }, PATIENCE);
    expect(JSON.parse((await run.ended).stdout).members).toMatchObject({ completed: 3, failed: 1 });
    expect(run.stderr).toMatch(/member \d is submitted again/);
    await start('--out', 'local').ended;
    expect(Object.keys(resultsOf('local')).length).toBeGreaterThan(10);
    expect(resultsOf(out)).toEqual(resultsOf('local'));
    expect(fs.readdirSync(at()).sort()).toEqual([out, 'local', 'study.json']);
    expect(fs.readdirSync(at(out, 'slurm')).filter((name) => name.endsWith('.log')).length).toBeGreaterThan(
      2,
    );
  });

  test('jobs outlive a killed command, are followed again without a second submission, and can be cancelled', async () => {
    const { start } = workspace(slurm.env);
    const first = start('--out', 'out', '--slurm', '--sbatch=--hold');
    await vi.waitFor(() => expect(first.stderr).toContain('Submitted 3 members'), PATIENCE);
    first.child.kill('SIGKILL');
    expect((await start('--out', 'out').ended).stderr).toContain('has Slurm jobs');
    const second = start('--out', 'out', '--slurm');
    await vi.waitFor(() => expect(second.stderr).toContain('Following'), PATIENCE);
    expect(squeue().split('\n')).toHaveLength(3);
    expect((await start('--out', 'out', '--cancel').ended).status).toBe(0);
    expect(JSON.parse((await second.ended).stdout).status).toBe('stopped');
    expect(squeue()).toBe('');
  });

  test("a job that Slurm refuses fails with Slurm's reason", async () => {
    const { status, stderr } = await workspace(slurm.env).start(
      '--out',
      'out',
      '--slurm',
      '--sbatch=--partition=none',
    ).ended;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Slurm refused the job.*partition/s)]);
  });
});
