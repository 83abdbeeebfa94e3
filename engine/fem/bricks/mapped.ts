/** Structured meshes of bricks. Every node, also in the middle of an edge, lies on the true surface. */
import type { Vector3 } from '../../declaration/outputs';
import { BRICK_NODES, type BrickMesh } from './brick';

/** A right-handed map from the unit cube, and the number of bricks along each of its axes. */
interface Block {
  counts: Vector3;
  at(a: number, b: number, c: number): Vector3;
}

/** Nodes of different blocks that lie within about `tolerance` of each other become one. */
function meshOf(blocks: Block[], nodesPerBrick: BrickMesh['nodesPerBrick'], tolerance: number): BrickMesh {
  const numbers = new Map<string, number>();
  const [nodes, cells]: number[][] = [[], []];
  for (const { counts, at } of blocks)
    for (let brick = 0; brick < counts[0] * counts[1] * counts[2]; brick++) {
      const place = [
        brick % counts[0],
        Math.floor(brick / counts[0]) % counts[1],
        Math.floor(brick / (counts[0] * counts[1])),
      ];
      for (const signs of BRICK_NODES.slice(0, nodesPerBrick)) {
        const position = at(
          ...(place.map((index, axis) => (index + (1 + signs[axis]) / 2) / counts[axis]) as Vector3),
        );
        // The odd offset keeps round coordinates away from where the rounding changes.
        const key = position.map((x) => Math.floor(x / tolerance + 0.381966)).join();
        if (!numbers.has(key)) numbers.set(key, nodes.push(...position) / 3 - 1);
        cells.push(numbers.get(key) as number);
      }
    }
  return { nodesPerBrick, nodes: Float64Array.from(nodes), cells: Int32Array.from(cells) };
}

/** Centred on the origin. */
export function boxMesh(
  size: Vector3,
  counts: Vector3,
  nodesPerBrick: BrickMesh['nodesPerBrick'],
): BrickMesh {
  const at: Block['at'] = (...place) => place.map((part, axis) => (part - 0.5) * size[axis]) as Vector3;
  return meshOf([{ counts, at }], nodesPerBrick, 1e-5 * Math.min(...size));
}

export interface OGrid {
  /** Bricks along each side of the square core, and so along a quarter of the circle. */
  core: number;
  rings: number;
  layers: number;
}

/** About the z axis, from 0 to `length`: a square core inside four curved blocks. */
export function cylinderMesh(
  radius: number,
  length: number,
  { core, rings, layers }: OGrid,
  nodesPerBrick: BrickMesh['nodesPerBrick'],
): BrickMesh {
  const half = 0.45 * radius;
  const centre: Block = {
    counts: [core, core, layers],
    at: (a, b, c) => [(2 * a - 1) * half, (2 * b - 1) * half, c * length],
  };
  const quarters = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ].map(([cos, sin]): Block => ({
    counts: [rings, core, layers],
    at(outward, around, along) {
      const angle = (Math.PI / 2) * (around - 0.5);
      const x = (1 - outward) * half + outward * radius * Math.cos(angle);
      const y = (1 - outward) * half * (2 * around - 1) + outward * radius * Math.sin(angle);
      return [cos * x - sin * y, sin * x + cos * y, along * length];
    },
  }));
  return meshOf([centre, ...quarters], nodesPerBrick, 1e-5 * radius);
}
