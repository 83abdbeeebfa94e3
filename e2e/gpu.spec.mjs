import fs from 'node:fs';
import path from 'node:path';
import { expect, pauseUnderWay, pressRun, status, test } from './fixtures.mjs';

const nucleus = (side, radius) => ({
  start: 'nuclei',
  box: [side, side],
  depth: side,
  nuclei: [{ centre: [side / 2, side / 2], radius, angle: 8 }],
});
const steps = (count, step) => ({
  time: { end: count * step, step },
  output: { records: 2, fieldFrames: 1 },
});
const bcc = { material: { lattice: 'bcc' } };
const SPECTRAL = [
  ['pfc', 'density', { geometry: nucleus(30, 9), ...steps(40, 0.5) }],
  [
    'pfc',
    'density',
    { geometry: nucleus(18, 7), ...bcc, solver: { points: [16, 18, 15] }, ...steps(10, 0.5) },
  ],
  ['apfc', 'order', { geometry: nucleus(60, 16), solver: { spacing: 3, momentum: 0.8 }, ...steps(20, 1) }],
  ['apfc', 'order', { geometry: nucleus(32, 11), ...bcc, solver: { points: [8, 10, 8] }, ...steps(10, 1) }],
  [
    'ternary-pfc',
    'composition',
    {
      task: {
        type: 'growth',
        points: [48, 36],
        start: { type: 'nucleus', radius: 1.5, composition: [0.05, 0.2] },
        filter: [2, 3],
        endTime: 5,
        step: 0.5,
        fieldFrames: 1,
      },
    },
  ],
  [
    'binary-xpfc',
    'density',
    {
      channel: { columns: 64, rows: 12, atomsAcross: 1 },
      solver: { shells: 2 },
      task: { type: 'dynamics', stages: [{ duration: 5, pressure: 0.015 }] },
      output: { rows: 1, fieldFrames: 1 },
    },
  ],
];
const ELASTIC = {
  geometry: { source: 'voronoi', size: [8, 6, 5], grains: 6 },
  loading: { segments: [{ type: 'ramp', strain: 0.001, steps: 1 }] },
  solver: { behaviour: 'elastic', tolerance: 1e-6 },
  output: { effectiveStiffness: true },
};

let tickets = 1e6;

/** Asks the main process as the page does. Typed arrays come back as lists. */
async function ask({ page }, channel, payload) {
  const outcome = await page.evaluate(
    async (request) =>
      JSON.stringify(await globalThis.slipline.request(...request), (_, value) =>
        ArrayBuffer.isView(value) ? [...value] : value,
      ),
    [++tickets, channel, payload],
  );
  const { value, error } = JSON.parse(outcome);
  expect(error).toBeUndefined();
  return value;
}

/** Runs a set-up on the CPU and on the GPU, and gives what `read` finds in each run. */
async function onBoth(app, api, model, parameters, read) {
  await ask(app, 'setup:update', { model, parameters, notes: [] });
  const found = [];
  for (const backend of ['cpu', 'gpu']) {
    await ask(app, 'app:backend', backend);
    const id = await ask(app, 'run:start', { threads: 1 });
    const phase = async () => (await ask(app, 'app:start')).project.runs.at(-1).phase;
    await expect.poll(phase, { timeout: 120_000, intervals: [100] }).toMatch(/completed|failed|interrupted/);
    const { summary } = await ask(app, 'run:results', { id });
    expect(summary, summary.warnings.join()).toMatchObject({ status: 'completed', backend });
    if (backend === 'gpu')
      expect(summary.warnings.join()).toMatch(new RegExp(`single precision, on .*${api}`));
    found.push(await read(id));
  }
  return found;
}

function relativeError([exact, single]) {
  const largest = (values) => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  expect(single).toHaveLength(exact.length);
  return largest(exact.map((value, index) => value - single[index])) / largest(exact);
}

/** Chromium on Linux offers WebGPU only through Vulkan, here that of the SwiftShader that comes with Electron. */
const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

for (const [name, api, switches] of [
  ['its own choice of device', 'Web(GL2|GPU)', []],
  ['WebGPU', 'WebGPU', SOFTWARE_WEBGPU],
])
  test(`on ${name}, the hidden window's kernels match double precision within 1e-5`, async ({ start }) => {
    test.skip(switches.length > 0 && process.platform !== 'linux', 'the switches are those of Linux');
    const app = await start({ files: switches });
    for (const [model, field, parameters] of SPECTRAL) {
      const read = async (id) => (await ask(app, 'run:field', { id, frame: 1, field })).fields[0].values;
      expect(relativeError(await onBoth(app, api, model, parameters, read)), model).toBeLessThan(1e-5);
    }
    const constants = async (id) => (await ask(app, 'run:rows', { id, name: 'effective-stiffness' })).flat();
    expect(relativeError(await onBoth(app, api, 'polycrystal-fft', ELASTIC, constants))).toBeLessThan(1e-5);
    const windows = () => app.main.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length);
    await expect.poll(windows).toBe(1);
  });

test('settings show the device, and a run outlives it', async ({ start, folder }) => {
  const file = path.join(folder, 'case.json');
  const parameters = {
    geometry: nucleus(30, 9),
    time: { end: 10_000, step: 0.5 },
    output: { records: 1000 },
  };
  fs.writeFileSync(file, JSON.stringify({ formatVersion: 1, model: 'pfc', parameters }));
  const app = await start({ files: [file] });
  const { page } = app;
  // While the file is being opened, a modal dialog may appear and take the click.
  await expect(page.getByRole('tab', { name: 'Review' })).toBeVisible();
  await app.button('Settings').click();
  await expect(page.getByRole('status', { name: 'Graphics device' })).toContainText(/Web(GL2|GPU)/, {
    timeout: 90_000,
  });
  await app.choose('Back end', 'GPU where possible');
  await app.button('Close', page.getByRole('dialog')).click();

  await pressRun(app);
  await pauseUnderWay(app);
  const pid = await app.main.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()
      .find((window) => !window.isVisible())
      .webContents.getOSProcessId(),
  );
  process.kill(pid, 'SIGKILL');
  await app.button('Resume').click();
  await expect(status(page)).toHaveText('Completed', { timeout: 120_000 });
  await app.tab('Summary');
  await expect(page.getByText(/The GPU failed: .* from step [1-9]\d* on the CPU/).first()).toBeVisible();
});
