import { Command, CommanderError } from 'commander';
import type { Model } from '../../engine/declaration/model';
import { explain, InputError, messageOf, SolverError } from '../../engine/errors';
import { VERSION } from '../../engine/version';
import { addConvertCommand } from './convert';
import { addInspectCommand } from './inspect';
import { addLinkCommand } from './link';
import { addModelCommands } from './models';
import { EXIT, note } from './output';
import { addRunCommand } from './run';
import { addStudyCommands } from './study';
import { addVerifyCommand } from './verify';

export function createProgram(models: readonly Model[]): Command {
  const program = new Command('slipline')
    .description('Simulates metals from the atomic lattice to the polycrystal.')
    .version(VERSION)
    .exitOverride()
    .addHelpText('after', '\nExit status: 0 success, 1 a run or check did not succeed, 2 bad input.');
  addModelCommands(program, models);
  addRunCommand(program, models);
  addStudyCommands(program, models);
  addLinkCommand(program, models);
  addInspectCommand(program);
  addConvertCommand(program);
  addVerifyCommand(program, models);
  return program;
}

function exitStatusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  const foreseen =
    error instanceof InputError || error instanceof SolverError || (error as NodeJS.ErrnoException).syscall;
  note(`error: ${foreseen ? explain(error) : ((error as Error).stack ?? messageOf(error))}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failure;
}

/** Runs one command and sets the exit status. */
export async function runProgram(models: readonly Model[], args: string[]): Promise<void> {
  // A reader that leaves early, as `head` does, must not end a run.
  for (const stream of [process.stdout, process.stderr])
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') process.exitCode = EXIT.failure;
    });
  try {
    await createProgram(models).parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = exitStatusOf(error);
  }
}
