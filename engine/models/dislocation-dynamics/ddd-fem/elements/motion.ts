/** One step of the lines. */
import type { Vector3 } from '../../../../declaration/outputs';
import { areaOf } from '../../../../numerics/polygons';
import { plus } from '../../../../numerics/vector3';
import { periodsOf } from '../body';
import { joinCollinear } from '../slip/collinear';
import { glided } from '../slip/glide';
import { areCoplanar, inCoordinatesOf } from '../slip/initial';
import { allArcs, polygonsOf, slipOf, type Slip } from '../slip/region';
import { isPeriodOf } from '../slip/tile';
import { stepOf, type LoadedArc } from './mobility';
import type { Problem } from './problem';

export function advanced(
  problem: Problem,
  slips: Slip[],
  arcs: LoadedArc[],
  longest: number,
): { slips: Slip[]; duration: number } {
  const { systems } = problem;
  const { duration, advances } = stepOf(problem, arcs, longest);
  const regions = slips.map((slip, region) =>
    glided(
      slip,
      systems[region],
      advances.filter((_, at) => arcs[at].region === region),
      problem,
    ),
  );
  const seams = joinCollinear(systems, regions, problem);
  return {
    duration,
    slips: regions.map((polygons, region) => slipOf(polygons, systems[region], seams[region], problem)),
  };
}

/** Why a periodic body cannot hold this slip, if it cannot. */
export function periodicObstacle(
  { body, systems, spacing, booleans }: Problem,
  slips: Slip[],
): string | undefined {
  for (const [region, slip] of slips.entries()) {
    const { plane, domain } = systems[region];
    const kinds = allArcs(slip).map(({ kind }) => kind);
    if (kinds.includes('limit')) return 'the slip has spread a whole period beyond the cell';
    if (kinds.includes('wrap') && kinds.includes('joined'))
      return 'loops that have joined across planes have spread over a whole period';
    const overlapsImage = (shift: Vector3): boolean => {
      const image = { ...plane, origin: plus(plane.origin, shift) };
      if (!areCoplanar(plane, image, 1e-3 * spacing) || isPeriodOf(domain.lattice, plane, shift))
        return false;
      return (
        areaOf(booleans.intersection(polygonsOf(slip), inCoordinatesOf(plane, image, polygonsOf(slip)))) > 0
      );
    };
    if (periodsOf(body, 3).slice(1).some(overlapsImage))
      return 'the slip meets its own image from two or more cells away';
  }
  return undefined;
}
