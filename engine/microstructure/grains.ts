/** Grains as connected regions, and their numbering. */
import { DEGREE } from '../crystal/orientation';
import { misorientationCosine, symmetryOperators } from '../crystal/symmetry';
import type { Vector3 } from '../declaration/outputs';
import type { Phase } from './microstructure';

export interface Grains {
  /** Per voxel: a number from 0, or −1. */
  grain: Int32Array;
  grainCount: number;
}

export interface Lattice {
  size: Vector3;
  /** On a hexagonal grid, the parity of the rows that lie half a step to the right. */
  shifted?: number;
}

/** Visits each pair of nearest neighbours once: 4 to a point in a square grid, 6 in a hexagonal or cubic one. */
export function forEachNeighbourPair(
  { size: [nx, ny, nz], shifted }: Lattice,
  visit: (a: number, b: number) => void,
): void {
  for (let z = 0, site = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      const lean = y % 2 === shifted ? 1 : -1;
      for (let x = 0; x < nx; x++, site++) {
        if (x > 0) visit(site - 1, site);
        if (y > 0) visit(site - nx, site);
        if (y > 0 && shifted !== undefined && x + lean >= 0 && x + lean < nx) visit(site - nx + lean, site);
        if (z > 0) visit(site - nx * ny, site);
      }
    }
  }
}

/** Regions of neighbours that share a phase and satisfy `join`, by union–find. Edges do not wrap around. */
export function connectedRegions(
  lattice: Lattice,
  phase: Int8Array,
  join: (a: number, b: number) => boolean = () => true,
): Grains {
  const parent = new Int32Array(phase.length).map((_, site) => site);
  const rootOf = (start: number): number => {
    let site = start;
    while (parent[site] !== site) site = parent[site] = parent[parent[site]];
    return site;
  };
  forEachNeighbourPair(lattice, (a, b) => {
    if (phase[a] < 0 || phase[a] !== phase[b]) return;
    const first = rootOf(a);
    const second = rootOf(b);
    if (first !== second && join(a, b)) parent[Math.max(first, second)] = Math.min(first, second);
  });
  // A parent comes before its child, so it has become a grain number by the time the child is reached.
  let grainCount = 0;
  for (let site = 0; site < parent.length; site++)
    parent[site] = phase[site] < 0 ? -1 : parent[site] === site ? grainCount++ : parent[parent[site]];
  return { grain: parent, grainCount };
}

interface OrientedSites {
  phases: Phase[];
  phase: Int8Array;
  orientations: Float64Array;
  orientationIndex?: Int32Array;
}

/** Joins neighbours whose misorientation under the crystal's symmetry is below the threshold. */
export function reconstructGrains(lattice: Lattice, sites: OrientedSites, thresholdDegrees: number): Grains {
  const { phases, phase, orientations, orientationIndex: index } = sites;
  const operators = phases.map(({ symmetry }) => symmetryOperators(symmetry));
  const limit = Math.cos((thresholdDegrees * DEGREE) / 2);
  return connectedRegions(
    lattice,
    phase,
    (a, b) =>
      misorientationCosine(
        orientations,
        index ? index[a] : a,
        index ? index[b] : b,
        operators[phase[a]],
        limit,
      ) > limit,
  );
}

/** Numbers the ids that occur from 0, in ascending order. Negative ids become −1. */
export function renumber(ids: Int32Array): Grains {
  const sorted = ids.filter((id, site) => id >= 0 && id !== ids[site - 1]).sort();
  const distinct = sorted.filter((id, at) => id !== sorted[at - 1]);
  let [lastId, lastNumber] = [-1, -1];
  const grain = ids.map((id) => {
    if (id < 0) return -1;
    if (id === lastId) return lastNumber;
    let low = 0;
    for (let high = distinct.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (distinct[middle] < id) low = middle + 1;
      else high = middle;
    }
    lastId = id;
    return (lastNumber = low);
  });
  return { grain, grainCount: distinct.length };
}
