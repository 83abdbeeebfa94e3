import fs from 'node:fs';
import path from 'node:path';
import { expect, figure, pressRun, status, test } from './fixtures.mjs';

test('a point of the ternary section sets up a growth run at that state', async ({ start, folder }) => {
  const file = path.join(folder, 'section.json');
  const parameters = {
    state: { temperature: 0.22 },
    task: { type: 'diagram', shells: 4, scan: 0.05, ties: 2, eutectic: false },
  };
  fs.writeFileSync(file, JSON.stringify({ formatVersion: 1, model: 'ternary-pfc', parameters }));
  const app = await start({ files: [file] });
  const { page } = app;
  await pressRun(app);
  await expect(status(page)).toHaveText('Completed');

  await app.button('Grow a crystal at this composition').first().click();
  const section = figure(page, 'Isothermal section');
  const [x, y] = await section
    .locator('.js-plotly-plot')
    .evaluate(({ layout }) => [layout.xaxis.range, layout.yaxis.range]);
  const area = await section.locator('.nsewdrag').boundingBox();
  const share = (value, [low, high]) => (value - low) / (high - low);
  await page.mouse.click(area.x + area.width * share(0.2, x), area.y + area.height * (1 - share(0.12, y)));

  await app.tab('Review');
  const state = await page.getByText(/ Cu, .* Mg, .* Al at σ = 0\.22/).innerText();
  const [copper, magnesium] = state.match(/[\d.]+(?= (Cu|Mg))/g).map(Number);
  expect(Math.abs(copper - 0.2)).toBeLessThan(0.01);
  expect(Math.abs(magnesium - 0.12)).toBeLessThan(0.01);
  await app.button('Run').click();
  await expect(figure(page, 'Map of Composition')).toBeVisible();
});
