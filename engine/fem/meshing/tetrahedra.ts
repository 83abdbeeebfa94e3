/** A mesh of tetrahedra that can be edited. */
import type { Vector3 } from '../../declaration/outputs';
import { MeshError, type Cell } from './cell';
import type { Surface } from './surfaces';

/** The label of a tetrahedron that is not part of the solid, */
export const OUTSIDE = -1;
/** and of one whose place other elements will take. */
export const RESERVED = -2;

export function volumeOf(a: Vector3, b: Vector3, c: Vector3, d: Vector3): number {
  const ux = b[0] - a[0],
    uy = b[1] - a[1],
    uz = b[2] - a[2];
  const vx = c[0] - a[0],
    vy = c[1] - a[1],
    vz = c[2] - a[2];
  return (
    ((uy * vz - uz * vy) * (d[0] - a[0]) +
      (uz * vx - ux * vz) * (d[1] - a[1]) +
      (ux * vy - uy * vx) * (d[2] - a[2])) /
    6
  );
}

export class Tetrahedra {
  /** The tetrahedra at each point. */
  readonly around: number[][];
  readonly labels: number[];
  /** The surfaces on which each point must stay. */
  readonly on: Surface[][];
  /** Points that must not move or go. */
  readonly locked = new Set<number>();
  /** The ends of the edges of reserved tetrahedra that had to be split. */
  readonly intrusions: number[] = [];
  private readonly onSeams = new Map<string, number>();

  /** A tetrahedron that has been removed has no corners. */
  constructor(
    readonly cell: Cell,
    readonly points: Vector3[],
    readonly corners: number[][],
  ) {
    this.around = points.map(() => []);
    this.on = points.map(() => []);
    this.labels = corners.map(() => 0);
    corners.forEach((four, tetrahedron) => four.forEach((point) => this.around[point].push(tetrahedron)));
    points.forEach((_, point) => this.noteSeam(point));
  }

  volume(four: number[]): number {
    const { points } = this;
    return volumeOf(points[four[0]], points[four[1]], points[four[2]], points[four[3]]);
  }

  /** The tetrahedra that share an edge. */
  shell(a: number, b: number): number[] {
    return this.around[a].filter((tetrahedron) => this.corners[tetrahedron].includes(b));
  }

  add(four: number[], label: number): void {
    for (const point of four) this.around[point].push(this.corners.length);
    this.corners.push(four);
    this.labels.push(label);
  }

  remove(tetrahedron: number): void {
    for (const point of this.corners[tetrahedron]) this.detach(point, tetrahedron);
    this.corners[tetrahedron] = [];
  }

  /** Puts another point in the place of one corner. */
  replace(tetrahedron: number, old: number, point: number): void {
    const four = this.corners[tetrahedron];
    four[four.indexOf(old)] = point;
    this.detach(old, tetrahedron);
    this.around[point].push(tetrahedron);
  }

  /** Splits an edge at a position on it, and likewise its periodic images. Returns the new point. */
  split(a: number, b: number, position: Vector3): number {
    const { cell, points } = this;
    const seams = cell.seamsOf(points[a]).filter((axis) => points[a][axis] === points[b][axis]);
    if (seams.length === 0) return this.splitOne(a, b, position);
    const [starts, ends] = [a, b].map((end) =>
      cell.twinsOf(points[end], seams).map((twin) => this.onSeams.get(twin.join())),
    );
    return cell.twinsOf(position, seams).map((twin, at) => this.splitOne(starts[at], ends[at], twin))[0];
  }

  private splitOne(a: number | undefined, b: number | undefined, position: Vector3): number {
    const shell = a === undefined || b === undefined ? [] : this.shell(a, b);
    if (a === undefined || b === undefined || shell.length === 0)
      throw new MeshError('periodic faces do not match');
    if (shell.some((tetrahedron) => this.labels[tetrahedron] === RESERVED)) this.intrusions.push(a, b);
    const point = this.points.push(position) - 1;
    this.around.push([]);
    this.on.push([]);
    this.noteSeam(point);
    for (const tetrahedron of shell) {
      this.add(
        this.corners[tetrahedron].map((corner) => (corner === a ? point : corner)),
        this.labels[tetrahedron],
      );
      this.replace(tetrahedron, b, point);
    }
    return point;
  }

  private noteSeam(point: number): void {
    if (!this.cell.periodic.includes(true) || this.cell.seamsOf(this.points[point]).length === 0) return;
    this.onSeams.set(this.points[point].join(), point);
    this.locked.add(point);
  }

  private detach(point: number, tetrahedron: number): void {
    const around = this.around[point];
    around[around.indexOf(tetrahedron)] = around[around.length - 1];
    around.pop();
  }
}
