import fs from 'node:fs';
import { expect, test } from 'vitest';
import { manualPages } from '../../scripts/manual.mjs';
import { anchorOf, CONTENTS, follow, search } from './pages';

const pages = manualPages();
const prose = (page) => pages[page].replace(/^```[^]*?^```/gm, '');
const anchors = (page) => [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
const links = (page) =>
  [
    ...prose(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\(([^)\s]+)\)/g),
  ].flatMap(([, link]) => follow(page, link) ?? []);

test('every link of the manual leads to a page, a heading or a picture', () => {
  const exists = ({ page, anchor }) =>
    page.endsWith('.png')
      ? fs.existsSync(`docs/${page}`)
      : page in pages && (!anchor || anchors(page).includes(anchor));
  const broken = Object.keys(pages).flatMap((from) =>
    links(from)
      .filter((place) => !exists(place))
      .map((place) => ({ from, ...place })),
  );
  expect(broken).toEqual([]);
});

test('every page can be reached from the contents', () => {
  const reached = new Set([CONTENTS]);
  for (const page of reached) for (const link of links(page)) if (link.page in pages) reached.add(link.page);
  expect(Object.keys(pages).filter((page) => !reached.has(page))).toEqual([]);
});

test('links stay inside the manual', () => {
  expect(follow('models/pfc.md', '../gpu.md#limits')).toEqual({ page: 'gpu.md', anchor: 'limits' });
  for (const link of ['../LICENSE', 'https://example.org/docs/a.md', 'javascript:void 0'])
    expect(follow('app.md', link)).toBeUndefined();
});

test('a search puts the page on the subject first', () => {
  expect(search(pages, 'SLURM')[0]).toBe('cluster.md');
  expect(search(pages, 'slurm zzzz')).toEqual([]);
});
