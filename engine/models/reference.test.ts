import fs from 'node:fs';
import { expect, test } from 'vitest';
import { designPage, referencePage } from '../project/reference';
import { designSchema } from '../studies/design';
import { diffusionModel } from '../testing/diffusion-model';
import { MODELS } from './registry';

test('a reference page gives each key with its unit, default and range', () => {
  const page = referencePage(diffusionModel);
  expect(page).toContain('| `diffusivity` | Diffusivity. | µm²/s | `0.1` | number, > 0 |');
  expect(page).toContain('### `start` with `source: file`');
});

test.each(MODELS)('the reference page of $id is current', (model) => {
  const file = `docs/reference/${model.id}.md`;
  const committed = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  expect(committed, 'run `npm run docs:reference`').toBe(referencePage(model));
});

test('the reference page of studies is current', () => {
  expect(fs.readFileSync('docs/reference/studies.md', 'utf8')).toBe(designPage(designSchema));
});
