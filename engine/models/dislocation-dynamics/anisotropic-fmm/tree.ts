/**
 * The fast multipole method. Each level halves the cells along every axis, rounding up. A cell receives from the children
 * of its parent's neighbours that are not its own neighbours, and a leaf sums its neighbours directly. Series are made
 * when a cell is first asked about, so a few points cost little.
 */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { DirectField, type CellGrid } from '../ddd-core/direct-field';
import { inSlices } from '../ddd-core/forces';
import type { GreenAlgorithm } from '../ddd-core/green';
import { RESULT_LENGTH, TARGET_CELL, TARGET_LENGTH, TARGET_SERIES } from '../ddd-core/layout';
import type { Medium } from '../ddd-core/medium';
import type { Box, Network } from '../ddd-core/network';
import { Expansion, type Truncation } from './expansion';

export interface TreeShape extends Truncation {
  /** Leaves along each edge. */
  side: number;
  /** Cells within this many cells of each other are neighbours. */
  gap: number;
}

/** The address of each cell's moments and series, or 0. */
interface Level {
  side: number;
  cellSize: number;
  moments: Uint32Array;
  series: Uint32Array;
}

/** How many cells of one parity share a pass over the kernels. */
const CELLS_PER_CHUNK = 24;

/** A cube about the box, a little larger so that no line lies on its surface. */
export function gridOver({ low, high }: Box, side: number): CellGrid {
  const size = 1.0001 * Math.max(...high.map((end, axis) => end - low[axis]));
  return {
    corner: low.map((start, axis) => (start + high[axis] - size) / 2) as Vector3,
    cellSize: size / side,
    side,
  };
}

/** From the leaves up to the coarsest level on which some cells are not neighbours. */
export function levelSides(side: number, gap: number): number[] {
  return side > gap + 1 ? [side, ...levelSides(Math.ceil(side / 2), gap)] : [];
}

export const placeOf = (cell: number, side: number): Vector3 => [
  cell % side,
  Math.floor(cell / side) % side,
  Math.floor(cell / side ** 2),
];

function parentCell(cell: number, side: number): { parent: number; octant: number } {
  const [i, j, k] = placeOf(cell, side);
  const above = Math.ceil(side / 2);
  return {
    parent: (i >> 1) + above * ((j >> 1) + above * (k >> 1)),
    octant: (i & 1) + 2 * (j & 1) + 4 * (k & 1),
  };
}

export class MultipoleField extends DirectField {
  private readonly expansion: Expansion;
  private readonly levels: Level[];
  private readonly grid: number;
  private readonly shiftsDown: number[];
  /** The farthest offset in an interaction list, and the kernel of each offset in the upper half of that cube. */
  private readonly reach: number;
  private readonly kernels: Uint32Array;

  /** `box` must hold the network. Points outside it are summed directly. */
  static async create(
    heap: Heap,
    network: Network,
    medium: Medium,
    box: Box,
    shape: TreeShape,
    {
      algorithm,
      pausePoint = () => Promise.resolve(),
    }: { algorithm?: GreenAlgorithm; pausePoint?: () => Promise<void> } = {},
  ): Promise<MultipoleField> {
    const field = new MultipoleField(heap, network, medium, gridOver(box, shape.side), shape, algorithm);
    await inSlices((field.kernels.length - 1) / 2, pausePoint, (first, last) => {
      for (let offset = first; offset < last; offset++) field.makeKernel(offset);
    });
    return field;
  }

  private constructor(
    heap: Heap,
    network: Network,
    medium: Medium,
    grid: CellGrid,
    readonly shape: TreeShape,
    algorithm?: GreenAlgorithm,
  ) {
    super(heap, network, medium, { neighbours: { ...grid, gap: shape.gap } });
    this.expansion = new Expansion(heap, medium.stiffness, shape, medium.accuracy, algorithm);
    this.grid = this.expansion.storeGrid(grid);
    this.levels = levelSides(shape.side, shape.gap).map((side, height) => ({
      side,
      cellSize: grid.cellSize * 2 ** height,
      moments: new Uint32Array(side ** 3),
      series: new Uint32Array(side ** 3),
    }));
    this.shiftsDown = this.expansion.shiftTables('down');
    this.reach = Math.min(2 * shape.gap + 1, shape.side - 1);
    this.kernels = new Uint32Array((2 * this.reach + 1) ** 3);
    this.passUp();
  }

  /** The part of `stress` that comes from the series. */
  farStress(points: Float64Array): Float64Array {
    return this.atPoints(points, (count) => {
      this.results.fill(0, 0, RESULT_LENGTH * count);
      this.addFarField(count);
    });
  }

  protected override evaluate(count: number): void {
    this.sumPairs(count);
    this.addFarField(count);
  }

