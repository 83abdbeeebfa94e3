/** Opens the cuts: u⁺ − u⁻ = b χ, with χ = min(distance to the line / r₀, 1), by (47) and (64). */
import type { Vector3 } from '../../../../declaration/outputs';
import { positionOf } from '../../../../fem/mesh';
import { MeshError } from '../../../../fem/meshing/cell';
import { centroidOf } from '../../../../fem/meshing/conform';
import type { Meshed } from '../../../../fem/meshing/mesher';
import { cornersOfElement } from '../../../../fem/mixed/mesh';
import type { Pattern } from '../../../../numerics/sparse/pattern';
import { cross, dot, minus } from '../../../../numerics/vector3';
import { toSpace } from '../loops';
import { isLine } from '../slip/domain';
import { edgesOf, lifted } from '../slip/polyline';
import { treeOf, type Seam } from '../slip/region';
import type { Cut, Cuts } from './cuts';
import type { Problem } from './problem';

// In spacings: a node this close to a line lies on it, and likewise for a step. Both allow for curved borders.
const ON_LINE = 0.05;
const ON_STEP = 0.1;

export interface Jump {
  /** For each cut, χ at the nodes on its surface. */
  shares: Map<number, number>[];
  /** Three for each corner of each element. */
  offsets: Float64Array;
}

function sharesOf(
  { coreWidth, spacing }: Problem,
  { arcs, slips, lines, segments }: Cuts,
  cut: Cut,
  { mesh, on }: Meshed,
): Map<number, number> {
  const steps = treeOf(arcs[cut.region].filter(({ kind }) => !isLine(kind)).flatMap(edgesOf));
  // The ramp runs on across a seam, so that both regions have the same jump there.
  const partners = slips[cut.region].seams.map(({ partner }) => partner);
  const bounds = (segment: number): boolean =>
    segments[segment].cut === cut || partners.includes(segments[segment].cut.region);
  const shares = new Map<number, number>();
  on.forEach((surfaces, node) => {
    if (!surfaces.includes(cut.surface)) return;
    const point = positionOf(mesh.nodes, node);
    const slipped =
      cut.holds(point) || steps.nearest(lifted(cut.flat(point)), ON_STEP * spacing).segment >= 0;
    const depth = slipped ? lines.nearest(point, coreWidth, bounds).distance : 0;
    shares.set(
      node,
      depth > Math.min(ON_LINE * spacing, 0.05 * coreWidth) ? Math.min(depth / coreWidth, 1) : 0,
    );
  });
  return shares;
}

/**
 * At a seam only the wedge between the two regions is displaced, which opens both at once. The result is the factor of
 * this region's jump for an element in the given direction from the seam.
 */
function wedgeRule(
  { systems }: Problem,
  cut: Cut,
  { ends, partner, intoPartner }: Seam,
): (offset: Vector3) => number {
  if (partner < cut.region) return () => 0;
  const [from, to] = ends.map((end) => toSpace(cut.planes[0], end));
  const [own, other] = [cut.planes[0].normal, systems[partner].plane.normal];
  const [partnerSide, ownSide] = [dot(intoPartner, own), dot(cross(own, minus(to, from)), other)];
  return (offset) =>
    dot(offset, own) * partnerSide > 0 && dot(offset, other) * ownSide > 0 ? Math.sign(partnerSide) : 0;
}

export function jumpOf(problem: Problem, cuts: Cuts, meshed: Meshed, uses: Pattern): Jump {
  const { mesh } = meshed;
  const { tolerance } = problem.cell;
  const offsets = new Float64Array(3 * mesh.corners.length);
  const shares = cuts.cuts.map((cut) => {
    const own = sharesOf(problem, cuts, cut, meshed);
    const { seams } = cuts.slips[cut.region];
    const onSeams = treeOf(seams.map(({ ends }) => ends));
    const rules = seams.map((seam) => wedgeRule(problem, cut, seam));
    const sideOf = (corners: Vector3[]): number => {
      const levels = corners.map(cut.surface.level);
      const above = levels.some((level) => level > tolerance);
      if (above && levels.some((level) => level < -tolerance))
        throw new MeshError('an element lies across a slipped region');
      return +above;
    };
    for (const [node, share] of own) {
      const position = positionOf(mesh.nodes, node);
      const seam = onSeams.nearest(lifted(cut.flat(position)), 10 * tolerance).segment;
      for (let use = uses.starts[node]; share > 0 && use < uses.starts[node + 1]; use++) {
        const element = uses.columns[use];
        const corners = cornersOfElement(mesh, element);
        const points = corners.map((corner) => positionOf(mesh.nodes, corner));
        const factor = share * (seam < 0 ? sideOf(points) : rules[seam](minus(centroidOf(points), position)));
        const corner = mesh.starts[element] + corners.indexOf(node);
        problem.systems[cut.region].burgers.forEach(
          (part, axis) => (offsets[3 * corner + axis] += factor * part),
        );
      }
    }
    return own;
  });
  return { shares, offsets };
}
