/**
 * What a tree will cost, by counting its work. The times are rough nanoseconds on one thread, and fixed, so that the
 * choice of a tree does not depend on the machine.
 */
import { termCount } from '../../../numerics/multi-index';
import { cellAt } from '../ddd-core/direct-field';
import { MAX_GAUSS_POINTS } from '../ddd-core/layout';
import { gaussReach, type Medium } from '../ddd-core/medium';
import type { Box } from '../ddd-core/network';
import type { Pieces } from '../ddd-core/pieces';
import { termPairs } from './expansion';
import { KERNEL_BYTES, MOMENT_BYTES, SERIES_BYTES } from './layout';
import { gridOver, levelSides, placeOf, type TreeShape } from './tree';

const GAUSS_POINT = 60;
const CLOSED_FORM = 45;
const MULTIPLY_ADD = 0.25;
/** A piece's own field and its neighbours' on the line, which need the finest quadrature. */
const TOUCHING_POINTS = 1500;
const SHELLS = 16;

/** What a run asks of its field. */
export interface Workload {
  medium: Medium;
  box: Box;
  pieces: Pieces;
  points: Float64Array;
  forces: boolean;
}

/** Sums of a cube's values over any block, which is clipped to the cube. */
function blockSums(values: ArrayLike<number>, side: number): (from: number[], to: number[]) => number {
  const width = side + 1;
  const sums = new Float64Array(width ** 3);
  for (let cell = 0; cell < values.length; cell++) {
    const [i, j, k] = placeOf(cell, side);
    sums[i + 1 + width * (j + 1 + width * (k + 1))] = values[cell];
  }
  for (const stride of [1, width, width * width])
    for (let at = 0; at < sums.length; at++)
      if (Math.floor(at / stride) % width > 0) sums[at] += sums[at - stride];
  return (from, to) => {
    let sum = 0;
    for (let corner = 0; corner < 8; corner++) {
      let [at, sign] = [0, 1];
      for (let axis = 2; axis >= 0; axis--) {
        const low = (corner >> axis) & 1;
        at = width * at + (low ? Math.max(from[axis], 0) : Math.min(to[axis] + 1, side));
        sign *= low ? -1 : 1;
      }
      sum += sign * sums[at];
    }
    return sum;
  };
}

export class CostModel {
  private readonly meanLength: number;
  private readonly counted = new Map<string, { near: number; pairs: number; cells: number }>();

  constructor(private readonly work: Workload) {
    const { ends, owners } = work.pieces;
    let length = 0;
    for (let at = 0; at < ends.length; at += 6)
      length += Math.hypot(ends[at + 3] - ends[at], ends[at + 4] - ends[at + 1], ends[at + 5] - ends[at + 2]);
    this.meanLength = length / owners.length;
  }

  directSeconds(): number {
    const { pieces, points, forces } = this.work;
    const count = pieces.owners.length;
    const { atPoint, alongPiece } = this.pairCosts(Infinity, this.meanLength);
    return (
      1e-9 *
      count *
      ((points.length / 3) * atPoint + +forces * (count * alongPiece + GAUSS_POINT * TOUCHING_POINTS))
    );
  }

  treeSeconds({ side, gap, order }: TreeShape): number {
    const { near, pairs } = this.count(side, gap);
    const angles = 12 + 3 * order * Math.sqrt(this.work.medium.anisotropy);
    const kernels = kernelCount(side, gap) * termCount(order + 1) * (1500 + 12 * angles * (order + 2));
    return 1e-9 * (near + pairs * 54 * termPairs(order) * MULTIPLY_ADD + kernels);
  }

  treeBytes({ side, gap, order }: TreeShape): number {
    const cells = this.count(side, gap).cells * (MOMENT_BYTES + SERIES_BYTES);
    return termCount(order) * (cells + kernelCount(side, gap) * KERNEL_BYTES);
  }

