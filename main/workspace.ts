/** The open project: its working folder, its set-up and its runs. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { LinkName } from '../engine/declaration/links';
import { InputError } from '../engine/errors';
import { stampOf } from '../engine/project/atomic';
import type { KeptMeasurement } from '../engine/project/measurements';
import { PendingFiles } from '../engine/project/pending-files';
import type { LinkRecord } from '../engine/project/unpack';
import { isGoing, type Draft, type ProjectState, type RunEntry } from './ipc/data';
import { files, heavy, quick } from './lanes';
import { preferences, rememberProject, userPath } from './preferences';
import { SolverHost } from './solver/host';
import { Studies } from './study/studies';
import type { ProjectContents } from './tasks/projects';
import { notify, showTitle } from './window';

/** The working folders of this session. */
const created = new Set<string>();

function newFolder(): string {
  const folder = path.join(userPath('working'), randomUUID());
  created.add(folder);
  return folder;
}

const removeFolder = (folder: string): Promise<void> =>
  fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 });

const stampOfFile = (file: string): Promise<string | undefined> =>
  fs.promises.stat(file).then(stampOf, () => undefined);

/** Lies in a working folder while that holds work which no project file has. */
const UNSAVED = 'unsaved';

const PROGRESS_MS = 500;

export class Workspace {
  readonly solvers = new Map<string, SolverHost>();
  readonly studies: Studies;
  setup: Draft | undefined;
  /** A new project's folder is made in the background, so that the window need not wait. */
  ready: Promise<void> = Promise.resolve();
  private runs: RunEntry[];
  private measurements: KeptMeasurement[];
  private links: LinkRecord[];
  /** Counts changes, so that one made during a save is not taken as saved. */
  private revision = 0;
  private savedRevision = 0;
  /** The set-up that the working folder is known to hold. */
  private storedSetup: Draft | undefined;
  /** Of the file, when it was opened or last saved. */
  private stamp: string | undefined;
  private damage: string[] = [];
  private unpacking: { files: PendingFiles; finished: Promise<void> } | undefined;

  private constructor(
    readonly folder: string,
    { setup, runs, studies = [], links = [], measurements = [] }: ProjectContents,
    public file?: string,
  ) {
    this.setup = this.storedSetup = setup;
    this.runs = runs;
    this.studies = new Studies(folder, studies, () => this.changed());
    this.links = links;
    this.measurements = measurements;
  }

  static create(): Workspace {
    const workspace = new Workspace(newFolder(), { runs: [] });
    workspace.ready = quick.run('createProject', [workspace.folder]).catch(console.error);
    return workspace;
  }

  static async open(file: string, signal: AbortSignal): Promise<Workspace> {
    const folder = newFolder();
    try {
      const stamp = await stampOfFile(file);
      const damage = await files.run('unpackProject', [file, folder], signal);
      const contents = await quick.run('projectContents', [folder]);
      rememberProject(file);
      const workspace = new Workspace(folder, contents, file);
      workspace.stamp = stamp;
      // It may have been mended in reading.
      if (damage.length > 0) workspace.storedSetup = undefined;
      workspace.noteDamage(damage);
      return workspace;
    } catch (error) {
      await removeFolder(folder);
      throw error;
    }
  }

  /** Takes up a folder with unsaved work that a crash left behind, and clears away those without. */
  static async recover(inUse: Workspace): Promise<Workspace | undefined> {
    await inUse.ready;
    const parent = path.dirname(inUse.folder);
    const left = fs
      .readdirSync(parent)
      .map((name) => path.join(parent, name))
      .filter((folder) => !created.has(folder));
    const unsaved = left.filter((folder) => fs.existsSync(path.join(folder, UNSAVED)));
    await Promise.all(left.filter((folder) => !unsaved.includes(folder)).map(removeFolder));
    if (unsaved.length === 0) return undefined;
    const workspace = new Workspace(unsaved[0], await quick.run('projectContents', [unsaved[0]]));
    workspace.revision++;
    return workspace;
  }

  get name(): string {
    return this.file ? path.parse(this.file).name : 'Untitled project';
  }

  get dirty(): boolean {
    return this.revision !== this.savedRevision;
  }

  /** Of the runs and studies that have one. */
  get processes(): Pick<SolverHost, 'stop' | 'kill'>[] {
    return [...this.solvers.values(), ...this.studies.hosts.values()];
  }

  get isUnpacking(): boolean {
    return this.unpacking !== undefined;
  }

  /** Unpacks the large files in the background, from where a crash may have left that. */
  startUnpacking(): void {
    const pending = PendingFiles.of(this.folder);
    if (!pending) return;
    const progress = setInterval(() => this.publish(), PROGRESS_MS);
    const finished = pending
      .finish()
      .finally(() => clearInterval(progress))
      .then((damage) => {
        this.unpacking = undefined;
        this.noteDamage(damage);
        this.publish();
      });
    // Whoever waits for it hears of a failure.
    finished.catch(() => undefined);
    this.unpacking = { files: pending, finished };
  }

  /** Resolves when the files whose names start with `prefix` are in the working folder, or known to be lost. */
  async unpacked(prefix = ''): Promise<void> {
    await (prefix ? this.unpacking?.files.need(prefix) : this.unpacking?.finished);
  }

  state(): ProjectState {
    const { folder, name, file, dirty, setup, runs, links, measurements, damage } = this;
    return {
      key: path.basename(folder),
      name,
      file,
      dirty,
      setup,
      runs,
      studies: this.studies.entries,
      links,
      measurements,
      damage,
      unpacked: this.unpacking?.files.fraction,
    };
  }

