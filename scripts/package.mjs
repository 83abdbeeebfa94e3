// Packages the built app into release/. Arguments go to electron-builder; without any, it makes this system's installers.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import YAML from 'yaml';
import { FALLBACK_VERSION } from './electron/fallback.mjs';
import { electronRuntime } from './electron/runtime.mjs';
import { buildDeb } from './packaging/deb.mjs';
import { root, run } from './shell.mjs';

const read = (file) => YAML.parse(fs.readFileSync(path.join(root, file), 'utf8'));
const builder = (args, env = {}) =>
  run(process.execPath, ['node_modules/electron-builder/cli.js', '--publish=never', ...args], {
    env: { ...process.env, ...env },
  }).status ?? 1;

/** Where Electron cannot be downloaded, neither can electron-builder's tools. The system's 7zz and dpkg-deb stand in. */
function testBuild(executable, args) {
  console.error('This package is a test build on the fallback runtime. Do not release it.');
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-package-'));
  const [runtime, settings] = ['electron', 'config.json'].map((name) => path.join(scratch, name));
  // The runtime's launcher would start in the app's place.
  const launcher = path.join(path.dirname(executable), 'resources/app');
  fs.cpSync(path.dirname(executable), runtime, { recursive: true, filter: (file) => file !== launcher });

  const manifest = read('package.json');
  manifest.version += '-test';
  const config = {
    ...read('electron-builder.yml'),
    electronDist: runtime,
    electronVersion: FALLBACK_VERSION,
  };
  config.extraMetadata = { version: manifest.version };
  config.directories.output = 'release/test-build';
  // Playwright drives the app through the inspector, and this runtime is older than the fuse for file: pages.
  config.electronFuses.enableNodeCliInspectArguments = true;
  delete config.electronFuses.grantFileProtocolExtraPrivileges;
  fs.writeFileSync(settings, JSON.stringify(config));

  const targets = args.length > 0 ? args : ['--linux', 'zip', 'deb'];
  const status = builder(
    [...targets.map((each) => (each === 'deb' ? 'dir' : each)), `--config=${settings}`],
    {
      ELECTRON_BUILDER_COMPRESSION_LEVEL: '1',
      ELECTRON_BUILDER_7ZIP_PATH: process.env.ELECTRON_BUILDER_7ZIP_PATH ?? '/usr/bin/7zz',
    },
  );
  fs.rmSync(scratch, { recursive: true, force: true });
  if (status === 0 && targets.includes('deb')) {
    const output = (name) => path.join(root, config.directories.output, name);
    buildDeb(
      output('linux-unpacked'),
      config,
      manifest,
      output(`slipline-${manifest.version}-linux-amd64.deb`),
    );
  }
  return status;
}

const { executable, fallback } = await electronRuntime();
const args = process.argv.slice(2);
process.exit(fallback ? testBuild(executable, args) : builder(args));
