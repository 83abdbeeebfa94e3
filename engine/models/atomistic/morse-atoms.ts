/** Atoms of a plane that are joined by Morse bonds. */
import type { Heap } from '../../compute/heap';
import type { Atoms, Cluster } from './atoms';
import { addBond, shareEnergies, type Bond, type Spring } from './bonds';
import { positionOf } from './lattice';
import * as layout from './layout';
import { morseSpring, type GroundState, type Morse } from './morse';

export interface MorseBonds {
  bonds: Bond[];
  potentialOf(bond: Bond): Morse;
  ground: GroundState;
}

/** A bond's expansion about the displacements `u`, or else about the undisplaced sites. */
export function expandBond({ potentialOf, ground }: MorseBonds, bond: Bond, u?: Float64Array): Spring {
  const [x, y] = positionOf(bond.offset);
  const [dx, dy] = u
    ? [u[2 * bond.to] - u[2 * bond.from], u[2 * bond.to + 1] - u[2 * bond.from + 1]]
    : [0, 0];
  return morseSpring(potentialOf(bond), ground.spacing * x + dx, ground.spacing * y + dy);
}

/** An odd count is filled up with a copy of the last bond that has no depth. */
function packBonds(
  heap: Heap,
  morse: MorseBonds,
  pairs: number,
): { records: Float64Array; ends: Uint32Array } {
  const { bonds, potentialOf, ground } = morse;
  const records = heap.float64(2 * pairs * layout.BOND_RECORD);
  const ends = new Uint32Array(4 * pairs);
  for (let index = 0; index < 2 * pairs; index++) {
    const bond = bonds[Math.min(index, bonds.length - 1)];
    const { depth, decay, distance } = potentialOf(bond);
    const [x, y] = positionOf(bond.offset);
    const first = 2 * layout.BOND_RECORD * (index >> 1) + (index & 1);
    records[first + 2 * layout.BOND_X] = ground.spacing * x;
    records[first + 2 * layout.BOND_Y] = ground.spacing * y;
    records[first + 2 * layout.BOND_DECAY] = decay;
    records[first + 2 * layout.BOND_DISTANCE] = distance;
    ends[2 * index] = bond.from;
    ends[2 * index + 1] = bond.to;
    if (index === bonds.length) continue;
    records[first + 2 * layout.BOND_DEPTH] = depth;
    records[first + 2 * layout.BOND_ENERGY] = expandBond(morse, bond).energy;
  }
  return { records, ends: heap.uint32(ends) };
}

/** For each free atom, the ends of bonds that it holds. */
function listEnds(heap: Heap, free: number, bonds: Bond[]): { starts: Uint32Array; members: Uint32Array } {
  const held = Array.from({ length: free }, (): number[] => []);
  bonds.forEach(({ from, to }, index) => {
    held[from].push(2 * index);
    if (to < free) held[to].push(2 * index + 1);
  });
  const starts = [0];
  held.forEach(({ length }, atom) => starts.push(starts[atom] + length));
  return { starts: heap.uint32(starts), members: heap.uint32(held.flat()) };
}

/** `heap` is one of the module `morse`. */
export function morseAtoms(heap: Heap, cluster: Cluster, morse: MorseBonds): Atoms {
  const { free, sites } = cluster;
  const { bonds, ground } = morse;
  const pairs = Math.ceil(bonds.length / 2);
  const { records, ends } = packBonds(heap, morse, pairs);
  const { starts, members } = listEnds(heap, free, bonds);
  const [displacements, pulls, sums] = [2 * sites.sites.length, 8 * pairs, 2 * free].map((size) =>
    heap.float64(size),
  );
  const energies = heap.float64(Math.ceil(pairs / layout.PAIRS_PER_CHUNK));
  const stretching = [records, ends, displacements, pulls, energies].map((array) => array.byteOffset);
  const gathering = [starts, members, pulls, sums].map((array) => array.byteOffset);
  return {
    linear: false,
    evaluate(u, gradient) {
      displacements.set(u);
      heap.run('stretchBonds', energies.length, pairs, ...stretching);
      heap.run('gatherPulls', Math.ceil(free / layout.ATOMS_PER_CHUNK), free, ...gathering);
      gradient.set(sums);
      return energies.reduce((sum, part) => sum + part, 0);
    },
    siteEnergies: (u) =>
      shareEnergies(free, bonds, (at) => expandBond(morse, bonds[at], u).energy, ground.energy),
    hessian: (u, add) =>
      bonds.forEach((bond) => addBond(cluster, bond, expandBond(morse, bond, u).stiffness, add)),
  };
}
