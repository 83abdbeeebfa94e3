import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { seededRandom } from '../numerics/random';
import { caseOf } from '../project/case';
import { readSummary } from '../run/results';
import { randomParameters } from '../testing/random-parameters';
import { scratch } from '../testing/scratch';
import { MODELS } from './registry';

const SEED = Number(process.env.SLIPLINE_SEED ?? 1);
const TRIALS = Number(process.env.SLIPLINE_TRIALS ?? 6);
/** A run may be long. It is stopped after this time, and hangs if it then never reaches a point where it can stop. */
const RUN_MS = 4000;
const HANG_MS = 180_000;

/** What a fault in the program says, as against a cause that a user can act on. */
const OBSCURE =
  /\n\s+at |Cannot read|is not a function|not iterable|Invalid (typed )?array|out of bounds|unreachable|undefined|NaN/;

async function faultOf(model, parameters, at) {
  fs.rmSync(at('run'), { recursive: true, force: true });
  fs.writeFileSync(at('case.json'), JSON.stringify(caseOf(model, parameters)));
  const args = [
    'dist/cli.js',
    'run',
    at('case.json'),
    '--out',
    at('run'),
    '--threads',
    '1',
    '--backend',
    'cpu',
  ];
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: HANG_MS,
    killSignal: 'SIGKILL',
  });
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const stop = setInterval(() => fs.existsSync(at('run')) && !child.killed && child.kill('SIGTERM'), RUN_MS);
  const [status, signal] = await once(child, 'close');
  clearInterval(stop);
  if (signal) return `ended by ${signal}: ${said.slice(-300)}`;
  if (OBSCURE.test(said)) return said.slice(-600);
  if (status === 2) return said.includes('error: ') ? undefined : 'refused without a message';

  const summary = readSummary(at('run'));
  if (summary.status === 'failed' && (!summary.message || OBSCURE.test(summary.message)))
    return `failed: ${summary.message}`;
  const scalar = Object.keys(summary.scalars).find((name) => !Number.isFinite(summary.scalars[name].value));
  const tables = fs.readdirSync(at('run')).filter((name) => name.endsWith('.csv'));
  const table = tables.find((name) => /NaN|Infinity/.test(fs.readFileSync(at('run', name), 'utf8')));
  return (scalar ?? table) && `${scalar ?? table} is not finite`;
}

test.each(MODELS)(
  '$id answers random valid parameters with finite results or a clear message',
  async (model) => {
    const at = scratch();
    const random = seededRandom(SEED);
    const faults = [];
    for (let trial = 0; trial < TRIALS; trial++) {
      const { parameters, changes } = randomParameters(model, random, 2 + (trial % 4));
      const fault = await faultOf(model, parameters, at);
      if (fault) faults.push(`${changes.join(' ')}: ${fault}`);
    }
    expect(faults).toEqual([]);
  },
);
