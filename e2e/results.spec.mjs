import fs from 'node:fs';
import path from 'node:path';
import {
  colours,
  curves,
  expect,
  figure,
  input,
  pressRun,
  smallPolycrystal,
  status,
  test,
} from './fixtures.mjs';

test('a generated polycrystal is explored in 3D, compared and exported', async ({ start, folder }) => {
  const app = await start();
  const { page } = app;
  await smallPolycrystal(app);
  await app.tab('Geometry');
  await expect(page.getByRole('tabpanel')).toContainText('12 × 12 × 12');
  await expect.poll(() => colours(figure(page, '3D view of Orientation'))).toBeGreaterThan(20);
  await pressRun(app);
  await expect(status(page)).toHaveText('Completed');

  await test.step('the 3D view, its probe and the time slider', async () => {
    await app.tab('Fields');
    const view = figure(page, '3D view of Von Mises stress (MPa)');
    await expect.poll(() => colours(view)).toBeGreaterThan(50);
    await view.locator('canvas').hover();
    await expect(page.getByTestId('probe')).toContainText(/\d MPa at voxel/);
    await app.button('Slices').click();
    await page.getByRole('slider', { name: 'Stored frame' }).press('ArrowLeft');
    await expect(page.getByTestId('frame')).toContainText('Step 9 ');
    await page.getByRole('slider', { name: 'Stored frame' }).press('End');
    await expect(page.getByTestId('frame')).toContainText('Step 10 ');
  });

  let mean;
  await test.step('a tensor component and its histogram', async () => {
    await app.choose('Field', /^(Cauchy s|S)tress$/);
    await app.choose('Component', 'Component 11');
    await app.button('Histogram').click();
    const histogram = figure(page, /Histogram of .*Component 11/);
    await expect(histogram).toContainText('mean');
    mean = Number(/mean ([\d.]+)/.exec(await histogram.textContent())[1]);
  });

  await test.step('a table row leads to its voxel', async () => {
    await app.tab('Tables');
    await page
      .getByRole('button', { name: /Von Mises/i })
      .first()
      .click();
    await app.button('Show in the field').first().click();
    await expect(page.getByTestId('marker')).toBeVisible();
    await expect(page.getByTestId('probe')).toContainText('at voxel');
  });

  await test.step('another run and a measured curve are laid over the curve', async () => {
    await app.button('Set-up').click();
    await app.tab('Loading');
    await input(page, 'Strain to add').fill('0.005');
    await pressRun(app);
    await expect(status(page)).toHaveText('Completed');
    await app.tab('Curves');
    await page.getByRole('checkbox', { name: 'Run 1' }).check();
    fs.writeFileSync(path.join(folder, 'test.csv'), 'True stress (MPa);True strain (%)\n0;0\n90,5;0,5\n');
    await app.answer(path.join(folder, 'test.csv'));
    await app.button('Add from a CSV file…').click();
    const plot = page.getByRole('figure');
    await expect
      .poll(async () => (await curves(plot)).map(({ name }) => name))
      .toEqual(['Run 2', 'Run 1', 'test.csv']);
    const [, first, measured] = await curves(plot);
    expect(measured).toMatchObject({ x: [0, 0.005], y: [0, 90.5] });
    // The field's mean and the curve's last point reach the screen by different ways.
    expect(mean / first.y.at(-1)).toBeCloseTo(1, 2);
  });

  await test.step('exports', async () => {
    const save = async (menu, item, name, written = name) => {
      await app.answer(path.join(folder, name));
      await app.button(menu).click();
      await page.getByRole('menuitem', { name: item }).click();
      await expect(page.getByText(`Saved ${path.join(folder, written)}`)).toBeVisible();
      return path.join(folder, written);
    };
    const text = (file) => fs.readFileSync(file, 'latin1');
    expect(text(await save('Export this view', 'CSV', 'curve.csv'))).toMatch(/^time_s,strain_11/);
    expect(text(await save('Export this view', 'SVG', 'curve.svg'))).toContain('test.csv');
    await app.tab('Fields');
    await expect.poll(() => colours(figure(page, '3D view'))).toBeGreaterThan(50);
    const picture = text(await save('Export this view', 'PNG', 'field.png'));
    expect([picture.slice(1, 4), picture.length > 20_000]).toEqual(['PNG', true]);
    expect(text(await save('Export', 'Report', 'report.html'))).toContain('<svg');
    const results = await save('Export', 'All results', '', 'Run-2');
    expect(fs.readdirSync(results)).toEqual(
      expect.arrayContaining(['case.json', 'fields.pvd', 'stress-strain.csv']),
    );
    expect(text(await save('Export', 'as .ctf', 'deformed.ctf'))).toMatch(/^Channel Text File/);
  });
});

test('a point on a phase diagram sets up a run at that state', async ({ start, folder }) => {
  const file = path.join(folder, 'diagram.json');
  const parameters = { task: { type: 'diagram', from: 0.15, to: 0.19, levels: 3 }, solver: { shells: 4 } };
  fs.writeFileSync(file, JSON.stringify({ formatVersion: 1, model: 'binary-xpfc', parameters }));
  const app = await start();
  const { page } = app;
  await app.drop(file);
  await pressRun(app);
  await expect(status(page)).toHaveText('Completed');

  await app.button('Set up a run at a point').click();
  const area = await figure(page, 'Phase boundaries').locator('.nsewdrag').boundingBox();
  await page.mouse.click(area.x + area.width / 2, area.y + area.height / 2);
  const liquid = page.getByRole('group', { name: 'Slab 3' });
  expect(Number(await input(liquid, 'Composition').inputValue())).toBeCloseTo(0.5, 1);
  await app.tab('Loading');
  expect(Number(await input(page, 'Temperature').first().inputValue())).toBeCloseTo(0.17, 2);
});

test('a cycle that was not asked for beforehand is rebuilt from a finished run', async ({ start }) => {
  const app = await start();
  const { page } = app;
  await app.button('Presets', page.getByRole('article', { name: 'Fatigue over many cycles' })).click();
  await page.getByRole('menuitem', { name: /^Reversed bar The/ }).click();
  await pressRun(app);
  await app.button('Rebuild a cycle…').click();
  await input(page, 'Cycle').fill('777');
  await app.button('Run').click();
  await expect(page.getByRole('textbox', { name: 'Rename' })).toHaveValue('Cycle 777 of Run 1');
  await expect
    .poll(async () => (await curves(figure(page, 'Rebuilt cycles')))[0])
    .toMatchObject({ name: 'Cycle: 777' });
});
