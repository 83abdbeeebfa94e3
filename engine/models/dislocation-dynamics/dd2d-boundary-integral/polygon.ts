/** A simple polygon with linear tractions on its edges. */
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { apply, invert, matrixOf } from '../../../numerics/matrix';
import type { Line } from '../dd2d-core/crystal';
import type { Specimen } from './schema';

/** Runs anticlockwise from (x, y), so that its outward normal is (sin, −cos). */
export interface Edge extends Line {
  index: number;
  length: number;
  /** The interior angle at its start. */
  angle: number;
  /** x and y of the traction at its start and then at its end, for a load stress of 1. */
  traction: number[];
}

export interface Polygon {
  edges: Edge[];
  area: number;
  low: number[];
  high: number[];
  /** The diagonal of its bounding box. */
  size: number;
}

type Corner = Extract<Specimen, { kind: 'polygon' }>['corners'][number];

const CORNERS = ['specimen', 'corners'];
/** A net force or moment below this share of the loads is taken for rounding in typed numbers, and removed. */
const IMBALANCE = 1e-3;
/** Length over width. Beyond it, bending is so soft that the integral equation cannot be solved accurately. */
const MOST_SLENDER = 400;
const SHARPEST = (5 * Math.PI) / 180;

/** The entry before one of a closed list. */
export function preceding<T>(ring: T[], index: number): T {
  return ring[(index + ring.length - 1) % ring.length];
}

/** Where on an edge a point is nearest, and how near. */
export function nearestOn(
  { x, y, cos, sin, length }: Edge,
  px: number,
  py: number,
): { along: number; distance: number } {
  const along = Math.max(0, Math.min(length, (px - x) * cos + (py - y) * sin));
  return { along, distance: Math.hypot(px - x - along * cos, py - y - along * sin) };
}

export function contains({ edges }: Polygon, px: number, py: number): boolean {
  let inside = false;
  for (let index = 0; index < edges.length; index++) {
    const [a, b] = [edges[index], edges[(index + 1) % edges.length]];
    if (a.y > py !== b.y > py && px < a.x + ((py - a.y) * (b.x - a.x)) / (b.y - a.y)) inside = !inside;
  }
  return inside;
}

export function clearance({ edges }: Polygon, x: number, y: number): number {
  return Math.min(...edges.map((edge) => nearestOn(edge, x, y).distance));
}

export function endOf({ x, y, cos, sin, length }: Edge): [number, number] {
  return [x + length * cos, y + length * sin];
}

function barCorners({ width, length, load }: Extract<Specimen, { kind: 'bar' }>): Corner[] {
  const [w, h, left] = [width / 2, length / 2, load === 'bending' ? -1 : 1];
  const corner = (x: number, y: number, normal: [number, number]): Corner => ({
    position: [x, y],
    normal,
    shear: [0, 0],
  });
  return [corner(-w, -h, [left, 1]), corner(w, -h, [0, 0]), corner(w, h, [1, left]), corner(-w, h, [0, 0])];
}

/** In the user's order. `sense` is 1 if that is anticlockwise, and −1 if not. */
function edgesOf(corners: Corner[], sense: number): Edge[] {
  return corners.map(({ position: [x, y], normal, shear }, index) => {
    const [toX, toY] = corners[(index + 1) % corners.length].position;
    const length = Math.hypot(toX - x, toY - y);
    const [cos, sin] = [(toX - x) / length, (toY - y) / length];
    const traction = [0, 1].flatMap((end) => [
      sense * normal[end] * sin + shear[end] * cos,
      -sense * normal[end] * cos + shear[end] * sin,
    ]);
    return { index, x, y, cos, sin, length, angle: 0, traction };
  });
}

function requireSimple(edges: Edge[], size: number): void {
  const name = (edge: number): string => `from corner ${edge + 1} to ${((edge + 1) % edges.length) + 1}`;
  for (const { index, length } of edges)
    if (length <= 1e-6 * size)
      refuse([...CORNERS, index, 'position'], `the edge ${name(index)} has no length`);
  const sideOf = (edge: Edge, [x, y]: number[]): number => (y - edge.y) * edge.cos - (x - edge.x) * edge.sin;
  const straddles = (a: Edge, b: Edge): boolean => sideOf(a, [b.x, b.y]) * sideOf(a, endOf(b)) < 0;
  for (const a of edges)
    for (const b of edges) {
      if (b === a || b.index === (a.index + 1) % edges.length) continue;
      if (nearestOn(a, b.x, b.y).distance <= 1e-6 * size)
        refuse(
          CORNERS,
          `the polygon touches itself: corner ${b.index + 1} lies on the edge ${name(a.index)}`,
        );
      const neighbours = a.index === (b.index + 1) % edges.length;
      const apart = Math.abs(a.cos * b.sin - a.sin * b.cos) < 1e-12;
      if (!neighbours && !apart && straddles(a, b) && straddles(b, a))
        refuse(
          CORNERS,
          `the polygon crosses itself: the edge ${name(a.index)} cuts the edge ${name(b.index)}`,
        );
    }
}

