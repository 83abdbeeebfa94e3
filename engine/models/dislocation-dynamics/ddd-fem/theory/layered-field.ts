/** The stress of loops with Gaussian cores in a periodic stack of layers whose outer faces are free. */
import type { Heap } from '../../../../compute/heap';
import type { ThreadPool } from '../../../../compute/thread-pool';
import { completed, type Work } from '../../../../declaration/work';
import { frequency, RealFft } from '../../../../numerics/fft/real-fft';
import type { Core, StressField } from '../../ddd-core/stress-field';
import type { Body } from '../body';
import type { Loop } from '../loops';
import * as L from './layout';
import { shapeTransform, type PolygonRule } from './shape-transform';

/** The series stops where its terms have fallen by e to this power. */
const DECAY = 16;
/** Chunks of a sum over points. */
const POINT_FOLD = 32;

export interface Stack {
  body: Body;
  loops: Loop[];
  coreWidth: number;
  polygons: PolygonRule;
  harmonics: number;
}

/** A height, with x and y of its points. A map has none. */
interface Level {
  z: number;
  points: number[];
}

interface Slab {
  near: number;
  far: number;
  material: number;
}

/** The largest |η| that matters at a height: the root of π² η² r₀² + 2π η distance = DECAY. */
function reachAt({ body, coreWidth }: Stack, loop: Loop, z: number): number {
  const distance =
    Math.min(...body.materials.map(({ slowestDecay }) => slowestDecay)) * Math.abs(z - loop.plane.origin[2]);
  return DECAY / Math.PI / (distance + Math.sqrt(distance ** 2 + DECAY * coreWidth ** 2));
}

/** The harmonics along the longer side that a height needs. */
export function harmonicsAt(stack: Stack, z: number): number {
  const reach = Math.max(...stack.loops.map((loop) => reachAt(stack, loop, z)));
  return Math.floor(reach * Math.max(stack.body.size[0], stack.body.size[1]));
}

function slabsAround({ layers }: Body, z: number): { below: Slab[]; above: Slab[] } {
  return {
    below: layers
      .filter(({ bottom }) => bottom < z)
      .map(({ bottom, top, material }) => ({ near: Math.min(top, z), far: bottom, material })),
    above: layers
      .filter(({ top }) => top > z)
      .map(({ bottom, top, material }) => ({ near: Math.max(bottom, z), far: top, material }))
      .reverse(),
  };
}

export class LayeredField implements StressField {
  readonly core: Core;
  private readonly heap: Heap;

  constructor(
    private readonly stack: Stack,
    private readonly pool: ThreadPool,
  ) {
    this.core = { kind: 'gaussian', width: stack.coreWidth };
    this.heap = pool.createHeap('layered');
  }

  stress(points: Float64Array): Float64Array {
    return completed(this.atPoints(points));
  }

  /** NaN outside the stack, and at heights that need more harmonics than are allowed. */
  *atPoints(points: Float64Array): Work<Float64Array> {
    const byHeight = new Map<number, number[]>();
    for (let point = 0; 3 * point < points.length; point++) {
      const z = points[3 * point + 2];
      if (byHeight.has(z)) byHeight.get(z)?.push(point);
      else if (this.resolves(z)) byHeight.set(z, [point]);
    }
    const levels = [...byHeight].map(([z, members]) => ({
      z,
      points: members.flatMap((point) => [points[3 * point], points[3 * point + 1]]),
    }));
    const chunks = yield* this.sum(levels, POINT_FOLD);
    const stress = new Float64Array(2 * points.length).fill(NaN);
    [...byHeight.values()].flat().forEach((point, place) => {
      for (let c = 0; c < 6; c++)
        stress[6 * point + c] = chunks.reduce((sum, chunk) => sum + chunk[6 * place + c], 0);
    });
    return stress;
  }

  /** At the centres of `side` × `side` cells at each height. The modes are folded onto the cells, which is exact. */
  *map(side: number, heights: number[]): Work<Float32Array> {
    const resolved = heights.filter((z) => this.resolves(z));
    const chunks = yield* this.sum(
      resolved.map((z) => ({ z, points: [] })),
      side,
    );
    const fft = new RealFft(this.pool.createHeap('fft'), [side, side, 1]);
    const field = fft.allocate();
    const stress = new Float32Array(6 * side * side * heights.length).fill(NaN);
    const wrap = (index: number): number => (side - frequency(index, side)) % side;
    resolved.forEach((z, level) => {
      for (let c = 0; c < 6; c++) {
        const at = (k: number): number => 12 * (level * side + k) + 2 * c;
        // The transform's exponent has the other sign, and it needs the Hermitian part.
        for (let k = 0; k < side; k++)
          for (let j = 0; 2 * j <= side; j++) {
            const place = fft.spectralIndexOf(j, k, 0);
            field[place] = (chunks[wrap(j)][at(wrap(k))] + chunks[j][at(k)]) / 2;
            field[place + 2] = (chunks[wrap(j)][at(wrap(k)) + 1] - chunks[j][at(k) + 1]) / 2;
          }
        fft.inverse(field);
        const first = side * side * heights.indexOf(z);
        for (let cell = 0; cell < side * side; cell++)
          stress[6 * (first + cell) + c] = field[fft.indexOf(cell)];
      }
    });
    return stress;
  }

