// What Electron needs from a Linux system, with the remedy for each lack.
import { fail, run } from '../shell.mjs';

const isLinux = process.platform === 'linux';

export function requireLibraries(executable) {
  if (!isLinux) return;
  const { stdout } = run('ldd', [executable], { stdio: 'pipe', encoding: 'utf8' });
  const missing = new Set([...(stdout ?? '').matchAll(/(\S+) => not found/g)].map(([, name]) => name));
  if (missing.size === 0) return;
  fail(
    `Electron needs system libraries that are missing: ${[...missing].join(', ')}. Install them:\n` +
      '  Debian 12, Ubuntu 22.04:  sudo apt-get install libgtk-3-0 libnss3 libgbm1 libasound2\n' +
      '  Debian 13, Ubuntu 24.04:  sudo apt-get install libgtk-3-0t64 libnss3 libgbm1 libasound2t64\n' +
      '  Fedora:                   sudo dnf install gtk3 nss mesa-libgbm alsa-lib',
  );
}

export const hasDisplay = !isLinux || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The command and its arguments, wrapped in a virtual display where there is no real one. */
export function withDisplay(command, args) {
  if (hasDisplay) return [command, args];
  if (run('xvfb-run', ['--help'], { stdio: 'ignore' }).error)
    fail('There is no display, and no virtual one. Install it: sudo apt-get install xvfb xauth');
  return ['xvfb-run', ['--auto-servernum', '--server-args=-screen 0 1920x1200x24', command, ...args]];
}
