/** Asks the mesher for this body with these cuts. */
import type { Vector3 } from '../../../../declaration/outputs';
import { centroidOf } from '../../../../fem/meshing/conform';
import type { Curve } from '../../../../fem/meshing/curves';
import type { MeshRequest } from '../../../../fem/meshing/mesher';
import { OUTSIDE } from '../../../../fem/meshing/tetrahedra';
import { seededRandom } from '../../../../numerics/random';
import { SegmentTree } from '../../../../numerics/segment-tree';
import { matrixAt, type Body } from '../body';
import { toSpace } from '../loops';
import { moved } from '../slip/polyline';
import type { Cuts } from './cuts';
import type { Problem } from './problem';

/** What one heap can hold with room to spare. */
export const MOST_NODES = 400_000;

/** Of the tetrahedra far from all features. */
export function largestSize({ body: { size, grains }, grading }: Problem): number {
  const grain = Math.cbrt((size[0] * size[1] * size[2]) / Math.max(grains.length, 1));
  return grading * Math.min(Math.max(...size) / 4, Math.min(...size) / 2, grain / 2);
}

/** On a curved surface, elements span this fraction of the angle of the web's sectors. */
const ON_CURVES = 0.55;

/** Along a profile the elements are this fraction of their usual size, because stress converges more slowly than force. */
const ON_PROFILES = 0.15;

function sizeFunction(problem: Problem, { lines }: Cuts): MeshRequest['sizeAt'] {
  const { body, grading, coreWidth } = problem;
  const curved = [
    ...body.inclusions.map(({ surface, semiAxes }) => ({ surface, radius: Math.min(...semiAxes) })),
    ...(body.pillar ? [{ surface: body.pillar, radius: body.size[0] / 2 }] : []),
  ];
  const farthest = largestSize(problem) / grading;
  const profiles = new SegmentTree(problem.parameters.output.profiles.map(({ from, to }) => [from, to]));
  return (point) => {
    let scale = farthest;
    for (const { surface, radius } of curved)
      scale = Math.min(scale, ON_CURVES * radius + 0.6 * Math.abs(surface.level(point)));
    if (scale <= coreWidth) return grading * scale;
    scale = lines.nearest(point, scale).distance;
    const fine = ON_PROFILES * scale;
    return grading * Math.max(coreWidth, fine + 0.7 * profiles.nearest(point, (scale - fine) / 0.7).distance);
  };
}

function labelOf(body: Body, corners: Vector3[], tolerance: number): number {
  const { pillar, inclusions } = body;
  if (pillar && corners.some((corner) => pillar.level(corner) > tolerance)) return OUTSIDE;
  const inclusion = inclusions.find(({ surface }) =>
    corners.every((corner) => surface.level(corner) <= tolerance),
  );
  return inclusion ? Math.max(inclusion.material, OUTSIDE) : matrixAt(body, centroidOf(corners));
}

/** The points are shaken a little, the same in every image, so that those of symmetric lines do not share circles. */
function curvesOf({ spacing }: Problem, { arcs, cuts }: Cuts, random: () => number): Curve[] {
  return arcs.flatMap((own, region) =>
    own
      .filter(({ kind }) => kind === 'mobile')
      .flatMap(({ points, closed }) => {
        const shaken = points.map((point, at) =>
          closed || (at > 0 && at < points.length - 1)
            ? moved(point, [random() - 0.5, random() - 0.5], 2e-4 * spacing)
            : point,
        );
        return cuts
          .filter((cut) => cut.region === region)
          .flatMap(({ planes, surface }) =>
            planes.map((plane) => ({
              plane: surface,
              closed,
              points: shaken.map((point) => toSpace(plane, point)),
            })),
          );
      }),
  );
}

export function meshRequest(problem: Problem, cuts: Cuts, seed: number): MeshRequest {
  const { cell, body, interfaces, web, settings } = problem;
  return {
    cell,
    surfaces: [...cuts.cuts.map(({ surface }) => surface), ...interfaces],
    curves: curvesOf(problem, cuts, seededRandom(seed)),
    web: settings.web ? web : undefined,
    sizeAt: sizeFunction(problem, cuts),
    labelOf: (corners) => labelOf(body, corners, cell.tolerance),
    mostPoints: MOST_NODES,
    seed,
  };
}
