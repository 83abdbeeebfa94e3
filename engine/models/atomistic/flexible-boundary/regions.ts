/** The sets of sites into which the coupled problem is split. */
import type { Cluster } from '../atoms';
import {
  disc,
  isWithin,
  layerAround,
  neighbourOffsets,
  SiteSet,
  type Dimension,
  type Site,
} from '../lattice';
import type { Crystal } from './crystal';

export interface Regions {
  /** The atoms a, then the pad p. */
  cluster: Cluster;
  atoms: Site[];
  /** p: the continuum within the cut-off of an atom, and always its first two layers, which f_inh needs. */
  pad: Site[];
  /** i+: the continuum's nearest neighbours of atoms. They come first in the pad. */
  ring: Site[];
  /** i: the atoms' nearest neighbours of the continuum. */
  rim: Site[];
}

export function regionsOf({ dimension, range, vacancies }: Crystal, radius: number): Regions {
  const inside = (site: Site): boolean => isWithin(site, radius);
  const nearest = neighbourOffsets(dimension, 1);
  const atoms = disc(dimension, radius).filter((site) => !vacancies.has(site));
  const ring = layerAround(atoms, nearest, inside);
  const felt = layerAround(atoms, neighbourOffsets(dimension, Math.max(2, range)), inside);
  const sites = new SiteSet([...atoms, ...ring, ...felt]);
  return {
    cluster: { dimension, sites, free: atoms.length },
    atoms,
    pad: sites.sites.slice(atoms.length),
    ring,
    rim: layerAround(ring, nearest, (site) => !inside(site)),
  };
}

/** o and o−: the first two layers of sites beyond the outer radius. */
export function outerLayers(dimension: Dimension, radius: number): [Site[], Site[]] {
  const nearest = neighbourOffsets(dimension, 1);
  const edge = disc(dimension, radius).filter((site) => !isWithin(site, radius - 1));
  const boundary = new SiteSet(layerAround(edge, nearest, (site) => isWithin(site, radius)));
  return [
    boundary.sites,
    layerAround(boundary.sites, nearest, (site) => isWithin(site, radius) || boundary.has(site)),
  ];
}
