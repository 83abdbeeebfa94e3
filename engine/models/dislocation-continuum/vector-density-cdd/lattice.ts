/**
 * The periodic mesh. Its nodes are the corners and centres of cells l × l × √2 l, an FCC lattice, so every node has
 * the same surroundings and a constant matrix is one stencil. A site counts half cells: (i, j, k) all even or all odd.
 */
import type { Vector3 } from '../../../declaration/outputs';
import { quadrature, type ElementShape, type QuadraturePoint, type Rule } from '../../../fem/elements';
import { matrixOf, type Matrix } from '../../../numerics/matrix';

export type Site = Vector3;

// prettier-ignore
const SQUARE: Site[] = [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0]];

/** Two tetrahedra, and an octahedron cut into two pyramids. */
// prettier-ignore
const ELEMENTS: { shape: ElementShape; sites: Site[] }[] = [
  { shape: 'tetrahedron', sites: [[0, 0, 0], [2, 0, 0], [1, 1, 1], [1, -1, 1]] },
  { shape: 'tetrahedron', sites: [[0, 0, 0], [0, 2, 0], [-1, 1, 1], [1, 1, 1]] },
  { shape: 'pyramid', sites: [...SQUARE, [1, 1, 1]] },
  { shape: 'pyramid', sites: [...[...SQUARE].reverse(), [1, 1, -1]] },
];

/** The node itself, then its neighbours, each followed by its opposite. */
// prettier-ignore
export const OFFSETS: Site[] = [
  [0, 0, 0],
  ...([[2, 0, 0], [0, 2, 0], [2, 2, 0], [2, -2, 0], [1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, -1, 1]] as Site[])
    .flatMap(([i, j, k]): Site[] => [[i, j, k], [-i, -j, -k]]),
];

export function offsetIndex([i, j, k]: number[]): number {
  return OFFSETS.findIndex((offset) => offset[0] === i && offset[1] === j && offset[2] === k);
}

/** Integrals of a node's function N with that of a neighbour, N′: ∫N N′, ∫N ∇N′ and ∫∇N ⊗ ∇N′. */
export interface StencilEntry {
  mass: number;
  gradient: Vector3;
  stiffness: Matrix;
}

export class Lattice {
  readonly nodes: number;
  /** The volume that belongs to one node. */
  readonly nodeVolume: number;
  readonly box: Vector3;

  constructor(
    readonly cells: Vector3,
    readonly size: number,
  ) {
    this.nodes = 2 * cells[0] * cells[1] * cells[2];
    this.nodeVolume = size ** 3 / Math.SQRT2;
    this.box = this.position([2 * cells[0], 2 * cells[1], 2 * cells[2]]);
  }

  position([i, j, k]: Site): Vector3 {
    return [(i * this.size) / 2, (j * this.size) / 2, k * this.size * Math.SQRT1_2];
  }

  /** Corner nodes come first, with x fastest, then centre nodes. */
  nodeAt(i: number, j: number, k: number): number {
    const [nx, ny, nz] = this.cells;
    const wrap = (index: number, count: number): number => (((index >> 1) % count) + count) % count;
    return wrap(i, nx) + nx * (wrap(j, ny) + ny * (wrap(k, nz) + nz * (k & 1)));
  }

  siteOf(node: number): Site {
    const [nx, ny, nz] = this.cells;
    const layer = Math.floor(node / (nx * ny));
    const odd = layer < nz ? 0 : 1;
    return [2 * (node % nx) + odd, 2 * (Math.floor(node / nx) % ny) + odd, 2 * (layer % nz) + odd];
  }

  /** For each node, the nodes at `OFFSETS`. */
  neighbours(): Uint32Array {
    const table = new Uint32Array(OFFSETS.length * this.nodes);
    for (let node = 0, at = 0; node < this.nodes; node++) {
      const [i, j, k] = this.siteOf(node);
      for (const offset of OFFSETS) table[at++] = this.nodeAt(i + offset[0], j + offset[1], k + offset[2]);
    }
    return table;
  }

  /** The quadrature points of the elements that a node owns, with the sites of their corners. */
  points(rule: Rule): (QuadraturePoint & { sites: Site[] })[] {
    return ELEMENTS.flatMap(({ shape, sites }) =>
      quadrature(
        shape,
        sites.map((site) => this.position(site)),
        rule,
      ).map((point) => ({
        ...point,
        volume: Math.abs(point.volume),
        sites,
      })),
    );
  }

  /** One row of the assembled matrices, by `OFFSETS`. */
  stencil(): StencilEntry[] {
    const row = OFFSETS.map((): StencilEntry => ({
      mass: 0,
      gradient: [0, 0, 0],
      stiffness: matrixOf(3, () => 0),
    }));
    for (const { volume, values, gradients, sites } of this.points('mass'))
      sites.forEach((from, a) =>
        sites.forEach((to, b) => {
          const entry = row[offsetIndex(to.map((index, axis) => index - from[axis]))];
          entry.mass += volume * values[a] * values[b];
          for (let i = 0; i < 3; i++) {
            entry.gradient[i] += volume * values[a] * gradients[b][i];
            for (let j = 0; j < 3; j++) entry.stiffness[i][j] += volume * gradients[a][i] * gradients[b][j];
          }
        }),
      );
    return row;
  }
}
