/** The studies of the open project, and the processes of those that run. */
import { InputError } from '../../engine/errors';
import type { StudyRequest } from '../../engine/studies/driver';
import { HostedProcess } from '../hosted-process';
import type { RunEntry, StudyDraft } from '../ipc/data';
import { quick } from '../lanes';
import { notify } from '../window';
import type { StudyOrder, StudyReport } from './index';

class StudyHost extends HostedProcess<StudyOrder, StudyReport> {
  private heard = false;

  constructor(
    private readonly id: string,
    request: StudyRequest,
    change: (change: Partial<RunEntry>) => void,
  ) {
    super('study', change);
    this.send({ type: 'start', request });
  }

  protected hear(report: StudyReport): void {
    if (report.type === 'refused') return this.end({ phase: 'failed', message: report.message });
    notify({ type: 'study', id: this.id, results: report.results });
    if (report.type === 'finished') this.end({ phase: report.results.status });
    else if (!this.heard) this.change({ phase: 'running' });
    this.heard = true;
  }
}

export class Studies {
  readonly hosts = new Map<string, StudyHost>();

  constructor(
    private readonly folder: string,
    public entries: RunEntry[],
    private readonly changed: () => void,
  ) {}

  entry(id: string): RunEntry {
    const entry = this.entries.find((candidate) => candidate.id === id);
    if (!entry) throw new InputError(`The project has no study “${id}”.`);
    return entry;
  }

  add(entry: RunEntry): string {
    this.entries = [...this.entries, entry];
    this.changed();
    return entry.id;
  }

  async update(id: string, draft: StudyDraft): Promise<void> {
    this.change(id, { model: draft.model });
    await quick.run('storeStudy', [this.folder, id, draft]);
  }

  /** Members that it has already are not run again. */
  async start(id: string, retry: boolean): Promise<void> {
    const request = await quick.run('studyRequest', [this.folder, id]);
    if (this.hosts.has(id)) return;
    const host = new StudyHost(id, { ...request, retry }, (change) => this.change(id, change));
    this.hosts.set(id, host);
    void host.ended.then(() => this.hosts.delete(id));
    this.change(id, { phase: 'starting', message: undefined });
  }

  async rename(id: string, name: string): Promise<void> {
    await quick.run('renameStudy', [this.folder, id, name]);
    this.change(id, { name });
  }

  async remove(id: string): Promise<void> {
    await this.hosts.get(id)?.kill();
    await quick.run('removeStudy', [this.folder, id]);
    this.entries = this.entries.filter((entry) => entry.id !== id);
    this.changed();
  }

  private change(id: string, change: Partial<RunEntry>): void {
    this.entries = this.entries.map((entry) => (entry.id === id ? { ...entry, ...change } : entry));
    this.changed();
  }
}
