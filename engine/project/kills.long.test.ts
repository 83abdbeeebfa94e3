import { buildSync } from 'esbuild';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { seededRandom } from '../numerics/random';
import { readCheckpoint } from '../run/checkpoint';
import { diffusionModel } from '../testing/diffusion-model';
import { scratch } from '../testing/scratch';
import { PARTIAL } from './atomic';
import { Project } from './project';

const KILLS = 100;

const READERS = {
  async project(at) {
    fs.rmSync(at('opened'), { recursive: true, force: true });
    const { project, damage } = await Project.open([diffusionModel], at('target'), at('opened'));
    expect(damage).toEqual([]);
    const { cells, start } = project.setup().parameters;
    return { generation: cells, bytes: fs.readFileSync(start.file) };
  },
  checkpoint(at) {
    const { run, state } = readCheckpoint(at('target'));
    const bytes = Buffer.alloc(state.byteLength('contents'));
    state.readInto('contents', bytes);
    return { generation: run.step, bytes };
  },
};

async function wholeGeneration(kind, at) {
  const { generation, bytes } = await READERS[kind](at);
  expect(bytes.equals(Buffer.from(new Float64Array(2 ** 17).fill(generation).buffer))).toBe(true);
  return generation;
}

function writer(kind, at) {
  const entryPoints = ['engine/testing/endless-writer.ts'];
  buildSync({ entryPoints, outfile: at('writer.js'), bundle: true, platform: 'node', minify: true });
  return [at('writer.js'), kind, at('target'), at('work')];
}

/** Kills the writer `delay` ms after its first generation, and gives the last one that it finished. */
async function killed(args, delay) {
  fs.rmSync(args.at(-1), { recursive: true, force: true });
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  await once(child.stdout, 'data');
  await sleep(delay);
  child.kill('SIGKILL');
  await once(child, 'close');
  return Number(printed.trim().split('\n').at(-1));
}

test.each(Object.keys(READERS))(
  `${KILLS / 2} kills while a %s is written leave the old or the new one`,
  { timeout: 600_000 },
  async (kind) => {
    const at = scratch();
    const args = writer(kind, at);
    const random = seededRandom(7);
    let midway = 0;
    for (let kill = 0; kill < KILLS / 2; kill++) {
      const finished = await killed(args, 40 * random());
      expect([finished, finished + 1]).toContain(await wholeGeneration(kind, at));
      for (const name of fs.readdirSync(at()).filter((each) => each.endsWith(PARTIAL))) {
        fs.rmSync(at(name));
        midway++;
      }
    }
    // Otherwise the kills have shown nothing.
    expect(midway).toBeGreaterThan(0);
  },
);

test.skipIf(process.platform === 'win32').each(Object.keys(READERS))(
  'a %s that the disk cannot hold leaves the old one',
  async (kind) => {
    const at = scratch();
    const args = writer(kind, at);
    await killed(args, 0);
    const before = await wholeGeneration(kind, at);
    for (const name of fs.readdirSync(at()).filter((each) => each === 'work' || each.endsWith(PARTIAL)))
      fs.rmSync(at(name), { recursive: true });
    // A limit on the size of files stands in for a full disk. It lets the 1 MiB of contents through, but no header.
    const limited = spawnSync('bash', ['-c', 'ulimit -f 1024; exec "$@"', '-', process.execPath, ...args]);
    expect(String(limited.stderr)).toMatch(
      kind === 'project' ? /could not be saved: the file is larger/ : /EFBIG/,
    );
    expect(await wholeGeneration(kind, at)).toBe(before);
    expect(fs.readdirSync(at()).filter((name) => name.endsWith(PARTIAL))).toEqual([]);
  },
);
