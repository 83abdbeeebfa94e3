// Times the real app for bench/app.ts, and prints the times in seconds as JSON. Its argument is a scratch folder.
import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launch } from './electron/drive.mjs';
import { electronRuntime } from './electron/runtime.mjs';
import { hasDisplay, withDisplay } from './electron/system.mjs';
import { root, run } from './shell.mjs';

if (!hasDisplay) process.exit(run(...withDisplay(process.execPath, process.argv.slice(1))).status ?? 1);

const folder = process.argv[2];
let profiles = 0;
const newProfile = () => path.join(folder, `profile-${++profiles}`);

function writeCase(cells, steps) {
  const file = path.join(folder, `case-${cells}.json`);
  const parameters = {
    geometry: { source: 'voronoi', size: [cells, cells, cells], grains: 20 },
    loading: { segments: [{ type: 'ramp', strain: steps / 4000, steps }] },
  };
  fs.writeFileSync(file, JSON.stringify({ formatVersion: 1, model: 'polycrystal-fft', parameters }));
  return file;
}

/** From before the process starts, on a new profile, until the gallery's cards are drawn. Playwright joins only afterwards. */
async function coldStart() {
  const { executable, args } = await electronRuntime({ quiet: true });
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const profile = newProfile();
  const before = Date.now();
  const app = spawn(executable, [...args, `--user-data-dir=${profile}`, '--remote-debugging-port=0', root], {
    env,
    stdio: 'ignore',
  });
  try {
    await sleep(5000);
    const [port] = fs.readFileSync(path.join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true });
    const [page] = browser.contexts()[0].pages();
    const drawn = await page.waitForFunction(
      () => performance.timeOrigin + performance.getEntriesByName('gallery')[0]?.startTime,
    );
    return Math.round((await drawn.jsonValue()) - before) / 1000;
  } finally {
    app.kill();
    await once(app, 'exit');
  }
}

/** The run's own time with its Overview on the screen, and the longest that the page was busy meanwhile. */
async function watched(file, threads) {
  const app = await launch(newProfile());
  const { page } = app;
  page.setDefaultTimeout(900_000);
  await app.drop(file);
  await app.tab('Review');
  await app.choose('Threads', String(threads));
  // As a user reads the review.
  await sleep(3000);
  await app.button('Run').click();
  await page.locator('.js-plotly-plot').first().waitFor();
  await page
    .getByTestId('frame')
    .getByText(/Step [1-9]/)
    .waitFor();
  const longestPause = await page.evaluate(async () => {
    const status = globalThis.document.querySelector('[aria-label="Run status"]');
    let longest = 0;
    for (let last = performance.now(); /Running/.test(status.textContent); last = performance.now()) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      longest = Math.max(longest, performance.now() - last - 50);
    }
    return longest / 1000;
  });
  const { value } = await page.evaluate(() => globalThis.slipline.request(0, 'run:results', { id: 'run-1' }));
  await app.dispose();
  if (value.summary.status !== 'completed') throw new Error(`The run ${value.summary.status}.`);
  return { seconds: value.summary.seconds, longestPause };
}

/** On the app's own runtime, so that only the window differs. */
async function headless(file, threads) {
  const { executable } = await electronRuntime({ quiet: true });
  const args = [
    path.join(root, 'dist/cli.js'),
    'run',
    file,
    '--out',
    path.join(folder, 'run'),
    '--threads',
    threads,
  ];
  const { stdout } = run(executable, args, {
    stdio: 'pipe',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  return JSON.parse(stdout).seconds;
}

const medium = writeCase(64, 20);
const times = {
  starts: [await coldStart(), await coldStart(), await coldStart()],
  live: (await watched(medium, 1)).seconds,
  headless: await headless(medium, 1),
  longestPause: (await watched(writeCase(128, 3), 2)).longestPause,
};
console.log(JSON.stringify(times));
