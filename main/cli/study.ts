import path from 'node:path';
import type { Command } from 'commander';
import type { Model } from '../../engine/declaration/model';
import { InputError } from '../../engine/errors';
import { StudyRun, type StudyListener } from '../../engine/studies/driver';
import type { StudyResults } from '../../engine/studies/findings';
import { memberFolder, outcomeOf, startMember } from '../../engine/studies/member-folder';
import { LocalQueue } from '../../engine/studies/queues/local';
import type { Queue } from '../../engine/studies/queues/queue';
import { cancelStudy, readLedger, SlurmQueue } from '../../engine/studies/queues/slurm';
import { readStudy } from '../../engine/studies/study';
import { STUDY_FILES } from '../../engine/studies/study-folder';
import { untilInterrupted } from './interrupts';
import { ownCommand } from './invocation';
import { EXIT, naming, note, printJson, showStatus } from './output';
import { parseThreads, repeatable } from './options';

interface StudyOptions {
  out: string;
  threads?: number;
  retry?: boolean;
  slurm?: boolean;
  sbatch?: string[];
  cancel?: boolean;
}

const TASK_COMMAND = 'study-task';

function queueFor(folder: string, { slurm, sbatch, threads }: StudyOptions): Queue {
  if (slurm)
    return new SlurmQueue({
      folder,
      command: [...ownCommand(), TASK_COMMAND],
      threads: threads ?? 1,
      options: sbatch ?? [],
    });
  if (sbatch) throw new InputError('--sbatch needs --slurm');
  if (readLedger(folder).length > 0)
    throw new InputError(`${folder} has Slurm jobs. Add --slurm to follow them, or --cancel to end them.`);
  return new LocalQueue(threads);
}

function counted({ members: { planned, completed, failed, running } }: StudyResults): string {
  const others = [failed > 0 && `${failed} failed`, running > 0 && `${running} running`].filter(Boolean);
  return [`${completed}${planned === undefined ? '' : ` of ${planned}`} members completed`, ...others].join(
    ', ',
  );
}

function progressPrinter(): StudyListener {
  let shown = { text: '', at: -Infinity };
  return {
    note,
    progress(results) {
      const [misfit] =
        results.members.planned === undefined
          ? results.facts.filter(({ label }) => label.includes('misfit'))
          : [];
      const text = `${counted(results)}${misfit ? `; ${misfit.label} ${misfit.value}` : ''}`;
      if (text === shown.text || (!process.stderr.isTTY && performance.now() < shown.at + 2000)) return;
      shown = { text, at: performance.now() };
      showStatus(text);
    },
  };
}

async function study(models: readonly Model[], file: string, options: StudyOptions): Promise<void> {
  const folder = path.resolve(options.out);
  if (options.cancel) {
    const ids = await cancelStudy(folder);
    return note(
      ids.length > 0 ? `Cancelled Slurm job ${ids.join(', ')}.` : `${options.out} has no Slurm jobs.`,
    );
  }
  const queue = queueFor(folder, options);
  const run = await naming(file, () =>
    StudyRun.prepare(models, { study: readStudy(models, file), folder, retry: options.retry }),
  );
  const stopping = new AbortController();
  const results = await untilInterrupted(run.execute(queue, progressPrinter(), stopping.signal), () =>
    stopping.abort(),
  );
  const { model, kind, status, message, members, facts, warnings, tables } = results;
  for (const warning of warnings) note(`Warning: ${warning}`);
  const next = {
    completed: `Results are in ${options.out}.`,
    stopped: 'Repeat the command to go on.',
    failed: `Failed: ${message}`,
  };
  note(`${counted(results)}. ${next[status]}`);
  printJson({
    model,
    kind,
    status,
    message,
    members,
    facts,
    warnings,
    tables: tables.map(({ name }) => `${name}.csv`),
  });
  // A search may step where the solver fails and come back; a sweep with a failed member is incomplete.
  const whole = status === 'completed' && (members.planned === undefined || members.failed === 0);
  process.exitCode = whole ? EXIT.success : EXIT.failure;
}

/** One task of a Slurm array. */
async function task(
  models: readonly Model[],
  folder: string,
  threads: string,
  members: string,
): Promise<void> {
  const number = Number(members.split(',')[Number(process.env.SLURM_ARRAY_TASK_ID)]);
  if (!number) throw new InputError(`${TASK_COMMAND} runs only as a task of "slipline study --slurm"`);
  const job = { number, folder: memberFolder(folder, number), data: path.join(folder, STUDY_FILES.data) };
  const member = startMember(models, job, parseThreads(threads));
  await untilInterrupted(member.finished, member.stop);
  const { status = 'stopped', message = '' } = outcomeOf(job) ?? {};
  note(`Member ${number} ${status}. ${message}`);
  process.exitCode = status === 'completed' ? EXIT.success : EXIT.failure;
}

export function addStudyCommands(program: Command, models: readonly Model[]): void {
  program
    .command('study')
    .description('run a sweep, an ensemble or a calibration; repeat the command to resume it')
    .argument('<study>', 'a JSON or YAML study, as from `slipline new MODEL --study NAME`')
    .requiredOption('--out <dir>', 'the folder for the results')
    .option(
      '--threads <n>',
      'cores to fill (default: every core); with --slurm, cores for each member (default: 1)',
      parseThreads,
    )
    .option('--retry', 'run the members that failed before again')
    .option('--slurm', 'submit the members as a Slurm job array, and follow them')
    .option(
      '--sbatch <option>',
      'pass an option to sbatch, as in --sbatch=--time=2:00:00; may be repeated',
      repeatable,
    )
    .option('--cancel', "cancel the folder's Slurm jobs")
    .action((file: string, options: StudyOptions) => study(models, file, options));
  program
    .command(`${TASK_COMMAND} <folder> <threads> <members>`, { hidden: true })
    .action((folder: string, threads: string, members: string) => task(models, folder, threads, members));
}