  publish(): void {
    showTitle(this.name, this.dirty);
    notify({ type: 'project', project: this.state() });
  }

  /** What something other than this window has done to the project's file. */
  async fateOfFile(): Promise<'gone' | 'changed' | undefined> {
    if (!this.file) return undefined;
    const stamp = await stampOfFile(this.file);
    if (stamp === undefined) return 'gone';
    return stamp === this.stamp ? undefined : 'changed';
  }

  async save(file: string): Promise<void> {
    const { revision } = this;
    await this.storeSetup();
    await this.ready;
    await files.run('saveProject', [this.folder, file]);
    this.file = file;
    this.stamp = await stampOfFile(file);
    // A run that is going on has already moved past what was saved.
    if (![...this.runs, ...this.studies.entries].some(isGoing)) this.savedRevision = revision;
    this.markFolder();
    rememberProject(file);
    this.publish();
  }

  async close(): Promise<void> {
    await this.unpacking?.files.close();
    await this.unpacked().catch(() => undefined);
    await Promise.all(this.processes.map((hosted) => hosted.kill()));
    await this.ready;
    await removeFolder(this.folder);
  }

  async setSetup(draft: Draft): Promise<void> {
    this.setup = draft;
    this.changed();
    await this.storeSetup();
  }

  async setMeasurements(curves: KeptMeasurement[]): Promise<void> {
    this.measurements = await quick.run('storeMeasurements', [this.folder, curves]);
    this.changed();
  }

  requireSetup(): Draft {
    if (!this.setup) throw new InputError('There is no set-up yet. Choose a model in the gallery.');
    return this.setup;
  }

  run(id: string): RunEntry {
    const run = this.runs.find((candidate) => candidate.id === id);
    if (!run) throw new InputError(`The project has no run “${id}”.`);
    return run;
  }

  /** A set-up that cannot run is refused here, before the project gains a run. */
  async startRun(
    threads: number | undefined,
    signal: AbortSignal,
    draft = this.requireSetup(),
  ): Promise<string> {
    const { issues } = await heavy.run('check', [draft.model, draft.parameters, true], signal);
    if (issues.length > 0) throw new InputError(issues);
    const run = await quick.run('addRun', [this.folder, draft]);
    this.runs = [...this.runs, { ...run, phase: 'stopped' }];
    await this.launch(run.id, threads);
    return run.id;
  }

  async followUp(id: string, value: number, signal: AbortSignal): Promise<string> {
    const { draft, name } = await quick.run('followUpDraft', [this.folder, id, value]);
    const started = await this.startRun(undefined, signal, draft);
    await this.renameRun(started, `${name} of ${this.run(id).name}`.slice(0, 200));
    return started;
  }

  addRun(run: RunEntry): string {
    this.runs = [...this.runs, run];
    this.changed();
    return run.id;
  }

  /** Starts a run's process. It goes on from its checkpoint if it has one. */
  async launch(id: string, threads?: number): Promise<void> {
    const request = await quick.run('runRequest', [this.folder, id]);
    if (this.solvers.has(id)) return;
    const solver = new SolverHost(
      { ...request, threads, backend: preferences.backend === 'gpu' ? 'prefer-gpu' : preferences.backend },
      {
        event: (event) => notify({ type: 'run', id, event }),
        change: (change) => this.changeRun(id, change),
      },
    );
    this.solvers.set(id, solver);
    void solver.ended.then(() => this.solvers.delete(id));
    this.changeRun(id, { phase: 'starting', model: request.case.model, message: undefined });
  }

  async linkRun(id: string, link: LinkName): Promise<Draft> {
    const { draft, links } = await quick.run('linkedSetup', [
      this.folder,
      id,
      this.run(id).name,
      link,
      this.setup,
    ]);
    this.links = links;
    this.changed();
    return draft;
  }

  async renameRun(id: string, name: string): Promise<void> {
    await quick.run('renameRun', [this.folder, id, name]);
    this.changeRun(id, { name });
  }

  async removeRun(id: string): Promise<void> {
    await this.solvers.get(id)?.kill();
    await quick.run('removeRun', [this.folder, id]);
    this.runs = this.runs.filter((run) => run.id !== id);
    this.changed();
  }

  /** Only if it has changed, so that a project can be saved elsewhere when the working folder's disk is full. */
  private async storeSetup(): Promise<void> {
    const { setup } = this;
    if (!setup || setup === this.storedSetup) return;
    await quick.run('storeSetup', [this.folder, setup]);
    this.storedSetup = setup;
  }

  /** What was rescued is saved under a new name, so the original is kept. */
  private noteDamage(damage: string[]): void {
    this.damage = [...this.damage, ...damage];
    if (damage.length > 0) this.file = undefined;
  }

  private changeRun(id: string, change: Partial<RunEntry>): void {
    this.runs = this.runs.map((run) => (run.id === id ? { ...run, ...change } : run));
    this.changed();
  }

  private changed(): void {
    if (this.revision++ === this.savedRevision) this.markFolder();
    this.publish();
  }

  private markFolder(): void {
    const marker = path.join(this.folder, UNSAVED);
    this.ready = this.ready
      .then(() => (this.dirty ? fs.promises.writeFile(marker, '') : fs.promises.rm(marker, { force: true })))
      .catch(console.error);
  }
}
