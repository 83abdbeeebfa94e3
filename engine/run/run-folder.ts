/** Writes a run's folder, in an order that leaves it readable and resumable if the process dies at any point. */
import fs from 'node:fs';
import path from 'node:path';
import type { LayerOutput } from '../declaration/layers';
import type { Plan } from '../declaration/model';
import type { Outputs, SeriesOutput } from '../declaration/outputs';
import type { Solver } from '../declaration/solver';
import { InputError } from '../errors';
import { csvLines } from '../formats/csv-writer';
import { writePvd } from '../formats/vtk-writer';
import { PARTIAL, withFile, writeAtomically, writeJson } from '../project/atomic';
import { writeCheckpoint, type RunMark } from './checkpoint';
import type { Frame, RunSummary } from './events';
import { FRAME_FOLDER, FRAME_NAME, frameFile, frameParts, writeFrame } from './frames';
import { readIndex, RUN_FILES, RUN_FORMAT_VERSION, type RunIndex } from './results';

/** The frames in a folder from number `first` on. */
function framesOnDisk(folder: string, first = 0): string[] {
  const frames = path.join(folder, FRAME_FOLDER);
  const names = fs.existsSync(frames) ? fs.readdirSync(frames) : [];
  return names
    .filter((name) => Number(FRAME_NAME.exec(name)?.[1]) >= first)
    .map((name) => `${FRAME_FOLDER}/${name}`);
}

const timeSeriesOf = (layer?: LayerOutput): string =>
  layer ? `fields-${layer.name}.pvd` : RUN_FILES.timeSeries;

/** What a run with these outputs writes, apart from its index. The checkpoint is first, so it is removed first. */
function namesWritten(folder: string, outputs: Outputs, keptCase = false): string[] {
  const { series, tables, layers = [], files = [] } = outputs;
  const { checkpoint, summary, report, timeSeries } = RUN_FILES;
  const rows = [...series, ...tables].map(({ name }) => `${name}.csv`);
  const names = [checkpoint, summary, report, timeSeries, ...rows, ...(keptCase ? [] : [RUN_FILES.case])];
  return [...names, ...files.map(({ name }) => name), ...layers.map(timeSeriesOf), ...framesOnDisk(folder)];
}

function remove(folder: string, names: string[]): void {
  for (const name of names)
    for (const ending of ['', PARTIAL]) fs.rmSync(path.join(folder, name + ending), { force: true });
}

const headerOf = ({ columns }: SeriesOutput): string => csvLines([columns.map(({ name }) => name)]);

export class RunFolder {
  private constructor(
    readonly path: string,
    readonly index: RunIndex,
    private readonly seriesBytes: Record<string, number>,
  ) {}

  /**
   * Replaces an earlier run's files and touches no others. `holdsThisCase` tells whether a case.json that no run
   * wrote is the case being run, and may therefore stay.
   */
  static create(
    folder: string,
    { outputs, facts }: Pick<Plan, 'outputs' | 'facts'>,
    holdsThisCase: () => boolean,
  ): RunFolder {
    fs.mkdirSync(folder, { recursive: true });
    const exists = (name: string): boolean => fs.existsSync(path.join(folder, name));
    const earlier = exists(RUN_FILES.index) ? readIndex(folder) : undefined;
    const stale = earlier ? namesWritten(folder, earlier.outputs, earlier.keptCase) : [];
    const keptCase = exists(RUN_FILES.case) && !stale.includes(RUN_FILES.case) && holdsThisCase();
    const inTheWay = namesWritten(folder, outputs, keptCase).filter(
      (name) => exists(name) && !stale.includes(name),
    );
    if (inTheWay.length > 0)
      throw new InputError(
        `${folder} already holds ${inTheWay.slice(0, 3).join(', ')}, which no run wrote and this one would replace. Choose another folder.`,
      );
    remove(folder, stale);

    const format = { format: 'slipline-run', formatVersion: RUN_FORMAT_VERSION } as const;
    const index = { ...format, outputs, facts, frames: [], ...(keptCase && { keptCase }) };
    const created = new RunFolder(folder, index, {});
    created.writeIndex();
    for (const series of outputs.series) created.appendText(series.name, headerOf(series));
    return created;
  }

