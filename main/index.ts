/** Electron's main process: the desktop app, or the command line of an installed one. */
import { app } from 'electron';
import { createRequire } from 'node:module';
import { startDesktop } from './desktop';

async function runCommandLine(): Promise<void> {
  app.disableHardwareAcceleration();
  app.dock?.hide();
  // Electron sets its own handlers for Ctrl+C as it starts, and the command's must come after them.
  await app.whenReady();
  const { finished } = createRequire(__filename)('./cli.js') as typeof import('./cli');
  await finished;
  // Unlike Node, Electron neither ends by itself nor waits for a pipe to drain.
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
  app.exit(Number(process.exitCode ?? 0));
}

if (app.commandLine.hasSwitch('command-line')) void runCommandLine();
else startDesktop();
