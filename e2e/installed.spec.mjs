// The command line inside an installed app. SLIPLINE_APP names the app's executable.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from './fixtures.mjs';

const executable = process.env.SLIPLINE_APP;
test.skip(!executable || process.platform !== 'linux', 'needs an app installed on Linux');

test('the installed command line needs no display, and stops and resumes', async ({ folder }) => {
  const command = path.join(path.dirname(executable), 'resources/bin/slipline');
  // The fuses keep the last two from taking effect.
  const env = {
    PATH: '/usr/bin:/bin',
    HOME: folder,
    ELECTRON_RUN_AS_NODE: '1',
    NODE_OPTIONS: '--require=/nowhere',
  };
  const options = { cwd: folder, env, encoding: 'utf8' };
  const slipline = (...args) => spawnSync(command, args, options);
  expect(slipline('new', 'polycrystal')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('polycrystal-fft'),
  });
  expect(JSON.parse(slipline('schema', 'polycrystal-fft').stdout)).toHaveProperty('properties');
  fs.writeFileSync(path.join(folder, 'case.json'), slipline('new', 'polycrystal-fft').stdout);

  const run = ['run', 'case.json', '--out', 'my results', '--threads', '2'];
  const child = spawn(command, run, options);
  const closed = once(child, 'close');
  await expect
    .poll(() => fs.existsSync(path.join(folder, 'my results/checkpoint.bin')), { intervals: [20] })
    .toBe(true);
  child.kill('SIGINT');
  expect((await closed)[0]).toBe(1);
  const resumed = slipline(...run, '--resume');
  expect(resumed.status).toBe(0);
  expect(JSON.parse(resumed.stdout).scalars.youngs_modulus.value / 70_000).toBeCloseTo(1, 1);
});
