import AxeBuilder from '@axe-core/playwright';
import fs from 'node:fs';
import path from 'node:path';
import { expect, figure, input, pressRun, smallPolycrystal, status, test } from './fixtures.mjs';

/** Breaches of WCAG 2.1 A and AA on the screen as it stands. Electron cannot open the extra page that axe otherwise uses. */
async function breaches(page) {
  const axe = new AxeBuilder({ page }).setLegacyMode().withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa']);
  const { violations } = await axe.analyze();
  return violations.map(
    ({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`,
  );
}

test('every kind of screen passes an accessibility scan, in both themes', async ({ start, folder }) => {
  const app = await start();
  const { page } = app;
  // Contrast is judged at rest, not halfway through a fade.
  await page.addStyleTag({ content: '* { transition: none !important; }' });
  const scan = async (name) => {
    await expect(page.getByRole('progressbar', { name: /Checking|Loading/ })).toHaveCount(0);
    if (process.env.SLIPLINE_SHOTS)
      await page.screenshot({ path: `${process.env.SLIPLINE_SHOTS}/${name}.png` });
    expect.soft(await breaches(page), name).toEqual([]);
  };
  const scanTabs = async (...names) => {
    for (const name of names) {
      await app.tab(name);
      await scan(name);
    }
  };
  await page.getByRole('article').first().waitFor();
  await scan('Gallery');
  await smallPolycrystal(app, { size: 8, steps: 4 });
  await scanTabs('Geometry', 'Material', 'Loading', 'Review');
  await app.button('Dark theme').click();
  await pressRun(app);
  await expect(status(page)).toHaveText('Completed');
  await page.locator('.js-plotly-plot').first().waitFor();
  await scanTabs('Overview', 'Curves', 'Fields', 'Tables', 'Summary');
  const newStudy = async (name) => {
    await app.button('New study').click();
    await page.getByRole('menuitem', { name }).click();
  };
  const curve = path.join(folder, 'curve.csv');
  const rows = Array.from({ length: 60 }, (_, row) => `${row / 2000},${Math.min(35 * row, 100 + row)}`);
  fs.writeFileSync(curve, ['Strain,Stress (MPa)', ...rows].join('\n'));
  await newStudy('Calibration');
  await app.answer(curve);
  await app.button('Choose File').click();
  await figure(page, 'Measured curves').waitFor();
  await scan('Calibration');
  await newStudy('Sweep or ensemble');
  await page.getByRole('combobox', { name: 'Factor scale' }).waitFor();
  await app.button('Run').click();
  await expect(status(page)).toHaveText('Completed');
  await scanTabs('Results', 'Members');
  await app.menu('verification');
  await app.button('Run fft-core.1').click();
  await page.getByText('Passes').waitFor();
  await scan('Verification');
  await app.menu('manual');
  await page.getByRole('article').waitFor();
  await scan('Manual');
  await page
    .getByRole('article')
    .evaluate((article) => article.append(globalThis.document.createElement('button')));
  expect(await breaches(page)).toEqual([expect.stringContaining('button-name')]);
});

test('a run is set up and started with the keyboard alone', async ({ start }) => {
  const app = await start();
  const { page } = app;
  const reach = async (target, key = 'Tab') => {
    await expect(target).toBeEnabled();
    const focused = () => target.evaluate((element) => element === globalThis.document.activeElement);
    for (let presses = 0; presses < 60 && !(await focused()); presses++) await page.keyboard.press(key);
    expect(await focused()).toBe(true);
  };
  await reach(app.button('Set up').first());
  await page.keyboard.press('Enter');
  for (const axis of 'xyz') {
    await reach(input(page, `Grid ${axis}`));
    await page.keyboard.type('6');
  }
  await reach(page.getByRole('tab', { name: 'Geometry' }), 'Shift+Tab');
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('tabpanel')).toContainText('6 × 6 × 6');
  await reach(app.button('Run'));
  await page.keyboard.press('Enter');
  await expect(status(page)).toHaveText('Completed');
});
