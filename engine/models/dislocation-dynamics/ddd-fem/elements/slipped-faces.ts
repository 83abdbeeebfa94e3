/** The faces of the mesh that make up each cut. */
import type { Vector3 } from '../../../../declaration/outputs';
import { positionOf } from '../../../../fem/mesh';
import { MeshError } from '../../../../fem/meshing/cell';
import { centroidOf } from '../../../../fem/meshing/conform';
import type { Meshed } from '../../../../fem/meshing/mesher';
import { facesOfElement, type Face } from '../../../../fem/mixed/mesh';
import { areaOf } from '../../../../numerics/polygons';
import type { Pattern } from '../../../../numerics/sparse/pattern';
import { between, cross, distance, dot, lengthOf, minus, scaled } from '../../../../numerics/vector3';
import { polygonsOf } from '../slip/region';
import type { Cut, Cuts } from './cuts';
import type { Problem } from './problem';

/** In spacings: how far the rim of the faces may stray from its region's contours, at its nodes. */
const STRAY = 0.15;

/** The outward normal times the area. */
export function areaVector(corners: Vector3[]): Vector3 {
  return scaled(cross(minus(corners[2], corners[0]), minus(corners[corners.length - 1], corners[1])), 0.5);
}

/** Those of the elements below the plane, so that they face along its normal. */
export function slippedFaces(
  { spacing }: Problem,
  cut: Cut,
  shares: Map<number, number>,
  { mesh }: Meshed,
  uses: Pattern,
): Face[] {
  const elements = new Set<number>();
  for (const node of shares.keys())
    for (let use = uses.starts[node]; use < uses.starts[node + 1]; use++) elements.add(uses.columns[use]);
  return [...elements]
    .flatMap((element) =>
      facesOfElement(mesh, element).filter(({ nodes }) => nodes.every((node) => shares.has(node))),
    )
    .filter(({ nodes }) => {
      const corners = nodes.map((node) => positionOf(mesh.nodes, node));
      // A face along a curved border may have its middle just outside the region.
      const fringes = (): boolean =>
        nodes.some((node) => shares.get(node)) &&
        corners.every((corner) => cut.holds(corner) || cut.fromContours(corner) < STRAY * spacing);
      return (
        dot(areaVector(corners), cut.planes[0].normal) > 0 && (cut.holds(centroidOf(corners)) || fringes())
      );
    });
}

/**
 * Throws `MeshError` unless the faces of each region have its area. They may miss it by what their straight edges
 * cut off curved borders.
 */
export function validateSlip(
  { spacing, cell }: Problem,
  { cuts, slips }: Cuts,
  faces: Face[][],
  { mesh }: Meshed,
): void {
  const missing = slips.map((slip) => areaOf(polygonsOf(slip)));
  const allowed = missing.map((area) => 1e-6 * area + 0.1 * spacing ** 2);
  const count = mesh.nodes.length / 3;
  cuts.forEach((cut, at) => {
    const edges = new Set(
      faces[at].flatMap(({ nodes }) =>
        nodes.map((node, corner) => node * count + nodes[(corner + 1) % nodes.length]),
      ),
    );
    for (const { nodes } of faces[at])
      missing[cut.region] -= lengthOf(areaVector(nodes.map((node) => positionOf(mesh.nodes, node))));
    for (const edge of edges) {
      const [from, to] = [Math.floor(edge / count), edge % count];
      const [start, end] = [positionOf(mesh.nodes, from), positionOf(mesh.nodes, to)];
      if (edges.has(to * count + from) || cell.seamsOf(start).some((axis) => start[axis] === end[axis]))
        continue;
      const strays = [0, 0.5, 1].map((t) => cut.fromContours(between(start, end, t)));
      if (strays[0] > STRAY * spacing) throw new MeshError('the rim of a cut leaves its line');
      allowed[cut.region] += 1.5 * distance(start, end) * Math.max(...strays);
    }
  });
  missing.forEach((area, region) => {
    if (!(Math.abs(area) <= allowed[region]))
      throw new MeshError(`a cut misses its slipped area by ${area.toPrecision(2)} nm²`);
  });
}
