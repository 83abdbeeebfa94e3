import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import {
  curves,
  expect,
  figure,
  input,
  pauseUnderWay,
  points,
  pressRun,
  saveAs,
  smallPolycrystal,
  status,
  stepOf,
  test,
} from './fixtures.mjs';

test('a killed solver leaves the project intact, and its run resumes', async ({ start, folder }) => {
  const steps = 800;
  const project = path.join(folder, 'kept.slipline');
  let app = await start();
  await smallPolycrystal(app, { steps });
  await pressRun(app);
  // A pause writes a checkpoint, and holds the process still for the kill.
  const reached = await pauseUnderWay(app);

  await app.closeWindow();
  await expect.poll(() => app.asked()).toEqual(['A run is still in progress.']);

  const metrics = await app.main.evaluate((electron) => electron.app.getAppMetrics());
  process.kill(metrics.find(({ name }) => name === 'Slipline solver').pid, 'SIGKILL');
  await expect(status(app.page)).toHaveText('Interrupted');
  await expect(app.page.getByRole('alert')).toContainText('The solver process ended unexpectedly');
  await expect.poll(() => points(figure(app.page, /^Stress.*strain/))).toBe(reached + 1);
  const [kept] = await curves(figure(app.page, /^Stress.*strain/));

  await app.quit('Save', project);
  app = await start({ files: [project] });
  await expect(status(app.page)).toHaveText('Stopped');
  await expect.poll(() => stepOf(app.page)).toBe(reached);
  await app.button('Resume').click();
  await expect(status(app.page)).toHaveText('Completed', { timeout: 240_000 });
  await expect.poll(() => points(figure(app.page, /^Stress.*strain/))).toBe(steps + 1);
  const [whole] = await curves(figure(app.page, /^Stress.*strain/));
  expect(whole.y.slice(0, reached + 1)).toEqual(kept.y);
});

test('unsaved work survives a crash of the app, and a save that fails', async ({ start, folder }) => {
  let app = await start();
  await smallPolycrystal(app, { size: 8, steps: 7 });
  await pressRun(app);
  await expect(status(app.page)).toHaveText('Completed');
  await app.dispose();
  app = await start();
  await expect.poll(() => points(figure(app.page, /^Stress.*strain/))).toBe(8);
  await expect(app.page.getByTestId('save-state')).toHaveText('Unsaved changes');
  await app.button('Set-up').click();
  await expect(input(app.page, 'Grid x')).toHaveValue('8');

  await app.answer('Save', path.join(folder, 'unplugged', 'kept.slipline'));
  await app.menu('new');
  await expect(app.page.getByRole('alertdialog')).toContainText(
    'could not be saved: there is no such file or folder',
  );
  await app.button('Close').click();
  await expect(input(app.page, 'Grid x')).toHaveValue('8');
  const file = path.join(folder, 'kept.slipline');
  await saveAs(app, file);

  await test.step('a file that something else has changed or deleted is asked about', async () => {
    const lastAsked = async () => (await app.asked()).at(-1);
    fs.writeFileSync(file, 'a colleague’s work');
    await app.menu('save');
    await expect.poll(lastAsked).toContain('has been changed by something else');
    expect(fs.readFileSync(file, 'utf8')).toBe('a colleague’s work');
    fs.rmSync(file);
    await app.closeWindow();
    await expect.poll(lastAsked).toContain('has been moved or deleted');
  });
});

test('bad input is refused by its cause before any run starts', async ({ start, folder }) => {
  const app = await start();
  const { page } = app;
  const dialog = page.getByRole('alertdialog');

  await test.step('an empty file', async () => {
    for (const name of ['empty.ang', 'empty.slipline']) {
      fs.writeFileSync(path.join(folder, name), '');
      await app.drop(path.join(folder, name));
      await expect(dialog).toContainText(new RegExp(`${name}.* is empty`));
      await app.button('Close').click();
    }
  });

  await test.step('a negative modulus', async () => {
    await smallPolycrystal(app);
    await app.tab('Material');
    await app.button('Constants').click();
    const modulus = input(page, 'Stiffness C11');
    const valid = await modulus.inputValue();
    await modulus.fill('-5');
    await expect(page.getByRole('alert')).toHaveText('Must be greater than 0, not -5 MPa');
    await app.tab('Review');
    await expect(page.getByRole('alert')).toContainText('Elasticity › Stiffness C11: must be greater than 0');
    await expect(app.button('Run')).toBeDisabled();
    await app.button('Show').click();
    await app.menu('undo');
    await expect(modulus).toHaveValue(valid);
    await expect(page.getByRole('alert')).toHaveCount(0);
  });

  await test.step('a name that the library has already', async () => {
    await input(page, 'Name').fill('Copper');
    await app.button('Save to library').click();
    await expect(dialog).toContainText('already has a material named');
    await app.button('Close').click();
    await input(page, 'Name').fill('<b>Alloy</b> 7');
    await app.button('Save to library').click();
    await expect(page.getByRole('combobox', { name: 'Material' })).toHaveText('<b>Alloy</b> 7 · FCC · yours');
  });

  await test.step('a grid too large for memory', async () => {
    await app.tab('Geometry');
    for (const axis of 'xyz') await input(page, `Grid ${axis}`).fill('8000');
    await expect(page.getByRole('alert')).toContainText(
      /8000 × 8000 × 8000.* of memory, but this machine has/,
    );
    await app.menu('run');
    await expect(dialog).toContainText('of memory');
    await app.button('Close').click();
  });
  await expect(page.getByRole('navigation')).toContainText('None yet');
});

test('the page has no Node, no network and no way past the contract', async ({ start }) => {
  let requests = 0;
  const server = http.createServer((_, response) => response.end(String(++requests)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `http://127.0.0.1:${server.address().port}/`;
  const { page, main } = await start();
  const outcome = await page.evaluate(async (url) => {
    const { slipline, open, location } = globalThis;
    const results = {
      node: typeof require + typeof process,
      fetched: await fetch(url).then(
        () => true,
        () => false,
      ),
      opened: Boolean(open(url)),
      unknown: await slipline.request(1, 'no:such', undefined),
      malformed: await slipline.request(2, 'run:results', { id: 7 }),
    };
    location.href = url;
    await slipline.request(3, 'model:list', undefined);
    return results;
  }, address);
  server.close();
  expect(outcome).toMatchObject({
    node: 'undefinedundefined',
    fetched: false,
    opened: false,
    unknown: { error: 'There is no such request.' },
    malformed: { error: expect.stringContaining('malformed') },
  });
  const pages = await main.evaluate(({ webContents }) =>
    webContents.getAllWebContents().map((each) => each.getURL()),
  );
  expect([pages, requests]).toEqual([['slipline://app/index.html'], 0]);
});
