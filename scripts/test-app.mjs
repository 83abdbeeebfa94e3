// Runs the Playwright tests, on a virtual display if need be. Arguments are passed on.
import { withDisplay } from './electron/system.mjs';
import { run } from './shell.mjs';

const args = ['node_modules/@playwright/test/cli.js', 'test', ...process.argv.slice(2)];
process.exit(run(...withDisplay(process.execPath, args)).status ?? 1);
