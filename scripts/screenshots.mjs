// Opens a model's preset in the real app, runs it, and saves a picture of every step and every result tab.
import { expect } from '@playwright/test';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { launch } from './electron/drive.mjs';
import { hasDisplay, withDisplay } from './electron/system.mjs';
import { fail, root, run } from './shell.mjs';

const USAGE = `Usage: npm run screenshots -- MODEL [--preset NAME] [--out DIR] [--size 1280x720] [--dark]
  --gallery   also writes the model's gallery picture, assets/gallery/MODEL.png
  --readme    also writes docs/images/run.png`;

if (!hasDisplay) process.exit(run(...withDisplay(process.execPath, process.argv.slice(1))).status ?? 1);

const flag = { type: 'boolean' };
const text = { type: 'string' };
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    preset: text,
    out: text,
    size: { ...text, default: '1280x720' },
    dark: flag,
    gallery: flag,
    readme: flag,
  },
});
if (positionals.length !== 1) fail(USAGE);
const [id] = positionals;
const out = path.resolve(options.out ?? path.join(root, '.cache/screenshots', id));
const [width, height] = options.size.split('x').map(Number);

const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-screenshots-'));
const app = await launch(profile, { width, height });
const { page } = app;
let count = 0;

function write(file, picture) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, picture);
  console.log(file);
}

async function shoot(name) {
  await page.mouse.move(0, 0);
  await expect(page.getByRole('progressbar', { name: /Loading|Checking/ })).toHaveCount(0, {
    timeout: 120_000,
  });
  for (const figure of await page.getByRole('figure').all()) await figure.locator('svg').first().waitFor();
  await page.waitForTimeout(800);
  const picture = await page.screenshot();
  write(
    path.join(out, `${String(++count).padStart(2, '0')}-${name.toLowerCase().replace(/[^a-z]+/g, '')}.png`),
    picture,
  );
  return picture;
}

async function shootTabs() {
  await page.getByRole('tab').first().waitFor();
  const pictures = [];
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    pictures.push(await shoot(await tab.innerText()));
  }
  return pictures;
}

/** The field's canvas without its empty margins, on a transparent ground that suits both themes. */
function trimmed(canvas, side) {
  const { document } = globalThis;
  const blank = (width, height) =>
    Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
  const copy = blank(canvas.width, canvas.height);
  copy.drawImage(canvas, 0, 0);
  const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let pixel = 0; 4 * pixel < data.length; pixel++) {
    if (data[4 * pixel + 3] === 0) continue;
    const [x, y] = [pixel % canvas.width, Math.floor(pixel / canvas.width)];
    [left, top, right, bottom] = [
      Math.min(left, x),
      Math.min(top, y),
      Math.max(right, x + 1),
      Math.max(bottom, y + 1),
    ];
  }
  const scale = side / Math.max(right - left, bottom - top);
  const result = blank(Math.ceil(scale * (right - left)), Math.ceil(scale * (bottom - top)));
  result.imageSmoothingQuality = 'high';
  result.drawImage(copy.canvas, -scale * left, -scale * top, scale * canvas.width, scale * canvas.height);
  return result.canvas.toDataURL().split(',')[1];
}

/** The first field, or else the headline curve. */
async function galleryPicture() {
  await page.getByRole('tab').first().click();
  const hasField = (await page.getByRole('tab', { name: 'Fields' }).count()) > 0;
  if (hasField) await app.tab('Fields');
  await shoot('picture');
  const figure = page.getByRole('figure').first();
  if ((await figure.locator('canvas').count()) === 0) return figure.screenshot();
  return Buffer.from(await figure.locator('canvas').evaluate(trimmed, 312), 'base64');
}

try {
  const { value: models } = await page.evaluate(() => globalThis.slipline.request(0, 'model:list'));
  const model = models.find((card) => card.id === id);
  const preset = model?.presets.findIndex(({ name }) => name === (options.preset ?? name));
  if (!model || preset < 0) throw new Error(`There is no such ${model ? 'preset' : 'model'}.\n${USAGE}`);
  if (options.dark) await app.button('Dark theme').click();
  const card = page.getByRole('article', { name: model.title, exact: true });
  await card.scrollIntoViewIfNeeded();
  await shoot('gallery');
  await app.button('Presets', card).click();
  await page.getByRole('menuitem').nth(preset).click();
  await shootTabs();
  await app.button('Run').click();
  const status = page.getByRole('status', { name: 'Run status' });
  await expect(status).not.toHaveText('Starting', { timeout: 120_000 });
  await shoot('live');
  await expect(status).toHaveText(/Completed|Failed|Interrupted/, { timeout: 3_600_000 });
  const [overview] = await shootTabs();
  if (options.readme) write(path.join(root, 'docs/images/run.png'), overview);
  if (options.gallery) write(path.join(root, 'assets/gallery', `${id}.png`), await galleryPicture());
  if ((await status.innerText()) !== 'Completed') throw new Error('The run did not complete.');
  if (app.errors.length > 0) throw new Error(app.errors.join('\n'));
} finally {
  await app.dispose();
  fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
}
