// Packages the built app into release/. Arguments go to electron-builder.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FALLBACK_VERSION } from './electron/fallback.mjs';
import { electronRuntime } from './electron/runtime.mjs';
import { run } from './shell.mjs';

const { executable, fallback } = await electronRuntime();
const args = ['node_modules/electron-builder/cli.js', ...process.argv.slice(2)];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-package-'));
if (fallback) {
  console.error('This package is a test build on the fallback runtime. Do not release it.');
  // The runtime's launcher would start in the app's place.
  const launcher = path.join(path.dirname(executable), 'resources/app');
  fs.cpSync(path.dirname(executable), scratch, { recursive: true, filter: (file) => file !== launcher });
  args.push(
    `-c.electronDist=${scratch}`,
    `-c.electronVersion=${FALLBACK_VERSION}`,
    '-c.directories.output=release/test-build',
  );
}
const { status } = run(process.execPath, args);
fs.rmSync(scratch, { recursive: true, force: true });
process.exit(status ?? 1);
