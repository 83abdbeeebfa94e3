/** Finds the brick that holds a point, through a tree of bounding boxes, and interpolates nodal values there. */
import type { Vector3 } from '../../declaration/outputs';
import { distance } from '../../numerics/vector3';
import { brickCount, BrickPoint, type BrickMesh } from './brick';

/** A leaf has a brick, and any other branch two halves. `bounds` are the lower corner and then the upper. */
interface Branch {
  bounds: number[];
  brick: number;
  halves?: Branch[];
}

type Linearisation = Pick<BrickPoint, 'position' | 'duals'>;

/** A curved edge bulges beyond its nodes, and a true surface beyond the edge. */
const MARGIN = 0.08;

function leafOf({ nodes, cells, nodesPerBrick }: BrickMesh, brick: number): Branch {
  const own = Array.from(cells.subarray(nodesPerBrick * brick, nodesPerBrick * (brick + 1)));
  const spans = [0, 1, 2]
    .map((axis) => own.map((node) => nodes[3 * node + axis]))
    .map((xs) => [Math.min(...xs), Math.max(...xs)]);
  const [low, high] = [-MARGIN, 1 + MARGIN].map((share) =>
    spans.map(([from, to]) => from + share * (to - from)),
  );
  return { bounds: [...low, ...high], brick, halves: undefined };
}

function treeOf(leaves: Branch[]): Branch {
  if (leaves.length === 1) return leaves[0];
  const bounds = leaves[0].bounds.map((first, at) =>
    leaves.reduce((end, leaf) => (at < 3 ? Math.min : Math.max)(end, leaf.bounds[at]), first),
  );
  const sizes = [0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]);
  const axis = sizes.indexOf(Math.max(...sizes));
  leaves.sort((a, b) => a.bounds[axis] + a.bounds[axis + 3] - b.bounds[axis] - b.bounds[axis + 3]);
  return {
    bounds,
    brick: -1,
    halves: [leaves.slice(0, leaves.length >> 1), leaves.slice(leaves.length >> 1)].map(treeOf),
  };
}

function distanceSquared({ bounds }: Branch, x: Vector3): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++)
    sum += Math.max(bounds[axis] - x[axis], x[axis] - bounds[axis + 3], 0) ** 2;
  return sum;
}

export interface Location {
  brick: number;
  place: Vector3;
  /** How far the greatest natural coordinate exceeds 1. It is not positive inside the mesh. */
  excess: number;
}

export interface NodalTerm {
  values: Float64Array;
  factor: number;
}

export class BrickLocator {
  private readonly root: Branch;
  private readonly point: BrickPoint;
  private readonly centres: Linearisation[];

  constructor(private readonly mesh: BrickMesh) {
    this.root = treeOf(Array.from({ length: brickCount(mesh) }, (_, brick) => leafOf(mesh, brick)));
    this.point = new BrickPoint(mesh);
    this.centres = Array.from({ length: brickCount(mesh) }, (_, brick) => {
      const { position, duals } = this.point.moveTo(brick, [0, 0, 0]);
      return { position: [...position], duals: duals.slice() };
    });
  }

  /** A point outside the mesh gets a place on the surface nearby. */
  locate(x: Vector3): Location {
    const guesses = this.nearestBricks(x).map((brick) =>
      this.corrected(brick, [0, 0, 0], x, this.centres[brick]),
    );
    let best: Location | undefined;
    for (const guess of guesses.sort((a, b) => a.excess - b.excess)) {
      const found = this.refined(guess, x);
      if (!best || found.excess < best.excess) best = found;
      if (best.excess <= 1e-9) break;
    }
    const { brick, place, excess } = best as Location;
    return { brick, place: place.map((part) => Math.min(Math.max(part, -1), 1)) as Vector3, excess };
  }

  /** The sum of some fields, each of which has `size` values for each node, as the result has for each point. */
  interpolate(terms: NodalTerm[], size: number, points: Float64Array): Float64Array {
    const { cells, nodesPerBrick } = this.mesh;
    const result = new Float64Array((size * points.length) / 3);
    for (let index = 0; 3 * index < points.length; index++) {
      const { brick, place } = this.locate([points[3 * index], points[3 * index + 1], points[3 * index + 2]]);
      const { values } = this.point.moveTo(brick, place);
      for (const { values: nodal, factor } of terms)
        for (let node = 0; node < nodesPerBrick; node++)
          for (let c = 0, first = size * cells[nodesPerBrick * brick + node]; c < size; c++)
            result[size * index + c] += factor * values[node] * nodal[first + c];
    }
    return result;
  }

  /** Those whose boxes hold the point, or else are nearest to it. */
  private nearestBricks(x: Vector3): number[] {
    let [bricks, nearest]: [number[], number] = [[], Infinity];
    for (const stack = [this.root]; stack.length > 0;) {
      const branch = stack.pop() as Branch;
      const apart = distanceSquared(branch, x);
      if (apart > nearest) continue;
      if (branch.halves) {
        const first = +(distanceSquared(branch.halves[1], x) < distanceSquared(branch.halves[0], x));
        stack.push(branch.halves[1 - first], branch.halves[first]);
        continue;
      }
      if (apart < nearest) [bricks, nearest] = [[], apart];
      bricks.push(branch.brick);
    }
    return bricks;
  }

  /** A step of Newton's method. A brick's map can fold far outside it, so the place stays within twice its size. */
  private corrected(brick: number, from: Vector3, x: Vector3, { position, duals }: Linearisation): Location {
    const place: Vector3 = [from[0], from[1], from[2]];
    for (let axis = 0; axis < 3; axis++) {
      for (let c = 0; c < 3; c++) place[axis] += duals[3 * axis + c] * (x[c] - position[c]);
      place[axis] = Math.min(Math.max(place[axis], -2), 2);
    }
    return { brick, place, excess: Math.max(Math.abs(place[0]), Math.abs(place[1]), Math.abs(place[2])) - 1 };
  }

  /** The error is about the square of the last change. */
  private refined(guess: Location, x: Vector3): Location {
    let found = guess;
    for (let iteration = 0, change = 1; iteration < 12 && change > 1e-3; iteration++) {
      const { brick, place } = found;
      found = this.corrected(brick, place, x, this.point.moveTo(brick, place));
      change = distance(found.place, place);
    }
    return found;
  }
}
