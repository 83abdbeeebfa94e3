/** The stress of a network in an infinite solid, summed pair by pair. The heap's module must export `sumPairs`. */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { positionOf } from '../../../fem/mesh';
import * as layout from './layout';
import { storeMedium, type Medium } from './medium';
import { sourceStrength } from './mura';
import type { Network } from './network';
import { cutPieces, piecesOf, wholeSegments, type Pieces } from './pieces';
import type { Core, StressField } from './stress-field';

const { RESULT_LENGTH, SOURCE_LENGTH, TARGET_LENGTH } = layout;
const BATCH = 8192;

/** A cube of `side`³ cells, with x fastest. */
export interface CellGrid {
  corner: Vector3;
  cellSize: number;
  side: number;
}

/** −1 outside the cube. */
export function cellAt({ corner, cellSize, side }: CellGrid, x: number, y: number, z: number): number {
  const i = Math.floor((x - corner[0]) / cellSize);
  const j = Math.floor((y - corner[1]) / cellSize);
  const k = Math.floor((z - corner[2]) / cellSize);
  return Math.min(i, j, k) >= 0 && Math.max(i, j, k) < side ? i + side * (j + side * k) : -1;
}

/** Which sources a target sees. Without either, all of them, and no periodic images. */
export interface Range {
  /** Those in the cells within `gap` cells of its own. The grid must hold the network. */
  neighbours?: CellGrid & { gap: number };
  /** Those within this distance, at their nearest images if the network is periodic, and with ParaDiS's end terms. */
  cutoff?: number;
  /** Drops pairs whose middles are farther apart. By default it is wide enough to drop none within the cutoff. */
  searchRadius?: number;
}

export class DirectField implements StressField {
  readonly core: Core;
  /** Cut at the faces of the cells, and sorted by cell. */
  readonly pieces: Pieces;
  readonly sources: Float64Array;
  /** The first piece of each cell, and the end of the last. */
  readonly starts: Uint32Array;
  protected readonly targets: Float64Array;
  protected readonly results: Float64Array;
  private readonly tables: number[];
  private readonly scratch: number;

  constructor(
    protected readonly heap: Heap,
    readonly network: Network,
    readonly medium: Medium,
    readonly range: Range = {},
  ) {
    const { neighbours, cutoff = 0 } = range;
    this.core = { kind: 'non-singular', width: medium.coreRadius };
    const { pieces, starts } = this.sorted(cutoff > 0 ? wholeSegments(network) : piecesOf(network));
    this.pieces = pieces;
    this.starts = heap.uint32(starts);
    this.sources = heap.float64(SOURCE_LENGTH * pieces.owners.length);
    pieces.owners.forEach((owner, piece) => {
      const source = this.sources.subarray(SOURCE_LENGTH * piece);
      const start = positionOf(pieces.ends, 2 * piece);
      const vector = positionOf(pieces.ends, 2 * piece + 1).map((end, axis) => end - start[axis]) as Vector3;
      const b = positionOf(network.burgers, owner);
      source.set([...start, ...vector, ...b, vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2]);
      sourceStrength(medium.stiffness, b, vector, source.subarray(layout.SOURCE_STRENGTH));
    });
    const longest = pieces.owners.reduce(
      (most, _, piece) => Math.max(most, this.sources[SOURCE_LENGTH * piece + layout.SOURCE_LENGTH_SQUARED]),
      0,
    );
    const { searchRadius = cutoff + Math.sqrt(longest) } = range;
    const box = network.periodic;
    const periods = box?.high.map((end, axis) => end - box.low[axis]) ?? [0, 0, 0];
    const bins = [
      this.sources.byteOffset,
      this.starts.byteOffset,
      neighbours?.side ?? 1,
      neighbours?.gap ?? 0,
    ];
    this.tables = [
      storeMedium(heap, medium, cutoff > 0 ? 'paradis' : 'mura'),
      heap.float64([...bins, cutoff, searchRadius, ...periods]).byteOffset,
    ];
    this.targets = heap.float64(TARGET_LENGTH * BATCH);
    this.results = heap.float64(RESULT_LENGTH * BATCH);
    this.scratch = heap.allocatePerThread(layout.SCRATCH_BYTES).address;
  }

