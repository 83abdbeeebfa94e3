/** Pairs of sites, listed once in the reference lattice, and atoms that are joined by linear springs. */
import type { Atoms, Cluster } from './atoms';
import { neighbourOffsets, positionOf, shifted, type Site } from './lattice';

/** `from` is a free atom, and comes before `to`. */
export interface Bond {
  from: number;
  to: number;
  offset: Site;
}

export function bondsOf({ dimension, sites, free }: Cluster, range: number): Bond[] {
  const offsets = neighbourOffsets(dimension, range);
  const bonds: Bond[] = [];
  for (let from = 0; from < free; from++)
    for (const offset of offsets) {
      const to = sites.indexOf(shifted(sites.sites[from], offset));
      if (to > from) bonds.push({ from, to, offset });
    }
  return bonds;
}

/** The stiffness of a central spring along an offset, by rows. */
export function centralSpring(dimension: number, offset: Site, stiffness: number): number[] {
  if (dimension === 1) return [stiffness];
  const [x, y] = positionOf(offset);
  return [x * x, x * y, x * y, y * y].map((part) => (stiffness * part) / (x * x + y * y));
}

/** Passes on what one bond's stiffness adds to the Hessian. */
export function addBond(
  { dimension, free }: Cluster,
  { from, to }: Bond,
  stiffness: number[],
  add: (row: number, column: number, value: number) => void,
): void {
  for (let i = 0; i < dimension; i++)
    for (let j = 0; j < dimension; j++) {
      const value = stiffness[dimension * i + j];
      add(dimension * from + i, dimension * from + j, value);
      add(dimension * from + i, dimension * to + j, -value);
      if (to >= free) continue;
      add(dimension * to + i, dimension * to + j, value);
      add(dimension * to + i, dimension * from + j, -value);
    }
}

/** Gives each free atom half the energy of its bonds, less the energy `perfect`. */
export function shareEnergies(
  free: number,
  bonds: Bond[],
  energyOf: (bond: number) => number,
  perfect: number,
): Float64Array {
  const energies = new Float64Array(free).fill(-perfect);
  bonds.forEach(({ from, to }, bond) => {
    const half = energyOf(bond) / 2;
    energies[from] += half;
    if (to < free) energies[to] += half;
  });
  return energies;
}

/** A bond's energy to second order in Δ = u(to) − u(from): energy + tension · Δ + ½ Δ · stiffness Δ. */
export interface Spring {
  energy: number;
  tension: number[];
  stiffness: number[];
}

export function springAtoms(cluster: Cluster, bonds: Bond[], springs: Spring[], perfect = 0): Atoms {
  const { dimension, free } = cluster;
  /** The work done on a bond. Its force is added to `gradient`. */
  const stretch = (bond: number, u: Float64Array, gradient?: Float64Array): number => {
    const [from, to] = [dimension * bonds[bond].from, dimension * bonds[bond].to];
    const { tension, stiffness } = springs[bond];
    let work = 0;
    for (let i = 0; i < dimension; i++) {
      let force = tension[i];
      for (let j = 0; j < dimension; j++) force += stiffness[dimension * i + j] * (u[to + j] - u[from + j]);
      work += ((tension[i] + force) * (u[to + i] - u[from + i])) / 2;
      if (!gradient) continue;
      gradient[from + i] -= force;
      if (to < dimension * free) gradient[to + i] += force;
    }
    return work;
  };
  return {
    linear: true,
    evaluate(u, gradient) {
      gradient.fill(0);
      let energy = 0;
      for (let bond = 0; bond < bonds.length; bond++) energy += stretch(bond, u, gradient);
      return energy;
    },
    siteEnergies: (u) =>
      shareEnergies(free, bonds, (bond) => springs[bond].energy + stretch(bond, u), perfect),
    hessian: (_, add) => bonds.forEach((bond, at) => addBond(cluster, bond, springs[at].stiffness, add)),
  };
}
