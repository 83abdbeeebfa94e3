// Each model's default preset, from the gallery to a reopened project. It takes minutes, so it runs only when asked for.
import fs from 'node:fs';
import path from 'node:path';
import { curves, expect, pressRun, saveAs, status, test } from './fixtures.mjs';

const asked = process.env.SLIPLINE_MODELS?.split(',') ?? [];
const ids = asked.includes('all')
  ? fs.readdirSync('assets/gallery').map((file) => path.basename(file, '.png'))
  : asked;

async function shown(app) {
  const { page } = app;
  await app.tab('Overview');
  await page.locator('.js-plotly-plot').first().waitFor();
  const plots = await Promise.all((await page.getByRole('figure').all()).map(curves));
  await app.tab('Summary');
  const summary = page.getByRole('tabpanel');
  await expect(summary).toContainText('Set-up');
  return { plots, summary: await summary.innerText() };
}

for (const id of ids) {
  test(`${id} is set up, run, saved and reopened`, async ({ start, folder }) => {
    let app = await start();
    const { value: models } = await app.page.evaluate(() => globalThis.slipline.request(0, 'model:list'));
    const name = models.find((model) => model.id === id).title;
    await app.button('Set up', app.page.getByRole('article', { name, exact: true }).first()).click();
    await pressRun(app);
    await expect(status(app.page)).toHaveText('Completed', { timeout: 300_000 });
    await saveAs(app, path.join(folder, 'saved.slipline'));
    const before = await shown(app);
    expect(before.plots.flat().length).toBeGreaterThan(0);
    await app.quit();

    app = await start();
    await app.page.getByRole('button', { name: 'saved.slipline' }).click();
    await expect(status(app.page)).toHaveText('Completed');
    await expect.poll(() => shown(app)).toEqual(before);
  });
}
