/** A case with its crystal and loads worked out, and the refusals that the schema cannot make. */
import { refuse, type Issue } from '../../../errors';
import { formatNumber } from '../../../format';
import { parseFormula } from '../../../numerics/formula';
import { continuumGreen, type Forces } from '../green-function';
import {
  isWithin,
  neighbourOffsets,
  offsetBetween,
  positionOf,
  shifted,
  SiteSet,
  squaredLength,
  type Site,
} from '../lattice';
import { crystalOf, type Crystal } from './crystal';
import type { Method, Parameters } from './schema';

export interface Setup extends Parameters {
  crystal: Crystal;
  /** Infinite for an infinite crystal. */
  outerRadius: number;
  /** f_ext */
  forces: Forces;
  /** The methods that run after the chosen one. */
  otherMethods: Method[];
}

const SINCLAIR_METHODS: Method[] = ['sinc', 'static-relaxation', 'dynamic-frozen', 'dynamic-updated'];
/** Over k̄ a₀. Rounding in the forces leaves little room below it. */
const LEAST_TOLERANCE = 1e-12;

/** The external forces on some sites. */
export function forcesOn({ crystal: { dimension }, forces }: Setup, sites: Site[]): Float64Array {
  const places = new SiteSet(sites);
  const values = new Float64Array(dimension * sites.length);
  forces.sites.forEach((site, index) => {
    const at = places.indexOf(site);
    if (at >= 0)
      for (let c = 0; c < dimension; c++) values[dimension * at + c] += forces.values[dimension * index + c];
  });
  return values;
}

/** The part of the outer displacement that is a uniform strain. */
export function uniformDisplacement({ crystal, loading: { remote } }: Setup, sites: Site[]): Float64Array {
  if (remote.kind !== 'strain') return new Float64Array(crystal.dimension * sites.length);
  return Float64Array.from(
    sites.flatMap((site) => {
      const [x, y] = positionOf(site).map((part) => crystal.spacing * part);
      return [remote.xx * x + remote.xy * y, remote.yx * x + remote.yy * y].slice(0, crystal.dimension);
    }),
  );
}

/** ū, at sites that carry no force. */
export function outerDisplacement(setup: Setup, sites: Site[]): Float64Array {
  const { crystal, forces, loading } = setup;
  const { dimension, spacing, stiffness } = crystal;
  const { remote } = loading;
  const u = uniformDisplacement(setup, sites);
  const anchor = setup.outerRadius < Infinity ? setup.outerRadius : 1;
  if (remote.kind === 'formula')
    (['x', 'y'] as const).slice(0, dimension).forEach((axis, c) => {
      const formula = parseFormula(remote[axis], ['x', 'y'], ['loading', 'remote', axis]);
      sites.forEach((site, at) => (u[dimension * at + c] = spacing * formula.at(...positionOf(site))));
    });
  if (remote.kind === 'continuum-green')
    sites.forEach((site, at) =>
      forces.sites.forEach((source, index) =>
        continuumGreen(dimension, stiffness, offsetBetween(source, site), anchor).forEach((entry, place) => {
          const [row, column] = [Math.floor(place / dimension), place % dimension];
          u[dimension * at + row] += entry * forces.values[dimension * index + column];
        }),
      ),
    );
  return u;
}

const named = ([m, n]: Site): string => `(${m}, ${n})`;

/** The least radius that holds all these sites, rounded up. */
function radiusFor(sites: Site[]): number {
  return Math.ceil(100 * Math.sqrt(Math.max(0, ...sites.map(squaredLength)))) / 100;
}

