/** Slurm's commands. Every name and path is an argument of its own, and no shell reads any of them. */
import { execFile } from 'node:child_process';
import { InputError, SolverError } from '../../errors';

function slurm(command: string, args: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (error.code === 'ENOENT')
        reject(new InputError(`--slurm needs Slurm's ${command}, which is not on the PATH`));
      else reject(new SolverError(stderr.trim() || error.message));
    });
  });
}

/** Slurm expands % in the name of a log, unless the name has a backslash; it then drops each backslash that is not doubled. */
function logPattern(folder: string): string {
  return folder.includes('\\')
    ? `${folder.replaceAll('\\', '\\\\')}/all.log`
    : `${folder.replaceAll('%', '%%')}/%A_%a.log`;
}

export interface ArrayJob {
  tasks: number;
  threads: number;
  logFolder: string;
  /** The user's own options, which come last and so prevail. */
  options: string[];
  /** The program and its arguments. */
  command: string[];
}

/** Gives the job's id. */
export async function submitArray({
  tasks,
  threads,
  logFolder,
  options,
  command,
}: ArrayJob): Promise<string> {
  const own = [
    '--parsable',
    '--job-name=slipline',
    `--cpus-per-task=${threads}`,
    `--output=${logPattern(logFolder)}`,
    '--open-mode=append',
  ];
  // A limit such as --array=%10 is the only part of the array that the user may set.
  const limit = options.map((option) => /^--array=(%\d+)$/.exec(option)?.[1]).findLast(Boolean) ?? '';
  const others = options.filter((option) => !option.startsWith('--array='));
  const args = [...own, ...others, `--array=0-${tasks - 1}${limit}`, `${logFolder}/task.sh`, ...command];
  const reply = await slurm('sbatch', args).catch((error: unknown) => {
    throw error instanceof SolverError ? new SolverError(`Slurm refused the job: ${error.message}`) : error;
  });
  const id = /^\d+/m.exec(reply)?.[0];
  if (!id) throw new SolverError(`sbatch gave no job id: ${reply.trim()}`);
  return id;
}

/** The state of each task that Slurm still remembers, by its index. */
export async function taskStates(id: string): Promise<Map<number, string>> {
  const reply = await slurm('squeue', [
    '--noheader',
    '--array',
    '--states=all',
    `--jobs=${id}`,
    '--format=%K %T',
  ]).catch((error: Error) => {
    if (/invalid job id/i.test(error.message)) return '';
    throw error;
  });
  return new Map([...reply.matchAll(/^(\d+) (\S+)/gm)].map(([, task, state]) => [Number(task), state]));
}

export async function cancelJobs(ids: string[]): Promise<void> {
  if (ids.length > 0) await slurm('scancel', ['--quiet', ...ids]);
}