  private addFarField(count: number): void {
    const { targets, levels } = this;
    if (levels.length === 0) return;
    const cells = Array.from({ length: count }, (_, index) => targets[TARGET_LENGTH * index + TARGET_CELL]);
    this.passDown(
      0,
      cells.filter((cell) => cell >= 0),
    );
    cells.forEach(
      (cell, index) => (targets[TARGET_LENGTH * index + TARGET_SERIES] = levels[0].series[cell] ?? 0),
    );
    this.expansion.evaluate(this.grid, targets, count, this.results);
  }

  private makeKernel(index: number): void {
    const offset = placeOf(index, 2 * this.reach + 1).map((place) => place - this.reach);
    if (Math.max(...offset.map(Math.abs)) <= this.shape.gap) return;
    // Offsets lead from the field cell to the source, and kernels the other way.
    const kernel = this.expansion.kernelAt(offset.map((cells) => -2 * cells) as Vector3);
    this.kernels[index] = this.kernels[this.kernels.length - 1 - index] = kernel;
  }

  private passUp(): void {
    const { expansion, levels, starts } = this;
    const { queue } = expansion;
    expansion.gather(this.grid, this.sources, () =>
      levels[0]?.moments.forEach((_, cell, moments) => {
        if (starts[cell] === starts[cell + 1]) return;
        moments[cell] = expansion.newMoments();
        for (const word of [cell, starts[cell], starts[cell + 1], moments[cell]]) queue.push(word);
        queue.endChunk();
      }),
    );
    const shifts = expansion.shiftTables('up');
    levels.slice(1).forEach((above, height) => {
      const { side, moments } = levels[height];
      const jobs = new Map<number, number[]>();
      moments.forEach((child, cell) => {
        if (child === 0) return;
        const { parent, octant } = parentCell(cell, side);
        above.moments[parent] ||= expansion.newMoments();
        jobs.set(parent, [...(jobs.get(parent) ?? []), shifts[octant], child, above.moments[parent]]);
      });
      expansion.shift('up', () =>
        jobs.forEach((words) => {
          for (const word of words) queue.push(word);
          queue.endChunk();
        }),
      );
    });
  }

  /** Makes the series of those of the cells that have none yet, and first those of their ancestors. */
  private passDown(height: number, wanted: number[]): void {
    const { expansion } = this;
    const [level, above] = [this.levels[height], this.levels.at(height + 1)];
    const cells = [...new Set(wanted)].filter((cell) => level.series[cell] === 0);
    if (cells.length === 0) return;
    const parents = cells.map((cell) => parentCell(cell, level.side));
    for (const cell of cells) level.series[cell] = expansion.newSeries();
    if (above) {
      this.passDown(
        height + 1,
        parents.map(({ parent }) => parent),
      );
      expansion.shift('down', () =>
        parents.forEach(({ parent, octant }, index) => {
          for (const word of [this.shiftsDown[octant], above.series[parent], level.series[cells[index]]])
            expansion.queue.push(word);
          expansion.queue.endChunk();
        }),
      );
    }
    expansion.translate(level.cellSize, () => {
      for (let octant = 0; octant < 8; octant++) {
        const alike = cells.filter((_, index) => parents[index].octant === octant);
        for (let first = 0; first < alike.length; first += CELLS_PER_CHUNK)
          this.queueInteractions(level, alike.slice(first, first + CELLS_PER_CHUNK));
      }
    });
  }

  /** Cells that lie alike in their parents have the same offsets in their lists. */
  private queueInteractions({ side, moments, series }: Level, cells: number[]): void {
    const { reach, kernels } = this;
    const { queue } = this.expansion;
    const places = cells.map((cell) => placeOf(cell, side));
    const from = places[0].map((place) => Math.max(-2 * this.shape.gap - (place & 1), -reach));
    const to = places[0].map((place) => Math.min(2 * this.shape.gap + 1 - (place & 1), reach));
    const within = (place: number): boolean => place >= 0 && place < side;
    const width = 2 * reach + 1;
    for (let k = from[2]; k <= to[2]; k++)
      for (let j = from[1]; j <= to[1]; j++)
        for (let i = from[0]; i <= to[0]; i++) {
          const offset = i + reach + width * (j + reach + width * (k + reach));
          if (kernels[offset] === 0) continue;
          let [pairs, last] = [0, 0];
          for (let index = 0; index < cells.length; index++) {
            const place = places[index];
            if (!within(place[0] + i) || !within(place[1] + j) || !within(place[2] + k)) continue;
            const source = moments[cells[index] + i + side * (j + side * k)];
            if (source === 0) continue;
            if (pairs++ % 3 === 0) {
              queue.push(kernels[offset]);
              queue.push(+(2 * offset > kernels.length));
            }
            queue.push((last = source));
            queue.push(series[cells[index]]);
          }
          for (; pairs % 3 !== 0; pairs++) {
            queue.push(last);
            queue.push(0);
          }
        }
    queue.endChunk();
  }
}
