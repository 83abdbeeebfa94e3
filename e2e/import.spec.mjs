import fs from 'node:fs';
import path from 'node:path';
import { curves, expect, figure, input, pressRun, status, test } from './fixtures.mjs';

/** Two grains of 6 × 8 points, 31° apart about z, and one point that is not indexed. */
function writeMap(file, symmetry) {
  const rows = Array.from({ length: 96 }, (_, point) => {
    const [x, y] = [point % 12, Math.floor(point / 12)];
    return point === 26
      ? `12.566 12.566 12.566 ${x} ${y} 0 -1 0`
      : `${x < 6 ? 0.1 : 0.6411} 0 0 ${x} ${y} 50 0.9 1`;
  });
  fs.writeFileSync(
    file,
    ['# Phase 1', '# MaterialName Nickel', `# Symmetry ${symmetry}`, ...rows].join('\n'),
  );
  return file;
}

/** Puts an element under the drop that is replaced at each drag event, as a loading gallery or a live plot may be. */
function redrawUnderPointer() {
  const { document } = globalThis;
  const patch = document.createElement('div');
  patch.style.cssText = 'position: fixed; left: 598px; top: 398px; width: 4px; height: 4px';
  patch.ondragenter = patch.ondragover = () => {
    patch.remove();
    redrawUnderPointer();
  };
  document.body.append(patch);
}

test('a map is inspected, prepared and exported', async ({ start, folder }) => {
  const app = await start();
  const { page } = app;
  const form = page.getByRole('tabpanel');

  await page.evaluate(redrawUnderPointer);
  await app.drop(writeMap(path.join(folder, 'orthorhombic.ang'), 22));
  await expect(page.getByText(/Shown for inspection only.*Nickel is orthorhombic/)).toBeVisible();
  await expect(figure(page, 'Map of Orientation')).toBeVisible();

  await app.drop(writeMap(path.join(folder, 'bicrystal.ang'), 43), { moving: true });
  await expect(form).toContainText('What will be simulated');
  await expect(form).toContainText('96 points, 99% indexed');
  await expect(page.getByTestId('frame-axes')).toContainText('X up, Y left, Z out of the sample');
  await app.choose('Reference frame', 'Oxford: half turn about x');
  await expect(page.getByTestId('frame-axes')).toContainText('X right, Y up, Z out of the sample');
  await expect(form).not.toContainText('Assumed EDAX');

  await app.button('Add step').click();
  const step = form.getByRole('group', { name: 'Step 2' });
  await app.choose('Step type', 'Crop', step);
  await input(step, 'Size x').fill('8');
  await input(step, 'Size y').fill('4');
  await expect(form).toContainText('8 × 4 × 1 voxels');
  await app.button('Original').click();
  await figure(page, 'Map of Orientation').locator('canvas').press('ArrowRight');
  await expect(page.getByTestId('probe')).toContainText('voxel 7, 4, 0');

  await app.button('Statistics').click();
  await app.choose('Distribution', 'Misorientation');
  const peak = async () =>
    (await curves(figure(page, 'Misorientation'))).map(({ x, y }) => x[y.indexOf(100)]);
  await expect.poll(peak).toEqual([31.25]);

  const exported = path.join(folder, 'cropped.csv');
  await app.answer(exported);
  await app.button('Export the microstructure').click();
  await page.getByRole('menuitem', { name: 'Table as CSV' }).click();
  await expect(page.getByText(`Saved ${exported}`)).toBeVisible();
  expect(fs.readFileSync(exported, 'utf8').trim().split('\n')).toHaveLength(1 + 8 * 4);

  await app.button('Remove', step).click();
  await expect(form).toContainText('12 × 8 × 1 voxels');
  await app.button('Undo').click();
  await expect(form).toContainText('8 × 4 × 1 voxels');
});

test('the fatigue example leads from the gallery to its worst voxel', async ({ start }) => {
  const app = await start();
  const { page } = app;
  await page.getByRole('searchbox').fill('fatigue');
  await app.button('Example: Fatigue hot spots in IN100').click();
  for (const axis of 'xyz') await input(page, `Grid ${axis}`).fill('8');
  await pressRun(app);
  await app.tab('Tables');
  await expect(status(page)).toHaveText('Completed');

  const worst = page.getByRole('region', { name: 'Fatigue hot spots' }).getByRole('row').nth(1);
  await worst.waitFor();
  const cells = await worst.getByRole('cell').allInnerTexts();
  await worst.click();
  await expect(figure(page, 'Map of Fatemi–Socie indicator').getByTestId('marker')).toBeVisible();
  await expect(page.getByTestId('probe')).toContainText(`${cells[4]} at voxel ${cells.slice(-3).join(', ')}`);
  const ticks = await page.getByTestId('colour-bar').locator('g > text').allTextContents();
  expect(Math.max(...ticks.map(Number).filter(Number.isFinite)) / Number(cells[4])).toBeCloseTo(1, 2);
});
