import path from 'node:path';
import { Option, type Command } from 'commander';
import type { Model } from '../../engine/declaration/model';
import { formatDuration } from '../../engine/format';
import { readCase } from '../../engine/project/case-file';
import { extractCase } from '../../engine/project/extract-case';
import { PROJECT_EXTENSION } from '../../engine/project/unpack';
import type { RunEvent, RunRequest, RunSummary } from '../../engine/run/events';
import { startRun } from '../../engine/run/runner';
import { untilInterrupted } from './interrupts';
import { parseThreads, repeatable } from './options';
import { EXIT, naming, note, printJson, showStatus } from './output';

interface RunOptions extends Pick<RunRequest, 'threads' | 'backend' | 'resume'> {
  out: string;
  set?: string[];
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
  const started = startRun(
    models,
    { case: resolved, folder, threads, backend, resume },
    progressPrinter(resume),
  );
  const summary = await untilInterrupted(started.finished, started.stop);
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
      repeatable,
    )
    .option('--threads <n>', 'threads to use (default: every core, up to 32)', parseThreads)
    .addOption(
      new Option('--backend <name>', 'where to compute').choices(['auto', 'cpu', 'gpu']).default('auto'),
    )
    .option('--resume', "go on from the folder's checkpoint, or from the project's unfinished run")
    .action((file: string, options: RunOptions) => naming(file, () => run(models, file, options)));
}
