// Opens a model's preset in the real app, runs it, and saves a picture of every step and every result tab in both themes.
import { expect } from '@playwright/test';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { launch } from './electron/drive.mjs';
import { hasDisplay, withDisplay } from './electron/system.mjs';
import { fail, root, run } from './shell.mjs';

const USAGE = `Usage: npm run screenshots -- MODEL [--preset NAME] [--out DIR] [--size 1280x720]
  --reopen    shows the project that the last call left in DIR, without running it again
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
    reopen: flag,
    gallery: flag,
    readme: flag,
  },
});
if (positionals.length !== 1) fail(USAGE);
const [id] = positionals;
const out = path.resolve(options.out ?? path.join(root, '.cache/screenshots', id));
const [width, height] = options.size.split('x').map(Number);

const project = path.join(out, `${id}.slipline`);

const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-screenshots-'));
const app = await launch(profile, { width, height, files: options.reopen ? [project] : [] });
const { page } = app;
let count = 0;

function write(file, picture) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, picture);
  console.log(file);
}

/** Waits until nothing is being checked, loaded or drawn, twice over, since one of these starts the next. */
async function settle() {
  await page.mouse.move(0, 0);
  const busy = page
    .getByRole('progressbar', { name: /Loading|Checking/ })
    .or(page.getByText(/^(Checking|Drawing|Loading|Reading|Generating).*…$/));
  for (let round = 0; round < 2; round++) {
    await expect(busy).toHaveCount(0, { timeout: 120_000 });
    for (const figure of await page.getByRole('figure').all()) await figure.locator('svg').first().waitFor();
    await page.waitForTimeout(250);
  }
}

/** Saves the screen in the present theme and then in the other, and gives the light picture. */
async function shoot(name) {
  const stem = `${String(++count).padStart(2, '0')}-${name.toLowerCase().replace(/[^a-z]+/g, '')}`;
  const pictures = {};
  const take = async () => {
    await settle();
    const theme = (await app.button('Dark theme').count()) > 0 ? 'light' : 'dark';
    pictures[theme] = await page.screenshot();
    write(path.join(out, theme, `${stem}.png`), pictures[theme]);
    return theme;
  };
  const [button, back] = (await take()) === 'light' ? ['Dark', 'Light'] : ['Light', 'Dark'];
  await app.button(`${button} theme`).click();
  await app.button(`${back} theme`).blur();
  await take();
  return pictures.light;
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
  // A long strip would be a line on the card, so only its middle is kept.
  const excess = Math.max(right - left - 2.5 * (bottom - top), 0);
  [left, right] = [left + excess / 2, right - excess / 2];
  const scale = side / Math.max(right - left, bottom - top);
  const result = blank(Math.ceil(scale * (right - left)), Math.ceil(scale * (bottom - top)));
  result.imageSmoothingQuality = 'high';
  result.drawImage(copy.canvas, -scale * left, -scale * top, scale * canvas.width, scale * canvas.height);
  return result.canvas.toDataURL().split(',')[1];
}

/** A plot's lines alone, bold enough for a card, on a transparent ground. */
function bareLines(plot, side) {
  const canvas = Object.assign(globalThis.document.createElement('canvas'), { width: side, height: side });
  const context = Object.assign(canvas.getContext('2d'), { lineJoin: 'round', lineCap: 'round' });
  const margin = side / 16;
  const place = (value, { range: [low, high] }) =>
    margin + ((side - 2 * margin) * (value - low)) / (high - low);
  const stroke = (points, strokeStyle, lineWidth) => {
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    Object.assign(context, { strokeStyle, lineWidth }).stroke();
  };
  const [near, far] = [margin / 2, side - margin / 2];
  stroke(
    [
      [near, near],
      [near, far],
      [far, far],
    ],
    '#8a8f99',
    3,
  );
  const { xaxis, yaxis, colorway } = plot.layout;
  plot.data.forEach(({ x, y }, index) => {
    const points = Array.from(x, (value, at) => [place(value, xaxis), side - place(y[at], yaxis)]);
    stroke(points, colorway[index % colorway.length], plot.data.length > 1 ? 4 : 7);
  });
  return canvas.toDataURL().split(',')[1];
}

/** The first field, or else the headline curve. */
async function galleryPicture() {
  await page.getByRole('tab').first().click();
  const hasField = (await page.getByRole('tab', { name: 'Fields' }).count()) > 0;
  if (hasField) await app.tab('Fields');
  await settle();
  const figure = page.getByRole('figure').first();
  const [part, draw] =
    (await figure.locator('canvas').count()) > 0 ? ['canvas', trimmed] : ['.js-plotly-plot', bareLines];
  return Buffer.from(await figure.locator(part).evaluate(draw, 312), 'base64');
}

try {
  const { value: models } = await page.evaluate(() => globalThis.slipline.request(0, 'model:list'));
  const model = models.find((card) => card.id === id);
  const preset = model?.presets.findIndex(({ name }) => name === (options.preset ?? name));
  if (!model || preset < 0) throw new Error(`There is no such ${model ? 'preset' : 'model'}.\n${USAGE}`);
  const status = page.getByRole('status', { name: 'Run status' });
  if (options.reopen) {
    await app.button('Set-up').click();
    await shootTabs();
    await page.getByRole('navigation').getByRole('button').nth(2).click();
  } else {
    for (const theme of ['light', 'dark']) fs.rmSync(path.join(out, theme), { recursive: true, force: true });
    await app.button('Presets', page.getByRole('article', { name: model.title, exact: true })).click();
    await page.getByRole('menuitem').nth(preset).click();
    await shootTabs();
    await app.button('Run').click();
    await expect(status).not.toHaveText('Starting', { timeout: 120_000 });
    await page.waitForTimeout(1500);
    write(path.join(out, 'live.png'), await page.screenshot());
  }
  await expect(status).toHaveText(/Completed|Failed|Interrupted/, { timeout: 3_600_000 });
  const [overview] = await shootTabs();
  if (options.readme) write(path.join(root, 'docs/images/run.png'), overview);
  if (options.gallery) write(path.join(root, 'assets/gallery', `${id}.png`), await galleryPicture());
  if (!options.reopen) {
    await app.answer(project);
    await app.button('Save project').click();
    await expect(page.getByTestId('save-state')).toHaveText('Saved', { timeout: 120_000 });
  }
  if ((await status.innerText()) !== 'Completed') throw new Error('The run did not complete.');
  if (app.errors.length > 0) throw new Error(app.errors.join('\n'));
} finally {
  await app.dispose();
  fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
}
