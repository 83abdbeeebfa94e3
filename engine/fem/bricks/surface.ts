/** The outer faces of a mesh of bricks, and quadrature over them. */
import type { Vector3 } from '../../declaration/outputs';
import { gaussLegendre } from '../../numerics/legendre';
import { cross, lengthOf } from '../../numerics/vector3';
import { positionOf } from '../mesh';
import { BRICK_NODES, brickCount, BrickPoint, type BrickMesh } from './brick';

/** The side of a brick on which the natural coordinate `axis` is `sign`. */
export interface BrickFace {
  brick: number;
  axis: number;
  sign: number;
  /** In order around it. */
  corners: number[];
}

export function outerFaces(mesh: BrickMesh): BrickFace[] {
  const open = new Map<string, BrickFace>();
  const sides = [0, 1, 2].flatMap((axis) =>
    [-1, 1].map((sign) => ({
      axis,
      sign,
      local: [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ].map(([a, b]) =>
        BRICK_NODES.findIndex(
          (node) => node[axis] === sign && node[(axis + 1) % 3] === a && node[(axis + 2) % 3] === b,
        ),
      ),
    })),
  );
  for (let brick = 0; brick < brickCount(mesh); brick++)
    for (const { axis, sign, local } of sides) {
      const corners = local.map((node) => mesh.cells[mesh.nodesPerBrick * brick + node]);
      const key = [...corners].sort((a, b) => a - b).join();
      if (!open.delete(key)) open.set(key, { brick, axis, sign, corners });
    }
  return [...open.values()];
}

export interface SurfaceRule {
  /** x, y and z of each point. */
  points: Float64Array;
  area: number;
  /** The nodes of each point's face, and for each of those n × ∇N times the point's share of the area. */
  nodes: Int32Array;
  curls: Float64Array;
}

/** By Stokes' theorem, the curls turn a stress function at the points into the nodal forces of its tractions. */
export function surfaceRule(mesh: BrickMesh, order: number): SurfaceRule {
  const rule = gaussLegendre(order);
  const point = new BrickPoint(mesh);
  const [points, nodes, curls]: number[][] = [[], [], []];
  let area = 0;
  for (const { brick, axis, sign } of outerFaces(mesh))
    for (let index = 0; index < order * order; index++) {
      const [first, second, i, j] = [
        (axis + 1) % 3,
        (axis + 2) % 3,
        index % order,
        Math.floor(index / order),
      ];
      const place: Vector3 = [sign, sign, sign];
      [place[first], place[second]] = [rule.points[i], rule.points[j]];
      const { position, tangents, slopes } = point.moveTo(brick, place);
      const [along, across, weight] = [
        positionOf(tangents, first),
        positionOf(tangents, second),
        rule.weights[i] * rule.weights[j],
      ];
      points.push(...position);
      area += weight * lengthOf(cross(along, across));
      for (let node = 0; node < mesh.nodesPerBrick; node++) {
        if (BRICK_NODES[node][axis] !== sign) continue;
        nodes.push(mesh.cells[mesh.nodesPerBrick * brick + node]);
        curls.push(
          ...along.map(
            (part, c) =>
              sign * weight * (slopes[3 * node + first] * across[c] - slopes[3 * node + second] * part),
          ),
        );
      }
    }
  return {
    points: Float64Array.from(points),
    area,
    nodes: Int32Array.from(nodes),
    curls: Float64Array.from(curls),
  };
}
