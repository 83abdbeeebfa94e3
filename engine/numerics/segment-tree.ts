import type { Vector3 } from '../declaration/outputs';

export interface Nearest {
  /** −1 if there is none. */
  segment: number;
  /** From 0 at its start to 1 at its end. */
  along: number;
  distance: number;
}

interface Branch {
  /** The lower, then the upper corner. */
  bounds: number[];
  children?: [Branch, Branch];
  segments: number[];
}

const LEAF_SEGMENTS = 4;

function squaredGap({ bounds }: Branch, point: Vector3): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = Math.max(bounds[axis] - point[axis], point[axis] - bounds[axis + 3]);
    if (gap > 0) sum += gap * gap;
  }
  return sum;
}

/** Finds the nearest of many straight segments, through a tree of bounding boxes. */
export class SegmentTree {
  private readonly root: Branch;

  constructor(private readonly segments: [Vector3, Vector3][]) {
    this.root = this.branchOf(Array.from(segments.keys()));
  }

  /** Among those that are closer than `limit`, and that `accept` allows. Without one, the distance is `limit`. */
  nearest(point: Vector3, limit = Infinity, accept?: (segment: number) => boolean): Nearest {
    const best = { segment: -1, along: 0, distance: limit * limit };
    if (squaredGap(this.root, point) < best.distance) this.search(this.root, point, best, accept);
    best.distance = Math.sqrt(best.distance);
    return best;
  }

  /** `best` holds the squared distance. */
  private search(branch: Branch, point: Vector3, best: Nearest, accept?: (segment: number) => boolean): void {
    const { children } = branch;
    if (children) {
      const left = squaredGap(children[0], point);
      const right = squaredGap(children[1], point);
      const first = left <= right ? 0 : 1;
      if (Math.min(left, right) < best.distance) this.search(children[first], point, best, accept);
      if (Math.max(left, right) < best.distance) this.search(children[1 - first], point, best, accept);
      return;
    }
    for (const segment of branch.segments) {
      const a = this.segments[segment][0];
      const b = this.segments[segment][1];
      let length = 0;
      let along = 0;
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        length += (b[axis] - a[axis]) ** 2;
        along += (b[axis] - a[axis]) * (point[axis] - a[axis]);
      }
      along = along <= 0 ? 0 : Math.min(1, along / length);
      for (let axis = 0; axis < 3; axis++)
        square += (a[axis] + along * (b[axis] - a[axis]) - point[axis]) ** 2;
      if (square >= best.distance || (accept && !accept(segment))) continue;
      best.segment = segment;
      best.along = along;
      best.distance = square;
    }
  }

  private branchOf(members: number[]): Branch {
    const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (const member of members)
      for (const end of this.segments[member])
        for (let axis = 0; axis < 3; axis++) {
          bounds[axis] = Math.min(bounds[axis], end[axis]);
          bounds[axis + 3] = Math.max(bounds[axis + 3], end[axis]);
        }
    if (members.length <= LEAF_SEGMENTS) return { bounds, children: undefined, segments: members };
    const sides = [0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    const middle = (member: number): number =>
      this.segments[member][0][axis] + this.segments[member][1][axis];
    members.sort((a, b) => middle(a) - middle(b));
    const half = members.length >> 1;
    return {
      bounds,
      children: [this.branchOf(members.slice(0, half)), this.branchOf(members.slice(half))],
      segments: [],
    };
  }
}
