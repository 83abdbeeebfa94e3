import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import {
  curves,
  dataFile,
  expect,
  figure,
  input,
  pressRun,
  smallPolycrystal,
  status,
  test,
} from './fixtures.mjs';

const findings = (page) => page.getByRole('region', { name: 'Findings' });
const shoot = (page, name) =>
  process.env.SLIPLINE_SHOTS &&
  page
    .waitForTimeout(1500)
    .then(() => page.screenshot({ path: `${process.env.SLIPLINE_SHOTS}/${name}.png` }));

async function menu(app, button, entry) {
  await app.button(button).click();
  await app.page.getByRole('menuitem', { name: entry }).click();
}

test('a measured curve is imported and fitted, and the material is saved with its provenance', async ({
  start,
  folder,
}) => {
  const file = dataFile('tensile/T_020_A_1_001_022_03.csv');
  let app = await start();
  await smallPolycrystal(app, { size: 6 });
  await menu(app, 'New study', 'Calibration');
  await expect(app.button('Run')).toBeDisabled();
  await app.answer(file);
  await app.button('Choose File').click();
  await expect(figure(app.page, 'Measured curves')).toBeVisible();
  await shoot(app.page, 'calibration-design');
  for (const place of [4, 2])
    await app.button('Remove', app.page.getByRole('group', { name: `Parameter ${place}` })).click();
  await shoot(app.page, 'calibration-parameters');
  await app.button('Run').click();

  const fit = figure(app.page, /^Fit to T_020/);
  await expect(status(app.page)).toHaveText('Completed', { timeout: 120_000 });
  await expect(findings(app.page)).toContainText(/Initial slip resistance\s*[\d.]+ MPa \(95%/);
  expect(Number(/RMS misfit\s+([\d.]+)%/.exec(await findings(app.page).innerText())[1])).toBeLessThan(2);
  await expect.poll(async () => (await curves(fit)).at(-1)?.y.at(-1)).toBeGreaterThan(290);
  await shoot(app.page, 'calibration-results');
  await app.button('Save to the library').click();
  await expect(app.page.getByText('The library now has')).toBeVisible();
  const library = path.join(folder, 'profile', 'materials');
  const { material } = JSON.parse(fs.readFileSync(path.join(library, fs.readdirSync(library)[0]), 'utf8'));
  expect(material.source).toMatch(
    /Calibrated by Slipline .* T_020_A_1_001_022_03.csv \(SHA-256 \w{12}; yield to peak/,
  );

  const project = path.join(folder, 'fit.slipline');
  const before = await findings(app.page).innerText();
  await app.quit('Save', project);
  app = await start({ files: [project] });
  await expect(findings(app.page)).toHaveText(before, { useInnerText: true });
  await app.button('Use in the set-up').click();
  await app.tab('Material');
  await app.button('Constants').click();
  await expect(input(app.page, 'Initial slip resistance')).toHaveAttribute(
    'title',
    String(material.plasticity.families[0].tau0),
  );
});

test('a sweep with a failed member goes out to the command line and comes back', async ({
  start,
  folder,
}) => {
  const app = await start();
  const { page } = app;
  await smallPolycrystal(app, { size: 6 });
  await menu(app, 'New study', 'Sweep or ensemble');
  await page.getByText('47 MPa in the set-up').waitFor();
  await page.getByRole('combobox', { name: 'Parameter', exact: true }).fill('c12');
  await page.getByRole('option', { name: /C12/ }).click();
  await app.choose('Factor scale', 'Listed values');
  await input(page, 'Values').fill('50000, 90000, 120000');
  await input(page, 'Realisations of each point').fill('2');
  await app.choose('Result to plot first', "Young's modulus");
  await page.getByRole('checkbox', { name: 'Keep every member’s fields' }).check();
  await expect(page.getByRole('region', { name: 'Review' })).toContainText(/Members\s*6/);
  await shoot(page, 'sweep-design');
  await app.answer(folder);
  await menu(app, 'More actions', 'Export for a cluster');
  await expect(page.getByRole('alertdialog')).toContainText('--slurm');
  await app.button('Close').press('Escape');

  const exported = path.join(folder, 'Sweep-or-ensemble-1');
  const { stderr } = spawnSync(
    process.execPath,
    [path.resolve('dist/cli.js'), 'study', 'study.json', '--out', '.'],
    { cwd: exported, encoding: 'utf8' },
  );
  expect(stderr).toContain('4 of 6 members completed, 2 failed');
  await app.button('Run').click();
  await expect(status(page)).toHaveText('Completed');
  const modulus = figure(page, /^Young's modulus against/);
  await expect.poll(async () => (await curves(modulus))[0]?.x).toEqual([50_000, 90_000]);
  const here = await curves(modulus);
  await shoot(page, 'sweep-results');

  await app.answer(exported);
  await menu(app, 'New study', 'Open a study’s folder');
  await expect(page.getByRole('textbox', { name: 'Rename' })).toHaveValue('Sweep-or-ensemble-1');
  // Electron and Node have different versions of V8, whose elementary functions differ in the last bit.
  await expect
    .poll(async () => (await curves(modulus))[0]?.y)
    .toEqual(here[0].y.map((y) => expect.closeTo(y, 6)));
  await expect(page.getByRole('alert')).toHaveCount(0);
  await app.tab('Members');
  await expect(page.getByRole('row').last()).toContainText(/failed.*not positive definite/);
  await shoot(page, 'sweep-members');
  await app.button('Fields of member 2').click();
  await app.tab('Fields');
  await expect(page.locator('canvas').first()).toBeVisible();
});

test('the grains of a phase-field crystal become a polycrystal that runs, and the link is recorded', async ({
  start,
}) => {
  const app = await start();
  const { page } = app;
  await app
    .button('Run example', page.getByRole('article', { name: 'Phase-field crystal', exact: true }))
    .click();
  await expect(status(page)).toHaveText('Completed', { timeout: 120_000 });
  await menu(app, 'More actions', 'Grains as a polycrystal');
  await expect(page.getByRole('alertdialog')).toContainText('(111) plane');
  await app.button('Close').press('Escape');
  await shoot(page, 'link-setup');
  await pressRun(app);
  await expect(status(page)).toHaveText('Completed');
  await app.button('Links').click();
  await expect(page.getByRole('article')).toContainText(/4 grains on .* from Run 1 \(pfc\).*columnar/s);
  await shoot(page, 'links');
});
