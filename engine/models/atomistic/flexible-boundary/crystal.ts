/** The lattice with its potential and defects: all that differs between the chain and the plane. */
import type { Heap } from '../../../compute/heap';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import type { Atoms, Cluster } from '../atoms';
import { bondsOf, centralSpring, springAtoms, type Bond } from '../bonds';
import { SHELLS, SiteSet, squaredLength, type Dimension, type Site } from '../lattice';
import { groundState, type Morse } from '../morse';
import { expandBond, morseAtoms } from '../morse-atoms';
import type { Parameters } from './schema';

export interface Crystal {
  dimension: Dimension;
  /** a₀ */
  spacing: number;
  /** k̄, of the harmonic lattice. */
  stiffness: number;
  /** How far an atom feels others, in lattice constants. */
  range: number;
  vacancies: SiteSet;
  substitutes: SiteSet;
  /** `heap` is one of the module `morse`. */
  atomsOf(cluster: Cluster, heap: Heap): Atoms;
}

type Lattice<Kind> = Extract<Parameters['lattice'], { kind: Kind }>;

function centralSprings(cluster: Cluster, range: number, stiffnessOf: (offset: Site) => number): Atoms {
  const bonds = bondsOf(cluster, range);
  const springs = bonds.map(({ offset }) => ({
    energy: 0,
    tension: [0, 0],
    stiffness: centralSpring(cluster.dimension, offset, stiffnessOf(offset)),
  }));
  return springAtoms(cluster, bonds, springs);
}

function chain({ first, ratio }: Lattice<'chain'>): Crystal {
  return {
    dimension: 1,
    spacing: 1,
    stiffness: first * (1 + 4 * ratio),
    range: 2,
    vacancies: new SiteSet(),
    substitutes: new SiteSet(),
    atomsOf: (cluster) =>
      centralSprings(cluster, 2, (offset) => (squaredLength(offset) === 1 ? first : first * ratio)),
  };
}

function scaled(morse: Morse, factors: Morse | undefined): Morse {
  if (!factors) return morse;
  const { depth, decay, distance } = factors;
  return { depth: morse.depth * depth, decay: morse.decay * decay, distance: morse.distance * distance };
}

function triangular(lattice: Lattice<'triangular'>, potential: Parameters['potential']): Crystal {
  const range = Math.sqrt(SHELLS[potential.shells - 1]);
  const steepness = potential.decay * potential.distance;
  if (steepness > 30)
    refuse(
      ['potential', 'decay'],
      `times the bond length must be at most 30, not ${formatNumber(steepness)}`,
    );
  const ground =
    groundState(potential, range) ??
    refuse(
      ['potential', 'decay'],
      `with a r₀ = ${formatNumber(steepness)} the far shells crush the lattice to under half of r₀; raise it or use fewer shells`,
    );
  const substitutes = new SiteSet(lattice.substitutes.map(({ site }) => site));
  return {
    dimension: 2,
    spacing: ground.spacing,
    stiffness: ground.stiffness,
    range,
    vacancies: new SiteSet(lattice.vacancies),
    substitutes,
    atomsOf(cluster, heap) {
      if (potential.atoms === 'harmonic') return centralSprings(cluster, 1, () => ground.stiffness);
      const factors = cluster.sites.sites.map((site) => lattice.substitutes[substitutes.indexOf(site)]);
      const potentialOf = ({ from, to }: Bond): Morse =>
        scaled(scaled(potential, factors[from]), factors[to]);
      const morse = { bonds: bondsOf(cluster, range), potentialOf, ground };
      if (potential.atoms === 'nonlinear') return morseAtoms(heap, cluster, morse);
      const springs = morse.bonds.map((bond) => expandBond(morse, bond));
      return springAtoms(cluster, morse.bonds, springs, ground.energy);
    },
  };
}

export function crystalOf({ lattice, potential }: Parameters): Crystal {
  return lattice.kind === 'chain' ? chain(lattice) : triangular(lattice, potential);
}
