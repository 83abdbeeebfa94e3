import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratch } from '../../engine/testing/scratch';

const SOURCES = {
  'npm pack'(at) {
    execFileSync('npm', ['pack', '--pack-destination', at(), '--loglevel=error']);
    return at(fs.readdirSync(at())[0]);
  },
  // This installs what has been committed.
  'a git URL': () => `git+${pathToFileURL('.')}#${String(execFileSync('git', ['rev-parse', 'HEAD'])).trim()}`,
};

test.each(Object.keys(SOURCES))('the command line installs from %s, and runs a polycrystal', (source) => {
  const at = scratch();
  const specifier = SOURCES[source](at);
  fs.writeFileSync(at('package.json'), '{}');
  execFileSync('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', specifier], { cwd: at() });
  const slipline = (...args) =>
    execFileSync(at('node_modules/.bin/slipline'), args, { cwd: at(), stdio: 'pipe' });
  fs.writeFileSync(at('case.json'), slipline('new', 'polycrystal-fft'));
  const { status, scalars } = JSON.parse(slipline('run', 'case.json', '--out', 'results', '--threads', '2'));
  expect(status).toBe('completed');
  expect(scalars.youngs_modulus.value / 70_000).toBeCloseTo(1, 1);
});
