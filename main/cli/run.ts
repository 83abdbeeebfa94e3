import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Model } from '../../engine/declaration/model';
import { describeIssue, InputError } from '../../engine/errors';
import { formatDuration } from '../../engine/format';
import { readCase } from '../../engine/project/case-file';
import { extractCase } from '../../engine/project/extract-case';
import { PROJECT_EXTENSION } from '../../engine/project/unpack';
import type { RunEvent, RunRequest, RunSummary } from '../../engine/run/events';
import { MAX_THREADS } from '../../engine/run/prepare';
import { startRun } from '../../engine/run/runner';
import { EXIT, note, printJson, showStatus } from './output';

interface RunOptions extends Pick<RunRequest, 'threads' | 'backend' | 'resume'> {
  out: string;
  set?: string[];
}

function parseThreads(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_THREADS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_THREADS}.`);
}

function progressPrinter(resume = false): (event: RunEvent) => void {
  const interval = process.stderr.isTTY ? 0 : 2;
  let shownAt = -Infinity;
  return (event) => {
    if (event.type === 'warning') note(`Warning: ${event.message}`);
    if (event.type === 'started') {
      for (const { label, value } of event.facts) note(`${label}: ${value}`);
      if (event.resumedAt !== undefined) note(`Resuming after step ${event.resumedAt}.`);
      else if (resume) note('There is no checkpoint to resume from, so the run starts from the beginning.');
    }
    if (event.type !== 'progress' || event.seconds < shownAt + interval) return;
    shownAt = event.seconds;
    const left = event.secondsLeft ? `, about ${formatDuration(event.secondsLeft)} left` : '';
    showStatus(`Step ${event.step} of ${event.steps}${left}`);
  };
}

/** The first interrupt stops the run at a checkpoint; a second ends the process at once. */
async function runUntilInterrupted(models: readonly Model[], request: RunRequest): Promise<RunSummary> {
  const run = startRun(models, request, progressPrinter(request.resume));
  const signals = ['SIGINT', 'SIGTERM'];
  let firstAt: number | undefined;
  const interrupt = (): void => {
    // A wrapper such as npx passes on a Ctrl+C that this process has also had from the terminal.
    if (firstAt !== undefined && performance.now() - firstAt > 500) process.exit(EXIT.failure);
    if (firstAt === undefined) note('Stopping.');
    firstAt ??= performance.now();
    run.stop();
  };
  for (const signal of signals) process.on(signal, interrupt);
  return run.finished.finally(() => signals.forEach((signal) => process.off(signal, interrupt)));
}

function closingNote({ status, message, step, steps, seconds }: RunSummary, folder: string): string {
  if (status === 'completed') return `Completed in ${formatDuration(seconds)}. Results are in ${folder}.`;
  if (status === 'stopped') return `Stopped after step ${step} of ${steps}. Add --resume to go on.`;
  return `Failed: ${message}\nResults up to step ${step} are in ${folder}.`;
}

async function run(models: readonly Model[], file: string, options: RunOptions): Promise<void> {
  const { out: folder, set: settings = [], threads, backend, resume = false } = options;
  const resolved =
    path.extname(file).toLowerCase() === PROJECT_EXTENSION
      ? await extractCase(models, file, { folder, settings, resume, note })
      : readCase(models, file, settings);
  const summary = await runUntilInterrupted(models, { case: resolved, folder, threads, backend, resume });
  note(closingNote(summary, folder));
  printJson(summary);
  process.exitCode = summary.status === 'completed' ? EXIT.success : EXIT.failure;
}

export function addRunCommand(program: Command, models: readonly Model[]): void {
  program
    .command('run')
    .description('run a case or a project, and print its summary')
    .argument('<case>', `a JSON or YAML case, or a ${PROJECT_EXTENSION} project`)
    .requiredOption('--out <dir>', 'the folder for the results')
    .option(
      '--set <path=value>',
      'change a parameter, as in solver.tolerance=1e-5; may be repeated',
      (setting: string, earlier: string[] = []) => [...earlier, setting],
    )
    .option('--threads <n>', 'threads to use (default: every core, up to 32)', parseThreads)
    .addOption(
      new Option('--backend <name>', 'where to compute').choices(['auto', 'cpu', 'gpu']).default('auto'),
    )
    .option('--resume', "go on from the folder's checkpoint, or from the project's unfinished run")
    .action(async (file: string, options: RunOptions) => {
      await run(models, file, options).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        const lines = error.issues
          .map(describeIssue)
          .map((line) => (line.startsWith(file) ? line : `${file}: ${line}`));
        throw new InputError(lines.join('\n'));
      });
    });
}
