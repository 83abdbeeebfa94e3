// Gathers the licences of the packages whose code or fonts are in a build.
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../shell.mjs';

/** These reach dist/ without the bundler: as the kernels' standard library, and as an HDF5 filter. */
const UNBUNDLED = ['node_modules/assemblyscript', 'node_modules/h5wasm-plugins'];

function noticeOf(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version, license = 'see below' } = JSON.parse(read('package.json'));
  const texts = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  return [`${'='.repeat(80)}\n${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
}

/** `builds` are esbuild's results, with their metafiles. */
export function writeLicences(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const bundled = inputs.flatMap((file) => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set([...bundled, ...UNBUNDLED])].map((folder) =>
    noticeOf(path.resolve(root, folder)),
  );
  const heading =
    'Slipline includes these packages. The licences of Electron and Chromium lie beside the executable.';
  fs.writeFileSync(
    path.join(root, 'dist/third-party-licences.txt'),
    `${[heading, ...notices.sort()].join('\n\n')}\n`,
  );
}
