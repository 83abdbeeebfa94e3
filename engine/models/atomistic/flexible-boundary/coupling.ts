/** The force-based coupled problem (25): atoms and continuum, and what every method shares. */
import type { Heap } from '../../../compute/heap';
import { once } from '../../../declaration/check';
import type { Forces } from '../green-function';
import { isWithin, SiteSet, squaredLength, type Site } from '../lattice';
import { AtomisticProblem } from './atomistic-problem';
import { Continuum, harmonicBlock, minus, type LinearMap } from './continuum';
import type { Regions } from './regions';
import { linearise, type Linearisation } from './relaxation';
import { schwarzResponse, sinclairResponse, type Response } from './response';
import type { Method } from './schema';
import { forcesOn, outerDisplacement, uniformDisplacement, type Setup } from './setup';

export class Coupling {
  readonly problem: AtomisticProblem;
  readonly regions: Regions;
  private readonly continuum: Continuum;
  private readonly ringForce: LinearMap;
  private readonly ringLoads: Float64Array;
  /** The harmonic solution for ū and the loads that the initial guess takes care of. */
  private readonly background: Forces;
  private readonly sinclair = once(() => sinclairResponse(this.continuum, this.regions));
  private readonly schwarz = once(() => schwarzResponse(this.continuum, this.regions));

  constructor(
    readonly setup: Setup,
    heap: Heap,
    pausePoint: () => Promise<void>,
  ) {
    const { crystal, domain, outerRadius, output, forces } = setup;
    this.problem = new AtomisticProblem(setup, domain.atomisticRadius, heap, pausePoint);
    this.regions = this.problem.regions;
    const { pad, ring, cluster } = this.regions;
    const extent = Math.sqrt(Math.max(...[...pad, ...forces.sites].map(squaredLength)));
    this.continuum = new Continuum(crystal, outerRadius, Math.max(extent, output.farFieldRadius));
    this.ringForce = harmonicBlock(crystal, ring, cluster.sites);
    this.ringLoads = forcesOn(setup, ring);
    const prescribed = outerDisplacement(setup, this.continuum.boundary);
    [this.background] = this.continuum.solve([this.backgroundLoads()], prescribed);
  }

  /** From a zero start, the loads on atoms and on the ring reach the continuum through f_inh instead. */
  private backgroundLoads(): Forces {
    const { solver, forces, domain } = this.setup;
    if (solver.start === 'harmonic') return forces;
    const ring = new SiteSet(this.regions.ring);
    const far = forces.sites.filter((site) => !isWithin(site, domain.atomisticRadius) && !ring.has(site));
    const { sites } = new SiteSet(far);
    return { sites, values: forcesOn(this.setup, sites) };
  }

  backgroundAt(sites: Site[]): Float64Array {
    const u = this.continuum.green.displace(this.background, sites);
    if (this.setup.outerRadius < Infinity) return u;
    return uniformDisplacement(this.setup, sites).map((uniform, at) => uniform + u[at]);
  }

  initialGuess(): Float64Array {
    const { dimension, sites } = this.regions.cluster;
    if (this.setup.solver.start === 'harmonic') return this.backgroundAt(sites.sites);
    return new Float64Array(dimension * sites.sites.length);
  }

  /** f_inh = L_h u − f_ext on i+. The short form of (35) would lose what a step with α ≠ 1 leaves over. */
  inhomogeneousForce(u: Float64Array): Float64Array {
    return minus(this.ringForce(u), this.ringLoads);
  }

  responseFor(method: Method): Response {
    return method === 'schwarz' ? this.schwarz() : this.sinclair();
  }

  linearise(u: Float64Array): Linearisation {
    return linearise(this.problem.atoms, this.regions.cluster, this.ringForce, u);
  }

  /** The continuum's displacement, once a method has applied the forces `applied` to the ring. */
  farField(method: Method, applied: Float64Array, sites: Site[]): Float64Array {
    const u = this.continuum.green.displace(this.responseFor(method).fieldOf(applied), sites);
    return this.backgroundAt(sites).map((background, at) => background + u[at]);
  }
}
