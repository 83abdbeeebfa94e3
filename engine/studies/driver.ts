/** Runs a study's members through a queue and keeps its folder up to date. The command line and the app share it. */
import path from 'node:path';
import type { Model } from '../declaration/model';
import { named } from '../declaration/outputs';
import { causeOf, InputError, messageOf, SolverError } from '../errors';
import { storeData } from '../project/data-files';
import { validate } from '../project/validation';
import { Stopped, Throttle } from '../run/control';
import { VERSION } from '../version';
import { NO_FINDINGS, STUDY_FORMAT_VERSION, type StudyResults, type StudyTable } from './findings';
import { forgetFailure, memberFolder, outcomeOf, placeOrder, type Job } from './member-folder';
import { scalarsOf, type Member, type MemberSpec, type Method, type Subject } from './method';
import type { Queue } from './queues/queue';
import { importStudyFiles, planStudy, resolveStudy, writeStudy, type Study } from './study';
import { claimFolder, removeMembersAfter, STUDY_FILES, writeStudyResults } from './study-folder';

export interface StudyRequest {
  study: Study<unknown>;
  folder: string;
  /** Where its input files are kept; by default in its folder. */
  data?: string;
  /** Runs again the members that failed in an earlier attempt. */
  retry?: boolean;
}

export interface StudyListener {
  progress(results: StudyResults): void;
  note(message: string): void;
}

const MAX_MEMBER_WARNINGS = 10;

function memberTable({ columns }: Method, members: Member[]): StudyTable {
  const scalars = scalarsOf(members);
  const taken = new Set(columns.map(({ name }) => name));
  return {
    name: 'members',
    label: 'Members',
    columns: [
      named('member', 'Member'),
      named('status', 'Status'),
      ...columns,
      ...scalars.map((scalar) =>
        taken.has(scalar.name) ? { ...scalar, name: `result_${scalar.name}` } : scalar,
      ),
      named('message', 'Cause of failure'),
    ],
    rows: members.map(({ number, status, cells, results, message }) => [
      ...[number, status, ...cells],
      ...scalars.map(({ name }) => results?.scalars[name] ?? null),
      message ?? '',
    ]),
  };
}

function memberWarnings(members: Member[]): string[] {
  const failed = members.filter(({ status }) => status === 'failed');
  const byWarning = new Map<string, number[]>();
  for (const { number, results } of members)
    for (const warning of results?.warnings ?? [])
      byWarning.set(warning, [...(byWarning.get(warning) ?? []), number]);
  const who = (numbers: number[]): string =>
    numbers.length > 1 ? `${numbers.length} members` : `Member ${numbers[0]}`;
  const warnings = [...byWarning].map(([warning, numbers]) => `${who(numbers)}: ${warning}`);
  const more = warnings.length - MAX_MEMBER_WARNINGS;
  return [
    ...failed
      .slice(0, 1)
      .map(
        ({ number, message }) =>
          `${failed.length} of ${members.length} members failed and are left out. Member ${number}: ${message}`,
      ),
    ...warnings.slice(0, MAX_MEMBER_WARNINGS),
    ...(more > 0 ? [`The members’ own summaries have ${more} more warnings.`] : []),
  ];
}

