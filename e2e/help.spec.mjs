import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from './fixtures.mjs';

test('checks are run and exported, and the manual is read and searched', async ({ start, folder }) => {
  const app = await start();
  const { page } = app;

  await app.menu('verification');
  await app.choose('Model', 'Weertman');
  await app.button('Run the quick checks').click();
  await expect(page.getByTestId('weertman.1')).toContainText('Passes');
  await expect(app.button('Run the quick checks')).toBeVisible();
  await expect(page.getByRole('status', { name: 'Checks' })).toHaveText(/^[1-9]\d* pass, 0 fail/);
  await app.answer(path.join(folder, 'checks.csv'));
  await app.button('Export this view').click();
  await page.getByRole('menuitem', { name: 'Data as CSV' }).click();
  await expect(page.getByText('Saved ')).toBeVisible();
  expect(fs.readFileSync(path.join(folder, 'checks.csv'), 'utf8')).toMatch(/^weertman\.1,.*\d,passes/m);

  const title = page.getByRole('article').getByRole('heading', { level: 1 });
  await app.menu('manual');
  await page.getByRole('link', { name: 'The app', exact: true }).click();
  await expect(title).toHaveText('The app');
  await expect
    .poll(() =>
      page
        .getByRole('article')
        .locator('img')
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await page.getByRole('searchbox').fill('sbatch');
  await page.getByRole('region', { name: 'Pages found' }).getByRole('button').first().click();
  await expect(page.getByRole('article')).toContainText('Slurm');
  await app.button('Back').click();
  await expect(title).toHaveText('The app');

  await app.menu('gallery');
  await app.button('Method and limits', page.getByRole('article', { name: 'Weertman' })).click();
  await expect(title).toContainText(/weertman/i);
});
