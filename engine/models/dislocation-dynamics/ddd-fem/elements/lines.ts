/** The lines of a state, and what is measured on its regions. */
import { areaOf, contains, signedArea } from '../../../../numerics/polygons';
import { lengthOf } from '../../../../numerics/vector3';
import type { NodeKind } from '../../ddd-core/network';
import type { Front } from '../fronts';
import { isLine, type EdgeKind } from '../slip/domain';
import { lengthOfLine } from '../slip/polyline';
import { allArcs, polygonsOf, type Slip } from '../slip/region';
import { unfolded } from '../slip/tile';
import type { Analysis } from './analysis';
import type { LoadedArc } from './mobility';
import type { Problem } from './problem';

/** Mobile and pinned arcs. `loaded` holds the mobile ones in their order, once they have forces. */
export function frontsOf({ systems }: Problem, slips: Slip[], loaded: LoadedArc[] = []): Front[] {
  let next = 0;
  return slips.flatMap((slip, region) =>
    allArcs(slip)
      .filter(({ kind }) => isLine(kind))
      .map(({ points, closed, kind }): Front => {
        const { plane, burgers } = systems[region];
        if (kind === 'mobile')
          return { region, plane, burgers, points, closed, forces: loaded[next++]?.forces };
        return { region, plane, burgers, points, closed, kinds: points.map((): NodeKind => 'pinned') };
      }),
  );
}

export const lengthOfKind = (slips: Slip[], wanted: EdgeKind): number =>
  slips.flatMap(allArcs).reduce((sum, arc) => sum + (arc.kind === wanted ? lengthOfLine(arc) : 0), 0);

export const slippedArea = (slips: Slip[]): number => areaOf(slips.flatMap(polygonsOf));

/** Closed lines that have slip outside them and a precipitate inside. */
export function orowanLoops({ systems, booleans }: Problem, slips: Slip[], region: number): number {
  const { lattice, obstacles } = systems[region].domain;
  // Growing the slip a little seals the joints between its tiles.
  const holes = booleans
    .offset(unfolded(lattice, polygonsOf(slips[region])), 4 * booleans.resolution)
    .filter((polygon) => signedArea(polygon) < 0);
  return holes.filter((hole) => obstacles.some((middle) => contains([hole], middle))).length;
}

/** The largest jump that the mesh has on a free surface. */
export function stepHeight(
  { systems, cell }: Problem,
  { cuts, shares, faces, mesh }: Analysis,
  region: number,
): number {
  const isFree = (node: number): boolean =>
    cell.seamsOf([mesh.nodes[3 * node], mesh.nodes[3 * node + 1], mesh.nodes[3 * node + 2]]).length === 0;
  let largest = 0;
  cuts.cuts.forEach((cut, at) => {
    if (cut.region !== region) return;
    for (const { nodes } of faces.open)
      for (const node of nodes)
        if ((shares[at].get(node) ?? 0) > largest && isFree(node)) largest = shares[at].get(node) as number;
  });
  return largest * lengthOf(systems[region].burgers);
}

/** The rows of the table `regions`. */
export function regionRows(problem: Problem, analysis: Analysis): number[][] {
  const { slips } = analysis.cuts;
  return slips.map((slip, region) => [
    region + 1,
    slippedArea([slip]),
    ...(['mobile', 'pinned', 'joined', 'surface', 'void'] as const).map((kind) => lengthOfKind([slip], kind)),
    stepHeight(problem, analysis, region),
    orowanLoops(problem, slips, region),
  ]);
}
