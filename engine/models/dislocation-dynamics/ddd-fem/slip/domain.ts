/** The part of a glide plane over which slip can spread, and what bounds it. */
import type { Vector3 } from '../../../../declaration/outputs';
import { signedArea, type Point2, type PolygonBooleans, type Region } from '../../../../numerics/polygons';
import { AXES, between, dot, lengthOf, minus, normalise, plus, scaled } from '../../../../numerics/vector3';
import { matrixAt, periodsOf, type Body, type Inclusion } from '../body';
import { planeOf, toPlane, toSpace, type Plane } from '../loops';
import { gap } from './polyline';
import { intoTile, latticeOf, TILE_CENTRE, type Lattice } from './tile';

/**
 * What an edge of a slipped region is. The first two are dislocation lines.
 * - `mobile`: it glides. `pinned`: it lies on a grain boundary, a precipitate, a closed interface or a grip.
 * - `surface`, `void`: a step on the outer surface, or on a void.
 * - `joined`: the slip goes on in another plane. `wrap`: it goes on across the border of a periodic tile.
 * - `limit`: as far as a periodic body is followed where the slip does not repeat in its own plane.
 */
export type EdgeKind = 'mobile' | 'pinned' | 'surface' | 'void' | 'joined' | 'wrap' | 'limit';
export const isLine = (kind: EdgeKind): boolean => kind === 'mobile' || kind === 'pinned';

/** A closed polygon, with the kind of the edge that starts at each point. */
export interface Contour {
  points: Point2[];
  kinds: EdgeKind[];
}

export interface GlideDomain {
  lattice: Lattice;
  area: Region;
  /** The area, and a margin round a periodic tile. */
  surround: Region;
  /** The convex outline, and the sections of inclusions, which may cross it. */
  borders: Contour[];
  /** The middles of the sections of precipitates. */
  obstacles: Point2[];
}

/** In periods from the centre. */
const PERIODIC_REACH = 1.5;
/** Polygons follow curved borders to this fraction of the spacing of a line's points. */
const SAGITTA = 0.005;

export interface HalfSpace {
  point: Vector3;
  outward: Vector3;
  kind: EdgeKind;
}

const sidesFor = (radius: number, spacing: number): number =>
  Math.max(24, Math.min(4000, Math.ceil(Math.PI * Math.sqrt(radius / (2 * SAGITTA * spacing)))));

function halfSpacesAround(body: Body, point: Vector3, spacing: number): HalfSpace[] {
  const { size, periodic, layers, grains } = body;
  const host = matrixAt(body, point);
  const facing = (outward: Vector3, offset: number, kind: EdgeKind): HalfSpace => ({
    point: scaled(outward, offset),
    outward,
    kind,
  });
  const faces = AXES.flatMap((axis, at) =>
    [-1, 1].map((sign) =>
      periodic[at]
        ? facing(scaled(axis, sign), PERIODIC_REACH * size[at], 'limit')
        : facing(scaled(axis, sign), size[at] / 2, body.gripped && at === 2 ? 'pinned' : 'surface'),
    ),
  );
  const count = body.pillar ? sidesFor(size[0] / 2, spacing) : 0;
  const side = Array.from({ length: count }, (_, at) =>
    facing(
      [Math.cos((2 * Math.PI * at) / count), Math.sin((2 * Math.PI * at) / count), 0],
      size[0] / 2,
      'surface',
    ),
  );
  const interfaces = layers
    .slice(0, -1)
    .filter(({ passable }) => !passable)
    .map(({ bottom }) =>
      point[2] >= bottom ? facing([0, 0, -1], -bottom, 'pinned') : facing([0, 0, 1], bottom, 'pinned'),
    );
  const boundaries = grains
    .filter((_, grain) => grain !== host)
    .map((other): HalfSpace => ({
      point: between(grains[host], other, 0.5),
      outward: normalise(minus(other, grains[host])),
      kind: 'pinned',
    }));
  return [...boundaries, ...interfaces, ...faces, ...side];
}

/** In spacings. It is wider than a step, and than anything that tidying removes. */
const TILE_MARGIN = 5;

function tileBorders({ duals }: Lattice, plane: Plane, margin: number): HalfSpace[] {
  return duals.flatMap(([u, v]) =>
    [-1, 1].map((sign): HalfSpace => {
      const outward = scaled(normalise(plus(scaled(plane.first, u), plane.second, v)), sign);
      return {
        point: plus(plane.origin, outward, (0.5 + sign * TILE_CENTRE) / Math.hypot(u, v) + margin),
        outward,
        kind: 'wrap',
      };
    }),
  );
}

