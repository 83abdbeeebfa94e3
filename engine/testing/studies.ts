import type { Model } from '../declaration/model';
import { StudyRun, type StudyRequest } from '../studies/driver';
import type { StudyResults } from '../studies/findings';
import { startMember } from '../studies/member-folder';
import type { Queue } from '../studies/queues/queue';

/** Runs a study's members one by one on this thread, and lists those that it ran. It stops after `limit` of them. */
export async function runStudyHere(
  models: readonly Model[],
  request: StudyRequest,
  limit = Infinity,
): Promise<StudyResults & { ran: number[] }> {
  const ran: number[] = [];
  const queue: Queue = {
    async run(jobs, _, listener) {
      for (const job of jobs.slice(0, limit - ran.length)) {
        ran.push(job.number);
        await startMember(models, job, 1).finished;
        listener.ended(job);
      }
    },
    close: () => Promise.resolve(),
  };
  const ignore = (): void => undefined;
  const run = await StudyRun.prepare(models, request);
  return {
    ...(await run.execute(queue, { progress: ignore, note: ignore }, new AbortController().signal)),
    ran,
  };
}

/** The rows of one of a study's tables, as records. */
export function rowsOf({ tables }: StudyResults, name: string): Record<string, unknown>[] {
  const { columns = [], rows = [] } = tables.find((table) => table.name === name) ?? {};
  return rows.map((row) => Object.fromEntries(columns.map((column, place) => [column.name, row[place]])));
}
