/** A state as layers and rows. */
import { boxDomain, type LayerData } from '../../../declaration/layers';
import type { Domain } from '../../../declaration/outputs';
import { disc, positionOf, SiteSet, type Site } from '../lattice';
import type { Coupling } from './coupling';
import type { Crystal } from './crystal';
import { unitsOf } from './outputs';
import type { Regions } from './regions';
import type { Setup } from './setup';

/** x, y and z for each site. */
function inSpace({ dimension }: Crystal, values: Float64Array): Float64Array {
  return new Float64Array((3 * values.length) / dimension).map((_, at) =>
    at % 3 < dimension ? values[dimension * Math.floor(at / 3) + (at % 3)] : 0,
  );
}

function placed(crystal: Crystal, sites: Site[], u?: Float64Array): Float64Array {
  const reference = Float64Array.from(sites.flatMap((site) => [...positionOf(site), 0]));
  const shift = u && inSpace(crystal, u);
  return reference.map((value, at) => crystal.spacing * value + (shift?.[at] ?? 0));
}

const farRadius = ({ output, outerRadius }: Setup): number => Math.min(output.farFieldRadius, outerRadius);

export function domainOf(setup: Setup): Domain {
  const { crystal, domain, forces } = setup;
  const loaded = forces.sites.map((site) => Math.hypot(...positionOf(site)));
  const radius = Math.max(domain.atomisticRadius + Math.max(2, crystal.range), farRadius(setup), ...loaded);
  const [x, y] = [radius + 1, crystal.dimension === 1 ? 2 : radius + 1].map((half) => crystal.spacing * half);
  return boxDomain([-x, -y], [x, y], unitsOf(setup).length);
}

/** The undisplaced atoms and pad, by region. */
export function regionLayer(
  { crystal }: Setup,
  { cluster, atoms, ring }: Regions,
): Required<Omit<LayerData, 'cells'>> {
  const { sites } = cluster.sites;
  const regionOf = (site: Site, at: number): number => {
    if (at < atoms.length) return crystal.substitutes.has(site) ? 1 : 0;
    return at < atoms.length + ring.length ? 2 : 3;
  };
  return { points: placed(crystal, sites), fields: { region: Int32Array.from(sites.map(regionOf)) } };
}

/** The unbalanced force is the atomistic one on atoms and f_inh on the ring. The rest of the pad has none. */
export function atomLayer(coupling: Coupling, u: Float64Array): LayerData {
  const { setup, problem, regions } = coupling;
  const { dimension, sites } = regions.cluster;
  const unbalanced = new Float64Array(u.length).fill(NaN);
  problem.energy(u, unbalanced.subarray(0, problem.size));
  unbalanced.set(coupling.inhomogeneousForce(u), problem.size);
  const energy = new Float32Array(sites.sites.length).fill(NaN);
  energy.set(problem.atoms.siteEnergies(u));
  return {
    points: placed(setup.crystal, sites.sites, u),
    fields: {
      ...regionLayer(setup, regions).fields,
      force: energy.map((_, at) => Math.hypot(...unbalanced.subarray(dimension * at, dimension * (at + 1)))),
      displacement: Float32Array.from(inSpace(setup.crystal, u)),
      energy,
    },
  };
}

/** The continuum beyond the pad. */
export function farFieldLayer(
  { setup, regions }: Coupling,
  displace: (sites: Site[]) => Float64Array,
): LayerData {
  const { crystal } = setup;
  const drawn = new SiteSet([...regions.cluster.sites.sites, ...crystal.vacancies.sites]);
  const sites = disc(crystal.dimension, farRadius(setup)).filter((site) => !drawn.has(site));
  const u = displace(sites);
  return {
    points: placed(crystal, sites, u),
    fields: { displacement: Float32Array.from(inSpace(crystal, u)) },
  };
}

export function loadLayer({ crystal, forces }: Setup): LayerData {
  return {
    points: placed(crystal, forces.sites),
    fields: { load: Float32Array.from(inSpace(crystal, forces.values)) },
  };
}

export function positionRows(
  { setup: { crystal }, problem, regions }: Coupling,
  u: Float64Array,
): number[][] {
  const [points, shifts] = [placed(crystal, regions.atoms, u), inSpace(crystal, u)];
  const energies = problem.atoms.siteEnergies(u);
  return regions.atoms.map((site, at) => [
    ...site,
    ...points.subarray(3 * at, 3 * at + 2),
    ...shifts.subarray(3 * at, 3 * at + 2),
    energies[at],
  ]);
}
