/**
 * The studies of a project. `studies/ID.json` is a study as it is being edited, and `studies/ID/` the folder of its
 * latest run. Their input files are the project's.
 */
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Model } from '../declaration/model';
import { InputError } from '../errors';
import { filesUnder } from '../project/atomic';
import { caseOf, draftCase, findModel, type Case } from '../project/case';
import { readDocument, writeCase } from '../project/case-file';
import { mapFiles } from '../project/json-schema';
import { importFiles, storeData } from '../project/data-files';
import type { Project } from '../project/project';
import { belongsInProject, type ProjectRun } from '../project/unpack';
import { RUN_FILES } from '../run/results';
import { RunFolder } from '../run/run-folder';
import { StudyRun, type StudyRequest } from './driver';
import type { StudyResults } from './findings';
import { MEMBERS, memberFolder, readOrder } from './member-folder';
import { importStudyFiles, mapStudyFiles, readStudy, resolveStudy, writeStudy, type Study } from './study';
import { readStudyResults, STUDY_FILES } from './study-folder';

export class ProjectStudies {
  constructor(
    private readonly models: readonly Model[],
    private readonly project: Project,
  ) {}

  async add(name: string, study: Study<unknown>): Promise<ProjectRun> {
    const entries = this.project.studies();
    const id = `study-${Math.max(0, ...entries.map((entry) => Number(entry.id.slice('study-'.length)))) + 1}`;
    const entry = { id, name, created: new Date().toISOString() };
    const folder = path.join(this.project.folder, 'studies', id);
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
    await this.write(`${folder}.json`, study);
    this.project.amend({ studies: [...entries, entry] });
    return entry;
  }

  /** It need not be valid. */
  update(id: string, study: Study<unknown>): Promise<void> {
    return this.write(`${this.folderOf(id)}.json`, study);
  }

  rename(id: string, name: string): void {
    this.project.amend({
      studies: this.project.studies().map((entry) => (entry.id === id ? { ...entry, name } : entry)),
    });
  }

  remove(id: string): void {
    const folder = this.folderOf(id);
    this.project.amend({ studies: this.project.studies().filter((entry) => entry.id !== id) });
    for (const name of [folder, `${folder}.json`]) fs.rmSync(name, { recursive: true, force: true });
  }

  /** If damage took the one being edited, the one that last ran stands in. */
  study(id: string): Study<unknown> {
    const folder = this.folderOf(id);
    return this.read(
      fs.existsSync(`${folder}.json`) ? `${folder}.json` : path.join(folder, STUDY_FILES.study),
    );
  }

  results(id: string): StudyResults | undefined {
    const folder = this.folderOf(id);
    return fs.existsSync(path.join(folder, STUDY_FILES.results)) ? readStudyResults(folder) : undefined;
  }

  /** The study has been edited since its results were made. */
  async isOutdated(id: string): Promise<boolean> {
    try {
      const ran = this.read(path.join(this.folderOf(id), STUDY_FILES.study));
      return !isDeepStrictEqual(
        JSON.parse(JSON.stringify(await resolveStudy(this.models, this.study(id)))),
        ran,
      );
    } catch {
      return true;
    }
  }

  request(id: string): StudyRequest {
    return { study: this.study(id), folder: this.folderOf(id), data: path.join(this.project.folder, 'data') };
  }

  fittedCase(id: string): Case {
    return this.readCase(path.join(this.folderOf(id), STUDY_FILES.fitted));
  }

  memberCase(id: string, number: number): Case {
    const job = {
      number,
      folder: memberFolder(this.folderOf(id), number),
      data: path.join(this.project.folder, 'data'),
    };
    if (!fs.existsSync(job.folder)) throw new InputError(`Member ${number} has no valid set-up.`);
    return this.confinedCase(readOrder(this.models, job), job.folder);
  }

