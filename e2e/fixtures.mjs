import { test as base, expect } from '@playwright/test';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { launch } from '../scripts/electron/drive.mjs';

export { expect };

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  async folder({}, use) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-e2e-'));
    await use(folder);
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
  /** Starts the app, any number of times, on one profile. An uncaught exception in its page fails the test. */
  async start({ folder }, use, info) {
    const started = [];
    await use(async (options) => {
      started.push(await launch(path.join(folder, 'profile'), options));
      started.at(-1).page.setDefaultTimeout(90_000);
      return started.at(-1);
    });
    if (info.status !== info.expectedStatus)
      await started
        .at(-1)
        ?.page.screenshot({ path: info.outputPath('failure.png') })
        .catch(() => undefined);
    for (const app of started) await app.dispose();
    expect(started.flatMap(({ errors }) => errors)).toEqual([]);
  },
});

/** A file of the external test data. Without that data the test is skipped. */
export function dataFile(name) {
  test.skip(!process.env.SLIPLINE_TEST_DATA, 'SLIPLINE_TEST_DATA is not set');
  return path.resolve(process.env.SLIPLINE_TEST_DATA, name);
}

export const input = (page, name) => page.getByRole('textbox', { name, exact: true });
export const status = (page) => page.getByRole('status', { name: 'Run status' });
export const figure = (page, name) => page.getByRole('figure', { name });

export async function stepOf(page) {
  return Number(/Step (\d+)/.exec(await page.getByTestId('progress').innerText())?.[1] ?? 0);
}

/** The curves that a Plotly figure has been given. */
export function curves(locator) {
  return locator.evaluate((element) =>
    (element.querySelector('.js-plotly-plot')?.data ?? []).map(({ name, x, y }) => ({ name, x, y })),
  );
}

export const points = async (locator) => (await curves(locator))[0]?.y.length ?? 0;

/** The number of different colours that a field's canvas shows. */
export function colours(locator) {
  return locator.locator('canvas').evaluate((canvas) => {
    const context = new globalThis.OffscreenCanvas(200, 200).getContext('2d');
    context.imageSmoothingEnabled = false;
    context.drawImage(canvas, 0, 0, 200, 200);
    return new Set(new Uint32Array(context.getImageData(0, 0, 200, 200).data.buffer)).size;
  });
}

/** Opens the default preset on a smaller grid. */
export async function smallPolycrystal(app, { size = 12, steps = 10 } = {}) {
  await app
    .button('Set up', app.page.getByRole('article', { name: 'Polycrystal plasticity' }).first())
    .click();
  for (const axis of 'xyz') await input(app.page, `Grid ${axis}`).fill(String(size));
  await input(app.page, 'Grains').fill('20');
  await app.tab('Loading');
  await input(app.page, 'Steps').fill(String(steps));
}

export async function pressRun(app) {
  await app.tab('Review');
  await app.button('Run').click();
  await expect(status(app.page)).toBeVisible();
}

export async function saveAs(app, file) {
  await app.answer(file);
  await app.menu('save');
  await expect(app.page.getByTestId('save-state')).toHaveText('Saved');
}

/**
 * Pauses a run that has just been started, once it has taken a step, and gives that step. The run is held at once
 * while the page loads its plots, so that a fast solver cannot finish behind a slow page.
 */
export async function pauseUnderWay(app) {
  const { page } = app;
  for (;;) {
    await app.menu('pause');
    await expect(status(page)).toHaveText('Paused');
    await page.locator('.js-plotly-plot').first().waitFor();
    if ((await stepOf(page)) > 0) return stepOf(page);
    await app.button('Resume').click();
    await page
      .getByTestId('progress')
      .getByText(/Step [1-9]/)
      .waitFor();
  }
}