  private resolves(z: number): boolean {
    return Math.abs(z) <= this.stack.body.size[2] / 2 && harmonicsAt(this.stack, z) <= this.stack.harmonics;
  }

  /** The output of each chunk, summed over the loops. */
  private *sum(levels: Level[], fold: number): Work<Float64Array[]> {
    const { heap, stack } = this;
    const starts = [0];
    for (const { points } of levels)
      starts.push(starts[starts.length - 1] + (3 * points.length || 12 * fold));
    const length = starts[levels.length];
    const release = heap.scope();
    try {
      const output = heap.float64(fold * length);
      for (const loop of levels.length > 0 ? stack.loops : []) {
        const releaseLoop = heap.scope();
        const { table, scratch } = yield* this.describe(loop, levels, starts);
        const sum = heap.float64([...table, fold, length, output.byteOffset]).byteOffset;
        const rows = table[L.SUM_ROWS] + 1;
        for (let row = 0; row < rows; row += fold) {
          heap.run('sumModes', Math.min(fold, rows - row), sum, row, scratch.address, scratch.stride);
          yield;
        }
        releaseLoop();
      }
      return Array.from({ length: fold }, (_, chunk) => output.slice(chunk * length, (chunk + 1) * length));
    } finally {
      release();
    }
  }

  /** The table of layout.ts up to the points, and the threads' memory. */
  private *describe(
    loop: Loop,
    levels: Level[],
    starts: number[],
  ): Work<{ table: number[]; scratch: { address: number; stride: number } }> {
    const { heap, stack } = this;
    const { size, materials } = stack.body;
    const { below, above } = slabsAround(stack.body, loop.plane.origin[2]);
    const slabs = [...below, ...above];
    let firstPoint = 0;
    const entries = levels.flatMap(({ z, points }, index) => {
      // On an interface, and on the loop's plane, the stress is the mean of both sides.
      const holders = slabs.filter(({ near, far }) => (z - near) * (z - far) <= 0);
      const place = [firstPoint, points.length / 2, starts[index]];
      firstPoint += points.length / 2;
      const reach = reachAt(stack, loop, z);
      return holders.map((slab) => [
        slabs.indexOf(slab),
        Math.abs(z - slab.near),
        reach,
        1 / holders.length,
        ...place,
      ]);
    });
    entries.sort((a, b) => b[L.LEVEL_REACH] - a[L.LEVEL_REACH]);
    const reach = entries[0][L.LEVEL_REACH];
    const [rows, columns] = [0, 1].map((axis) => Math.floor(reach * size[axis]));
    const shape = yield* this.jumpSpectrum(loop, reach, rows, columns);
    const address = (values: number[]): number => heap.float64(values).byteOffset;
    const matrices =
      L.WORK_MATRICES + L.MATERIAL_MATRICES * materials.length + L.SLAB_MATRICES * slabs.length;
    return {
      table: [
        ...[size[0], size[1], ...loop.burgers.map((part) => part * Math.sign(loop.plane.normal[2]))],
        ...[rows, columns, shape.byteOffset],
        ...[address(materials.flatMap(({ moduli }) => moduli)), materials.length],
        address(slabs.flatMap(({ near, far, material }) => [Math.abs(far - near), material])),
        ...[below.length, slabs.length, address(entries.flat()), entries.length],
        address(levels.flatMap(({ points }) => points)),
      ],
      scratch: heap.allocatePerThread(144 * matrices),
    };
  }

  /** (33, 34, 36), with the factor 1/L² of a Fourier series. */
  private *jumpSpectrum(loop: Loop, reach: number, rows: number, columns: number): Work<Float64Array> {
    const { body, coreWidth, polygons } = this.stack;
    const largest = 2 * Math.PI * reach;
    const transform = shapeTransform(loop, polygons, largest);
    const spectrum = this.heap.float64(2 * (rows + 1) * (2 * columns + 1));
    for (let j = 0, at = 0; j <= rows; j++) {
      const kx = (2 * Math.PI * j) / body.size[0];
      const row = transform(kx);
      for (let k = -columns; k <= columns; k++, at += 2) {
        const ky = (2 * Math.PI * k) / body.size[1];
        const square = kx * kx + ky * ky;
        if (square === 0 || square > 1.000001 * largest ** 2) continue;
        const factor = Math.exp((-square * coreWidth ** 2) / 4) / (body.size[0] * body.size[1]);
        const value = row(ky);
        spectrum[at] = factor * value[0];
        spectrum[at + 1] = factor * value[1];
      }
      if (j % 16 === 15) yield;
    }
    return spectrum;
  }
}
