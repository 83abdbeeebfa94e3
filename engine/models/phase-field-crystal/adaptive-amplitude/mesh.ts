/** The nodes of a quadtree, numbered from 1, and the values on them. */
import type { Heap } from '../../../compute/heap';
import {
  AMPLITUDE_LENGTH,
  EAST,
  NEIGHBOURS,
  NORTH,
  NORTH_EAST,
  NORTH_WEST,
  SOUTH,
  SOUTH_EAST,
  SOUTH_WEST,
  WEST,
} from './layout';
import { PagedMap } from './paged-map';
import type { Quadtree } from './quadtree';

/** Arrays in a heap that are used again at each regrid, and replaced by larger ones when they must be. */
export class Storage {
  private readonly blocks = new Map<string, { address: number; bytes: number }>();

  constructor(
    readonly heap: Heap,
    private readonly headroom: number,
  ) {}

  /** The contents are whatever was left there. */
  doubles(name: string, length: number): Float64Array {
    const address = this.reserve(name, 8 * length);
    return new Float64Array(this.heap.buffer, address, length);
  }

  singles(name: string, length: number): Float32Array {
    const address = this.reserve(name, 4 * length);
    return new Float32Array(this.heap.buffer, address, length);
  }

  words(name: string, length: number): Int32Array {
    const address = this.reserve(name, 4 * length);
    return new Int32Array(this.heap.buffer, address, length);
  }

  private reserve(name: string, bytes: number): number {
    let block = this.blocks.get(name);
    if (!block || block.bytes < bytes) {
      const room = Math.ceil(this.headroom * bytes);
      this.blocks.set(name, (block = { address: this.heap.allocate(room), bytes: room }));
    }
    return block.address;
  }
}

/** The steps to the neighbours, in the order of layout.ts. */
const STEP_I = [1, -1, 0, 0, 1, -1, 1, -1];
const STEP_J = [0, 0, 1, -1, 1, -1, -1, 1];
const ALL_SIDES = STEP_I.map((_, side) => side);
const EASTERN_SIDES = [EAST, NORTH_EAST, SOUTH_EAST];

export class Mesh {
  readonly count: number;
  readonly i: Int32Array;
  readonly j: Int32Array;
  /** That of the smallest leaf with a corner at the node. Its stencil has that leaf's spacing. */
  readonly level: Uint8Array;
  /** 1 in region P. The other nodes are in region X if they are of level 0, and are plain liquid if not. */
  readonly polar: Uint8Array;
  /** Re and Im of A₁, A₂ and A₃. */
  readonly amplitudes: Float64Array;
  /** After `link`: each node's neighbours, and the four parents of each hanging point, numbered on from the nodes. */
  rings: Int32Array = new Int32Array(0);
  parents: number[] = [];
  private readonly index: PagedMap;
  private slopes?: Float64Array;

  /** A mesh keeps its values while the next is filled from it, so the two alternate between `side` 0 and 1. */
  constructor(
    readonly tree: Quadtree,
    private readonly storage: Storage,
    previous?: Mesh,
    readonly side: number = previous ? 1 - previous.side : 0,
  ) {
    const [nx, ny] = tree.size;
    const index = (this.index = new PagedMap(nx, ny, Math.ceil(1.1 * (previous?.index.stored ?? 0))));
    let count = 0;
    for (let j = 0; j < ny; j += 1 << tree.levels)
      for (let i = 0; i < nx; i += 1 << tree.levels, count++) index.set(i, j, tree.levels + 1);
    for (let level = tree.levels; level > 0; level--)
      tree.forEachSplit(level, (a, b) => {
        for (let v = 0; v < 3; v++)
          for (let u = 0; u < 3; u++)
            if (index.set((2 * a + u) << (level - 1), (2 * b + v) << (level - 1), level) === 0) count++;
      });
    this.count = count;
    [this.i, this.j] = [new Int32Array(count + 1), new Int32Array(count + 1)];
    [this.level, this.polar] = [new Uint8Array(count + 1), new Uint8Array(count + 1)];
    let node = 0;
    index.update((i, j, value) => {
      this.i[++node] = i;
      this.j[node] = j;
      this.level[node] = value - 1;
      return node;
    });
    this.amplitudes = storage.doubles(`amplitudes ${side}`, AMPLITUDE_LENGTH * (count + 1)).fill(0);
  }

