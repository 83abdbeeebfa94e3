// Builds dist/. `node scripts/build.mjs [engine|app]` builds one half; the default is both.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { buildKernels } from './build-kernels.mjs';

const root = path.resolve(import.meta.dirname, '..');

/** CommonJS for Node 18, so that one bundle runs on Node and on every supported Electron. */
export const bundleForNode = (entryPoints, options = {}) =>
  build({
    absWorkingDir: root,
    entryPoints,
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node18',
    external: ['electron'],
    logLevel: 'warning',
    ...options,
  });

/** Everything that runs without a window: the kernels, their worker and the command line. */
export async function buildEngine() {
  await buildKernels();
  await bundleForNode({ 'pool-worker': 'engine/compute/pool-worker.ts' });
  await bundleForNode({ cli: 'main/cli/index.ts' }, { banner: { js: '#!/usr/bin/env node' } });
  fs.chmodSync(path.join(root, 'dist/cli.js'), 0o755);
}

if (process.argv[1] === import.meta.filename) {
  await buildEngine();
}