/** Sutherland and Hodgman's step. */
function clip(
  { points, kinds }: Contour,
  plane: Plane,
  { point, outward, kind }: HalfSpace,
  tolerance: number,
): Contour {
  const levels = points.map((corner) => dot(minus(toSpace(plane, corner), point), outward));
  if (levels.every((level) => level <= tolerance)) return { points, kinds };
  const kept: Contour = { points: [], kinds: [] };
  points.forEach(([u, v], at) => {
    const next = (at + 1) % points.length;
    if (levels[at] <= 0) kept.kinds[kept.points.push([u, v]) - 1] = kinds[at];
    if (levels[at] <= 0 === levels[next] <= 0) return;
    const t = levels[at] / (levels[at] - levels[next]);
    kept.points.push([u + t * (points[next][0] - u), v + t * (points[next][1] - v)]);
    kept.kinds.push(levels[at] <= 0 ? kind : kinds[at]);
  });
  return kept;
}

/** A square that reaches beyond the body and its periodic images. */
function wholePlane({ size }: Body): Contour {
  const far = 2 * PERIODIC_REACH * lengthOf(size);
  return {
    points: [0, 1, 2, 3].map((at) => [at < 2 ? far : -far, at % 3 ? far : -far]),
    kinds: ['limit', 'limit', 'limit', 'limit'],
  };
}

/** Whether any of a plane lies in all the half-spaces, near the body. */
export function meetsAll(body: Body, plane: Plane, halfSpaces: HalfSpace[]): boolean {
  let left = wholePlane(body);
  return halfSpaces.every(
    (halfSpace) => (left = clip(left, plane, halfSpace, 1e-9 * lengthOf(body.size))).points.length > 0,
  );
}

/** Scaled by its semi-axes, the inclusion is the unit sphere, and its section a circle. */
function sectionOf({ centre, semiAxes }: Inclusion, shift: Vector3, plane: Plane, spacing: number): Point2[] {
  const stretch = (vector: Vector3): Vector3 => vector.map((x, axis) => x * semiAxes[axis]) as Vector3;
  const [middle, normal] = [plus(centre, shift), stretch(plane.normal)];
  const height = dot(minus(plane.origin, middle), plane.normal) / lengthOf(normal);
  if (Math.abs(height) >= 1) return [];
  const circle = planeOf(scaled(normalise(normal), height), normalise(normal));
  const [radius, count] = [Math.sqrt(1 - height ** 2), sidesFor(Math.max(...semiAxes), spacing)];
  const points = Array.from({ length: count }, (_, at) => {
    const angle = (2 * Math.PI * at) / count;
    return toPlane(
      plane,
      plus(middle, stretch(toSpace(circle, [radius * Math.cos(angle), radius * Math.sin(angle)]))),
    );
  });
  return signedArea(points) > 0 ? points : points.reverse();
}

/** That of the grain, or the run of layers, in which the plane's origin lies. */
export function glideDomain(
  body: Body,
  plane: Plane,
  spacing: number,
  booleans: PolygonBooleans,
): GlideDomain {
  const clipped = (start: Contour, halfSpaces: HalfSpace[]): Contour =>
    halfSpaces.reduce((contour, halfSpace) => clip(contour, plane, halfSpace, booleans.resolution), start);
  const lattice = latticeOf(body, plane);
  const outline = clipped(wholePlane(body), halfSpacesAround(body, plane.origin, spacing));
  const sections = body.inclusions.flatMap((inclusion) =>
    periodsOf(body, 1)
      .map((shift) => sectionOf(inclusion, shift, plane, spacing))
      .filter((points) => points.length > 0)
      .map((points): Contour => ({
        points,
        kinds: points.map(() => (inclusion.material < 0 ? 'void' : 'pinned')),
      })),
  );
  const middleOf = ({ points }: Contour): Point2 =>
    [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length) as Point2;
  const [area, surround] = [0, TILE_MARGIN * spacing].map((margin) =>
    booleans.difference(
      [clipped(outline, tileBorders(lattice, plane, margin)).points],
      sections.map(({ points }) => points),
    ),
  );
  const obstacles = sections.filter(({ kinds }) => kinds[0] === 'pinned').map(middleOf);
  return {
    lattice,
    area,
    surround,
    borders: [outline, ...sections],
    obstacles: obstacles.filter((middle) => gap(intoTile(lattice, middle), middle) === 0),
  };
}
