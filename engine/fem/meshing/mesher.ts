/**
 * A graded mesh that conforms to surfaces and curves, with a spider web wherever one fits. Points are placed on the
 * features first, so that their Delaunay tetrahedra nearly conform. Edge splits do the rest, and cannot fail.
 */
import type { Vector3 } from '../../declaration/outputs';
import { seededRandom } from '../../numerics/random';
import { SegmentTree } from '../../numerics/segment-tree';
import { between, distance } from '../../numerics/vector3';
import type { MixedMesh } from '../mixed/mesh';
import { MeshError, type Cell } from './cell';
import { centroidOf, cutBySurface, noteSurfaces, recoverSegment } from './conform';
import { clipped, segmentCountOf, snapped, type Curve } from './curves';
import { delaunay } from './delaunay';
import { improve } from './improve';
import { PointSet } from './point-set';
import { seed } from './seeding';
import type { Surface } from './surfaces';
import { OUTSIDE, RESERVED, Tetrahedra } from './tetrahedra';
import { outerRadius, outerWidth, SURROUND, webOf, type Web, type WebShape } from './web';
import { reserveInside, roomForWeb, withoutStubs } from './web-room';

export interface MeshRequest {
  cell: Cell;
  /** Apart from the cell's faces. */
  surfaces: Surface[];
  /** They may reach out of the cell. */
  curves: Curve[];
  web?: WebShape;
  sizeAt(point: Vector3): number;
  /** Of a tetrahedron that crosses no surface, or of a single point: from 0, or `OUTSIDE`. */
  labelOf(corners: Vector3[]): number;
  mostPoints: number;
  seed: number;
}

export interface Meshed {
  mesh: MixedMesh;
  /** The surfaces, and faces of the cell, on which each node lies. */
  on: Surface[][];
  /** Of the part of the cell that is not solid. */
  emptyVolume: number;
  /** The share of the curves' length that is in wedges. */
  webShare: number;
}

/** A web that does not fit into the tetrahedra gives way there. After this many tries it is left out. */
const WEB_TRIES = 5;
/** Curves move onto surfaces that they miss by this fraction of the size. */
const SNAP = 0.04;

/** A web, with the mesh's number for each of its points that the tetrahedra share. */
interface PlacedWeb extends Web {
  shared: Map<number, number>;
}

interface Chord {
  plane: Surface;
  ends: [number, number];
}

function placeWeb(set: PointSet, web: Web): PlacedWeb {
  const shared = new Map<number, number>();
  for (const point of new Set(web.skin.flat()))
    shared.set(point, set.add(web.points[point], set.cell.tolerance));
  return { ...web, shared };
}

/** Adds points along the parts of a curve that have no web, and returns the pieces between them. */
function placeBareCurve(set: PointSet, curve: Curve, webbed: boolean[], { sizeAt }: MeshRequest): Chord[] {
  const chords: Chord[] = [];
  for (let at = 0; at < segmentCountOf(curve); at++) {
    const next = (at + 1) % curve.points.length;
    if (webbed[at] || webbed[next]) continue;
    const [from, to] = [curve.points[at], curve.points[next]];
    const pieces = Math.max(1, Math.round(distance(from, to) / sizeAt(between(from, to, 0.5))));
    const points = Array.from({ length: pieces + 1 }, (_, piece) =>
      set.add(piece < pieces ? between(from, to, piece / pieces) : to, 10 * set.cell.tolerance),
    );
    for (let piece = 0; piece < pieces; piece++)
      if (points[piece] !== points[piece + 1])
        chords.push({ plane: curve.plane, ends: [points[piece], points[piece + 1]] });
  }
  return chords;
}

function webbedSegments(curves: Curve[], webbed: boolean[][], both: boolean): [Vector3, Vector3][] {
  return curves.flatMap(({ points }, curve) =>
    points.flatMap((point, at): [Vector3, Vector3][] => {
      const next = (at + 1) % points.length;
      return +webbed[curve][at] + +webbed[curve][next] > +both ? [[point, points[next]]] : [];
    }),
  );
}