  /** The phase gradients w₁, w₂ and w₃, along x and y: frozen in P, and as last measured in X. Made when first used. */
  get gradients(): Float64Array {
    return (this.slopes ??= this.storage.doubles(`gradients ${this.side}`, this.amplitudes.length).fill(0));
  }

  /** Zeros, `stride` for each node, that last until the name is used again. */
  scratch(name: string, stride: number): Float64Array {
    return this.storage.doubles(`scratch ${name}`, stride * (this.count + 1)).fill(0);
  }

  /** The node at a place, or 0. */
  nodeAt(i: number, j: number): number {
    const node = this.index.get(i, j);
    return node > this.count ? 0 : node;
  }

  /** The corners of the coarser cell, or the ends of its edge twice over, between which a point of `level` lies. */
  parentsOf(i: number, j: number, level: number, parents: number[]): number[] {
    const across = i & (1 << level);
    const up = j & (1 << level);
    for (let corner = 0; corner < 4; corner++)
      parents[corner] = this.nodeAt(corner & 1 ? i + across : i - across, corner & 2 ? j + up : j - up);
    return parents;
  }

  /** Finds the neighbours, once the regions are known. A missing one is liquid for X, and a hanging point for P. */
  link(): void {
    const { count, index, polar, level } = this;
    const [nx, ny] = this.tree.size;
    const rings = (this.rings = this.storage.words('rings', NEIGHBOURS * (count + 1)).fill(0));
    const parents = [0, 0, 0, 0];
    for (let node = 1; node <= count; node++) {
      if (!polar[node] && level[node] > 0) continue;
      // Along a row of the finest nodes, each has five of its neighbours from the one before.
      const ring = NEIGHBOURS * node;
      const before = ring - NEIGHBOURS;
      const follows =
        rings[before + EAST] === node &&
        (level[node] | level[node - 1]) === 0 &&
        polar[node] === polar[node - 1];
      if (follows) {
        rings[ring + WEST] = node - 1;
        rings[ring + NORTH_WEST] = rings[before + NORTH];
        rings[ring + NORTH] = rings[before + NORTH_EAST];
        rings[ring + SOUTH_WEST] = rings[before + SOUTH];
        rings[ring + SOUTH] = rings[before + SOUTH_EAST];
      }
      const sides = follows ? EASTERN_SIDES : ALL_SIDES;
      for (let each = 0; each < sides.length; each++) {
        const side = sides[each];
        const i = this.i[node] + (STEP_I[side] << level[node]);
        const j = this.j[node] + (STEP_J[side] << level[node]);
        let neighbour = index.get(i, j);
        if (!polar[node]) neighbour = neighbour > count ? 0 : neighbour;
        else if (neighbour === 0) {
          this.parents.push(...this.parentsOf((i + nx) % nx, (j + ny) % ny, level[node], parents));
          index.set(i, j, (neighbour = count + this.parents.length / 4));
        }
        rings[ring + side] = neighbour;
      }
    }
  }

  /** Entry `part` of a node, or of a hanging point, in an array with `stride` values for each node. */
  valueAt(values: Float64Array, stride: number, point: number, part: number): number {
    if (point <= this.count) return values[stride * point + part];
    let sum = 0;
    for (let at = 4 * (point - this.count - 1), end = at + 4; at < end; at++)
      sum += values[stride * this.parents[at] + part];
    return sum / 4;
  }

  modulus(node: number, j: number): number {
    const re = this.amplitudes[AMPLITUDE_LENGTH * node + 2 * j];
    const im = this.amplitudes[AMPLITUDE_LENGTH * node + 2 * j + 1];
    return Math.sqrt(re * re + im * im);
  }

  meanModulus(node: number): number {
    return (this.modulus(node, 0) + this.modulus(node, 1) + this.modulus(node, 2)) / 3;
  }

  /** Σ|A_j|² */
  intensity(node: number): number {
    let sum = 0;
    for (let at = AMPLITUDE_LENGTH * node, end = at + AMPLITUDE_LENGTH; at < end; at++)
      sum += this.amplitudes[at] * this.amplitudes[at];
    return sum;
  }
}
