// Builds dist/. `node scripts/build.mjs [engine|app]` builds one half; the default is both.
import esbuild from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { buildKernels } from './build-kernels.mjs';
import { manualPlugin } from './manual.mjs';
import { writeLicences } from './packaging/licences.mjs';

const root = path.resolve(import.meta.dirname, '..');

/** Every bundle made so far, for the list of licences. */
const builds = [];

async function build(options) {
  builds.push(
    await esbuild.build({
      absWorkingDir: root,
      bundle: true,
      logLevel: 'warning',
      metafile: true,
      ...options,
    }),
  );
}

/** CommonJS for Node 18, so that one bundle runs on Node and on every supported Electron. */
export const bundleForNode = (entryPoints, options = {}) =>
  build({
    entryPoints,
    outdir: 'dist',
    platform: 'node',
    format: 'cjs',
    target: 'node18',
    external: ['electron'],
    ...options,
  });

/** HDF5 is 4 MB of WebAssembly, so it is a bundle of its own, which is loaded when a file needs it. */
async function buildHdf5() {
  await bundleForNode(
    { 'hdf5/h5wasm': 'node_modules/h5wasm/dist/node/hdf5_hl.js' },
    {
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: "const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    },
  );
  const lzf = 'plugins/libH5Zlzf.so';
  fs.cpSync(path.join(root, 'node_modules/h5wasm-plugins', lzf), path.join(root, 'dist/hdf5', lzf));
  fs.cpSync(path.join(root, 'node_modules/h5wasm/LICENSE.txt'), path.join(root, 'dist/hdf5/LICENSE.txt'));
}

/** Everything that runs without a window: the kernels, their worker and the command line. */
export async function buildEngine() {
  await buildKernels();
  await buildHdf5();
  await bundleForNode({ 'pool-worker': 'engine/compute/pool-worker.ts' });
  await bundleForNode({ 'member-worker': 'main/study/member-worker.ts' });
  await bundleForNode({ 'gpu-process': 'engine/compute/gpu/gpu-process.ts' }, { external: ['gl', 'webgpu'] });
  await bundleForNode({ cli: 'main/cli/index.ts' }, { banner: { js: '#!/usr/bin/env node' } });
  fs.chmodSync(path.join(root, 'dist/cli.js'), 0o755);
}

/** The main process, its utility processes and the page. Plotly, three.js and each screen load on demand. */
export async function buildApp() {
  const page = path.join(root, 'dist/renderer');
  fs.rmSync(page, { recursive: true, force: true });
  await Promise.all([
    bundleForNode({
      main: 'main/index.ts',
      preload: 'main/preload.ts',
      tasks: 'main/tasks/index.ts',
      solver: 'main/solver/index.ts',
      study: 'main/study/index.ts',
      'gpu-preload': 'main/gpu/preload.ts',
    }),
    // Never minified: gpu.js reads the source text of functions.
    build({
      entryPoints: ['main/gpu/page.ts', 'main/gpu/page.html'],
      outdir: 'dist/gpu',
      target: 'chrome114',
      loader: { '.html': 'copy' },
    }),
    build({
      entryPoints: ['renderer/index.tsx', 'renderer/index.html'],
      outdir: page,
      splitting: true,
      minify: true,
      format: 'esm',
      target: 'chrome114',
      loader: { '.html': 'copy', '.woff2': 'file' },
      plugins: [manualPlugin],
    }),
  ]);
  for (const folder of ['icons', 'gallery'])
    fs.cpSync(path.join(root, 'assets', folder), path.join(page, folder), { recursive: true });
  fs.cpSync(path.join(root, 'docs/images'), path.join(page, 'manual/images'), { recursive: true });
}

if (process.argv[1] === import.meta.filename) {
  const half = process.argv[2];
  if (half !== 'app') await buildEngine();
  if (half !== 'engine') await buildApp();
  writeLicences(builds);
}
