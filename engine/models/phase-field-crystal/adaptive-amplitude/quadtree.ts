import { PagedMap } from './paged-map';

/**
 * Which cells of a periodic quadtree are split. A cell of level ℓ is 2^ℓ finest spacings wide, and cell (a, b) has
 * its first corner at node (a 2^ℓ, b 2^ℓ). With no levels it is a uniform grid.
 */
export class Quadtree {
  private readonly maps: PagedMap[];
  /** The split cells of each level, as a, b, a, b and so on. */
  private readonly lists: number[][];

  constructor(
    readonly size: [number, number],
    readonly levels: number,
  ) {
    const each = Array.from({ length: levels }, (_, index) => index + 1);
    this.maps = each.map((level) => new PagedMap(size[0] >> level, size[1] >> level));
    this.lists = each.map(() => []);
  }

  isSplit(level: number, a: number, b: number): boolean {
    return level > 0 && this.maps[level - 1].get(a, b) !== 0;
  }

  split(level: number, a: number, b: number): void {
    const map = this.maps[level - 1];
    if (map.set(a, b, 1) === 0)
      this.lists[level - 1].push((a + map.width) % map.width, (b + map.height) % map.height);
  }

  /** Asks for the finest spacing out to `margin` nodes from a node. */
  refineAround(i: number, j: number, margin: number): void {
    for (let b = (j - margin) >> 1; b <= (j + margin - 1) >> 1; b++)
      for (let a = (i - margin) >> 1; a <= (i + margin - 1) >> 1; a++) this.split(1, a, b);
  }

  /** Makes sure that the split cells of a level, and all their neighbours, exist. That keeps the tree 2:1 balanced. */
  support(level: number): void {
    if (level === this.levels) return;
    this.forEachSplit(level, (a, b) => {
      for (let corner = 0; corner < 4; corner++)
        this.split(level + 1, (a - 1 + 2 * (corner & 1)) >> 1, (b - 1 + (corner & 2)) >> 1);
    });
  }

  forEachSplit(level: number, visit: (a: number, b: number) => void): void {
    const list = this.lists[level - 1];
    for (let index = 0; index < list.length; index += 2) visit(list[index], list[index + 1]);
  }

  /** Visits each leaf, with its first corner in finest spacings. Cells of level `lowest` count as leaves. */
  forEachLeaf(visit: (i: number, j: number, level: number) => void, lowest = 0): void {
    const descend = (level: number, a: number, b: number): void => {
      if (level <= lowest || !this.isSplit(level, a, b)) return visit(a << level, b << level, level);
      for (let child = 0; child < 4; child++) descend(level - 1, 2 * a + (child & 1), 2 * b + (child >> 1));
    };
    const { levels, size } = this;
    for (let b = 0; b < size[1] >> levels; b++)
      for (let a = 0; a < size[0] >> levels; a++) descend(levels, a, b);
  }

  /** The level of the leaf whose finest cell (i, j) is. */
  leafLevel(i: number, j: number): number {
    let level = 0;
    while (level < this.levels && !this.isSplit(level + 1, i >> (level + 1), j >> (level + 1))) level++;
    return level;
  }

  /** Level, a and b of every split cell. */
  encode(): Int32Array {
    const cells = new Int32Array(this.lists.reduce((sum, list) => sum + 1.5 * list.length, 0));
    let at = 0;
    for (let level = 1; level <= this.levels; level++)
      this.forEachSplit(level, (a, b) => {
        cells[at++] = level;
        cells[at++] = a;
        cells[at++] = b;
      });
    return cells;
  }

  decode(cells: Int32Array): this {
    for (let at = 0; at < cells.length; at += 3) this.split(cells[at], cells[at + 1], cells[at + 2]);
    return this;
  }
}
