import fs from 'node:fs';
import path from 'node:path';
import {
  colours,
  curves,
  dataFile,
  expect,
  figure,
  input,
  pauseUnderWay,
  points,
  pressRun,
  saveAs,
  status,
  stepOf,
  test,
} from './fixtures.mjs';

const STEPS = 300;

test('a duplex steel goes from its EBSD map to a saved and reopened result', async ({ start, folder }) => {
  const map = path.join(folder, 'duplex.ang');
  const project = path.join(folder, 'duplex.slipline');
  fs.copyFileSync(dataFile('ang/sdss_ferrite_austenite.ang'), map);
  let app = await start();
  let { page } = app;
  const phase = (number) => page.getByRole('group', { name: `Phase ${number}` });
  const curve = () => figure(page, /^Stress.*strain/);
  const field = () => figure(page, 'Map of Von Mises stress (MPa)');

  await test.step('drop the map and see it', async () => {
    await app.drop(map);
    await expect.poll(() => colours(figure(page, 'Map of Orientation'))).toBeGreaterThan(100);
    await expect(page.getByRole('tabpanel')).toContainText('117 × 100 × 1');
  });

  await test.step('choose materials and the load', async () => {
    await app.tab('Material');
    await expect(phase(1).getByRole('heading')).toHaveText(/austenite/i);
    await app.choose('Material', 'Copper', phase(1));
    await expect(phase(1).getByRole('combobox')).toContainText('Copper');
    await app.choose('Material', 'Austenitic', phase(1));
    await app.choose('Material', 'Ferritic', phase(2));
    await expect(phase(2)).toContainText('Source:');
    await app.tab('Loading');
    await app.choose('Test', 'Uniaxial');
    await input(page, 'Strain to add').fill('0.012');
    await input(page, 'Steps').fill(String(STEPS));
    await expect
      .poll(async () => (await curves(figure(page, 'Prescribed load')))[0]?.y.at(-1))
      .toBeCloseTo(0.012, 9);
    await app.tab('Review');
    await expect(page.getByRole('tabpanel')).toContainText('Memory');
  });

  await test.step('watch the run, pause it and resume it', async () => {
    await pressRun(app);
    const paused = await pauseUnderWay(app);
    expect(paused).toBeLessThan(STEPS);
    // The curve starts at the origin, which is no step.
    await expect.poll(() => points(curve())).toBe(paused + 1);
    await expect.poll(() => points(figure(page, /Residual|Convergence/))).toBeGreaterThanOrEqual(paused);
    await expect(page.getByTestId('frame')).toContainText(/Step [1-9]/);
    await expect.poll(() => colours(field())).toBeGreaterThan(30);
    expect(await stepOf(page)).toBe(paused);

    await app.button('Resume').click();
    await expect.poll(() => points(curve())).toBeGreaterThan(paused + 1);
    await expect(status(page)).toHaveText('Completed', { timeout: 240_000 });
    await expect.poll(() => points(curve())).toBe(STEPS + 1);
  });

  const probe = async () => {
    await expect(page.getByTestId('frame')).toContainText(`Step ${STEPS} `);
    await field().locator('canvas').press('ArrowRight');
    await expect(page.getByTestId('probe')).toContainText(/\d MPa at voxel 59, 50, 0/);
    return page.getByTestId('probe').innerText();
  };
  const [before] = await curves(curve());
  const probed = await probe();
  expect(before.x.at(-1)).toBeCloseTo(0.012, 4);
  // The first step is elastic, so its slope is the Young's modulus of a steel, in MPa.
  expect(before.y[1] / before.x[1]).toBeGreaterThan(130_000);
  expect(before.y[1] / before.x[1]).toBeLessThan(280_000);

  await test.step('save and quit', async () => {
    await saveAs(app, project);
    await app.quit();
    fs.rmSync(map);
    expect(fs.readdirSync(path.join(folder, 'profile/working'))).toEqual([]);
  });

  await test.step('reopen it without the map', async () => {
    app = await start();
    ({ page } = app);
    await page.getByRole('button', { name: 'duplex.slipline' }).click();
    await expect(status(page)).toHaveText('Completed');
    await expect.poll(() => curves(curve())).toEqual([before]);
    expect(await probe()).toBe(probed);
    await app.button('Set-up').click();
    await expect.poll(() => colours(figure(page, 'Map of Orientation'))).toBeGreaterThan(100);
    await app.tab('Material');
    await expect(phase(1).getByRole('combobox')).toContainText('Austenitic');
    await expect(phase(2).getByRole('combobox')).toContainText('Ferritic');
    await app.tab('Loading');
    await expect(input(page, 'Strain to add')).toHaveValue('0.012');
    await expect(page.getByTestId('save-state')).toHaveText('Saved');
  });
});

test('a magnesium map gets its hexagonal key, pole figures and material, and runs', async ({ start }) => {
  const app = await start({ files: [dataFile('ctf/twins.ctf')] });
  const { page } = app;
  await expect(figure(page, 'Map of Orientation')).toContainText('0001');
  await expect(page.getByRole('tabpanel')).toContainText('167 × 137 × 1');
  await app.button('Pole figures').click();
  await expect(figure(page, 'Pole figures')).toContainText('{0001}');
  await app.tab('Material');
  await expect(page.getByRole('combobox', { name: 'Material' })).toContainText('Magnesium');
  await app.tab('Loading');
  await input(page, 'Strain to add').fill('0.002');
  await input(page, 'Steps').fill('5');
  await pressRun(app);
  await expect(status(page)).toHaveText('Completed', { timeout: 240_000 });
  await expect.poll(() => colours(figure(page, 'Map of Von Mises stress'))).toBeGreaterThan(30);
  await expect.poll(() => points(figure(page, /^Stress.*strain/))).toBe(6);
});