export class StudyRun {
  private readonly members: Member[] = [];
  private readonly reports = new Throttle(200, 0.05);
  private timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly models: readonly Model[],
    private readonly request: Required<StudyRequest> & { study: Study },
    private readonly subject: Subject,
    private readonly method: Method,
  ) {}

  /** Checks the study, then writes its folder with copies of its files. Throws `InputError` if it cannot run. */
  static async prepare(models: readonly Model[], request: StudyRequest): Promise<StudyRun> {
    const folder = path.resolve(request.folder);
    const { data = path.join(folder, STUDY_FILES.data), retry = false } = request;
    const given = await resolveStudy(models, request.study);
    // The first plan names the user's own files in its errors, and leaves the folder untouched if it refuses.
    const first = await planStudy(models, given);
    try {
      claimFolder(folder);
      const runOf = (study: Study, { subject, method }: typeof first): StudyRun =>
        new StudyRun(models, { study, folder, data, retry }, subject, method);
      writeStudyResults(models, folder, runOf(given, first).results('stopped'));
      const study = await importStudyFiles(models, given, (file) => storeData(data, file));
      writeStudy(models, study, path.join(folder, STUDY_FILES.study));
      return runOf(
        study,
        JSON.stringify(study) === JSON.stringify(given) ? first : await planStudy(models, study),
      );
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(`cannot write to ${folder}: ${causeOf(error)}`);
    }
  }

  /** Members that the folder already holds are not run again. Aborting `signal` stops those that run at a checkpoint. */
  async execute(queue: Queue, listener: StudyListener, signal: AbortSignal): Promise<StudyResults> {
    const { method, members, request } = this;
    let results: StudyResults;
    try {
      const evaluate = (specs: MemberSpec[]): Promise<Member[]> =>
        this.evaluate(specs, queue, listener, signal);
      await (Array.isArray(method.members) ? evaluate(method.members) : method.members(evaluate));
      removeMembersAfter(request.folder, members.length);
      results = members.some(({ status }) => status === 'completed')
        ? this.results('completed')
        : this.results('failed', 'No member completed.');
    } catch (error) {
      if (!(error instanceof Stopped || error instanceof SolverError)) throw error;
      for (const member of members) if (member.status === 'running') member.status = 'waiting';
      results = error instanceof Stopped ? this.results('stopped') : this.results('failed', error.message);
    } finally {
      clearTimeout(this.timer);
      await queue.close();
    }
    writeStudyResults(this.models, request.folder, results);
    return results;
  }

  private jobOf({ number }: Member): Job {
    return { number, folder: memberFolder(this.request.folder, number), data: this.request.data };
  }

  /** Orders a member, and takes its outcome if it has one already. */
  private enrol(spec: MemberSpec): Member {
    const { model } = this.subject;
    const { study, retry } = this.request;
    const member: Member = { ...spec, number: this.members.length + 1, status: 'waiting' };
    const job = this.jobOf(member);
    this.members.push(member);
    try {
      placeOrder(
        job,
        model,
        validate(model.schema, spec.parameters),
        'keepFields' in study.design && study.design.keepFields,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return Object.assign(member, { status: 'failed', message: messageOf(error) });
    }
    if (retry && outcomeOf(job)?.status === 'failed') forgetFailure(job);
    return Object.assign(member, outcomeOf(job));
  }

  /** The most that a member needs, judged by the first and the last, between which a sweep's sizes lie. */
  private async memoryOf(members: Member[]): Promise<number> {
    const { model, plan } = this.subject;
    if (!Array.isArray(this.method.members)) return plan.estimate.memoryBytes;
    const needs = [];
    for (const { parameters } of new Set([members[0], members[members.length - 1]]))
      needs.push(
        (await model.plan(validate(model.schema, parameters)).catch(() => plan)).estimate.memoryBytes,
      );
    return Math.max(...needs);
  }

  private async evaluate(
    specs: MemberSpec[],
    queue: Queue,
    listener: StudyListener,
    signal: AbortSignal,
  ): Promise<Member[]> {
    const batch = specs.map((spec) => this.enrol(spec));
    const waiting = batch.filter(({ status }) => status === 'waiting');
    const change = (job: Job, state: Partial<Member>): void => {
      Object.assign(this.members[job.number - 1], state);
      this.report(listener);
    };
    this.report(listener);
    if (waiting.length > 0)
      await queue.run(
        waiting.map((member) => this.jobOf(member)),
        await this.memoryOf(waiting),
        {
          started: (job) => change(job, { status: 'running' }),
          ended: (job) => change(job, outcomeOf(job) ?? { status: 'waiting' }),
          note: listener.note,
        },
        signal,
      );
    if (batch.some(({ status }) => status === 'waiting' || status === 'running')) throw new Stopped();
    return batch;
  }

  /** At most five times a second, and never losing the latest change. */
  private report(listener: StudyListener): void {
    clearTimeout(this.timer);
    if (!this.reports.due) return void (this.timer = setTimeout(() => this.report(listener), 100));
    this.reports.run(() => {
      const results = this.results('stopped');
      listener.progress(results);
      try {
        writeStudyResults(this.models, this.request.folder, results);
      } catch (error) {
        listener.note(`The results so far cannot be written: ${causeOf(error)}`);
      }
    });
  }

  private results(status: StudyResults['status'], message?: string): StudyResults {
    const { method, members } = this;
    const { design } = this.request.study;
    const findings = { ...NO_FINDINGS, ...(members.length > 0 && method.findings(members)) };
    const count = (wanted: Member['status']): number =>
      members.filter((member) => member.status === wanted).length;
    return {
      format: 'slipline-study',
      formatVersion: STUDY_FORMAT_VERSION,
      version: VERSION,
      model: this.subject.model.id,
      kind: design.kind,
      status,
      ...(message && { message }),
      members: {
        ...(Array.isArray(method.members) && { planned: method.members.length }),
        completed: count('completed'),
        failed: count('failed'),
        running: count('running'),
      },
      keepsFields: 'keepFields' in design && design.keepFields,
      ...findings,
      facts: [...findings.facts, ...method.facts],
      warnings: [...findings.warnings, ...(method.warnings ?? []), ...memberWarnings(members)],
      tables: [...findings.tables, memberTable(method, members)],
    };
  }
}
