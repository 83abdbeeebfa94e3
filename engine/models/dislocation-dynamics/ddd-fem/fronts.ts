/** Dislocation lines with their forces, as both solvers report them. */
import { DEGREE } from '../../../crystal/orientation';
import type { LayerData } from '../../../declaration/layers';
import type { Vector3 } from '../../../declaration/outputs';
import { positionOf } from '../../../fem/mesh';
import type { Point2 } from '../../../numerics/polygons';
import { cross, distance, lengthOf, minus, normalise, scaled } from '../../../numerics/vector3';
import { lineLayer, type BurgersFamilies } from '../ddd-core/line-layers';
import {
  armCounts,
  nearestImage,
  networkOf,
  type Box,
  type Network,
  type NodeKind,
} from '../ddd-core/network';
import { networkText } from '../ddd-core/paradis-network';
import { boxOf, type Body } from './body';
import { toSpace, type Plane } from './loops';
import type { Setup } from './setup';

/** From MPa nm. */
export const NEWTONS_PER_METRE = 1e-3;

export interface Front {
  /** Of its loop or slipped region, from 0. */
  region: number;
  plane: Plane;
  burgers: Vector3;
  /** With the slipped side on the left. */
  points: Point2[];
  closed: boolean;
  /** The outward force per length at each point, in MPa nm. A pinned line has none. */
  forces?: number[];
  /** Of the points, where they are not all free. */
  kinds?: NodeKind[];
}

/** A network's lines run the other way round. */
function networkOfFronts(fronts: Front[]): Network {
  return networkOf(
    fronts.map(({ plane, burgers, points, closed, kinds }) => ({
      points: points.map((point) => toSpace(plane, point)).reverse(),
      burgers,
      normal: plane.normal,
      open: !closed,
      kinds: kinds && [...kinds].reverse(),
    })),
  );
}

/** A box in which the lines wrap round along the periodic axes only. */
function wrappingBox({ size, periodic }: Body): Box | undefined {
  const high = size.map((side, axis) => (periodic[axis] ? side / 2 : side)) as Vector3;
  return periodic[0] ? { low: scaled(high, -1), high } : undefined;
}

export function frontLayer(fronts: Front[], families: BurgersFamilies, body: Body): LayerData {
  const [outward, vectors]: number[][] = [[], []];
  for (const { plane, points, closed, forces } of fronts)
    for (let from = points.length - 1; from >= (closed ? 0 : 1); from--) {
      const to = (from || points.length) - 1;
      const force = forces ? (NEWTONS_PER_METRE * (forces[from] + forces[to])) / 2 : 0;
      const tangent = normalise(minus(toSpace(plane, points[from]), toSpace(plane, points[to])));
      outward.push(force);
      vectors.push(...scaled(cross(tangent, plane.normal), force));
    }
  return lineLayer({ ...networkOfFronts(fronts), periodic: wrappingBox(body) }, families, {
    outward_force: Float32Array.from(outward),
    force: Float32Array.from(vectors),
  });
}

/** Arcs that meet share their node. It is free unless an arc that is pinned, or a surface, holds it. */
function withJoinedEnds(network: Network, body: Body): Network {
  const { nodes, kinds, segments } = network;
  const arms = armCounts(network);
  const ends = Array.from(kinds.keys()).filter((node) => arms[node] === 1);
  const periodic = wrappingBox(body);
  const meet = (a: number, b: number): boolean =>
    [0, 1, 2].every(
      (axis) =>
        Math.abs(nearestImage(nodes[3 * a + axis] - nodes[3 * b + axis], axis, periodic)) <
        1e-6 * lengthOf(body.size),
    );
  const twins = Array.from(kinds.keys());
  for (const end of ends) twins[end] = ends.find((other) => meet(end, other)) as number;
  const neighbourOf = (end: number): number => segments[segments.indexOf(end) ^ 1];
  const joinedKinds = kinds.slice();
  for (const end of ends.filter((node) => twins[node] !== node))
    joinedKinds[twins[end]] = Math.max(kinds[neighbourOf(end)], kinds[neighbourOf(twins[end])]);
  const kept = twins.filter((twin, node) => twin === node);
  const numbers = new Map(kept.map((node, at) => [node, at]));
  return {
    ...network,
    nodes: Float64Array.from(kept.flatMap((node) => positionOf(nodes, node))),
    kinds: Uint8Array.from(kept, (node) => joinedKinds[node]),
    segments: segments.map((node) => numbers.get(twins[node]) as number),
  };
}

/** A ParaDiS data file. */
export function frontsText(fronts: Front[], { body, parameters }: Setup): string {
  return networkText(
    withJoinedEnds(networkOfFronts(fronts), body),
    boxOf(body),
    parameters.dislocations.burgersLength,
  );
}

/** The rows of the table `forces`. */
export function forceRows(fronts: Front[]): number[][] {
  return fronts.flatMap(({ region, plane, burgers, points, forces }, line) => {
    let along = 0;
    return (forces ?? []).map((force, at) => {
      const position = toSpace(plane, points[at]);
      if (at > 0) along += distance(position, toSpace(plane, points[at - 1]));
      const angle = (Math.atan2(points[at][1], points[at][0]) / DEGREE + 360 + 1e-9) % 360;
      return [
        line + 1,
        region + 1,
        along,
        angle,
        ...position,
        NEWTONS_PER_METRE * force,
        force / lengthOf(burgers),
      ];
    });
  });
}

/** The mean by length and the largest magnitude, in N/m. Empty without a force. */
export function forceScalars(fronts: Front[]): Record<string, number> {
  let [sum, length, largest] = [0, 0, 0];
  for (const { points, closed, forces } of fronts)
    forces?.forEach((force, at) => {
      const next = closed ? (at + 1) % points.length : Math.min(at + 1, points.length - 1);
      const piece = Math.hypot(points[next][0] - points[at][0], points[next][1] - points[at][1]);
      sum += (piece * (force + forces[next])) / 2;
      length += piece;
      largest = Math.max(largest, Math.abs(force));
    });
  if (length === 0) return {};
  return { mean_force: (NEWTONS_PER_METRE * sum) / length, largest_force: NEWTONS_PER_METRE * largest };
}
