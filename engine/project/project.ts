/**
 * A project, unpacked in a working folder. All of its state is in that folder, so any process can take it up,
 * also after a crash. Cases go in and come out with absolute paths.
 */
import fs from 'node:fs';
import path from 'node:path';
import type { Model } from '../declaration/model';
import { causeOf, InputError, messageOf } from '../errors';
import type { RunRequest } from '../run/events';
import { FRAME_FOLDER, frameFile, frameParts } from '../run/frames';
import { writeReport } from '../run/report/report';
import { readResults, RUN_FILES } from '../run/results';
import { VERSION } from '../version';
import { filesUnder, PARTIAL, writeJson } from './atomic';
import { draftCase, findModel, resolveCase, type Case } from './case';
import { readDocument, writeCase } from './case-file';
import { importFiles, storeData } from './data-files';
import { filesOf, mapFiles } from './json-schema';
import type { KeptMeasurement } from './measurements';
import { hasPending } from './pending-files';
import {
  belongsInProject,
  MANIFEST,
  manifestSchema,
  PROJECT_FORMAT_VERSION,
  SETUP,
  unpackProject,
  type LinkRecord,
  type Manifest,
  type ProjectRun,
} from './unpack';
import { validate } from './validation';
import { writeZip } from './zip-writer';

function namesIn(folder: string): string[] {
  return fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
}

function requireEmpty(folder: string): void {
  if (namesIn(folder).length > 0) throw new InputError(`the working folder ${folder} is not empty`);
}

export class Project {
  readonly folder: string;

  /** Takes up a working folder that `create` or `open` has filled. */
  constructor(
    private readonly models: readonly Model[],
    folder: string,
  ) {
    this.folder = path.resolve(folder);
  }

  static create(models: readonly Model[], folder: string): Project {
    requireEmpty(folder);
    fs.mkdirSync(folder, { recursive: true });
    const project = new Project(models, folder);
    project.writeManifest({ runs: [] });
    return project;
  }

  /**
   * Unpacks `file`, which is never changed. `damage` names what could not be opened. With `smallOnly`, the large
   * files are left to `PendingFiles`.
   */
  static async open(
    models: readonly Model[],
    file: string,
    folder: string,
    { smallOnly = false } = {},
  ): Promise<{ project: Project; damage: string[] }> {
    requireEmpty(folder);
    const { manifest, damage, pending } = await unpackProject(file, folder, smallOnly);
    const project = new Project(models, folder);
    const found = namesIn(path.join(folder, 'runs')).map((id) => ({ id, name: id, created: '' }));
    const runs = manifest?.runs ?? found;
    const lost = runs.filter(({ id }) => !found.some((run) => run.id === id));
    const studyIds = new Set(namesIn(path.join(folder, 'studies')).map((name) => path.parse(name).name));
    const studies = manifest?.studies ?? [...studyIds].map((id) => ({ id, name: id, created: '' }));
    project.writeManifest({
      ...manifest,
      runs: runs.filter((run) => !lost.includes(run)),
      studies: studies.filter(({ id }) => studyIds.has(id)),
    });
    for (const { name } of studies.filter(({ id }) => !studyIds.has(id)))
      damage.push(`The study "${name}" is lost.`);
    return {
      project,
      damage: [
        ...damage,
        ...lost.map(({ name }) => `The run "${name}" is lost.`),
        ...project.audit(new Set(pending)),
      ],
    };
  }

  /** Writes the `.slipline` file atomically. Runs may go on meanwhile; each is saved at its latest checkpoint. */
  async save(file: string): Promise<void> {
    try {
      if (hasPending(this.folder)) throw new Error('the project is still being unpacked');
      await writeZip(file, this.folder, this.contents());
    } catch (error) {
      throw new InputError(`${file} could not be saved: ${causeOf(error)}`);
    }
  }

  /** Copies a data file into the project, and gives the path for a case to use. */
  async importFile(file: string): Promise<string> {
    return this.holds(file) ? file : storeData(path.join(this.folder, 'data'), file);
  }

  /** The current set-up, which may be unfinished or invalid. Undefined if there is none that can be read. */
  setup(): Case | undefined {
    try {
      return this.readStoredCase(SETUP);
    } catch {
      return undefined;
    }
  }

