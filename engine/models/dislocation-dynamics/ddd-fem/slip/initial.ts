/** The slipped regions at the start. */
import { refuse } from '../../../../errors';
import { formatNumber } from '../../../../format';
import { areaOf, type Region } from '../../../../numerics/polygons';
import { cross, dot, lengthOf, minus, plus } from '../../../../numerics/vector3';
import { periodsOf, type Body } from '../body';
import { contourOf, toPlane, toSpace, type Loop, type Plane } from '../loops';
import { joinCollinear, senseBetween } from './collinear';
import { glideDomain } from './domain';
import { lengthOfLine } from './polyline';
import { slipOf, type Fineness, type Slip, type SlipSystem } from './region';
import { unfolded } from './tile';

/** Round one loop. */
const MOST_POINTS = 20_000;

export const areCoplanar = (a: Plane, b: Plane, tolerance: number, angle = 1e-6): boolean =>
  lengthOf(cross(a.normal, b.normal)) < angle &&
  Math.abs(dot(minus(b.origin, a.origin), a.normal)) < tolerance;

/** Whether lines of the two would cancel where the regions met in one plane. */
const slipAlike = (a: SlipSystem, b: SlipSystem): boolean =>
  senseBetween(a, b) * dot(a.plane.normal, b.plane.normal) > 0;

/** The same region in the coordinates of another plane at the same place. */
export function inCoordinatesOf(target: Plane, source: Plane, polygons: Region): Region {
  return polygons.map((polygon) => {
    const points = polygon.map((point) => toPlane(target, toSpace(source, point)));
    return dot(source.normal, target.normal) > 0 ? points : points.reverse();
  });
}

/** Loops of one slip system and plane share a region, so that they can coalesce. One that overlaps another, or lies in another grain, gets its own. */
export function initialSlip(
  body: Body,
  loops: Loop[],
  coreWidth: number,
  fineness: Fineness,
): { systems: SlipSystem[]; slips: Slip[] } {
  const { spacing, booleans } = fineness;
  const [systems, regions]: [SlipSystem[], Region[]] = [[], []];
  for (const { plane, burgers, outline, holes, path } of loops) {
    if (
      plane.normal.some(
        (part, axis) =>
          Math.abs(part) > 1 - 1e-6 && body.size[axis] / 2 - Math.abs(plane.origin[axis]) < 0.1 * coreWidth,
      )
    )
      refuse(
        path,
        'its plane lies in a face of the body. Move it inwards by at least a tenth of the core width',
      );
    const system = { plane, burgers, domain: glideDomain(body, plane, spacing, booleans) };
    const drawn = contourOf(
      outline,
      outline.shape === 'ellipse' ? Math.max(spacing / 4, Math.max(...outline.size) / 300) : Infinity,
      72,
    );
    const region = booleans.intersection(
      unfolded(system.domain.lattice, [drawn, ...(holes ?? [])]),
      system.domain.area,
    );
    const smallest = Math.PI * Math.max(1.5 * coreWidth, spacing) ** 2;
    if (areaOf(region) < smallest)
      refuse(
        path,
        `it covers ${formatNumber(areaOf(region), 3)} nm² of its grain, and this core and mesh need at least ${formatNumber(smallest, 3)}. Enlarge it or narrow the core`,
      );
    const length = region.reduce((sum, points) => sum + lengthOfLine({ points, closed: true }), 0);
    if (length > MOST_POINTS * spacing)
      refuse(
        path,
        `its outline is ${formatNumber(length, 3)} nm long, and this core and mesh allow ${formatNumber(MOST_POINTS * spacing, 3)}. Widen the core`,
      );
    const images = periodsOf(body, 2).map((shift) => ({ ...plane, origin: plus(plane.origin, shift) }));
    const joinsEarlier = systems.some((other, at) => {
      const image = images.find((candidate) => areCoplanar(other.plane, candidate, 1e-3 * spacing));
      if (!image || !slipAlike(other, system)) return false;
      const there = unfolded(other.domain.lattice, inCoordinatesOf(other.plane, image, region), 2);
      // Growing it a little seals the joints between its tiles.
      const added = booleans.intersection(booleans.offset(there, 2 * booleans.resolution), other.domain.area);
      const joined = booleans.union(regions[at], added);
      if (areaOf(joined) < areaOf(regions[at]) + areaOf(region) - 1e-2 * smallest) return false;
      regions[at] = joined;
      return true;
    });
    if (!joinsEarlier) regions[systems.push(system) - 1] = region;
  }
  const seams = joinCollinear(systems, regions, fineness);
  return {
    systems,
    slips: regions.map((region, at) => slipOf(region, systems[at], seams[at], fineness, true)),
  };
}