function reversed(edges: Edge[]): Edge[] {
  const turned = edges.map((edge, at) => {
    const { x, y } = edges[(at + 1) % edges.length];
    const traction = [...edge.traction.slice(2), ...edge.traction.slice(0, 2)];
    return { ...edge, x, y, cos: -edge.cos, sin: -edge.sin, traction, index: edges.length - 1 - at };
  });
  return turned.reverse();
}

function setAngles(edges: Edge[]): void {
  for (const edge of edges) {
    const before = preceding(edges, edge.index);
    edge.angle =
      Math.PI -
      Math.atan2(
        before.cos * edge.sin - before.sin * edge.cos,
        before.cos * edge.cos + before.sin * edge.sin,
      );
    if (edge.angle < SHARPEST || edge.angle > 2 * Math.PI - SHARPEST)
      refuse(
        CORNERS,
        `the angle at (${edge.x}, ${edge.y}) is ${formatNumber((edge.angle * 180) / Math.PI, 4)}°, but must lie between 5° and 355°`,
      );
  }
}

/** ∫ a·b ds along an edge, for vectors that are given at its ends as its traction is. */
function overlap({ length }: Edge, a: number[], b: number[]): number {
  return [0, 1].reduce(
    (sum, i) => sum + (length / 6) * (a[i] * (2 * b[i] + b[i + 2]) + a[i + 2] * (b[i] + 2 * b[i + 2])),
    0,
  );
}

/** Takes the rigid motions out of the loaded edges' tractions, which is the least change that balances them. */
function balance({ edges, low, high, size }: Polygon, always: boolean): void {
  const loaded = edges.filter(({ traction }) => traction.some((part) => part !== 0));
  if (loaded.length === 0) return;
  const turn = (x: number, y: number): number[] => [(low[1] + high[1]) / 2 - y, x - (low[0] + high[0]) / 2];
  const motion = (edge: Edge, mode: number): number[] =>
    [
      [1, 0, 1, 0],
      [0, 1, 0, 1],
      [...turn(edge.x, edge.y), ...turn(...endOf(edge))],
    ][mode];
  const total = (of: (edge: Edge) => number): number => loaded.reduce((sum, edge) => sum + of(edge), 0);
  const net = [0, 1, 2].map((mode) => total((edge) => overlap(edge, edge.traction, motion(edge, mode))));
  const scale = total((edge) => Math.sqrt(edge.length * overlap(edge, edge.traction, edge.traction)));
  if (!always && Math.max(Math.hypot(net[0], net[1]), (2 * Math.abs(net[2])) / size) > IMBALANCE * scale) {
    const [x, y, moment] = net.map((value) => formatNumber(Math.abs(value) < 1e-12 * scale ? 0 : value, 4));
    refuse(
      CORNERS,
      `the tractions do not balance: for a load stress of 1 MPa, the net force is (${x}, ${y}) MPa·µm and the moment about the middle is ${moment} MPa·µm². Both must be zero, since nothing holds the body`,
    );
  }
  const shares = apply(
    invert(matrixOf(3, (i, j) => total((edge) => overlap(edge, motion(edge, i), motion(edge, j))))),
    net,
  );
  for (const edge of loaded)
    edge.traction = edge.traction.map((part, at) =>
      shares.reduce((rest, share, mode) => rest - share * motion(edge, mode)[at], part),
    );
}

/** Refuses a polygon that is not simple, or whose loads are not in equilibrium. */
export function polygonOf(specimen: Specimen): Polygon {
  const corners = specimen.kind === 'bar' ? barCorners(specimen) : specimen.corners;
  const points = corners.map(({ position }) => position);
  const [low, high] = [Math.min, Math.max].map((extreme) =>
    [0, 1].map((axis) => extreme(...points.map((point) => point[axis]))),
  );
  const size = Math.hypot(high[0] - low[0], high[1] - low[1]);
  const signedArea = points.reduce(
    (sum, [x, y], at) => sum + (preceding(points, at)[0] * y - preceding(points, at)[1] * x) / 2,
    0,
  );
  const given = edgesOf(corners, Math.sign(signedArea));
  requireSimple(given, size);
  const polygon = {
    edges: signedArea > 0 ? given : reversed(given),
    area: Math.abs(signedArea),
    low,
    high,
    size,
  };
  setAngles(polygon.edges);
  const slenderness = given.reduce((sum, { length }) => sum + length, 0) ** 2 / (4 * polygon.area) - 2;
  if (slenderness > MOST_SLENDER + 0.5)
    refuse(
      ['specimen'],
      `is about ${Math.round(slenderness)} times as long as it is wide; the most is ${MOST_SLENDER}`,
    );
  if (specimen.kind === 'polygon') balance(polygon, specimen.balance);
  return polygon;
}

/** Component `axis` of the traction at a distance along an edge. */
export function tractionAt({ traction, length }: Edge, along: number, axis: number): number {
  return traction[axis] + ((traction[axis + 2] - traction[axis]) * along) / length;
}