  /** Copies a member among the project's runs, where its fields can be seen. */
  async memberAsRun(id: string, number: number, name: string): Promise<ProjectRun> {
    const member = this.memberCase(id, number);
    const run = await this.project.addRun(name, member);
    const folder = this.project.runFolder(run.id);
    const caseFile = path.join(folder, RUN_FILES.case);
    const text = fs.readFileSync(caseFile);
    fs.rmSync(caseFile);
    RunFolder.copy(memberFolder(this.folderOf(id), number), folder);
    fs.writeFileSync(caseFile, text);
    return run;
  }

  /** Writes a folder that `slipline study` can run or resume anywhere. */
  async exportTo(id: string, target: string): Promise<void> {
    await StudyRun.prepare(this.models, { study: this.study(id), folder: target });
    const current = !(await this.isOutdated(id));
    await this.copy(
      this.folderOf(id),
      target,
      path.join(target, STUDY_FILES.data),
      (name) => current || name.startsWith(`${MEMBERS}/`),
    );
  }

  /** Takes in a study's folder, such as one that has come back from a cluster. */
  async importFrom(source: string): Promise<ProjectRun> {
    if (!fs.existsSync(path.join(source, STUDY_FILES.results)))
      throw new InputError(`${source} is not a study's folder: it has no ${STUDY_FILES.results}.`);
    readStudyResults(source);
    const entry = await this.add(
      path.basename(source),
      this.read(path.join(source, STUDY_FILES.study), source),
    );
    const folder = this.folderOf(entry.id);
    await this.write(path.join(folder, STUDY_FILES.study), this.study(entry.id));
    await this.copy(source, folder, path.join(this.project.folder, 'data'), () => true, source);
    return entry;
  }

  /** Copies results and members. The fitted case is rewritten to refer to `data`. */
  private async copy(
    source: string,
    target: string,
    data: string,
    wanted: (name: string) => boolean,
    root?: string,
  ): Promise<void> {
    for (const name of filesUnder(source)) {
      if (name === STUDY_FILES.study || !wanted(name) || !belongsInProject(`studies/study-1/${name}`))
        continue;
      const [from, to] = [path.join(source, name), path.join(target, name)];
      fs.mkdirSync(path.dirname(to), { recursive: true });
      if (name !== STUDY_FILES.fitted) await fs.promises.copyFile(from, to);
      else {
        const { model, parameters } = await importFiles(this.models, this.readCase(from, root), (file) =>
          storeData(data, file),
        );
        writeCase(findModel(this.models, model), parameters, to, true);
      }
    }
  }

  private folderOf(id: string): string {
    if (!this.project.studies().some((entry) => entry.id === id))
      throw new InputError(`the project has no study "${id}"`);
    return path.join(this.project.folder, 'studies', id);
  }

  private async write(file: string, study: Study<unknown>): Promise<void> {
    writeStudy(
      this.models,
      await importStudyFiles(this.models, study, (input) => this.project.importFile(input)),
      file,
    );
  }

  /** A path that leads outside the data of `root` is blanked, so that someone's study cannot read the user's files. */
  private confine(file: string, root = this.project.folder): string {
    const name = path.relative(root, file).split(path.sep).join('/');
    const plain = (): boolean =>
      !fs.existsSync(file) || fs.realpathSync(file) === path.join(fs.realpathSync(root), name);
    return name.startsWith('data/') && belongsInProject(name) && plain() ? file : '';
  }

  private read(file: string, root?: string): Study<unknown> {
    return mapStudyFiles(this.models, readStudy(this.models, file, false), (input) =>
      this.confine(input, root),
    );
  }

  private confinedCase({ model, parameters }: Case, from: string, root?: string): Case {
    const found = findModel(this.models, model);
    return caseOf(
      found,
      mapFiles(found.schema, parameters, (input) => this.confine(path.resolve(from, input), root)),
    );
  }

  private readCase(file: string, root?: string): Case {
    return this.confinedCase(draftCase(readDocument(file)), path.dirname(file), root);
  }
}