  /** Stores a set-up, valid or not. Its files are imported; the result has their new paths. */
  async setSetup(draft: Case): Promise<Case> {
    const imported = await this.importFilesOf(draftCase(draft));
    writeCase(findModel(this.models, draft.model), imported.parameters, path.join(this.folder, SETUP), true);
    return imported;
  }

  runs(): ProjectRun[] {
    return this.manifest().runs;
  }

  /** See studies/in-project.ts. */
  studies(): ProjectRun[] {
    return this.manifest().studies ?? [];
  }

  links(): LinkRecord[] {
    return this.manifest().links ?? [];
  }

  /** Replaces some of the manifest's lists. */
  amend(changes: Partial<Manifest>): void {
    this.writeManifest({ ...this.manifest(), ...changes });
  }

  /** A path that leads outside the project's data is left out. */
  measurements(): KeptMeasurement[] {
    return (this.manifest().measurements ?? [])
      .map((curve) => ({ ...curve, file: path.resolve(this.folder, curve.file) }))
      .filter(({ file }) => this.holds(file));
  }

  /** Their files are imported; the result has their new paths. */
  async setMeasurements(curves: KeptMeasurement[]): Promise<KeptMeasurement[]> {
    const measurements: KeptMeasurement[] = [];
    for (const curve of curves)
      measurements.push({ ...curve, file: this.nameOf(await this.importFile(curve.file)) });
    this.amend({ measurements });
    return this.measurements();
  }

  /** Makes room for a run of a valid case. Start it with `runRequest`. */
  async addRun(name: string, input: Case): Promise<ProjectRun> {
    const imported = await this.importFilesOf(resolveCase(this.models, input));
    const numbers = namesIn(path.join(this.folder, 'runs')).map((id) => Number(id.slice('run-'.length)) || 0);
    const run = { id: `run-${Math.max(0, ...numbers) + 1}`, name, created: new Date().toISOString() };
    const folder = path.join(this.folder, 'runs', run.id);
    fs.mkdirSync(folder, { recursive: true });
    writeCase(
      findModel(this.models, imported.model),
      imported.parameters,
      path.join(folder, RUN_FILES.case),
      true,
    );
    this.amend({ runs: [...this.runs(), run] });
    return run;
  }

  renameRun(id: string, name: string): void {
    this.amend({ runs: this.runs().map((run) => (run.id === id ? { ...run, name } : run)) });
  }

  removeRun(id: string): void {
    const folder = this.runFolder(id);
    this.amend({ runs: this.runs().filter((run) => run.id !== id) });
    fs.rmSync(folder, { recursive: true, force: true });
  }

  /** For the functions of run/results. */
  runFolder(id: string): string {
    if (!this.runs().some((run) => run.id === id)) throw new InputError(`the project has no run "${id}"`);
    return path.join(this.folder, 'runs', id);
  }

  runCase(id: string): Case {
    return this.readStoredCase(path.relative(this.folder, path.join(this.runFolder(id), RUN_FILES.case)));
  }

  /** What `startRun` needs to start this run, or to go on from its checkpoint. */
  runRequest(id: string): RunRequest {
    return { case: this.runCase(id), folder: this.runFolder(id), resume: true, relativePaths: true };
  }

  /** Writes the run's report.html, which a saved project does not keep, and gives its path. */
  report(id: string): string {
    const { model, parameters } = this.runCase(id);
    return writeReport(this.runFolder(id), findModel(this.models, model), parameters);
  }

  private nameOf(file: string): string {
    return path.relative(this.folder, file).split(path.sep).join('/');
  }

  private holds(file: string): boolean {
    const name = this.nameOf(file);
    return name.startsWith('data/') && belongsInProject(name);
  }

  private manifest(): Manifest {
    return validate(manifestSchema, readDocument(path.join(this.folder, MANIFEST)));
  }

  private writeManifest(lists: Pick<Manifest, 'runs'> & Partial<Manifest>): void {
    const manifest = {
      ...lists,
      format: 'slipline-project',
      formatVersion: PROJECT_FORMAT_VERSION,
      version: VERSION,
    };
    writeJson(path.join(this.folder, MANIFEST), manifest);
  }

  private importFilesOf(draft: Case): Promise<Case> {
    return importFiles(this.models, draft, (file) => this.importFile(file));
  }

