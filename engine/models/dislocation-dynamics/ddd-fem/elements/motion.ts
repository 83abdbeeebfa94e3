/** One step of the lines. */
import { areaOf, type Region } from '../../../../numerics/polygons';
import { plus } from '../../../../numerics/vector3';
import { periodsOf } from '../body';
import { joinCollinear } from '../slip/collinear';
import { glided } from '../slip/glide';
import { areCoplanar, inCoordinatesOf, slipAlike } from '../slip/initial';
import { allArcs, polygonsOf, slipOf, type Slip } from '../slip/region';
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
  if (slips.flatMap(allArcs).some(({ kind }) => kind === 'limit'))
    return 'the slip has spread a whole period beyond the cell';
  const meets = (a: number, b: number, image: Region): boolean =>
    slipAlike(systems[a], systems[b]) && areaOf(booleans.intersection(polygonsOf(slips[a]), image)) > 0;
  for (const shift of periodsOf(body, 3).slice(1))
    for (const [a, own] of systems.entries())
      for (const [b, { plane }] of systems.entries()) {
        const image = { ...plane, origin: plus(plane.origin, shift) };
        if (
          areCoplanar(own.plane, image, 1e-3 * spacing) &&
          meets(a, b, inCoordinatesOf(own.plane, image, polygonsOf(slips[b])))
        )
          return 'the slip meets its own periodic image in the same plane';
      }
  return undefined;
}
