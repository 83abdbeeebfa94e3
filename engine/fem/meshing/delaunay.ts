/** Delaunay tetrahedra by Bowyer and Watson's insertion, with exact predicates. */
import { insphere, orient3d } from 'robust-predicates';
import type { Vector3 } from '../../declaration/outputs';
import { MeshError } from './cell';

/** The side opposite each corner, anticlockwise from outside. */
// prettier-ignore
export const OPPOSITE_SIDES = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

/** Six tetrahedra round the diagonal of a box whose corners are numbered x + 2 y + 4 z. */
// prettier-ignore
const BOX = [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]];
const NONE = -1;

class Triangulation {
  /** Four for each tetrahedron. The first corner of a free slot is `NONE`. */
  private corners = Int32Array.from(BOX.flat());
  private neighbours = Int32Array.from(BOX.flatMap((_, at) => [NONE, (at + 1) % 6, (at + 5) % 6, NONE]));
  /** ± the last point that was tested against each: + if it lay in the circumsphere. */
  private tested = new Int32Array(BOX.length);
  /** The slots that have been used. */
  private count = BOX.length;
  private readonly free: number[] = [];
  private last = 0;
  /** For each point, the last insertion whose cavity touched it, and its number in that cavity. */
  private readonly touched: Int32Array;
  private readonly local: Int32Array;
  private waiting = new Int32Array(0);

  constructor(private readonly xyz: Float64Array) {
    this.touched = new Int32Array(xyz.length / 3);
    this.local = new Int32Array(xyz.length / 3);
  }

  tetrahedra(): number[][] {
    const { corners } = this;
    const found = [];
    for (let at = 0; at < 4 * this.count; at += 4)
      if (corners[at] !== NONE) found.push([corners[at], corners[at + 1], corners[at + 2], corners[at + 3]]);
    return found;
  }

  insert(point: number): void {
    const { neighbours, tested } = this;
    const cavity = [this.locate(point)];
    if (!this.encloses(cavity[0], point)) throw new MeshError('two points coincide');
    tested[cavity[0]] = point;
    /** The sides of the cavity, each as four times its tetrahedron plus its number there. */
    const walls: number[] = [];
    for (const old of cavity)
      for (let side = 0; side < 4; side++) {
        const other = neighbours[4 * old + side];
        if (other !== NONE && Math.abs(tested[other]) !== point) {
          tested[other] = this.encloses(other, point) ? point : -point;
          if (tested[other] > 0) cavity.push(other);
        }
        // A point on the box replaces the boundary triangles that it is level with.
        if (other === NONE ? this.height(old, side, point) !== 0 : tested[other] <= 0)
          walls.push(4 * old + side);
      }
    this.reserve(this.count + walls.length);
    const made = walls.map((wall) => this.cone(wall >> 2, wall & 3, point));
    this.link(made, point);
    for (const old of cavity) this.corners[4 * old] = NONE;
    for (const old of cavity) this.free.push(old);
    this.last = made[0];
  }

  private reserve(count: number): void {
    if (count <= this.tested.length) return;
    const { corners, neighbours, tested } = this;
    (this.corners = new Int32Array(8 * count)).set(corners);
    (this.neighbours = new Int32Array(8 * count)).set(neighbours);
    (this.tested = new Int32Array(2 * count)).set(tested);
  }

  /** Positive if the point is on the tetrahedron's own side of one of its sides. */
  private height(tetrahedron: number, side: number, point: number): number {
    const { corners, xyz: x } = this;
    const order = OPPOSITE_SIDES[side];
    const a = 3 * corners[4 * tetrahedron + order[0]];
    const b = 3 * corners[4 * tetrahedron + order[1]];
    const c = 3 * corners[4 * tetrahedron + order[2]];
    const p = 3 * point;
    // prettier-ignore
    return orient3d(x[a], x[a + 1], x[a + 2], x[b], x[b + 1], x[b + 2], x[c], x[c + 1], x[c + 2], x[p], x[p + 1], x[p + 2]);
  }