/** Returns the sites that a disc of atoms must hold. */
function admitDefects({ lattice, domain, crystal, potential }: Setup): Site[] {
  if (lattice.kind === 'chain') return [];
  const taken = new SiteSet();
  const needed: Site[] = [];
  const admit = (site: Site, path: Issue['path']): void => {
    if (taken.has(site)) refuse(path, `site ${named(site)} already has a defect`);
    taken.add(site);
    const neighbours = neighbourOffsets(2, 1).map((offset) => shifted(site, offset));
    if (!neighbours.every((next) => isWithin(next, domain.atomisticRadius)))
      refuse(
        path,
        `site ${named(site)} touches the continuum, which is a perfect lattice; the atomistic radius must be at least ${radiusFor(neighbours)}`,
      );
    needed.push(...neighbours);
  };
  lattice.vacancies.forEach((site, at) => admit(site, ['lattice', 'vacancies', at]));
  lattice.substitutes.forEach(({ site }, at) => admit(site, ['lattice', 'substitutes', at, 'site']));
  if (potential.atoms === 'harmonic' && lattice.substitutes.length > 0)
    refuse(
      ['potential', 'atoms'],
      'the continuum’s springs are all alike, so they cannot model a substituted atom',
    );
  for (const end of ['from', 'to'] as const) {
    const [site, path] = [lattice.gauge[end], ['lattice', 'gauge', end]];
    if (crystal.vacancies.has(site)) refuse(path, `the atom at ${named(site)} is removed; choose another`);
    if (!isWithin(site, domain.atomisticRadius))
      refuse(
        path,
        `site ${named(site)} is not an atom; the atomistic radius must be at least ${radiusFor([site])}`,
      );
    needed.push(site);
  }
  return needed;
}

function admitLoads({ loading: { forces, remote }, crystal, outerRadius }: Setup): void {
  const chain = crystal.dimension === 1;
  forces.forEach(({ site, force }, at) => {
    const path = ['loading', 'forces', at];
    if (chain && site[1] !== 0) refuse([...path, 'site'], 'the chain has only the sites with n = 0');
    if (chain && force[1] !== 0) refuse([...path, 'force'], 'the chain moves only along x, so y must be 0');
    if (crystal.vacancies.has(site)) refuse([...path, 'site'], `the atom at ${named(site)} is removed`);
    if (!isWithin(site, outerRadius))
      refuse([...path, 'site'], `site ${named(site)} lies outside the crystal`);
  });
  if (chain && remote.kind === 'strain')
    for (const key of ['xy', 'yx', 'yy'] as const)
      if (remote[key] !== 0)
        refuse(['loading', 'remote', key], 'must be 0, as the chain lies and moves along x');
  if (remote.kind === 'formula' && outerRadius === Infinity)
    refuse(['loading', 'remote', 'kind'], 'a formula needs a bounded crystal, on whose boundary it holds');
}

function admitSolver({ solver, comparison, crystal, domain, outerRadius }: Setup): void {
  const least = Math.ceil(100 * (domain.atomisticRadius + Math.max(2, crystal.range))) / 100;
  if (outerRadius < least)
    refuse(
      ['domain', 'outer', 'radius'],
      `must be at least ${least}, to hold every site that the atoms feel`,
    );
  if (outerRadius === Infinity && (solver.method === 'schwarz' || comparison.schwarz))
    refuse(
      comparison.schwarz ? ['comparison', 'schwarz'] : ['solver', 'method'],
      'alternating Schwarz needs a bounded crystal: its rate tends to 1 as the outer radius grows',
    );
  const floor = 10 ** Math.ceil(Math.log10(LEAST_TOLERANCE * crystal.stiffness * crystal.spacing));
  if (solver.tolerance < 0.999 * floor)
    refuse(
      ['solver', 'tolerance'],
      `must be at least ${formatNumber(floor)}, or it is lost in the rounding of the forces`,
    );
}

export function setupOf(parameters: Parameters): Setup {
  const { domain, loading, comparison, solver } = parameters;
  const crystal = crystalOf(parameters);
  const compared: Method[] = [...(comparison.variants ? SINCLAIR_METHODS : [])];
  if (comparison.schwarz) compared.push('schwarz');
  const setup = {
    ...parameters,
    crystal,
    outerRadius: domain.outer.kind === 'bounded' ? domain.outer.radius : Infinity,
    forces: {
      sites: loading.forces.map(({ site }) => site),
      values: Float64Array.from(loading.forces.flatMap(({ force }) => force.slice(0, crystal.dimension))),
    },
    otherMethods: compared.filter((method) => method !== solver.method),
  };
  const needed = [...admitDefects(setup), ...setup.forces.sites];
  admitLoads(setup);
  admitSolver(setup);
  comparison.clampedRadii.forEach((radius, at) => {
    if (!needed.every((site) => isWithin(site, radius)))
      refuse(
        ['comparison', 'clampedRadii', at],
        `must be at least ${radiusFor(needed)}, to hold the defects, the point forces and both ends of the gap`,
      );
  });
  return setup;
}
