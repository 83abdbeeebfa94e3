// Runs every kind of test on the built tree, and ends with one line that counts them all.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { electronRuntime } from './electron/runtime.mjs';
import { withDisplay } from './electron/system.mjs';
import { npm, root, run } from './shell.mjs';

const reports = path.join(root, '.cache/reports');
const bin = (file) => path.join(root, 'node_modules', file);
const single = ({ status }) => ({ status, passed: status === 0 ? 1 : 0, failed: 0, skipped: 0 });

/** A tool that crashed leaves no report, and is then counted by its exit status. */
function parse(text, otherwise) {
  try {
    return JSON.parse(text());
  } catch {
    return otherwise;
  }
}

function unitTests() {
  const file = path.join(reports, 'unit.json');
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${file}`];
  const { status } = run(process.execPath, [bin('vitest/vitest.mjs'), 'run', ...reporters]);
  const report = parse(() => fs.readFileSync(file, 'utf8'), {});
  const { numPassedTests: passed = 0, numFailedTests: failed = 0, numPendingTests: skipped = 0 } = report;
  return { status, passed, failed, skipped };
}

/** They use one core, so they start at once and run beside the linter and the type checker. */
async function startQuickChecks(file) {
  const stdio = ['ignore', fs.openSync(file, 'w'), 'ignore'];
  const [status] = await once(
    spawn(process.execPath, ['dist/cli.js', 'verify', '--json'], { cwd: root, stdio }),
    'close',
  );
  return { status, rows: parse(() => fs.readFileSync(file, 'utf8'), []) };
}

async function quickChecks() {
  const { status, rows } = await verified;
  if (rows.length === 0) console.log('The checks gave no report. Run `node dist/cli.js verify` to see why.');
  for (const row of rows) console.log(row.pass ? `pass  ${row.id}` : `FAIL  ${JSON.stringify(row)}`);
  const passed = rows.filter((row) => row.pass).length;
  return { status, passed, failed: rows.length - passed, skipped: 0 };
}

function appTests() {
  const file = path.join(reports, 'app.json');
  const command = withDisplay(process.execPath, [
    bin('@playwright/test/cli.js'),
    'test',
    '--reporter=list,json',
  ]);
  const { status } = run(...command, { env: { ...process.env, PLAYWRIGHT_JSON_OUTPUT_NAME: file } });
  const { stats = {} } = parse(() => fs.readFileSync(file, 'utf8'), {});
  const { expected = 0, unexpected = 0, flaky = 0, skipped = 0 } = stats;
  return { status, passed: expected, failed: unexpected + flaky, skipped };
}

const STAGES = {
  Lint: () => single(npm(['run', '-s', 'lint'])),
  Types: () => single(npm(['run', '-s', 'typecheck'])),
  'Quick checks': quickChecks,
  'Unit tests': unitTests,
  'App tests': appTests,
};

// A missing library or display is reported now, not after minutes of other tests.
await electronRuntime();
withDisplay('', []);

fs.rmSync(reports, { recursive: true, force: true });
fs.mkdirSync(reports, { recursive: true });
const verified = startQuickChecks(path.join(reports, 'checks.json'));
const results = [];
for (const [name, stage] of Object.entries(STAGES)) {
  console.log(`\n== ${name}`);
  const started = Date.now();
  const { status, passed, failed, skipped } = await stage();
  const seconds = Math.round((Date.now() - started) / 1000);
  results.push({ name, passed, failed: status === 0 ? failed : Math.max(failed, 1), skipped, seconds });
}

console.log();
for (const { name, passed, failed, skipped, seconds } of results) {
  const verdict = failed > 0 ? `FAILED (${failed} of ${passed + failed})` : `ok (${passed})`;
  console.log(`${name.padEnd(14)}${verdict}${skipped > 0 ? `, skipped ${skipped}` : ''}, ${seconds} s`);
}
const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') > 0 ? 1 : 0;