/** The solid's tetrahedra and the webs' cells, over the points that they use. */
function assemble(
  tetrahedra: Tetrahedra,
  webs: PlacedWeb[],
  curves: Curve[],
  request: MeshRequest,
): Omit<Meshed, 'webShare'> {
  const { points, on } = tetrahedra;
  const [cells, labels]: [number[][], number[]] = [[], []];
  let emptyVolume = 0;
  tetrahedra.corners.forEach((four, at) => {
    const label = tetrahedra.labels[at];
    if (four.length === 0 || label === RESERVED) return;
    if (label === OUTSIDE) emptyVolume += tetrahedra.volume(four);
    else labels[cells.push(four) - 1] = label;
  });
  webs.forEach((web, curve) => {
    const { plane } = curves[curve];
    const numbers = web.points.map((point, at) => {
      const shared = web.shared.get(at);
      const holds = (surface: Surface): boolean =>
        Math.abs(surface.level(point)) <= request.cell.tolerance && surface.covers(point, 0);
      // Other surfaces may share the curve's plane.
      if (shared === undefined) on.push(holds(plane) ? request.surfaces.filter(holds) : []);
      return shared ?? points.push(point) - 1;
    });
    for (const cell of web.cells)
      labels[cells.push(cell.map((point) => numbers[point])) - 1] = request.labelOf([
        centroidOf(cell.map((point) => web.points[point])),
      ]);
  });
  const nodeOf = new Int32Array(points.length).fill(-1);
  const used: number[] = [];
  const starts = new Uint32Array(cells.length + 1);
  cells.forEach((cell, at) => (starts[at + 1] = starts[at] + cell.length));
  const corners = new Uint32Array(starts[cells.length]);
  for (const cell of cells) for (const point of cell) nodeOf[point] = 0;
  nodeOf.forEach((mark, point) => mark === 0 && (nodeOf[point] = used.push(point) - 1));
  cells.forEach((cell, at) =>
    cell.forEach((point, corner) => (corners[starts[at] + corner] = nodeOf[point])),
  );
  const nodes = new Float64Array(3 * used.length);
  used.forEach((point, node) => nodes.set(points[point], 3 * node));
  return {
    mesh: { nodes, starts, corners, labels: Int32Array.from(labels) },
    on: used.map((point) => on[point]),
    emptyVolume,
  };
}

/** Returns nothing if the web had to give way somewhere, and then clears those places in `webbed`. */
function attempt(
  request: MeshRequest,
  curves: Curve[],
  webbed: boolean[][],
  random: () => number,
): Omit<Meshed, 'webShare'> | undefined {
  const { cell, web: shape } = request;
  const surfaces = [...cell.faces, ...request.surfaces];
  const set = new PointSet(cell);
  const webs = shape ? curves.map((curve, at) => placeWeb(set, webOf(curve, webbed[at], shape, random))) : [];
  const chords = curves.flatMap((curve, at) => placeBareCurve(set, curve, webbed[at], request));
  const fixedCount = set.points.length;
  const width = shape ? outerWidth(shape) : 0;
  for (const guide of webs.flatMap(({ guides }) => guides)) set.add(guide, 0.3 * width);
  const axes = new SegmentTree(webbedSegments(curves, webbed, false));
  const reach = shape ? outerRadius(shape) + SURROUND * width : 0;
  seed(set, { ...request, surfaces, isReserved: (point) => axes.nearest(point, reach).segment >= 0 }, random);

  const mesh = new Tetrahedra(cell, set.points, delaunay(set.points, random));
  for (let point = 0; point < fixedCount; point++) mesh.locked.add(point);
  const giveWay = (points: number[]): undefined => {
    const blamed = new Set(points);
    webs.forEach(({ shared, owners }, curve) =>
      shared.forEach((point, own) => blamed.has(point) && (webbed[curve][owners[own]] = false)),
    );
    return undefined;
  };
  const missing = reserveInside(
    mesh,
    webs.flatMap(({ skin, shared }) =>
      skin.map((three) => three.map((point) => shared.get(point) as number)),
    ),
  );
  if (missing.length > 0) return giveWay(missing);

  // Curved surfaces come last, because a later split of one of their edges would leave its point off the surface.
  for (const surface of request.surfaces) if (!surface.curved) cutBySurface(mesh, surface);
  for (const { plane, ends } of chords) recoverSegment(mesh, plane, ...ends);
  for (const surface of request.surfaces) if (surface.curved) cutBySurface(mesh, surface);
  if (mesh.intrusions.length > 0) return giveWay(mesh.intrusions);

  noteSurfaces(mesh, surfaces);
  mesh.corners.forEach((four, at) => {
    if (mesh.labels[at] !== RESERVED)
      mesh.labels[at] = request.labelOf(four.map((point) => mesh.points[point]));
  });
  improve(mesh);
  return assemble(mesh, webs, curves, request);
}

/** Throws `MeshError`, or `TooManyPoints`. The result should be validated. */
export function generateMesh(request: MeshRequest): Meshed {
  const { cell, web, sizeAt } = request;
  const surfaces = [...cell.faces, ...request.surfaces];
  const random = seededRandom(request.seed);
  const curves = request.curves.flatMap((curve) =>
    clipped(snapped(curve, surfaces, SNAP * sizeAt(curve.points[0]), cell), cell),
  );
  let webbed = web ? roomForWeb(curves, surfaces, web) : curves.map(({ points }) => points.map(() => false));
  const lengthOf = (segments: [Vector3, Vector3][]): number =>
    segments.reduce((sum, ends) => sum + distance(...ends), 0);
  const total = curves.reduce(
    (sum, curve) =>
      sum +
      lengthOf(
        curve.points
          .slice(0, segmentCountOf(curve))
          .map((point, at) => [point, curve.points[(at + 1) % curve.points.length]]),
      ),
    0,
  );
  for (let tries = 0; tries <= WEB_TRIES; tries++) {
    webbed = webbed.map((marks) => (tries < WEB_TRIES ? withoutStubs(marks) : marks.fill(false)));
    const meshed = attempt(request, curves, webbed, random);
    if (meshed)
      return { ...meshed, webShare: total > 0 ? lengthOf(webbedSegments(curves, webbed, true)) / total : 0 };
  }
  throw new MeshError('the tetrahedra could not be completed');
}
