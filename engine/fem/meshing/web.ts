/**
 * The spider web round a curve: wedges at the curve, rings of hexahedra, and a coat of pyramids, so that its skin is
 * made of triangles. Where a stretch of web ends, its last section is joined to the curve's next point, the tip.
 */
import type { Vector3 } from '../../declaration/outputs';
import { between, cross, minus, normalise, plus, scaled } from '../../numerics/vector3';
import { centroidOf } from './conform';
import type { Curve } from './curves';

export interface WebShape {
  /** Of the rings, from the inside. */
  radii: number[];
  /** Even, so that the curve's plane runs between sectors. */
  sectors: number;
}

export const outerRadius = ({ radii }: WebShape): number => radii[radii.length - 1];
/** Of the outer ring's cells, round the curve. */
export const outerWidth = (shape: WebShape): number => (2 * Math.PI * outerRadius(shape)) / shape.sectors;

// In outer widths beyond the outer ring: the pyramids' tops, and the nearest points of the mesh around.
export const APEX = 0.6;
export const SURROUND = 0.95;

/** Its cells and skin count its own points. */
export interface Web {
  points: Vector3[];
  /** For each point, the curve's point that it belongs to. */
  owners: number[];
  cells: number[][];
  /** Triangles, anticlockwise from outside. */
  skin: number[][];
  /** Points in the plane beside the web, which let the tetrahedra meet the plane cleanly. */
  guides: Vector3[];
}

/** `webbed` marks the points that get a section. The ends of an open curve get none. */
export function webOf(curve: Curve, webbed: boolean[], shape: WebShape, random: () => number): Web {
  const { radii, sectors } = shape;
  const count = curve.points.length;
  const normal = curve.plane.normal(curve.points[0]);
  const web: Web = { points: [], owners: [], cells: [], skin: [], guides: [] };
  const add = (point: Vector3, owner: number): number => (web.owners.push(owner), web.points.push(point) - 1);
  const axis = new Map<number, number>();
  const onAxis = (at: number): number => {
    if (!axis.has(at)) axis.set(at, add(curve.points[at], at));
    return axis.get(at) as number;
  };
  const tangentOf = (at: number): Vector3 =>
    normalise(minus(curve.points[(at + 1) % count], curve.points[at]));

  /** The points of each ring, anticlockwise about the tangent. A slight unevenness keeps them off common spheres. */
  function sectionAt(at: number): number[][] {
    const sideways = normalise(cross(normal, plus(tangentOf((at + count - 1) % count), tangentOf(at))));
    return radii.map((radius, ring) =>
      Array.from({ length: sectors }, (_, sector) => {
        const angle = (2 * Math.PI * sector) / sectors;
        const ray = plus(
          scaled(sideways, Math.cos(angle)),
          normal,
          (2 * sector) % sectors ? Math.sin(angle) : 0,
        );
        const unevenness = ring === radii.length - 1 ? 1e-4 * random() : 0;
        return add(plus(curve.points[at], ray, radius * (1 + unevenness)), at);
      }),
    );
  }

  /** Triangles and quadrilaterals, anticlockwise about the tangent. */
  const facesOf = (at: number, rings: number[][]): number[][] =>
    rings.flatMap((ring, level) =>
      ring.map((point, sector) => {
        const next = (sector + 1) % sectors;
        return level === 0
          ? [onAxis(at), point, ring[next]]
          : [rings[level - 1][sector], point, ring[next], rings[level - 1][next]];
      }),
    );

  function join(from: number, to: number, back: number[][], front: number[][]): void {
    const ahead = facesOf(to, front);
    facesOf(from, back).forEach((face, at) => web.cells.push([...face, ...ahead[at]]));
    const [here, there] = [back[back.length - 1], front[front.length - 1]];
    const middle = between(curve.points[from], curve.points[to], 0.5);
    const beyond = (base: number[], widths: number): Vector3 => {
      const centre = centroidOf(base.map((point) => web.points[point]));
      return plus(
        centre,
        normalise(minus(centre, middle)),
        widths * outerWidth(shape) * (0.97 + 0.06 * random()),
      );
    };
    for (let sector = 0; sector < sectors; sector++) {
      const next = (sector + 1) % sectors;
      const base = [here[sector], here[next], there[next], there[sector]];
      const apex = add(beyond(base, APEX), from);
      web.cells.push([...base, apex]);
      base.forEach((point, at) => web.skin.push([point, base[(at + 1) % 4], apex]));
      if ((2 * sector) % sectors === 0) web.guides.push(beyond([here[sector], there[sector]], SURROUND));
    }
  }

  function taper(at: number, rings: number[][], tip: number, forwards: boolean): void {
    const facing = (face: number[]): number[] => [...(forwards ? face : face.reverse()), onAxis(tip)];
    for (const face of facesOf(at, rings)) web.cells.push(facing(face));
    rings[rings.length - 1].forEach((point, sector, ring) =>
      web.skin.push(facing([point, ring[(sector + 1) % sectors]])),
    );
  }

  const sections = webbed.map((wanted, at) => (wanted ? sectionAt(at) : undefined));
  sections.forEach((rings, at) => {
    if (!rings) return;
    const [before, after] = [(at + count - 1) % count, (at + 1) % count];
    const next = sections[after];
    if (next) join(at, after, rings, next);
    else taper(at, rings, after, true);
    if (!sections[before]) taper(at, rings, before, false);
  });
  return web;
}
