/** How the continuum answers forces on the ring i+, with the outer boundary held. */
import { LuDecomposition, Matrix } from 'ml-matrix';
import type { Forces } from '../green-function';
import { joined, solveAll, unitVectors, type Continuum, type LinearMap } from './continuum';
import type { Regions } from './regions';

export interface Response {
  /** Γ: the pad's displacements under a unit force on each component of the ring. */
  columns: Float64Array[];
  /** Γ f */
  apply: LinearMap;
  /** The whole field. */
  fieldOf(forces: Float64Array): Forces;
}

function responseOf(
  { green }: Continuum,
  { cluster, ring, pad }: Regions,
  solve: (loads: Forces[]) => Forces[],
): Response {
  const onRing = (values: Float64Array): Forces => ({ sites: ring, values });
  const columns = solve(unitVectors(cluster.dimension * ring.length).map(onRing)).map((field) =>
    green.displace(field, pad),
  );
  return {
    columns,
    apply(forces) {
      const u = new Float64Array(columns[0].length);
      columns.forEach((column, index) => {
        for (let at = 0; at < u.length; at++) u[at] += forces[index] * column[at];
      });
      return u;
    },
    fieldOf: (forces) => solve([onRing(forces)])[0],
  };
}

/** Sinclair's method: the harmonic lattice also fills the atomistic region, and so moves with the continuum. */
export function sinclairResponse(continuum: Continuum, regions: Regions): Response {
  return responseOf(continuum, regions, (loads) => continuum.solve(loads));
}

/** Alternating Schwarz without overlap: the continuum alone moves, while reactions on the rim i hold the atoms. */
export function schwarzResponse(continuum: Continuum, regions: Regions): Response {
  const { rim, cluster } = regions;
  const onRim = (values: Float64Array): Forces => ({ sites: rim, values });
  const rimUnder = (loads: Forces[]): Float64Array[] =>
    continuum.solve(loads).map((field) => continuum.green.displace(field, rim));
  const compliance = new LuDecomposition(
    new Matrix(rimUnder(unitVectors(cluster.dimension * rim.length).map(onRim))).transpose(),
  );
  return responseOf(continuum, regions, (loads) => {
    const reactions = solveAll(compliance, rimUnder(loads));
    return continuum.solve(
      loads.map((load, at) => joined(load, onRim(reactions[at].map((force) => -force)))),
    );
  });
}