  /** The mean over sources that fill a cube of this edge about the target, or else the box. */
  private pairCosts(edge: number, length: number): { atPoint: number; alongPiece: number } {
    const { medium, box } = this.work;
    const radius = Math.min(0.6 * edge, 0.85 * gridOver(box, 1).cellSize);
    const costs = { atPoint: 0, alongPiece: 0 };
    for (let shell = 0.5; shell < SHELLS; shell++) {
      const distance = radius * Math.cbrt(shell / SHELLS);
      let count = 1;
      while (count < MAX_GAUSS_POINTS && distance < (gaussReach(medium, count) * length) / 2) count++;
      const atPoint = medium.isotropic ? CLOSED_FORM : 10 + GAUSS_POINT * count;
      costs.atPoint += atPoint / SHELLS;
      costs.alongPiece += (10 + count * atPoint) / SHELLS;
    }
    return costs;
  }

  /** The time of the direct sums, the cell pairs to translate, and the cells that hold expansions. */
  private count(side: number, gap: number): { near: number; pairs: number; cells: number } {
    const known = this.counted.get(`${side} ${gap}`);
    if (known) return known;
    const { box, pieces, points, forces } = this.work;
    const grid = gridOver(box, side);
    let [sources, targets] = [new Float64Array(side ** 3), new Float64Array(side ** 3)];
    // A segment meets about 1.5 faces for each cell size of its length.
    const cuts = 1 + (1.5 * this.meanLength) / grid.cellSize;
    const samples = Math.ceil(cuts - 0.5);
    for (let at = 0; at < pieces.ends.length; at += 6)
      for (let u = 0.5 / samples; u < 1; u += 1 / samples) {
        const along = (axis: number): number =>
          (1 - u) * pieces.ends[at + axis] + u * pieces.ends[at + 3 + axis];
        sources[cellAt(grid, along(0), along(1), along(2))] += cuts / samples;
      }
    const { atPoint, alongPiece } = this.pairCosts((2 * gap + 1) * grid.cellSize, this.meanLength / cuts);
    if (forces) targets = sources.map((count) => count * alongPiece);
    for (let at = 0; at < points.length; at += 3)
      targets[cellAt(grid, points[at], points[at + 1], points[at + 2])] += atPoint;

    const counts = {
      near: +forces * cuts * pieces.owners.length * GAUSS_POINT * TOUCHING_POINTS,
      pairs: 0,
      cells: 0,
    };
    const sourcesIn = blockSums(sources, side);
    levelSides(side, gap).forEach((width, height) => {
      const occupiedIn = blockSums(sources.map(Math.sign), width);
      const above = Math.ceil(width / 2);
      const [coarseSources, coarseTargets] = [new Float64Array(above ** 3), new Float64Array(above ** 3)];
      targets.forEach((cost, cell) => {
        if (cost + sources[cell] === 0) return;
        const place = placeOf(cell, width);
        const parent = (place[0] >> 1) + above * ((place[1] >> 1) + above * (place[2] >> 1));
        coarseSources[parent] += sources[cell];
        coarseTargets[parent] += cost;
        counts.cells++;
        if (cost === 0) return;
        const [from, to] = [-gap, gap].map((shift) => place.map((at) => at + shift));
        const [listFrom, listTo] = [-2 * gap, 2 * gap + 1].map((shift) =>
          place.map((at) => at - (at & 1) + shift),
        );
        counts.pairs += occupiedIn(listFrom, listTo) - occupiedIn(from, to);
        if (height === 0) counts.near += cost * sourcesIn(from, to);
      });
      [sources, targets] = [coarseSources, coarseTargets];
    });
    this.counted.set(`${side} ${gap}`, counts);
    return counts;
  }
}

function kernelCount(side: number, gap: number): number {
  return Math.max((2 * Math.min(2 * gap + 1, side - 1) + 1) ** 3 - (2 * gap + 1) ** 3, 0) / 2;
}
