/** The anharmonic problem (AH): a disc of atoms relaxes while its pad is held. The clamped baseline is one such solve. */
import type { Heap } from '../../../compute/heap';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { lbfgs, type LbfgsOutcome } from '../../../numerics/lbfgs';
import { maxNorm } from '../../../numerics/search';
import type { Atoms } from '../atoms';
import { offsetBetween, positionOf } from '../lattice';
import { regionsOf, type Regions } from './regions';
import { forcesOn, outerDisplacement, uniformDisplacement, type Setup } from './setup';

const MOST_EVALUATIONS = 50_000;
/** In lattice constants: the longest step, which cannot jump a barrier, and the way after which an atom is lost. */
const LONGEST_STEP = 0.05;
const LONGEST_WAY = 10;

export class AtomisticProblem {
  readonly regions: Regions;
  readonly atoms: Atoms;
  /** How many of the cluster's displacements belong to atoms. */
  readonly size: number;
  private readonly loads: Float64Array;

  constructor(
    private readonly setup: Setup,
    radius: number,
    heap: Heap,
    private readonly pausePoint: () => Promise<void>,
  ) {
    this.regions = regionsOf(setup.crystal, radius);
    this.atoms = setup.crystal.atomsOf(this.regions.cluster, heap);
    this.loads = forcesOn(setup, this.regions.atoms);
    this.size = this.loads.length;
  }

  /** The energy with the work of the external forces. It fills in the gradient. */
  energy(u: Float64Array, gradient: Float64Array): number {
    let energy = this.atoms.evaluate(u, gradient);
    for (let at = 0; at < this.size; at++) {
      energy -= this.loads[at] * u[at];
      gradient[at] -= this.loads[at];
    }
    return energy;
  }

  /** Moves the atoms of `u` until the 2-norm of their forces is below `tolerance`, or as low as rounding allows. */
  async relax(u: Float64Array, tolerance: number): Promise<LbfgsOutcome> {
    const { spacing, stiffness } = this.setup.crystal;
    const start = u.slice(0, this.size);
    const x = start.slice();
    const length = Math.max(spacing, maxNorm(u), maxNorm(this.loads) / stiffness);
    const farthest = this.atoms.linear ? 1e6 * length : LONGEST_WAY * spacing;
    const rounding = 2 * Number.EPSILON * stiffness * length * Math.sqrt(this.size);
    const objective = (atoms: Float64Array, gradient: Float64Array): number => {
      u.set(atoms);
      return this.energy(u, gradient);
    };
    const outcome = await lbfgs(objective, x, {
      tolerance: Math.max(tolerance, rounding),
      curvature: 4 * stiffness,
      reach: this.atoms.linear ? Infinity : LONGEST_STEP * spacing,
      noise: 1e-12 * stiffness * length ** 2 * this.size,
      limit: MOST_EVALUATIONS,
      beforeStep: (atoms) => {
        if (atoms.some((value, at) => Math.abs(value - start[at]) > farthest))
          throw new SolverError(
            'The atoms find no equilibrium: the load exceeds the strength of the lattice, or it is unstable.',
          );
        return this.pausePoint();
      },
    });
    if (!outcome.converged)
      throw new SolverError(
        `The atoms did not come to rest: their force is ${formatNumber(outcome.gradientNorm, 3)} after ${outcome.evaluations} evaluations.`,
      );
    u.set(x);
    return outcome;
  }

  /** Relaxes the atoms inside a pad that is held at the outer displacement. */
  async clamped(): Promise<{ u: Float64Array; evaluations: number }> {
    const { setup, regions } = this;
    const u = uniformDisplacement(setup, regions.cluster.sites.sites);
    if (setup.solver.start === 'zero') u.fill(0);
    u.set(outerDisplacement(setup, regions.pad), this.size);
    return { u, evaluations: (await this.relax(u, setup.solver.tolerance)).evaluations };
  }

  /** The distance between the gauge's atoms. For the chain it is that between the atoms 0 and 1. */
  gap(u: Float64Array): number {
    const { lattice, crystal } = this.setup;
    const { from, to } = lattice.kind === 'chain' ? ({ from: [0, 0], to: [1, 0] } as const) : lattice.gauge;
    const [i, j] = [from, to].map((site) => crystal.dimension * this.regions.cluster.sites.indexOf(site));
    const between = positionOf(offsetBetween(from, to)).slice(0, crystal.dimension);
    return Math.hypot(...between.map((part, c) => crystal.spacing * part + u[j + c] - u[i + c]));
  }
}
