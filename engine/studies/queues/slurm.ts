/** Members as tasks of Slurm job arrays, on a file system that the nodes share. */
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { InputError, messageOf } from '../../errors';
import { writeAtomically, writeJson } from '../../project/atomic';
import { outcomeOf, recordFailure, type Job } from '../member-folder';
import type { Queue, QueueListener } from './queue';
import { cancelJobs, submitArray, taskStates } from './slurm-commands';

const SLURM_FOLDER = 'slurm';
/** Below Slurm's default MaxArraySize. */
const TASKS_PER_ARRAY = 1000;
const MAX_SUBMISSIONS = 3;
/** A network file system can show a finished task's files this much later. */
const FILE_LAG_MS = 60_000;
const ENDED = /^(COMPLETED|CANCELLED|FAILED|TIMEOUT|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|BOOT_FAIL|DEADLINE)/;

/** The arrays that may still be running. It lets a later command follow or cancel them. */
const ledgerSchema = z.array(z.object({ id: z.string().regex(/^\d+$/), members: z.array(z.number()) }));
type Ledger = z.output<typeof ledgerSchema>;

const ledgerFile = (folder: string): string => path.join(folder, SLURM_FOLDER, 'jobs.json');

export function readLedger(folder: string): Ledger {
  try {
    return ledgerSchema.parse(JSON.parse(fs.readFileSync(ledgerFile(folder), 'utf8')));
  } catch {
    return [];
  }
}

/** Gives the ids. A command that is following them stops, because the ledger is gone. */
export async function cancelStudy(folder: string): Promise<string[]> {
  const ids = readLedger(folder).map(({ id }) => id);
  const file = ledgerFile(folder);
  if (ids.length === 0) return ids;
  fs.renameSync(file, `${file}.cancelled`);
  try {
    await cancelJobs(ids);
  } catch (error) {
    fs.renameSync(`${file}.cancelled`, file);
    throw error;
  }
  return ids;
}

export interface SlurmSettings {
  /** The study's folder. */
  folder: string;
  /** Runs a member when given its folder's parent study, the threads and the members of the array. */
  command: string[];
  threads: number;
  options: string[];
}

export class SlurmQueue implements Queue {
  /** Set when the jobs were cancelled by another command. */
  private cancelled = false;

  constructor(private readonly settings: SlurmSettings) {}

  async run(jobs: Job[], _memoryBytes: number, listener: QueueListener, signal: AbortSignal): Promise<void> {
    const { folder } = this.settings;
    const open = new Map(jobs.map((job) => [job.number, { job, submissions: 0, endedAt: Infinity }]));
    let ledger = readLedger(folder);
    if (ledger.length > 0) listener.note(`Following Slurm job ${ledger.map(({ id }) => id).join(', ')}.`);
    for (
      let wait = 250;
      open.size > 0 && !signal.aborted && !this.cancelled;
      wait = Math.min(1.2 * wait, 10_000)
    ) {
      const followed = new Set(ledger.flatMap(({ members }) => members));
      const fresh = [...open.values()].filter(({ job }) => !followed.has(job.number));
      for (const entry of fresh)
        Object.assign(entry, { submissions: entry.submissions + 1, endedAt: Infinity });
      if (fresh.length > 0)
        [ledger, wait] = [
          await this.submit(
            fresh.map(({ job }) => job.number),
            ledger,
            listener,
          ),
          250,
        ];
      await sleep(wait, undefined, { signal }).catch(() => undefined);

      for (const { id, members } of ledger) {
        const states = await taskStates(id).catch((error: unknown) => {
          if (error instanceof InputError) throw error;
          listener.note(`Slurm does not answer, so it is asked again: ${messageOf(error)}`);
        });
        this.cancelled = !fs.existsSync(ledgerFile(folder));
        if (!states || this.cancelled || signal.aborted) continue;
        members.forEach((number, task) => {
          const [entry, state = 'no longer known'] = [open.get(number), states.get(task)];
          if (!entry) return;
          if (state === 'RUNNING') listener.started(entry.job);
          if (states.has(task) && !ENDED.test(state)) return;
          entry.endedAt = Math.min(entry.endedAt, Date.now());
          if (!outcomeOf(entry.job)) {
            if (state === 'COMPLETED' && Date.now() - entry.endedAt < FILE_LAG_MS) return;
            members[task] = 0;
            const cause = `Slurm task ${id}_${task} is ${state.toLowerCase()}`;
            if (entry.submissions < MAX_SUBMISSIONS)
              return listener.note(`${cause}, so member ${number} is submitted again.`);
            recordFailure(
              entry.job,
              `It was submitted ${MAX_SUBMISSIONS} times. ${cause}; its log is in ${SLURM_FOLDER}/.`,
            );
          }
          open.delete(number);
          listener.ended(entry.job);
        });
      }
    }
    if (signal.aborted) await cancelStudy(folder);
    else fs.rmSync(ledgerFile(folder), { force: true });
  }

  private async submit(numbers: number[], earlier: Ledger, listener: QueueListener): Promise<Ledger> {
    const { folder, command, threads, options } = this.settings;
    const logFolder = path.join(folder, SLURM_FOLDER);
    fs.mkdirSync(logFolder, { recursive: true });
    writeAtomically(path.join(logFolder, 'task.sh'), '#!/bin/sh\nexec "$@"\n');
    const ledger = [...earlier];
    for (let first = 0; first < numbers.length; first += TASKS_PER_ARRAY) {
      const members = numbers.slice(first, first + TASKS_PER_ARRAY);
      const id = await submitArray({
        tasks: members.length,
        threads,
        logFolder,
        options,
        command: [...command, folder, String(threads), members.join()],
      });
      ledger.push({ id, members });
      writeJson(ledgerFile(folder), ledger);
      listener.note(
        `Submitted ${members.length === 1 ? `member ${members[0]}` : `${members.length} members`} as Slurm job ${id}.`,
      );
    }
    return ledger;
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
