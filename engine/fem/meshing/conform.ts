/** Makes a mesh follow surfaces and curves by splitting the edges that cross them. A split cannot tangle a mesh. */
import type { Vector3 } from '../../declaration/outputs';
import { brent } from '../../numerics/search';
import { between, cross, distance, dot, minus, normalise, plus, scaled } from '../../numerics/vector3';
import { MeshError } from './cell';
import type { Surface } from './surfaces';
import { RESERVED, type Tetrahedra } from './tetrahedra';

export function centroidOf(points: Vector3[]): Vector3 {
  return scaled(
    points.reduce((sum, point) => plus(sum, point)),
    1 / points.length,
  );
}

function crossingOf(surface: Surface, from: Vector3, to: Vector3): Vector3 {
  const level = (t: number): number => surface.level(between(from, to, t));
  return between(from, to, surface.curved ? brent(level, 0, 1, 1e-14) : level(0) / (level(0) - level(1)));
}

/** Afterwards no tetrahedron that meets the covered part of the surface has corners on both sides of it. */
export function cutBySurface(mesh: Tetrahedra, surface: Surface): void {
  const { points, corners, labels, cell } = mesh;
  const sides: number[] = [];
  const classify = (): void => {
    while (sides.length < points.length) {
      const level = surface.level(points[sides.length]);
      sides.push(level > cell.tolerance ? 1 : level < -cell.tolerance ? 2 : 0);
    }
  };
  const straddles = (four: number[]): boolean =>
    (sides[four[0]] | sides[four[1]] | sides[four[2]] | sides[four[3]]) === 3;
  const isNear = (four: number[]): boolean => {
    const first = points[four[0]];
    return surface.covers(
      first,
      Math.max(
        distance(first, points[four[1]]),
        distance(first, points[four[2]]),
        distance(first, points[four[3]]),
      ),
    );
  };
  classify();
  for (let tetrahedron = 0; tetrahedron < corners.length; tetrahedron++) {
    const four = corners[tetrahedron];
    while (straddles(four) && labels[tetrahedron] !== RESERVED && isNear(four)) {
      const [level, above, below] = [0, 1, 2].map((side) => four.filter((point) => sides[point] === side));
      const edges = above.flatMap((a) =>
        below.map((b) => ({ a, b, at: crossingOf(surface, points[a], points[b]) })),
      );
      const section = [...level.map((point) => points[point]), ...edges.map(({ at }) => at)];
      if (surface.skirts?.(section, 10 * cell.tolerance)) break;
      const centre = centroidOf(section);
      if (!surface.covers(centre, Math.max(...section.map((corner) => distance(corner, centre))))) break;
      const length = ({ a, b }: (typeof edges)[0]): number => distance(points[a], points[b]);
      const { a, b, at } = edges.reduce((longest, edge) => (length(edge) > length(longest) ? edge : longest));
      mesh.split(a, b, at);
      classify();
    }
  }
}

/** Joins two points of a plane, to which the mesh conforms already, by a straight chain of edges. Its points are locked. */
export function recoverSegment(mesh: Tetrahedra, plane: Surface, start: number, end: number): void {
  const { points, corners, cell } = mesh;
  const tangent = normalise(minus(points[end], points[start]));
  const sideways = cross(plane.normal(points[start]), tangent);
  const aside = (point: number): number => dot(minus(points[point], points[start]), sideways);
  const inPlane = (point: number): boolean => Math.abs(plane.level(points[point])) <= cell.tolerance;

  function advance(here: number): number {
    const ahead = (position: Vector3): boolean =>
      dot(minus(position, points[here]), tangent) > 0 && dot(minus(position, points[end]), tangent) < 0;
    const sides = mesh.around[here].map((tetrahedron) =>
      corners[tetrahedron].filter((point) => point !== here && inPlane(point)),
    );
    const onLine = sides
      .flat()
      .find((point) => Math.abs(aside(point)) <= 4 * cell.tolerance && ahead(points[point]));
    if (onLine !== undefined) return onLine;
    for (const [a, b] of sides) {
      if (b === undefined || aside(a) * aside(b) >= 0) continue;
      const crossing = between(points[a], points[b], aside(a) / (aside(a) - aside(b)));
      if (ahead(crossing)) return mesh.split(a, b, crossing);
    }
    throw new MeshError('a curve leaves its plane’s triangles');
  }

  for (let here = start; mesh.shell(here, end).length === 0;) mesh.locked.add((here = advance(here)));
}

/** Notes the surfaces on which each point lies. */
export function noteSurfaces({ points, on, cell }: Tetrahedra, surfaces: Surface[]): void {
  for (const surface of surfaces)
    for (let point = 0; point < points.length; point++)
      if (
        Math.abs(surface.level(points[point])) <= cell.tolerance &&
        surface.covers(points[point], 10 * cell.tolerance)
      )
        on[point].push(surface);
}
