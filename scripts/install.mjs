// Installs the locked packages when any is missing or out of date. It imports only Node's own modules.
import fs from 'node:fs';
import path from 'node:path';
import { fail, npm, root } from './shell.mjs';

const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(root, ...parts), 'utf8'));

function upToDate() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) =>
      fs.existsSync(path.join(root, 'node_modules', name, 'package.json')) &&
      readJson('node_modules', name, 'package.json').version === locked[`node_modules/${name}`]?.version,
  );
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19))
  fail(
    `Building Slipline needs Node.js 20.19 or newer, and this is ${process.version}. Install a newer one.`,
  );

// A linked node_modules belongs to another checkout, which `npm ci` would empty.
const linked = fs.lstatSync(path.join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink();
if (!linked && !upToDate()) {
  console.error('Installing packages (npm ci)…');
  const options = ['--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  if (npm(['ci', ...options], { stdio: ['ignore', 2, 2] }).status !== 0)
    fail('The packages could not be installed. Check that the npm registry can be reached, and try again.');
}