  private encloses(tetrahedron: number, point: number): boolean {
    const { corners, xyz: x } = this;
    const a = 3 * corners[4 * tetrahedron];
    const b = 3 * corners[4 * tetrahedron + 1];
    const c = 3 * corners[4 * tetrahedron + 2];
    const d = 3 * corners[4 * tetrahedron + 3];
    const p = 3 * point;
    // prettier-ignore
    return insphere(
      x[a], x[a + 1], x[a + 2], x[b], x[b + 1], x[b + 2], x[c], x[c + 1], x[c + 2],
      x[d], x[d + 1], x[d + 2], x[p], x[p + 1], x[p + 2],
    ) > 0;
  }

  private locate(point: number): number {
    let here = this.last;
    for (let steps = 0; here !== NONE && steps <= this.count; steps++) {
      let side = 0;
      while (side < 4 && this.height(here, side, point) >= 0) side++;
      if (side === 4) return here;
      here = this.neighbours[4 * here + side];
    }
    throw new MeshError('a point lies outside the box');
  }

  /** A new tetrahedron from the point, which is its last corner, to a side of the cavity. */
  private cone(old: number, side: number, point: number): number {
    const { corners, neighbours } = this;
    const made = this.free.pop() ?? this.count++;
    const outer = neighbours[4 * old + side];
    for (let at = 0; at < 3; at++) {
      corners[4 * made + at] = corners[4 * old + OPPOSITE_SIDES[side][2 - at]];
      neighbours[4 * made + at] = NONE;
    }
    corners[4 * made + 3] = point;
    neighbours[4 * made + 3] = outer;
    this.tested[made] = -point;
    if (outer !== NONE)
      for (let slot = 4 * outer; slot < 4 * outer + 4; slot++)
        if (neighbours[slot] === old) neighbours[slot] = made;
    return made;
  }

  /** Joins the new tetrahedra across the edges of the cavity, each of which two of them run in opposite senses. */
  private link(made: number[], point: number): void {
    const { corners, neighbours, touched, local } = this;
    let count = 0;
    for (const tetrahedron of made)
      for (let at = 0; at < 3; at++) {
        const corner = corners[4 * tetrahedron + at];
        if (touched[corner] !== point) local[corner] = count++;
        touched[corner] = point;
      }
    if (this.waiting.length < count * count) this.waiting = new Int32Array(2 * count * count);
    const waiting = this.waiting.fill(NONE, 0, count * count);
    for (const tetrahedron of made)
      for (let side = 0; side < 3; side++) {
        const from = local[corners[4 * tetrahedron + ((side + 1) % 3)]];
        const to = local[corners[4 * tetrahedron + ((side + 2) % 3)]];
        const slot = waiting[to * count + from];
        waiting[from * count + to] = 4 * tetrahedron + side;
        if (slot === NONE) continue;
        neighbours[slot] = tetrahedron;
        neighbours[4 * tetrahedron + side] = slot >> 2;
      }
  }
}

/**
 * The first eight points are the corners of a box, numbered x + 2 y + 4 z, and the rest lie in or on it. They are
 * inserted in random rounds of growing size, each in the given order, so that cavities and walks stay short.
 */
export function delaunay(points: Vector3[], random: () => number): number[][] {
  const xyz = new Float64Array(3 * points.length);
  points.forEach((point, at) => xyz.set(point, 3 * at));
  const rounds: number[][] = [[], [], [], [], [], []];
  for (let point = 8; point < points.length; point++)
    rounds[Math.max(0, 5 - Math.floor(-Math.log2(random()) / 2))].push(point);
  const triangulation = new Triangulation(xyz);
  for (const round of rounds) for (const point of round) triangulation.insert(point);
  return triangulation.tetrahedra();
}
