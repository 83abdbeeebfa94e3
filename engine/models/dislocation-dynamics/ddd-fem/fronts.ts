/** Dislocation lines with their forces, as both solvers report them. */
import { DEGREE } from '../../../crystal/orientation';
import type { LayerData } from '../../../declaration/layers';
import type { Vector3 } from '../../../declaration/outputs';
import type { Point2 } from '../../../numerics/polygons';
import { cross, distance, lengthOf, minus, normalise, scaled } from '../../../numerics/vector3';
import { lineLayer, type BurgersFamilies } from '../ddd-core/line-layers';
import { networkOf, type Network, type NodeKind } from '../ddd-core/network';
import { toSpace, type Plane } from './loops';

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
export function networkOfFronts(fronts: Front[]): Network {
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

export function frontLayer(fronts: Front[], families: BurgersFamilies): LayerData {
  const [outward, vectors]: number[][] = [[], []];
  for (const { plane, points, closed, forces } of fronts)
    for (let from = points.length - 1; from >= (closed ? 0 : 1); from--) {
      const to = (from || points.length) - 1;
      const force = forces ? (NEWTONS_PER_METRE * (forces[from] + forces[to])) / 2 : 0;
      const tangent = normalise(minus(toSpace(plane, points[from]), toSpace(plane, points[to])));
      outward.push(force);
      vectors.push(...scaled(cross(tangent, plane.normal), force));
    }
  return lineLayer(networkOfFronts(fronts), families, {
    outward_force: Float32Array.from(outward),
    force: Float32Array.from(vectors),
  });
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
