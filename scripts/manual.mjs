// Gives the app's manual the pages of docs/.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './shell.mjs';

export function manualPages() {
  const docs = path.join(root, 'docs');
  const names = fs.readdirSync(docs, { recursive: true }).filter((name) => name.endsWith('.md'));
  return Object.fromEntries(
    names.map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(docs, name), 'utf8')]),
  );
}

/** The esbuild plugin behind `import pages from 'manual-pages'`. */
export const manualPlugin = {
  name: 'manual',
  setup(build) {
    build.onResolve({ filter: /^manual-pages$/ }, () => ({ path: 'pages', namespace: 'manual' }));
    build.onLoad({ filter: /./, namespace: 'manual' }, () => ({
      contents: JSON.stringify(manualPages()),
      loader: 'json',
    }));
  },
};