  stress(points: Float64Array): Float64Array {
    return this.atPoints(points, (count) => this.evaluate(count));
  }

  /** For some pieces, ∫(1 − u) σ du and ∫u σ du, where u runs from 0 to 1 along each. */
  alongPieces(first: number, last: number): Float64Array {
    const describe = (index: number, at: number): void => {
      const source = SOURCE_LENGTH * (first + index);
      this.targets.set(this.sources.subarray(source, source + 6), at);
    };
    return this.inBatches(last - first, RESULT_LENGTH, describe, (count) => this.evaluate(count));
  }

  /** From all sources, whatever the range of cells. */
  stressOfAll(points: Float64Array): Float64Array {
    return this.atPoints(points, (count) => {
      for (let target = 0; target < count; target++)
        this.targets[TARGET_LENGTH * target + layout.TARGET_CELL] = -1;
      this.sumPairs(count);
    });
  }

  /** Fills `results` for the first `count` of `targets`. */
  protected evaluate(count: number): void {
    this.sumPairs(count);
  }

  protected sumPairs(count: number): void {
    const { targets, results, tables, scratch } = this;
    const chunks = Math.ceil(count / layout.TARGET_CHUNK);
    this.heap.run('sumPairs', chunks, ...tables, targets.byteOffset, count, results.byteOffset, scratch);
  }

  protected atPoints(points: Float64Array, evaluate: (count: number) => void): Float64Array {
    const describe = (index: number, at: number): void => {
      for (let c = 0; c < 6; c++) this.targets[at + c] = c < 3 ? points[3 * index + c] : 0;
    };
    return this.inBatches(points.length / 3, 6, describe, evaluate);
  }

  private inBatches(
    total: number,
    width: number,
    describe: (index: number, at: number) => void,
    evaluate: (count: number) => void,
  ): Float64Array {
    const { targets, results } = this;
    const values = new Float64Array(width * total);
    for (let first = 0; first < total; first += BATCH) {
      const count = Math.min(BATCH, total - first);
      for (let index = 0, at = 0; index < count; index++, at += TARGET_LENGTH) {
        describe(first + index, at);
        const middle = (axis: number): number => targets[at + axis] + targets[at + 3 + axis] / 2;
        const grid = this.range.neighbours;
        targets[at + layout.TARGET_CELL] = grid ? cellAt(grid, middle(0), middle(1), middle(2)) : -1;
      }
      evaluate(count);
      for (let index = 0; index < count; index++)
        for (let c = 0; c < width; c++)
          values[width * (first + index) + c] = results[RESULT_LENGTH * index + c];
    }
    return values;
  }

  private sorted(whole: Pieces): { pieces: Pieces; starts: Uint32Array } {
    const grid = this.range.neighbours;
    if (!grid) return { pieces: whole, starts: Uint32Array.of(0, whole.owners.length) };
    const { ends, spans, owners } = cutPieces(whole, grid.corner, [
      grid.cellSize,
      grid.cellSize,
      grid.cellSize,
    ]);
    const cells = owners.map((_, piece) => {
      const middle = (axis: number): number =>
        ends[6 * piece + axis] + (ends[6 * piece + 3 + axis] - ends[6 * piece + axis]) / 2;
      return cellAt(grid, middle(0), middle(1), middle(2));
    });
    const starts = new Uint32Array(grid.side ** 3 + 1);
    for (const cell of cells) starts[cell + 1]++;
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const next = starts.slice();
    const pieces = { ends: ends.slice(), spans: spans.slice(), owners: owners.slice() };
    cells.forEach((cell, piece) => {
      const place = next[cell]++;
      for (let c = 0; c < 6; c++) pieces.ends[6 * place + c] = ends[6 * piece + c];
      for (let c = 0; c < 2; c++) pieces.spans[2 * place + c] = spans[2 * piece + c];
      pieces.owners[place] = owners[piece];
    });
    return { pieces, starts };
  }
}
