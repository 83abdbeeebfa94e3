/** How this command was started: by Node, or inside an installed app, whose own switches end at `--`. */
import path from 'node:path';

const { type, resourcesPath = '' } = process as { type?: string; resourcesPath?: string };
const insideApp = type === 'browser';

export const ARGUMENTS = process.argv.slice(insideApp ? process.argv.indexOf('--') + 1 : 2);

/** The words that start the command line again. */
export function ownCommand(): string[] {
  return insideApp
    ? [path.join(resourcesPath, 'bin/slipline')]
    : [process.execPath, path.resolve(process.argv[1])];
}
