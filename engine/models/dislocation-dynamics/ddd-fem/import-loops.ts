/** Loops from a ParaDiS network. Only lines that bound a flat slipped area can be taken. */
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { positionOf } from '../../../fem/mesh';
import { centroidOf } from '../../../fem/meshing/conform';
import { formatNumber } from '../../../format';
import { contains, isSimple, signedArea, type Point2 } from '../../../numerics/polygons';
import {
  between,
  cross,
  distance,
  dot,
  lengthOf,
  minus,
  normalise,
  plus,
  scaled,
} from '../../../numerics/vector3';
import { segmentVector, type Network } from '../ddd-core/network';
import { readNetwork } from '../ddd-core/paradis-network';
import type { Body } from './body';
import { planeOf, toPlane, type Loop } from './loops';
import { inCoordinatesOf, areCoplanar } from './slip/initial';

const PATH = ['dislocations', 'source', 'path'];
/** Points may miss a plane or the surface by this many Burgers vectors. */
const SLACK = 0.1;

/** Its points run against the network's sense, so the slipped side is on their left. */
interface Chain {
  points: Vector3[];
  closed: boolean;
  burgers: Vector3;
  /** The file's, or zero. */
  normal: Vector3;
}

function reject(point: Vector3, reason: string): never {
  refuse(
    PATH,
    `the line at (${point.map((x) => formatNumber(x, 4)).join(', ')}) nm from the centre ${reason}. This model takes flat loops, and flat lines from surface to surface`,
  );
}

function chainsOf(network: Network, centre: Vector3): Chain[] {
  const { segments, kinds, nodes } = network;
  const placeOf = (node: number): Vector3 => minus(positionOf(nodes, node), centre);
  const arms = Array.from(kinds, (): number[] => []);
  segments.forEach((node, end) => arms[node].push(end));
  const junction = arms.findIndex(({ length }) => length > 2);
  if (junction >= 0) reject(placeOf(junction), 'has a junction');
  const seen = new Set<number>();
  const starts = [1, 2].flatMap((count) => arms.filter(({ length }) => length === count).map(([end]) => end));
  return starts.flatMap((start) => {
    if (seen.has(start >> 1)) return [];
    const burgersFrom = (end: number): Vector3 =>
      scaled(positionOf(network.burgers, end >> 1), end % 2 ? -1 : 1);
    const [points, burgers] = [[placeOf(segments[start])], burgersFrom(start)];
    let end: number | undefined = start;
    while (end !== undefined && !seen.has(end >> 1)) {
      const far: number = end ^ 1;
      seen.add(end >> 1);
      if (distance(burgersFrom(end), burgers) > 1e-3 * lengthOf(burgers))
        reject(points[points.length - 1], 'changes its Burgers vector');
      points.push(plus(points[points.length - 1], segmentVector(network, end >> 1), end % 2 ? -1 : 1));
      end = arms[segments[far]].find((arm) => arm !== far);
    }
    const closed = end !== undefined;
    if (closed && distance(points.pop() as Vector3, points[0]) > 1e-3 * lengthOf(burgers))
      reject(points[0], 'runs through the periodic box without end');
    return [{ points: points.reverse(), closed, burgers, normal: positionOf(network.normals, start >> 1) }];
  });
}

/** Newell's normal, or the file's for a straight line. A Burgers vector that is in the plane but for rounding is put in it exactly. */
function normalOf({ points, burgers, normal, closed }: Chain): Vector3 {
  const spokes = points.map((point) => minus(point, points[0]));
  const area = spokes.reduce(
    (sum, spoke, at) => plus(sum, cross(spoke, spokes[(at + 1) % spokes.length])),
    [0, 0, 0],
  );
  const reach = Math.max(...spokes.map(lengthOf));
  const found =
    lengthOf(area) > 1e-3 * reach ** 2
      ? area
      : closed || lengthOf(normal) > 0
        ? normal
        : cross(burgers, spokes[spokes.length - 1]);
  if (!(lengthOf(found) > 0)) reject(points[0], 'has no plane');
  const [unit, along] = [normalise(found), normalise(burgers)];
  return Math.abs(dot(unit, along)) < 1e-3 ? normalise(plus(unit, along, -dot(unit, along))) : unit;
}

