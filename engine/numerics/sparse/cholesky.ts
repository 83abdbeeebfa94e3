import type { BlockMatrix } from './block-matrix';
import { eliminate } from './dissection';
import { BLOCK_BYTES, PANEL_WORDS, TASK_ROWS } from './layout';
import { transposed } from './pattern';

/** A reordered sparse factorisation of a matrix's symmetric part. `positions` holds x, y and z of each row. */
export class Cholesky {
  private readonly panels: Uint32Array;
  private readonly stages: { tasks: Uint32Array; panels: Uint32Array }[];
  private readonly tables: number[];
  private readonly indefinite: Uint32Array;

  constructor(
    private readonly matrix: BlockMatrix,
    positions: ArrayLike<number>,
  ) {
    const { heap, pattern } = matrix;
    const { order, place, panels, panelAt } = eliminate(pattern, positions);
    this.panels = heap.uint32(new Uint32Array(PANEL_WORDS * panels.length));
    const updates = panels.map((): number[] => []);
    const stages: { tasks: number[]; panels: number[] }[] = [];
    panels.forEach(({ width, rows, height }, index) => {
      const address = this.panels.byteOffset + 4 * PANEL_WORDS * index;
      const values = heap.allocate(BLOCK_BYTES * width * rows.length);
      const entry = [
        width,
        rows.length,
        heap.uint32(rows).byteOffset,
        values,
        heap.uint32(updates[index]).byteOffset,
        updates[index].length / 3,
      ];
      this.panels.set(entry, PANEL_WORDS * index);
      for (let from = width, to = from; from < rows.length; from = to) {
        while (to < rows.length && panelAt[rows[to]] === panelAt[rows[from]]) to++;
        updates[panelAt[rows[from]]].push(address, from, to);
      }
      const stage = (stages[height] ??= { tasks: [], panels: [] });
      stage.panels.push(address);
      for (let row = 0; row < rows.length; row += TASK_ROWS) stage.tasks.push(address, row);
    });
    this.stages = stages.map((stage) => ({
      tasks: heap.uint32(stage.tasks),
      panels: heap.uint32(stage.panels),
    }));
    this.tables = [order, place, transposed(pattern, matrix.rows).sources].map(
      (table) => heap.uint32(table).byteOffset,
    );
    this.indefinite = heap.uint32([0]);
  }

  /** Tells whether the matrix is positive definite. If not, the factor is only good as a preconditioner. */
  factor(): boolean {
    const { heap, table, scratch } = this.matrix;
    this.indefinite[0] = 0;
    for (const { tasks, panels } of this.stages) {
      heap.run('gatherPanel', tasks.length / 2, tasks.byteOffset, table, ...this.tables, ...scratch);
      heap.run('factorPanel', panels.length, panels.byteOffset, this.indefinite.byteOffset);
    }
    return this.indefinite[0] === 0;
  }

  /** `b` may hold many right-hand sides, one after another, and may be `x`. */
  solve(b: Float64Array, x: Float64Array): void {
    const { heap, rows, scratch } = this.matrix;
    heap.run(
      'solveFactored',
      b.length / (3 * rows),
      this.panels.byteOffset,
      this.panels.length / PANEL_WORDS,
      rows,
      this.tables[0],
      b.byteOffset,
      x.byteOffset,
      ...scratch,
    );
  }
}
