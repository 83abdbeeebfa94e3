/** Takes what a solver produces to the run's folder and to the listener. */
import type { Quantity, SeriesOutput } from '../declaration/outputs';
import type { Solver } from '../declaration/solver';
import { writeAtomically } from '../project/atomic';
import type { RunMark } from './checkpoint';
import { Throttle } from './control';
import type { Frame, RunEvent, Scalars } from './events';
import { frameParts } from './frames';
import type { RunFolder } from './run-folder';

/** Not a `SolverError`: the solver has accepted the bad value, so its state is not worth keeping. */
class NonFiniteError extends Error {
  override name = 'NonFiniteError';

  constructor({ label, name }: Quantity, value: number) {
    super(`The solver produced a non-finite value: ${label} (${name}) is ${value}.`);
  }
}

function checkRow({ name, columns }: SeriesOutput, row: number[]): void {
  if (row.length !== columns.length)
    throw new Error(`A row of ${name} has ${row.length} values for ${columns.length} columns.`);
  const bad = row.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new NonFiniteError(columns[bad], row[bad]);
}

export class Recorder {
  readonly warnings = new Set<string>();
  /** Of the last good state. */
  scalars: Scalars = {};
  private readonly pending = new Map<string, { output: SeriesOutput; rows: number[][]; committed: number }>();
  private committedBytes: Record<string, number>;
  private committedWarnings = 0;
  private readonly unlisted: Frame[] = [];
  private readonly listing = new Throttle(0, 0.02);

  constructor(
    private readonly folder: RunFolder,
    private readonly emit: (event: RunEvent) => void,
  ) {
    for (const output of folder.index.outputs.series)
      this.pending.set(output.name, { output, rows: [], committed: 0 });
    this.committedBytes = folder.lengths();
  }

  append(series: string, row: number[]): void {
    const batch = this.pending.get(series);
    if (!batch) throw new Error(`The series ${series} is not declared.`);
    checkRow(batch.output, row);
    batch.rows.push([...row]);
  }

  warn(message: string): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.emit({ type: 'warning', message });
  }

  /** Accepts a finished step. What an interrupted step adds after this is dropped on resuming, as it will recur. */
  commit(solver: Solver): void {
    const values = solver.scalars();
    const scalars: Scalars = {};
    for (const quantity of this.folder.index.outputs.scalars) {
      const value = values[quantity.name];
      if (value === undefined) continue;
      if (!Number.isFinite(value)) throw new NonFiniteError(quantity, value);
      scalars[quantity.name] = { value, unit: quantity.unit };
    }
    this.scalars = scalars;
    this.commitRows();
  }

  commitRows(): void {
    for (const batch of this.pending.values()) batch.committed = batch.rows.length;
    this.committedBytes = this.folder.lengths();
    this.committedWarnings = this.warnings.size;
  }

  flush(): void {
    for (const [series, batch] of this.pending) {
      const { rows, committed } = batch;
      if (rows.length === 0) continue;
      Object.assign(batch, { rows: [], committed: 0 });
      if (committed > 0) {
        this.folder.appendRows(series, rows.slice(0, committed));
        this.committedBytes[series] = this.folder.lengths()[series];
      }
      if (committed < rows.length) this.folder.appendRows(series, rows.slice(committed));
      this.emit({ type: 'rows', series, rows });
    }
  }

  /** Stores the fields of the solver's state, unless that step has them already. */
  storeFrame(solver: Solver): void {
    const { frames, outputs } = this.folder.index;
    if (frameParts(outputs).length === 0 || frames.at(-1)?.step === solver.position().step) return;
    this.unlisted.push(this.folder.addFrame(solver));
    // The index is rewritten whole, so a long one is rewritten less often.
    if (frames.length <= 100 || this.listing.due) this.listFrames();
  }

  listFrames(): void {
    if (this.unlisted.length === 0) return;
    this.listing.run(() => this.folder.writeIndex());
    for (const frame of this.unlisted.splice(0)) this.emit({ type: 'frame', frame });
  }

  storeTables(solver: Solver): void {
    for (const table of this.folder.index.outputs.tables) {
      const rows = solver.table(table.name);
      for (const row of rows) checkRow(table, row);
      this.folder.writeTable(table, rows);
    }
    for (const { name } of this.folder.index.outputs.files ?? [])
      if (solver.file) writeAtomically(this.folder.file(name), solver.file(name));
  }

  /** How much of the folder belongs to the last finished step. */
  extent(): Pick<RunMark, 'seriesBytes' | 'frames' | 'warnings'> {
    this.flush();
    this.listFrames();
    return {
      seriesBytes: this.committedBytes,
      frames: this.folder.index.frames.length,
      warnings: [...this.warnings].slice(0, this.committedWarnings),
    };
  }
}