/** Closes a line far outside the body, anticlockwise from its end to its start. The plane's origin is inside. */
function closedOutside(points: Point2[], radius: number): Point2[] {
  const [to, from] = [points[0], points[points.length - 1]].map(([u, v]) => Math.atan2(v, u));
  const turn = (to - from + 4 * Math.PI) % (2 * Math.PI);
  const around = Array.from({ length: 9 }, (_, at) => from + (turn * at) / 8);
  return [...points, ...around.map((angle): Point2 => [radius * Math.cos(angle), radius * Math.sin(angle)])];
}

function loopOf(chain: Chain, body: Body, slack: number): Loop {
  const { points, closed, burgers } = chain;
  const middle = closed
    ? centroidOf(points)
    : between(points[(points.length - 1) >> 1], points[points.length >> 1], 0.5);
  const plane = planeOf(middle, normalOf(chain));
  if (points.some((point) => Math.abs(dot(minus(point, middle), plane.normal)) > slack))
    reject(points[0], 'is not flat');
  const depthOf = (point: Vector3): number =>
    Math.min(
      -(body.pillar?.level(point) ?? -Infinity),
      ...point.map((x, axis) => (body.periodic[axis] ? Infinity : body.size[axis] / 2 - Math.abs(x))),
    );
  const loose = closed
    ? undefined
    : [points[0], points[points.length - 1]].find((end) => depthOf(end) > slack);
  if (loose) reject(loose, 'ends inside the body');
  if (depthOf(middle) <= 0) reject(middle, 'lies outside the body');
  const flat = points.map((point) => toPlane(plane, point));
  const corners = closed
    ? flat
    : closedOutside(flat, 3 * Math.max(lengthOf(body.size), ...flat.map((point) => Math.hypot(...point))));
  if (!isSimple(corners)) reject(points[0], 'crosses itself');
  if (signedArea(corners) < 0) reject(points[0], 'has no plane');
  return { plane, burgers, outline: { shape: 'polygon', corners }, path: PATH };
}

/** A loop of the opposite sense inside another, such as an Orowan loop, is a hole in its slip. */
function withHoles(loops: Loop[], slack: number): Loop[] {
  const cornersOf = ({ outline }: Loop): Point2[] => (outline.shape === 'polygon' ? outline.corners : []);
  const kept: Loop[] = [];
  for (const loop of [...loops].sort((a, b) => signedArea(cornersOf(b)) - signedArea(cornersOf(a)))) {
    const within = (outer: Loop): Point2[] => inCoordinatesOf(outer.plane, loop.plane, [cornersOf(loop)])[0];
    const host = kept.find(
      (outer) =>
        areCoplanar(outer.plane, loop.plane, slack, 1e-3) &&
        distance(
          outer.burgers,
          scaled(loop.burgers, -Math.sign(dot(outer.plane.normal, loop.plane.normal))),
        ) <
          1e-2 * slack &&
        within(outer).every((point) => contains([cornersOf(outer), ...(outer.holes ?? [])], point)),
    );
    if (host) host.holes = [...(host.holes ?? []), within(host).reverse()];
    else kept.push(loop);
  }
  return kept;
}

const MOST_LINES = 50;

export async function importLoops(path: string, burgersLength: number, body: Body): Promise<Loop[]> {
  const network = await readNetwork(path, burgersLength);
  const chains = chainsOf(network, between(network.periodic.low, network.periodic.high, 0.5));
  const loops = chains.map((chain) => loopOf(chain, body, SLACK * burgersLength));
  if (loops.length === 0 || loops.length > MOST_LINES)
    refuse(PATH, `it holds ${loops.length} lines, and this model takes 1 to ${MOST_LINES}`);
  return withHoles(loops, SLACK * burgersLength);
}
