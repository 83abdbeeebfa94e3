/** Where a spider web fits, and its place among the tetrahedra. */
import { SegmentTree } from '../../numerics/segment-tree';
import { cross, distance, dot, lengthOf, minus, normalise } from '../../numerics/vector3';
import type { Vector3 } from '../../declaration/outputs';
import { segmentCountOf, type Curve } from './curves';
import { OPPOSITE_SIDES } from './delaunay';
import type { Surface } from './surfaces';
import { RESERVED, type Tetrahedra } from './tetrahedra';
import { APEX, outerRadius, outerWidth, SURROUND, type WebShape } from './web';

/** The most by which a bend may shorten the pyramids' tops on its inner side. */
const SQUEEZE = 0.7;

/** For each point of each curve, whether it is straight enough and far enough from everything else for a section. */
export function roomForWeb(curves: Curve[], surfaces: Surface[], shape: WebShape): boolean[][] {
  const [radius, width] = [outerRadius(shape), outerWidth(shape)];
  const [fromSurfaces, fromCurves] = [
    radius + (SURROUND + 0.35) * width,
    2 * (radius + (SURROUND + 0.15) * width),
  ];
  const segments = curves.flatMap((curve) =>
    Array.from({ length: segmentCountOf(curve) }, (_, at) => ({ curve, at })),
  );
  const tree = new SegmentTree(
    segments.map(({ curve: { points }, at }): [Vector3, Vector3] => [
      points[at],
      points[(at + 1) % points.length],
    ]),
  );
  return curves.map((curve) => {
    const { points, closed, plane } = curve;
    const count = points.length;
    const normal = plane.normal(points[0]);
    const obstacles = surfaces.filter(
      (other) =>
        other.curved ||
        lengthOf(cross(other.normal(points[0]), normal)) > 1e-9 ||
        Math.abs(other.level(points[0])) > 1e-7 * radius,
    );
    const fits = points.map((point, at) => {
      if (!closed && (at === 0 || at === count - 1)) return false;
      const [before, after] = [points[(at + count - 1) % count], points[(at + 1) % count]];
      const lengths = [distance(before, point), distance(point, after)];
      const turn = Math.acos(
        Math.min(1, dot(normalise(minus(point, before)), normalise(minus(after, point)))),
      );
      const shortest = Math.min(...lengths);
      if (shortest < 0.6 * width || Math.max(...lengths) > 1.9 * width) return false;
      if (turn * (radius + APEX * width) > SQUEEZE * shortest) return false;
      if (
        obstacles.some(
          (other) => Math.abs(other.level(point)) < fromSurfaces && other.covers(point, fromSurfaces),
        )
      )
        return false;
      const isRemote = (segment: number): boolean => {
        const apart = Math.abs(segments[segment].at + 0.5 - at);
        return (
          segments[segment].curve !== curve ||
          ((closed ? Math.min(apart, count - apart) : apart) - 0.5) * shortest > 1.3 * fromCurves
        );
      };
      return tree.nearest(point, fromCurves, isRemote).segment < 0;
    });
    return fits;
  });
}

/** Without stretches of a single section. */
export function withoutStubs(webbed: boolean[]): boolean[] {
  return webbed.map(
    (wanted, at) =>
      wanted && (webbed[(at + 1) % webbed.length] || webbed[(at + webbed.length - 1) % webbed.length]),
  );
}

/** The corner of a tetrahedron opposite this side, if the side runs anticlockwise from outside it; otherwise −1. */
function cornerBehind(four: number[], [a, b, c]: number[]): number {
  if (!four.includes(b) || !four.includes(c)) return -1;
  const corner = four.findIndex((point) => point !== a && point !== b && point !== c);
  const side = OPPOSITE_SIDES[corner];
  return four[side[(side.indexOf(four.indexOf(a)) + 1) % 3]] === b ? corner : -1;
}

/** Reserves the tetrahedra inside closed skins. If the mesh lacks some of their triangles, it returns their points instead. */
export function reserveInside(mesh: Tetrahedra, skin: number[][]): number[] {
  const { corners, labels, around } = mesh;
  const behind = (triangle: number[]): number | undefined =>
    around[triangle[0]].find((tetrahedron) => cornerBehind(corners[tetrahedron], triangle) >= 0);
  const inner = skin.map(behind);
  const missing = skin.filter((_, at) => inner[at] === undefined).flat();
  if (missing.length > 0) return missing;
  const walls = new Set(
    (inner as number[]).map(
      (tetrahedron, at) => 4 * tetrahedron + cornerBehind(corners[tetrahedron], skin[at]),
    ),
  );
  const queue = [...new Set(inner as number[])];
  for (const tetrahedron of queue) labels[tetrahedron] = RESERVED;
  for (const tetrahedron of queue)
    OPPOSITE_SIDES.forEach(([a, b, c], corner) => {
      if (walls.has(4 * tetrahedron + corner)) return;
      const four = corners[tetrahedron];
      const other = behind([four[a], four[c], four[b]]);
      if (other === undefined || labels[other] === RESERVED) return;
      labels[other] = RESERVED;
      queue.push(other);
    });
  return [];
}