  /** Copies a run, to be resumed elsewhere. The checkpoint goes last, so that an interrupted copy has none. */
  static copy(source: string, folder: string): void {
    const index = readIndex(source);
    const copy = RunFolder.create(folder, index, () => false);
    copy.index.frames = index.frames;
    copy.writeIndex();
    fs.mkdirSync(copy.file(FRAME_FOLDER), { recursive: true });
    for (const name of namesWritten(source, index.outputs, true).reverse()) {
      if (!fs.existsSync(path.join(source, name))) continue;
      fs.copyFileSync(path.join(source, name), path.join(folder, name + PARTIAL));
      fs.renameSync(path.join(folder, name + PARTIAL), path.join(folder, name));
    }
  }

  /** Cuts the folder back to its checkpoint. */
  static rewind(folder: string, mark: RunMark): RunFolder {
    const index = readIndex(folder);
    const lengths = index.outputs.series.map(({ name }) => ({
      file: path.join(folder, `${name}.csv`),
      bytes: mark.seriesBytes[name],
    }));
    for (const { file, bytes } of lengths)
      if (!fs.existsSync(file) || !(fs.statSync(file).size >= bytes))
        throw new InputError(`cannot resume: ${file} has lost rows since the checkpoint was written`);
    const rewound = new RunFolder(
      folder,
      { ...index, frames: index.frames.slice(0, mark.frames) },
      { ...mark.seriesBytes },
    );
    rewound.writeIndex();
    for (const { file, bytes } of lengths) fs.truncateSync(file, bytes);
    remove(folder, [RUN_FILES.report, ...framesOnDisk(folder, mark.frames)]);
    return rewound;
  }

  file(name: string): string {
    return path.join(this.path, name);
  }

  appendRows(series: string, rows: number[][]): void {
    this.appendText(series, csvLines(rows));
  }

  /** The lengths of the series so far. */
  lengths(): Record<string, number> {
    return { ...this.seriesBytes };
  }

  writeTable(table: SeriesOutput, rows: number[][]): void {
    writeAtomically(this.file(`${table.name}.csv`), headerOf(table) + csvLines(rows));
  }

  /** Readers see the frame once `writeIndex` has listed it. */
  addFrame(solver: Solver): Frame {
    const { frames, outputs } = this.index;
    const { step, time } = solver.position();
    const frame = { index: frames.length, step, time, domain: structuredClone(solver.domain()) };
    fs.mkdirSync(this.file(FRAME_FOLDER), { recursive: true });
    writeFrame(this.path, frame, outputs, solver);
    frames.push(frame);
    return frame;
  }

  writeCheckpoint(mark: RunMark, solver: Solver): void {
    // A checkpoint that outlived its rows in a power cut could not be resumed.
    for (const name of [RUN_FILES.index, ...Object.keys(this.seriesBytes).map((series) => `${series}.csv`)])
      withFile(this.file(name), 'r+', fs.fsyncSync);
    writeCheckpoint(this.file(RUN_FILES.checkpoint), mark, solver.save());
  }

  removeCheckpoint(): void {
    remove(this.path, [RUN_FILES.checkpoint]);
  }

  writeSummary(summary: RunSummary): void {
    writeJson(this.file(RUN_FILES.summary), summary);
  }

  private appendText(series: string, text: string): void {
    fs.appendFileSync(this.file(`${series}.csv`), text);
    this.seriesBytes[series] = (this.seriesBytes[series] ?? 0) + Buffer.byteLength(text);
  }

  writeIndex(): void {
    const { frames, outputs } = this.index;
    writeAtomically(this.file(RUN_FILES.index), `${JSON.stringify(this.index)}\n`);
    if (frames.length === 0) return;
    // ParaView merges frames of equal time, so a solver without a clock is indexed by its steps.
    const timed = frames.every((frame, at) => at === 0 || frame.time > frames[at - 1].time);
    for (const layer of frameParts(outputs)) {
      const entries = frames.map((frame) => ({
        time: timed ? frame.time : frame.step,
        file: frameFile(frame, layer),
      }));
      writePvd(this.file(timeSeriesOf(layer)), entries);
    }
  }
}
