import { execFile, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { builtFile } from '../engine/compute/kernel-module';
import { cpuSeconds } from '../engine/compute/machine';

export { fittedExponent } from '../engine/numerics/fit';
export { cpuSeconds };

export async function cpuTime(work: () => unknown): Promise<number> {
  const start = cpuSeconds();
  await work();
  return cpuSeconds() - start;
}

/** The least time of one call, over batches that fill about `budget` seconds after a warm-up. */
export function bestTime(work: () => void, budget = 1): number {
  let best = Infinity;
  let calls = 1;
  for (const end = performance.now() + 1000 * budget; performance.now() < end || best === Infinity;) {
    const start = performance.now();
    for (let call = 0; call < calls; call++) work();
    const elapsed = performance.now() - start;
    if (elapsed < 2) calls *= 2;
    else best = Math.min(best, elapsed / calls / 1000);
  }
  return best;
}

export interface Usage {
  stdout: string;
  cpuSeconds: number;
  wallSeconds: number;
  peakBytes: number;
}

/** Runs the real command line in a process of its own, from start-up to its last file. */
export function slipline(folder: string, ...args: string[]): Usage {
  const report = path.join(folder, 'usage.json');
  const start = performance.now();
  const child = spawnSync(
    process.execPath,
    ['--require', builtFile('bench-usage.js'), builtFile('cli.js'), ...args],
    {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      env: { ...process.env, SLIPLINE_USAGE_FILE: report },
    },
  );
  if (child.status !== 0) throw new Error(`slipline ${args.join(' ')} failed:\n${child.stderr}`);
  const usage = JSON.parse(fs.readFileSync(report, 'utf8')) as NodeJS.ResourceUsage;
  return {
    stdout: child.stdout,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    wallSeconds: (performance.now() - start) / 1000,
    peakBytes: 1024 * usage.maxRSS,
  };
}

/** Two one-thread runs of a case at once share nothing but the machine, so their gain bounds that of two threads. */
export async function parallelCeiling(
  folder: string,
  aloneSeconds: number,
  caseFile: string,
): Promise<number> {
  const start = performance.now();
  const run = (out: string): Promise<unknown> =>
    promisify(execFile)(
      process.execPath,
      [builtFile('cli.js'), 'run', caseFile, '--out', out, '--threads', '1'],
      { cwd: folder },
    );
  await Promise.all(['first', 'second'].map(run));
  return (2 * aloneSeconds) / ((performance.now() - start) / 1000);
}

/** The CPU time of another program, from the shell's own accounting. */
export function foreignCpuSeconds(folder: string, command: string, ...args: string[]): number {
  const script = '"$@" >/dev/null || exit; times';
  const env = { ...process.env, OMP_NUM_THREADS: '1' };
  const child = spawnSync('sh', ['-c', script, 'sh', command, ...args], {
    cwd: folder,
    encoding: 'utf8',
    env,
  });
  if (child.status !== 0) throw new Error(`${command} failed:\n${child.stderr}`);
  const times = [...child.stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
}
