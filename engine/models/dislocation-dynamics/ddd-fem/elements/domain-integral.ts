/**
 * The right side of (72): R_I = ∫ (σ_kj u_k,i − W δ_ij) θ_i,j dV, with θ = q(r) M_I(s) m(s). θ is interpolated from the
 * nodes, so R_I is a sum of θ times the nodes' configurational forces, and is exactly the energy that the mesh releases.
 */
import { positionOf } from '../../../../fem/mesh';
import type { Meshed } from '../../../../fem/meshing/mesher';
import { tangentPart } from '../../../../fem/meshing/surfaces';
import type { Point2 } from '../../../../numerics/polygons';
import type { Nearest } from '../../../../numerics/segment-tree';
import { dot, normalise, plus, scaled } from '../../../../numerics/vector3';
import { toPlane } from '../loops';
import { mix, normalsOf } from '../slip/polyline';
import type { Arc } from '../slip/region';
import type { Cuts } from './cuts';
import type { Problem } from './problem';

/** (69) */
function weightAt(distance: number, inner: number, outer: number): number {
  const x = Math.min(1, Math.max(0, (distance - inner) / (outer - inner)));
  return 1 + x * x * (2 * x - 3);
}

/** Beyond the core the hat M_I widens by this much for each length of distance, so that the coarser mesh there resolves it. */
const WIDENING = 1;

/** Shares a value among an arc's points by a hat that is centred between them, with a half-width of at least one edge. */
function spread(sums: number[], closed: boolean, centre: number, halfWidth: number, value: number): void {
  const count = sums.length;
  const [first, last] = [Math.ceil(centre - halfWidth), Math.floor(centre + halfWidth)];
  // At the end of an open arc the hat folds back.
  const period = closed ? count : 2 * (count - 1);
  let total = 0;
  for (let point = first; point <= last; point++) total += halfWidth - Math.abs(point - centre);
  for (let point = first; point <= last; point++) {
    const wrapped = ((point % period) + period) % period;
    sums[wrapped < count ? wrapped : period - wrapped] +=
      (value * (halfWidth - Math.abs(point - centre))) / total;
  }
}

/**
 * The share of the way from the normal at one end of an edge to that at the other. Unlike the nearest point of the
 * edge, it does not jump on the inner side of a bend.
 */
function placeBetween([u, v]: Point2, ends: Point2[], normals: Point2[]): number {
  const [past, short] = ends.map(
    (end, at) => (1 - 2 * at) * ((v - end[1]) * normals[at][0] - (u - end[0]) * normals[at][1]),
  );
  return past + short > 0 ? Math.min(1, Math.max(0, past / (past + short))) : 0.5;
}

/** For each mobile arc, R_I at its points. Each node serves its nearest line, so θ vanishes in the cores of the others. */
export function domainIntegrals(
  problem: Problem,
  { arcs, cuts, segments, lines }: Cuts,
  { mesh, on }: Meshed,
  nodalForces: Float64Array,
): Map<Arc, number[]> {
  const { coreWidth, spacing, settings, cell } = problem;
  const [inner, outer] = [settings.domainRadius / 2, settings.domainRadius].map(
    (radius) => radius * coreWidth,
  );
  const mobile = arcs.flat().filter(({ kind }) => kind === 'mobile');
  const sums = new Map(mobile.map((arc) => [arc, arc.points.map(() => 0)]));
  const normals = new Map(mobile.map((arc) => [arc, normalsOf(arc)]));
  // θ must be tangent to these, or their own forces would count.
  const walls = new Set([
    ...problem.interfaces,
    ...cell.faces.filter((_, face) => !cell.periodic[face >> 1]),
  ]);
  const glidePlanes = new Set(cuts.map(({ surface }) => surface));

  on.forEach((surfaces, node) => {
    const point = positionOf(mesh.nodes, node);
    const inOwnCore = (): Nearest =>
      lines.nearest(point, 1.2 * coreWidth, (segment) => surfaces.includes(segments[segment].cut.surface));
    const own = surfaces.some((surface) => glidePlanes.has(surface)) ? inOwnCore() : undefined;
    const { segment, distance } = own && own.segment >= 0 ? own : lines.nearest(point, outer);
    if (segment < 0) return;
    const { cut, plane, arc, start } = segments[segment];
    const [sum, outward] = [sums.get(arc), normals.get(arc)];
    if (!sum || !outward) return;
    const ends = [start, (start + 1) % outward.length];
    const along = placeBetween(
      toPlane(plane, point),
      ends.map((end) => arc.points[end]),
      ends.map((end) => outward[end]),
    );
    const [u, v] = mix(outward[ends[0]], outward[ends[1]], along);
    const m = normalise(plus(scaled(plane.first, u || 1e-30), plane.second, v));
    const held = surfaces.filter((surface) => walls.has(surface) || surface === cut.surface);
    const released = dot(held.length > 0 ? tangentPart(m, point, held) : m, positionOf(nodalForces, node));
    const halfWidth = 1 + (WIDENING * Math.max(0, distance - coreWidth)) / spacing;
    spread(sum, arc.closed, start + along, halfWidth, weightAt(distance, inner, outer) * released);
  });
  return sums;
}
