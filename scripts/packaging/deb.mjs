// Makes a .deb of an unpacked app with dpkg-deb, where electron-builder cannot download its own tool for that.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fail, root, run } from '../shell.mjs';

/** `config` is electron-builder's and `manifest` the app's package.json, so that both kinds of .deb agree. */
export function buildDeb(unpacked, config, manifest, file) {
  const { productName, linux, deb, fileAssociations } = config;
  const [{ ext, mimeType, description }] = fileAssociations;
  const tree = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-deb-'));
  const place = (name) => {
    fs.mkdirSync(path.dirname(path.join(tree, name)), { recursive: true });
    return path.join(tree, name);
  };
  const write = (name, ...lines) => fs.writeFileSync(place(name), `${lines.join('\n')}\n`);
  const home = `/opt/${productName}`;
  fs.cpSync(unpacked, place(home), { recursive: true });
  // Where users may not make namespaces, Chromium's sandbox needs this helper to be set-user-id.
  fs.chmodSync(place(`${home}/chrome-sandbox`), 0o4755);
  for (const [source, target] of deb.fpm.map((mapping) => mapping.split('=')))
    fs.cpSync(path.join(root, source), place(target));
  fs.cpSync(path.join(root, linux.icon), place(`usr/share/pixmaps/${linux.executableName}.png`));
  write(
    `usr/share/applications/${linux.executableName}.desktop`,
    ...['[Desktop Entry]', 'Type=Application', `Name=${productName}`, `Comment=${manifest.description}`],
    ...[`Exec=${home}/${linux.executableName} %F`, `Icon=${linux.executableName}`],
    ...[`Categories=${linux.category};`, `MimeType=${mimeType};`],
  );
  write(
    `usr/share/mime/packages/${linux.executableName}.xml`,
    '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">',
    `  <mime-type type="${mimeType}"><comment>${description}</comment><glob pattern="*.${ext}"/></mime-type>`,
    '</mime-info>',
  );
  write(
    'DEBIAN/control',
    ...[`Package: ${manifest.name}`, `Version: ${manifest.version.replace('-', '~')}`, 'Architecture: amd64'],
    ...['Section: science', `Maintainer: ${linux.maintainer}`, `Depends: ${deb.depends.join(', ')}`],
    `Recommends: ${deb.recommends.join(', ')}`,
    `Description: ${manifest.description}`,
  );
  fs.chmodSync(tree, 0o755);
  const { status } = run('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z1', '--build', tree, file]);
  fs.rmSync(tree, { recursive: true });
  if (status !== 0) fail('dpkg-deb could not make the package.');
}
