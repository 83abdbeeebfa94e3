// Writes docs/reference/ID.md for every model, and the page of studies.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { bundleForNode } from './build.mjs';

const root = path.resolve(import.meta.dirname, '..');
const contents = `export { MODELS } from './engine/models/registry';
  export { designSchema } from './engine/studies/design';
  export { designPage, referencePage } from './engine/project/reference';`;
await bundleForNode(undefined, { stdin: { contents, resolveDir: root }, outdir: '.cache/reference' });
const { MODELS, designPage, designSchema, referencePage } = createRequire(import.meta.url)(
  '../.cache/reference/stdin.js',
);

const folder = path.join(root, 'docs/reference');
fs.mkdirSync(folder, { recursive: true });
for (const model of MODELS) fs.writeFileSync(path.join(folder, `${model.id}.md`), referencePage(model));
fs.writeFileSync(path.join(folder, 'studies.md'), designPage(designSchema));
