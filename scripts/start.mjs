// Opens the built app. Further arguments are files for it to open.
import path from 'node:path';
import { electronRuntime } from './electron/runtime.mjs';
import { hasDisplay } from './electron/system.mjs';
import { fail, root, run } from './shell.mjs';

if (!hasDisplay)
  fail(
    'Slipline is built, but there is no display to open it on (DISPLAY is not set).\n' +
      '  Start it from a desktop session, or connect with `ssh -X`.\n' +
      '  On a virtual display:  xvfb-run npm start   (sudo apt-get install xvfb xauth)\n' +
      '  Without a window:      node dist/cli.js --help',
  );

const { executable, args } = await electronRuntime();
const files = process.argv
  .slice(2)
  .map((file) => (file.startsWith('-') ? file : path.resolve(process.env.INIT_CWD ?? '', file)));
// Terminals inside Electron-based editors set this, and it would start Electron as plain Node.
const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
const { status, signal } = run(executable, [...args, root, ...files], { env });
if (signal === 'SIGTRAP' && process.platform === 'linux') {
  const helper = path.join(path.dirname(executable), 'chrome-sandbox');
  fail(
    'Electron could not start. If it complained of its sandbox, this system restricts user namespaces. Then run:\n' +
      `  sudo chown root "${helper}" && sudo chmod 4755 "${helper}"`,
  );
}
process.exit(status ?? 1);
