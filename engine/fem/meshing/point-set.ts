import type { Vector3 } from '../../declaration/outputs';
import type { Cell } from './cell';

interface Branch {
  members: number[];
  axis: number;
  cut: number;
  children?: [Branch, Branch];
}

const LEAF_POINTS = 12;
const leaf = (members: number[]): Branch => ({ members, axis: 0, cut: 0, children: undefined });

/** The points of a future mesh, starting with the corners of its cell, in a k-d tree that grows with them. */
export class PointSet {
  readonly points: Vector3[] = [];
  private readonly root = leaf([]);

  constructor(readonly cell: Cell) {
    for (let corner = 0; corner < 8; corner++)
      this.insert(cell.half.map((half, axis) => ((corner >> axis) & 1 ? half : -half)) as Vector3);
  }

  /** A point within `radius`, or −1. */
  find(point: Vector3, radius: number, branch = this.root): number {
    const { children, members } = branch;
    if (children) {
      const offset = point[branch.axis] - branch.cut;
      const near = offset < 0 ? 0 : 1;
      const found = this.find(point, radius, children[near]);
      return found >= 0 || Math.abs(offset) > radius ? found : this.find(point, radius, children[1 - near]);
    }
    for (const member of members) {
      const other = this.points[member];
      if (
        (other[0] - point[0]) ** 2 + (other[1] - point[1]) ** 2 + (other[2] - point[2]) ** 2 <=
        radius * radius
      )
        return member;
    }
    return -1;
  }

  /** Adds a point of the cell and its periodic images, unless one is within `radius` already. Returns the one that is there. */
  add(point: Vector3, radius: number): number {
    const found = this.find(point, radius);
    return found >= 0 ? found : this.cell.twinsOf(point).map((twin) => this.insert(twin))[0];
  }

  /** Leaves are halved in space and not by count, so that the order of insertion cannot unbalance the tree. */
  private insert(point: Vector3): number {
    const high = [...this.cell.half];
    const low = high.map((half) => -half);
    let branch = this.root;
    while (branch.children) {
      const upper = point[branch.axis] >= branch.cut;
      (upper ? low : high)[branch.axis] = branch.cut;
      branch = branch.children[+upper];
    }
    branch.members.push(this.points.push(point) - 1);
    if (branch.members.length > LEAF_POINTS) {
      const sides = high.map((end, axis) => end - low[axis]);
      const axis = sides.indexOf(Math.max(...sides));
      const cut = (low[axis] + high[axis]) / 2;
      const half = (upper: boolean): Branch =>
        leaf(branch.members.filter((member) => this.points[member][axis] >= cut === upper));
      Object.assign(branch, { axis, cut, children: [half(false), half(true)], members: [] });
    }
    return this.points.length - 1;
  }
}