  /** A path that leads outside the project's data is blanked, so that a project cannot read the user's files. */
  private readStoredCase(
    name: string,
    report?: (problem: string) => void,
    exists: (file: string) => boolean = fs.existsSync,
  ): Case {
    const file = path.join(this.folder, name);
    const draft = draftCase(readDocument(file));
    const parameters = mapFiles(findModel(this.models, draft.model).schema, draft.parameters, (stored) => {
      const resolved = path.resolve(path.dirname(file), stored);
      const inside = this.holds(resolved);
      if (!inside || !exists(resolved)) report?.(`it refers to ${stored}, which is not in the project`);
      return inside ? resolved : '';
    });
    return { ...draft, parameters };
  }

  /** What the set-up and the runs need but lack. */
  private audit(pending: Set<string>): string[] {
    const exists = (file: string): boolean => pending.has(this.nameOf(file)) || fs.existsSync(file);
    const problems: string[] = [];
    const examine = (subject: string, look: (report: (problem: string) => void) => void): void => {
      const report = (problem: string): void => {
        problems.push(`${subject}: ${problem.replaceAll(this.folder + path.sep, '')}`);
      };
      try {
        look(report);
      } catch (error) {
        report(messageOf(error));
      }
    };
    if (namesIn(this.folder).includes(SETUP))
      examine('The set-up', (report) => this.readStoredCase(SETUP, report, exists));
    for (const { id, name } of this.runs()) {
      const folder = this.runFolder(id);
      examine(`The run "${name}"`, (report) => {
        this.readStoredCase(`runs/${id}/${RUN_FILES.case}`, report, exists);
        if (namesIn(folder).length === 1) return;
        const { outputs, frames } = readResults(folder);
        const needed = [
          RUN_FILES.summary,
          ...outputs.series.map((series) => `${series.name}.csv`),
          ...frames.flatMap((frame) => frameParts(outputs).map((layer) => frameFile(frame, layer))),
        ];
        const missing = needed.filter((file) => !exists(path.join(folder, file)));
        if (missing.length > 0) report(`it lacks ${missing.join(', ')}`);
      });
    }
    return problems;
  }

  /** The data files that some case refers to; all of them if a case cannot be read. */
  private dataInUse(): string[] {
    const all = namesIn(path.join(this.folder, 'data'));
    try {
      const cases = this.runs().map(({ id }) => this.runCase(id));
      if (namesIn(this.folder).includes(SETUP)) cases.push(this.readStoredCase(SETUP));
      const files = cases.flatMap(({ model, parameters }) =>
        filesOf(findModel(this.models, model).schema, parameters),
      );
      const studies = this.studies()
        .flatMap(({ id }) =>
          [`${id}.json`, `${id}/study.json`].map((name) => path.join(this.folder, 'studies', name)),
        )
        .map((file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''));
      return all.filter(
        (digest) =>
          [...files, ...this.measurements()].some(
            ({ file }) => path.basename(path.dirname(file)) === digest,
          ) || studies.some((text) => text.includes(`data/${digest}/`)),
      );
    } catch {
      return all;
    }
  }

  /**
   * What matters most comes first, in case the file is ever cut short. A run's checkpoint precedes its index, and
   * that its rows and frames, so that those of a run in progress reach at least as far as what refers to them.
   */
  private *contents(): Generator<string> {
    const filesIn = (folder: string): string[] =>
      namesIn(path.join(this.folder, folder))
        .map((name) => `${folder}/${name}`)
        .filter((name) => belongsInProject(name) && !name.endsWith(PARTIAL));
    const runs = this.runs();
    yield* [MANIFEST, SETUP];
    for (const digest of this.dataInUse()) yield* filesIn(`data/${digest}`);
    for (const { id } of runs) {
      const { summary, checkpoint, index, timeSeries } = RUN_FILES;
      const first = [RUN_FILES.case, summary, checkpoint, index, timeSeries].map(
        (name) => `runs/${id}/${name}`,
      );
      yield* first;
      yield* filesIn(`runs/${id}`).filter((name) => !first.includes(name));
      yield* filesIn(`runs/${id}/${FRAME_FOLDER}`);
    }
    // A member's summary says that it is complete, so it too goes before the rows, as does its checkpoint.
    const rank = (name: string): number =>
      Number(name.includes('/members/')) + Number(!/(summary\.json|checkpoint\.bin)$/.test(name)) / 2;
    const studies = filesUnder(path.join(this.folder, 'studies')).map((name) => `studies/${name}`);
    yield* studies.filter(belongsInProject).sort((a, b) => rank(a) - rank(b));
  }
}
